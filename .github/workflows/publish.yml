# In the repository's settings, set the source of Pages to "GitHub Actions".
name: Publish the website

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

jobs:
  test:
    uses: ./.github/workflows/test.yml

  sweep:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      CNDP_CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make sweep # every page and every deck, in JupyterLab and on the website

  build:
    needs: [test, sweep]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # for the branch of generated notebooks
    env:
      CNDP_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
      CNDP_NEEDS_PYTHON: 1 # a website without it is not published
      CNDP_CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make pdf # the website, with the PDF in it
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - name: Put the notebooks where Binder and Colab can open them
        run: bash scripts/push_notebooks.sh

  deploy:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
