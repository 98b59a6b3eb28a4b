site_name: windmark
site_dir: build/manual
plugins:
  - search
  - mkdocstrings
