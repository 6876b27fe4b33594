"""How results show as mathematics in Jupyter. The layer that can print them registers here."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar


class ShownAsMathematics:
    _printer: ClassVar[Callable[[object], str]]

    def _repr_latex_(self) -> str:
        return ShownAsMathematics._printer(self)


def register(printer: Callable[[object], str]) -> None:
    ShownAsMathematics._printer = printer
