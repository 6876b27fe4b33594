- id: symclear
  name: symclear
  description: Finds wrong formulas in LaTeX, Markdown, Quarto and notebooks.
  entry: symclear check --brief --allow-undecided
  language: python
  files: (?i)\.(tex|ltx|latex|md|markdown|qmd|rmd|ipynb)$
  # A chapter is then judged once, within the file that includes it.
  require_serial: true
  # A suspect does not stop a commit, and pre-commit would hide what a hook that passes says.
  verbose: true
