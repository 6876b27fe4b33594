"""Results for people: the terminal, LaTeX, notebooks and plots."""
