"""LaTeX to terms and back. It knows no model: one is passed to it, as a `Lexicon`."""
