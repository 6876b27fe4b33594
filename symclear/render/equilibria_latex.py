"""This is in `symclear.render.equilibria`."""

from symclear.render.equilibria import equilibria_latex

__all__ = ["equilibria_latex"]
