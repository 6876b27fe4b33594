"""This is in `symclear.render.equilibria`."""

from symclear.render.equilibria import equilibria_lines

__all__ = ["equilibria_lines"]
