"""Finding the rows of a manuscript in LaTeX, Markdown or a notebook, apart from judging them."""
