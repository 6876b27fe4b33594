"""The condition for stability, by the ratio test on p(n)/p(n − 1)."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from sympy import Mul, Poly, S, cancel, factor, fraction

from symclear.queues.symbolic.steps import Equation, Expr, Inequality, n
from symclear.queues.symbolic.to_terms import to_term
from symclear.terms.term import Term, call

_SILENT = "the ratio test does not decide"


class Stability(NamedTuple):
    """Where no one of `divisors` is 0, the conditions suffice; without a `doubt` they are needed.

    With a doubt and no condition, nothing is known.
    """

    conditions: list[Equation]
    divisors: list[Expr]
    doubt: str = ""


def ratio_test(ratio: Expr, proves: Callable[[Term], bool]) -> Stability:
    up, down = (Poly(x, n) for x in fraction(cancel(ratio)))
    if up.degree() < down.degree():
        return Stability([], [down.LC()])
    limit = factor(up.LC() / down.LC())
    if up.degree() > down.degree() or limit == 1:
        return Stability([], [], _SILENT)
    above, below = _with_positive_divisor(limit, proves)
    if below is None:
        return Stability([], [], _SILENT)
    if proves(call("<", to_term(above), to_term(below))):
        return Stability([], [down.LC()])
    # Where the limit is 1 the terms are like n to this power, so from −1 on they diverge (Gauss).
    power = factor(_second(up) - _second(down))
    diverges = proves(call(">=", to_term(power), -1))
    doubt = "" if diverges else f"not if the left side is the larger, and at equality {_SILENT}"
    return Stability([Inequality(above, below)], [down.LC()], doubt)


def _second(polynomial: Poly) -> Expr:
    degree = polynomial.degree()
    return polynomial.nth(degree - 1) / polynomial.LC() if degree else S.Zero


def _with_positive_divisor(limit: Expr, proves: Callable[[Term], bool]) -> tuple[Expr, Expr]:
    """Its numerator and a denominator that is never negative, or None for that."""
    above, below = fraction(limit)
    for sign in (1, -1):
        if proves(call(">=", to_term(sign * below), 0)):
            return sign * above, sign * below
    return above, None


def factors_in(x: Expr) -> list[Expr]:
    """Its irreducible factors that do not hold the level."""
    bases = (part.as_base_exp()[0] for part in Mul.make_args(factor(x)))
    return [base for base in bases if base.free_symbols and not base.has(n)]
