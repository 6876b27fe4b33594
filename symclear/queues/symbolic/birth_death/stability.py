"""The condition for stability, by the ratio test on p(n)/p(n − 1)."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Expr, Mul, Poly, S, cancel, factor, fraction

from symclear.queues.symbolic.formulas import Proves
from symclear.queues.symbolic.steps import Inequality, n
from symclear.queues.symbolic.to_terms import to_term
from symclear.terms.term import call

_SILENT = "the ratio test does not decide"


class Stability(NamedTuple):
    """Where no one of `divisors` is 0, the conditions suffice; without a `doubt` they are needed.

    With a doubt and no condition, nothing is known.
    """

    conditions: list[Inequality]
    divisors: list[Expr]
    doubt: str = ""


def ratio_test(ratio: Expr, proves: Proves) -> Stability:
    up, down = (Poly(x, n) for x in fraction(cancel(ratio)))
    if up.degree() < down.degree():
        return Stability([], [down.LC()])
    limit = factor(up.LC() / down.LC())
    if up.degree() > down.degree() or limit == 1:
        return Stability([], [], _SILENT)
    above, below = fraction(limit)
    if not proves(call(">=", to_term(below), 0)):
        above, below = _negated(above), _negated(below)
        if not proves(call(">=", to_term(below), 0)):
            return Stability([], [], _SILENT)
    if proves(call("<", to_term(above), to_term(below))):
        return Stability([], [down.LC()])
    # Where the limit is 1 the terms are like n to this power, so from −1 on they diverge (Gauss).
    power = factor(_second(up) - _second(down))
    diverges = proves(call(">=", to_term(power), -1))
    doubt = "" if diverges else f"not if the left side is the larger, and at equality {_SILENT}"
    return Stability([Inequality(above, below)], [down.LC()], doubt)


def _negated(x: Expr) -> Expr:
    """c(ν − μ), and not −c(μ − ν)."""
    sums = [part for part in Mul.make_args(x) if part.is_Add]
    return x / sums[0] * -sums[0] if sums and not x.could_extract_minus_sign() else -x


def _second(polynomial: Poly) -> Expr:
    degree = polynomial.degree()
    return polynomial.nth(degree - 1) / polynomial.LC() if degree else S.Zero


def factors_in(x: Expr) -> list[Expr]:
    """Its irreducible factors that do not hold the level."""
    bases = (part.as_base_exp()[0] for part in Mul.make_args(factor(x)))
    return [base for base in bases if base.free_symbols and not base.has(n)]
