"""p(n) up to a factor, as the product of the ratios p(k)/p(k − 1) = up(k − 1)/down(k)."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby, permutations
from typing import NamedTuple

from sympy import Add, Expr, Mul, Product, S, binomial, cancel, factor, factorial, fraction

from symclear.queues.model.moves import Level, Move, Step
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.steps import n
from symclear.queues.symbolic.to_terms import level_expr, symbol_of, to_expr

MOST_WRITTEN_OUT = 3  # factors of a product, or terms of a sum


class Stretch(NamedTuple):
    """p(n) = p(n − 1) · `ratio` for `first` < n ≤ `last`. A `last` of None is ∞."""

    first: Level
    last: Level | None
    ratio: Expr


def stretches_of(levels: Levels) -> list[Stretch]:
    """From the lowest state to the highest. Each starts where the one before it ends."""
    support = levels.support
    end = support.settled + 2 if support.top is None else support.top
    bottom = next(k for k in range(end + 1) if levels.phases_at(k))

    def across(k: int) -> tuple[list[Move], list[Move]]:
        up = [x for x in levels.moves if x.step is Step.UP and levels.applies(x, k - 1)]
        return up, [x for x in levels.moves if x.step is Step.DOWN and levels.applies(x, k)]

    ends, ratios = [bottom], list[Expr]()
    for (up, down), group in groupby(range(bottom + 1, end + 1), across):
        ratio, run = factor(_total(up).xreplace({n: n - 1}) / _total(down)), list(group)
        # nμ below c and cμ from c on are both right at c, where the formulas are then to meet.
        if ratios and _agree(ratios[-1], ratio, level_expr(levels.level(run[0]))):
            ends[-1] = run.pop(0)
        if run:
            ends.append(run[-1])
            ratios.append(ratio)
    marks = [levels.level(k) for k in ends]
    found = [Stretch(*x) for x in zip(marks, marks[1:], ratios, strict=False)]
    if support.top is None:
        found[-1] = found[-1]._replace(last=None)
    return found or [Stretch(marks[0], marks[0], S.One)]


def _total(moves: list[Move]) -> Expr:
    return Add(*(to_expr(move.rate) for move in moves))


def _agree(a: Expr, b: Expr, level: Expr) -> bool:
    return bool(cancel(a.xreplace({n: level}) - b.xreplace({n: level})) == 0)


class Factors(NamedTuple):
    """A ratio is `constant` · Π (each of `wholes`)^its power · `rest`.

    The `wholes` are whole numbers that rise or fall by 1 with n, such as n + 1 and N − n.
    """

    constant: Expr
    wholes: dict[Expr, int]
    rest: Expr


class Weights:
    """p(n) divided by p of the lowest state. `point` has sample values, to settle signs."""

    def __init__(self, levels: Levels, point: Mapping[Expr, Expr], index: Expr) -> None:
        self.stretches, self._index = stretches_of(levels), index
        self._thresholds = {symbol_of(name): S(k) for name, k in levels.values.items()}
        self._point = {**point, **self._thresholds}
        self.factors = {stretch: self._factored(stretch) for stretch in self.stretches}

    def at(self, stretch: Stretch, level: Expr) -> Expr:
        """At a level of that stretch."""
        before = self.stretches[: self.stretches.index(stretch)]
        products = (self._product(x, level_expr(x.last)) for x in before if x.last)
        return _with_binomials(Mul(*products, self._product(stretch, level)))

    def _factored(self, stretch: Stretch) -> Factors:
        constant, wholes, rest = S.One, dict[Expr, int](), S.One
        sample = {**self._point, n: (level_expr(stretch.first) + 1).xreplace(self._thresholds)}
        for base, power in (x.as_base_exp() for x in Mul.make_args(stretch.ratio)):
            if base.xreplace(sample).is_negative and not base.is_number:
                base, constant = -base, constant * S.NegativeOne**power
            if not base.has(n):
                constant *= base**power
            elif self._is_whole(base):
                wholes[base] = int(power)
            else:
                rest *= base**power
        return Factors(constant, wholes, rest)

    def _is_whole(self, x: Expr) -> bool:
        parts = x.as_coefficients_dict()
        is_linear = parts.keys() <= {S.One, n, *self._thresholds}
        return is_linear and abs(parts[n]) == 1 and all(c.is_Integer for c in parts.values())

    def _product(self, stretch: Stretch, level: Expr) -> Expr:
        first, (constant, wholes, rest) = level_expr(stretch.first), self.factors[stretch]
        count = level - first
        if count.is_Integer and count <= MOST_WRITTEN_OUT:
            return Mul(*(stretch.ratio.xreplace({n: first + k + 1}) for k in range(count)))
        product = constant**count
        for x, power in wholes.items():
            high, low = (level, first) if x.coeff(n) == 1 else (first + 1, level + 1)
            product *= (factorial(x.xreplace({n: high})) / factorial(x.xreplace({n: low}))) ** power
        above, below = (
            Product(x.xreplace({n: self._index}), (self._index, first + 1, level))
            if x.has(n)
            else S.One
            for x in fraction(rest)
        )
        return product * above / below


def _with_binomials(product: Expr) -> Expr:
    powers = {x.args[0]: k for x, k in product.as_powers_dict().items() if x.func is factorial}
    for top, low, rest in permutations(sorted(powers, key=lambda x: (len(str(x)), str(x))), 3):
        if powers[top] > 0 > max(powers[low], powers[rest]) and top - low - rest == 0:
            spelled_out = factorial(top) / (factorial(low) * factorial(rest))
            return product / spelled_out * binomial(top, low)
    return product
