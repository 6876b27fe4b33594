"""For formulas that are written once, and run on numbers and on symbols alike."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol, Self, TypeAlias, TypeVar


class FieldElement(Protocol):
    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...


_Factor = TypeVar("_Factor")
K = TypeVar("K", bound=FieldElement)

Scalar: TypeAlias = Any
"""An integer, a fraction, a surd or a `Value`. Together they are a field, but no one class is."""


def quotient(x: K | int, y: K) -> K:
    """x / y, where two integers give a fraction and not a float."""
    if isinstance(x, int) and isinstance(y, int):
        return Fraction(x, y)
    return x / y


def by_squaring(x: _Factor, n: int, times: Callable[[_Factor, _Factor], _Factor]) -> _Factor:
    """xⁿ for n ≥ 1."""
    result = x
    for bit in f"{n:b}"[1:]:
        result = times(result, result)
        if bit == "1":
            result = times(result, x)
    return result
