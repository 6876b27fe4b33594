"""Decimals that may have been rounded."""

from __future__ import annotations

from collections.abc import Container
from fractions import Fraction

from symclear.algebra.terms import Term, call, joined, number, unbracketed

_DIGITS_OF_A_ROUNDED_INPUT = 3


def shown_result(relation: Term) -> Term | None:
    """The decimal that makes up a whole side, as in "= 0.29" or "= −1.5 × 10⁻³"."""
    for side in map(unbracketed, reversed(relation.args)):
        side = side.args[0] if side.head == "neg" else side
        match side:
            case Term("decimal"):
                return side
            case Term("*", (Term("decimal") as digits, Term("^", (Term("number") as base, _)))):
                if base.value == 10:
                    return digits
    return None


def beyond_rounding(relation: Term, rounded: Container[Term]) -> Term | None:
    """The condition that the sides differ by more than the rounding of their decimals explains.

    A short decimal inside a formula is exact, unless it is among those known to be `rounded`.
    """
    result = shown_result(relation)
    # With no decimal for a result, as in 0.29 × 7 = 2, the rounding can only be inside.
    long = _DIGITS_OF_A_ROUNDED_INPUT if result else 2
    inexact = [
        part
        for part in relation.walk()
        if part.head == "decimal"
        if part is result or part in rounded or _digits(part) >= long
    ]
    if not inexact:
        return None
    difference = relation.args[0] - relation.args[1]

    def effect(decimal: Term) -> Term:
        half = Fraction(1, 2 * 10 ** int(decimal.args[0].value))
        moved = (difference.replaced({decimal: number(decimal.value + h)}) for h in (half, -half))
        return call("max", *(call("abs", x - difference) for x in moved))

    return call(">", call("abs", difference), joined("+", list(map(effect, inexact))))


def _digits(decimal: Term) -> int:
    whole = int(decimal.value * 10 ** int(decimal.args[0].value))
    return sum(whole >= 10**k for k in range(_DIGITS_OF_A_ROUNDED_INPUT))
