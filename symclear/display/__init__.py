"""What every renderer is built from: lines of text, prose in LaTeX, answers, and parts of plots."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar


class ShownAsMathematics:
    """A result that Jupyter typesets. The layer that can print it sets `_printer`."""

    _printer: ClassVar[Callable[[object], str]]

    def _repr_latex_(self) -> str:
        return ShownAsMathematics._printer(self)
