"""The paper's notation: what its symbols mean, and LaTeX to terms and back."""
