"""Sums over a piece of the law, in closed form."""

from __future__ import annotations

from math import comb

from sympy import Add, Dummy, Integer, cancel, factor, powsimp

from symclear.prover.sums.series import antidifference
from symclear.queues.symbolic.field import Number
from symclear.queues.symbolic.law import Piece
from symclear.queues.symbolic.steps import Expr
from symclear.queues.symbolic.to_terms import level_expr

_BASE = Dummy()


def transform_of(piece: Piece, z: Number) -> Number:
    """Σ zⁿ · the piece, in the field. Its ends must be numbers."""
    field, anchor = z.field, piece.anchor.offset
    total = field.zero
    for c, ratio, power in piece.terms:
        base, first = ratio * z, piece.first.offset - anchor
        polynomial = antidifference(base, power, field.constant)
        span = -(base**first) * polynomial(field.constant(first))
        if piece.last is not None:
            end = piece.last.offset - anchor + 1
            span += base**end * polynomial(field.constant(end))
        total += c * z**anchor * span
    return total


def written_sum(piece: Piece, z: Expr, moment: int = 0) -> Expr:
    """Σ nᵐᵒᵐᵉⁿᵗ zⁿ · a piece whose numbers have been written as SymPy expressions."""
    anchor, terms = level_expr(piece.anchor), []
    first = level_expr(piece.first) - anchor
    end = None if piece.last is None else level_expr(piece.last) - anchor + 1
    for c, ratio, power in piece.terms:
        # nᵐ tʲ, in powers of t = n − anchor
        weights = {power + i: comb(moment, i) * anchor ** (moment - i) for i in range(moment + 1)}
        is_single = piece.first == piece.last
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
