"""These are in `symclear.display.prose`."""

from symclear.display.prose import sentence_latex, text_latex

__all__ = ["sentence_latex", "text_latex"]
