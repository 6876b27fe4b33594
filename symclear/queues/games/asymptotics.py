"""A row for T as n → ∞: its leading terms, and a level from which its sign stays."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import fmpz_mpoly

from symclear.errors import LimitError
from symclear.notation.reading.groups import Unreadable
from symclear.numbers.arithmetic import raised
from symclear.numbers.quotients import FunctionField, Quotient
from symclear.numbers.surd import Exact, sign
from symclear.queues.model.moves import LEVEL, StayRow
from symclear.queues.numeric.formulas import ExactEvaluator, OrderedEvaluator
from symclear.terms.term import Term, number
from symclear.terms.verdicts import TooLarge

_MOST_TERMS = 400


class UnknownGrowth(Exception):
    """The formula is no quotient of exponential polynomials, or its sign settles too late."""


class Order(NamedTuple):
    """baseⁿ · n^power, with base > 0. The larger in the order of tuples grows faster."""

    base: Fraction
    power: int


CONSTANT, LINEAR = Order(Fraction(1), 0), Order(Fraction(1), 1)

ExponentialPolynomial = dict[Order, Fraction]
"""Σ c · baseⁿ · n^power, by its coefficients other than 0."""


def sum_at(terms: ExponentialPolynomial, n: int) -> Fraction:
    return sum((c * base**n * n**power for (base, power), c in terms.items()), Fraction(0))


class Asymptotics(OrderedEvaluator[Quotient]):
    """Terms as rational functions of n and of powers bⁿ, with the sign that they have in the end.

    Every value and sign that it has given holds from the level `start` ≤ `latest` on.
    """

    def __init__(self, rows: Sequence[StayRow], values: Mapping[str, Exact], latest: int) -> None:
        powers = sum(x.head == "^" for row in rows for x in row.value.walk())
        self._field = FunctionField([LEVEL.head, *map(str, range(powers))], _MOST_TERMS)
        super().__init__(self._field.of, self._field.variable)
        self._rows, self._exact, self._latest, self.start = rows, ExactEvaluator(values), latest, 1
        self._bases: list[Fraction] = []

    def gain(self, reward: Fraction) -> Quotient | None:
        """reward − T; None if no row applies at high levels."""
        try:
            row = self.row(self._rows)
            return self.value(number(reward) - row.value) if row else None
        except (Unreadable, TooLarge, LimitError):
            raise UnknownGrowth from None

    def value(self, term: Term) -> Quotient:
        if LEVEL.head in term.symbols():
            return super().value(term)
        return self.constant(_rational(self._exact.value(term)))

    def combined(self, operation: str, x: Quotient, y: Quotient) -> Quotient:
        if operation == "/" and not self.sign(y):  # This also moves `start` past its zeros.
            raise UnknownGrowth
        return super().combined(operation, x, y)

    def function(self, term: Term) -> Quotient:
        if term.head != "^":
            return super().function(term)
        base, exponent = term.args
        linear = self.expanded(self.value(exponent))
        offset, slope = (linear.pop(order, Fraction(0)) for order in (CONSTANT, LINEAR))
        if linear or offset.denominator > 1 or slope.denominator > 1:
            raise UnknownGrowth
        if not slope:
            return super().function(base ** number(offset))
        if LEVEL.head in base.symbols() or (x := _rational(self._exact.value(base))) <= 0:
            raise UnknownGrowth
        if (ratio := _rational(raised(x, slope))) not in self._bases:
            self._bases.append(ratio)
        return self.named(str(self._bases.index(ratio))) * _rational(raised(x, offset))

    def final_sign(self, x: Quotient) -> int:
        top, bottom = self._collected(x.a), self._collected(x.d)
        return sign(top[max(top)] * bottom[max(bottom)]) if top else 0

    def sign(self, x: Quotient) -> int:
        for terms in filter(None, map(self._collected, (x.a, x.d))):
            self.start = max(self.start, self._dominated_from(terms))
        return self.final_sign(x)

    def expanded(self, x: Quotient) -> ExponentialPolynomial:
        (order, d), *others = self._collected(x.d).items()
        if others or order.power:
            raise UnknownGrowth
        return {Order(b / order.base, k): c / d for (b, k), c in self._collected(x.a).items()}

    def _collected(self, polynomial: fmpz_mpoly) -> ExponentialPolynomial:
        """The variables need not be independent: 2ⁿ · 2ⁿ is 4ⁿ."""
        total: ExponentialPolynomial = {}
        for (power, *exponents), c in polynomial.terms():
            factors = (b ** int(k) for b, k in zip(self._bases, exponents, strict=False))
            order = Order(prod(factors, start=Fraction(1)), int(power))
            total[order] = total.get(order, Fraction(0)) + int(c)
        return {order: c for order, c in total.items() if c}

    def _dominated_from(self, terms: ExponentialPolynomial) -> int:
        """A level from which the leading term outweighs all those of the other sign.

        Divided by it, they must add up to less than 1 there, and each must fall from there on.
        """
        lead = max(terms)
        against = {
            Order(order.base / lead.base, order.power - lead.power): abs(c / terms[lead])
            for order, c in terms.items()
            if sign(c) != sign(terms[lead])
        }

        def dominates(n: int) -> bool:
            shrink = all(base * Fraction(n + 1, n) ** power <= 1 for base, power in against)
            shares = (c * base**n * Fraction(n) ** power for (base, power), c in against.items())
            return shrink and sum(shares) < 1

        high = 1
        while not dominates(high):
            if high >= self._latest:
                raise UnknownGrowth
            high = min(2 * high, self._latest)
        return bisect_left(range(high), True, lo=1, key=dominates) if high > 1 else 1


def _rational(x: Exact) -> Fraction:
    if not isinstance(x, Fraction):
        raise UnknownGrowth
    return x
