"""Closed forms for sums of exponential polynomials."""

from __future__ import annotations

from collections.abc import Callable
from math import comb
from typing import Any


def antidifference(base: Any, m: int, constant: Callable[[int], Any]) -> Callable[[Any], Any]:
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

    def polynomial(k: Any) -> Any:
        return sum((c * k**i for i, c in enumerate(p)), constant(0))

    return polynomial
