"""Σ w(n) zⁿ and Σ n w(n) over a stretch: geometric, exponential, binomial, or left as sums."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Add, Expr, S, Sum, exp, factorial, oo

from symclear.queues.model.moves import Level
from symclear.queues.symbolic.birth_death.weights import MOST_WRITTEN_OUT, Stretch, Weights
from symclear.queues.symbolic.steps import n, z
from symclear.queues.symbolic.to_terms import level_expr


class Sums(NamedTuple):
    """Σ w(n), Σ w(n) zⁿ and Σ n w(n)."""

    total: Expr
    transform: Expr
    moment: Expr


def own_last(weights: Weights, stretch: Stretch) -> Level | None:
    """A level at which two stretches meet is counted with the upper one."""
    is_highest = stretch is weights.stretches[-1]
    return stretch.last if is_highest or not stretch.last else stretch.last.shifted(-1)


def sums_of(weights: Weights, index: Expr) -> Sums:
    parts = (_over(weights, stretch, index) for stretch in weights.stretches)
    return Sums(*(Add(*column) for column in zip(*parts, strict=True)))


def _over(weights: Weights, stretch: Stretch, index: Expr) -> Sums:
    end = own_last(weights, stretch)
    first, last = level_expr(stretch.first), level_expr(end) if end else oo
    x, wholes, rest = weights.factors[stretch]
    start = weights.at(stretch, first)

    def summed(times: Expr) -> Expr:
        if (count := last - first + 1).is_Integer and count <= MOST_WRITTEN_OUT:
            levels = (first + k for k in range(count))
            return Add(*(times.xreplace({n: k}) * weights.at(stretch, k) for k in levels))
        return Sum(times.xreplace({n: index}) * weights.at(stretch, index), (index, first, last))

    plain = Sums(summed(S.One), summed(z**n), summed(n))
    if rest != 1:
        return plain
    if last is oo and not wholes:
        moment = start * (first / (1 - x) + x / (1 - x) ** 2)
        return Sums(start / (1 - x), start * z**first / (1 - x * z), moment)
    if last is oo and list(wholes.values()) == [-1]:
        [divisor] = wholes
        return _exponential(start, x, first, divisor - n, plain)
    if first == 0 and wholes == {n: -1, last + 1 - n: 1}:
        return Sums((1 + x) ** last, (1 + x * z) ** last, last * x * (1 + x) ** (last - 1))
    return plain


def _exponential(start: Expr, x: Expr, first: Expr, shift: Expr, plain: Sums) -> Sums:
    """For w(n) = w(n − 1) x/(n + shift). A shift would give G(z) a pole at 0."""
    lowest = first + shift
    if not lowest.is_Integer or lowest > MOST_WRITTEN_OUT:
        return plain

    def tail(y: Expr, skipped: int) -> Expr:
        return exp(y) - Add(*(y**j / factorial(j) for j in range(skipped)))

    scale = start * factorial(lowest) / x**lowest
    return Sums(
        scale * tail(x, lowest),
        plain.transform if shift else scale * tail(x * z, lowest),
        scale * (x * tail(x, lowest - 1) - shift * tail(x, lowest)),
    )
