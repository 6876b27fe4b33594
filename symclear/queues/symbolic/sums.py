"""Sums over a spectral expansion, in closed form."""

from __future__ import annotations

from math import comb

from sympy import Add, Dummy, Expr, Integer, cancel, factor, powsimp

from symclear.prover.sums.series import antidifference
from symclear.queues.symbolic.law import Expansion
from symclear.queues.symbolic.to_terms import level_expr

_BASE = Dummy()


def written_sum(expansion: Expansion[Expr], z: Expr, moment: int = 0) -> Expr:
    """Σ nᵐᵒᵐᵉⁿᵗ zⁿ · the expansion."""
    anchor, terms = level_expr(expansion.anchor), []
    first = level_expr(expansion.first) - anchor
    end = None if expansion.last is None else level_expr(expansion.last) - anchor + 1
    for c, ratio, power in expansion.terms:
        # nᵐ tʲ, in powers of t = n − anchor
        weights = {power + i: comb(moment, i) * anchor ** (moment - i) for i in range(moment + 1)}
        is_single = expansion.first == expansion.last
        span = anchor**moment if is_single else _closed(ratio * z, weights, first, end)
        terms.append(powsimp(c * z**anchor * span, combine="exp"))
    return Add(*terms)


def _closed(base: Expr, weights: dict[int, Expr], first: Expr, end: Expr | None) -> Expr:
    """Σ weights[j] tʲ baseᵗ for first ≤ t < end, over one denominator."""
    x = Integer(1) if base == 1 else _BASE
    below = Integer(1) if base == 1 else (1 - x) ** (max(weights) + 1)

    def up_to(t: Expr) -> Expr:
        polynomial = Add(*(w * antidifference(x, j, Integer)(t) for j, w in weights.items()))
        return powsimp(factor(cancel(polynomial * below)) * x**t)

    top = -up_to(first) if end is None else up_to(end) - up_to(first)
    return (factor(top) if base == 1 else top / below).xreplace({_BASE: base})
