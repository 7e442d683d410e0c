title: Continuous Network Design
subtitle: How much capacity to buy when drivers choose their routes
author: the cndp authors
copyright: "2026"

# The pages and decks whose solutions and answers are left out of the website, the downloads and the PDF, as in [4, 7].
withhold_solutions: []
# Whether the website's decks show all speaker's notes. If not, they show only the book's, and none if you withhold anything.
publish_notes: false

only_build_toc_files: true
exclude_patterns: [_build, _updates, ".*", cndp, tests, benchmarks, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: cache
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions: [sphinx_proof, sphinx_exercise, sphinx.ext.autodoc, sphinx.ext.napoleon, cndp._site]
  config:
    myst_heading_anchors: 2
    nb_execution_show_tb: true
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_attr_annotations: false
    default_role: code
    toc_object_entries_show_parents: hide
    html_context: {default_mode: auto}
    html_show_copyright: false
    html_theme_options:
      home_page_in_toc: true
      use_download_button: true
      navigation_with_keys: false
