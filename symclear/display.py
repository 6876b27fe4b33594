"""How results show as mathematics in Jupyter."""

from __future__ import annotations


class ShownAsMathematics:
    def _repr_latex_(self) -> str:
        # The one import that runs up the layers: it happens only when a notebook asks.
        from symclear.render.notebook import as_mathematics

        return as_mathematics(self)
