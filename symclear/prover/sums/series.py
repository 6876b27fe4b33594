"""Closed forms for sums of exponential polynomials."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import comb
from operator import add
from typing import Protocol, Self, TypeVar


class _FieldElement(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __pow__(self, n: int, /) -> Self: ...


F = TypeVar("F", bound=_FieldElement)


def antidifference(base: F, m: int, constant: Callable[[int], F]) -> Callable[[F], F]:
    """The polynomial P with b P(k+1) − P(k) = kᵐ, so that Σ_{k<N} kᵐ bᵏ = bᴺ P(N) − P(0).

    It works in any field, whose integers `constant` makes.
    """
    gap = base - constant(1)
    # Matching the coefficients of kʲ from the top down; for b = 1, P is one degree higher.
    degree = m if gap else m + 1
    p = [constant(0)] * (degree + 1)
    for j in range(m, -1, -1):
        solved = j if gap else j + 1
        rest = constant(int(j == m))
        for i in range(solved + 1, degree + 1):
            rest -= base * constant(comb(i, j)) * p[i]
        p[solved] = rest / (gap or constant(j + 1))
    return lambda k: reduce(add, (c * k**i for i, c in enumerate(p)))
