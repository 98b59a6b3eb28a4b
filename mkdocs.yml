site_name: windmark
site_description: Measured wind records against the Dutch building codes
site_dir: build/manual
# Links to .html files, so that the site also opens from a disk.
use_directory_urls: false

theme:
  name: readthedocs
  # It would come from another host. Pygments colours the code instead.
  highlightjs: false
  navigation_depth: 2
extra_css: [style.css]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight:
      noclasses: true
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            # Extremes and Fit are defined there.
            preload_modules: [pipeline]
            filters: ["!^_"]
            docstring_options:
              warn_missing_types: false
              returns_multiple_items: false
              returns_named_value: false
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false

nav:
  - Start: index.md
  - Glossary: glossary.md
  - Tutorials:
      - tutorials/fresh-data.md
      - tutorials/site-report.md
      - tutorials/wind-map.md
  - "Reference: records":
      - reference/settings.md
      - reference/refresh.md
      - reference/input.md
      - reference/data-platform.md
      - reference/store.md
  - "Reference: wind":
      - reference/wind.md
      - reference/fit.md
      - reference/compare.md
      - reference/pressure.md
      - reference/foreign-codes.md
      - reference/map.md
  - "Reference: buildings":
      - reference/site.md
      - reference/building.md
      - reference/capacity.md
      - reference/surfaces.md
      - reference/dynamics.md
      - reference/permit.md
      - reference/lookup.md
      - reference/screening.md
      - reference/app.md
  - "Reference: Python":
      - reference/api.md
      - reference/docstrings.md
  - Methods:
      - methods/statistics.md
      - methods/diagnostics.md
      - methods/like-for-like.md
      - methods/field.md
      - methods/coast.md
      - methods/codes.md
      - methods/loads.md
      - methods/capacity.md
      - methods/dynamics.md
      - methods/lookup.md
      - methods/validation.md
      - methods/benchmarks.md
  - Changing windmark:
      - architecture.md
