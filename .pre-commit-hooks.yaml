- id: symclear
  name: symclear
  description: Finds wrong formulas in LaTeX, Markdown, Quarto and notebooks.
  entry: symclear check --brief --allow-undecided
  language: python
  files: \.(tex|md|qmd|ipynb)$
  # A chapter is then judged once, within the file that includes it.
  require_serial: true
