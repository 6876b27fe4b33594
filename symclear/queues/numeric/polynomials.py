"""Polynomials over any exact field, as their coefficients from the lowest up."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from symclear.numbers.surd import Exact

Polynomial = list[Any]


def multiplied(a: Polynomial, b: Polynomial, zero: Any) -> Polynomial:
    total = [zero] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            total[i + j] += x * y
    return total


def divided(dividend: Polynomial, divisor: Polynomial, zero: Any) -> tuple[Polynomial, Polynomial]:
    """The quotient, and the remainder with as many coefficients as the divisor's degree."""
    degree, quotient = len(divisor) - 1, Polynomial()
    rest = dividend + [zero] * (degree - len(dividend))
    while len(rest) > degree:
        quotient.insert(0, rest.pop() / divisor[-1])
        for k in range(degree):
            rest[k - degree] -= quotient[0] * divisor[k]
    return quotient, rest


def evaluated(polynomial: Polynomial, x: Any, zero: Any) -> Any:
    total = zero
    for c in reversed(polynomial):
        total = total * x + c
    return total


def has_all_roots_inside(polynomial: Sequence[Exact]) -> bool:
    """Whether every root has modulus below 1: the Schur-Cohn test, for real coefficients."""
    while len(polynomial) > 1:
        if not polynomial[-1]:
            return False
        reflection = polynomial[0] / polynomial[-1]
        if not -1 < reflection < 1:
            return False
        mirrored = zip(polynomial, reversed(polynomial), strict=True)
        polynomial = [x - reflection * y for x, y in mirrored][1:]
    return True
