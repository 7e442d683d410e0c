# conda env create --file environment.yml
name: cndp
channels: [conda-forge]
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - beautifulsoup4>=4.13
  - contourpy>=1.2
  - ipywidgets>=8.1
  - jupyterlab>=4.4,<4.6
  - jupytext>=1.17,<1.19.5
  - matplotlib>=3.9
  - networkx>=3.3
  - numpy>=2.0
  - pooch>=1.8
  - pypdf>=5
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.66
  - pip
  - pip:
      - jupyter-book>=1.0.4,<2
      - jupyterlab-myst>=2.7
      - sphinx-exercise>=1.2
      - sphinx-mathjax-offline>=0.0.2
      - sphinx-proof>=0.4
      - voila>=0.5.13,<0.6
      - --editable .
