"""What a row for T comes to at high levels, and the level from which its sign is settled."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from symclear.numbers.arithmetic import raised
from symclear.numbers.surd import Exact, sign
from symclear.queues.model.moves import LEVEL, StayRow
from symclear.queues.numeric.formulas import exact_value
from symclear.terms.term import RELATIONS, Term

_MOST_TERMS, _MOST_EXPONENT = 200, 20


class NoFarForm(Exception):
    """The formula is of no kind whose growth is known, or it settles too late."""


class Order(NamedTuple):
    """baseⁿ · n^power, with base > 0. The larger in the order of tuples grows faster."""

    base: Fraction
    power: int


CONSTANT, LINEAR = Order(Fraction(1), 0), Order(Fraction(1), 1)

Sum = dict[Order, Fraction]
"""The coefficients, none of them 0."""


class Form(NamedTuple):
    top: Sum
    bottom: Sum

    def minus(self, other: Form) -> Form:
        return _plus(self, _times(constant(Fraction(-1)), other))

    @property
    def final_sign(self) -> int:
        return sign(self.top[max(self.top)] * self.bottom[max(self.bottom)]) if self.top else 0

    @property
    def as_sum(self) -> Sum:
        (order, c), *others = self.bottom.items()
        if others or order.power:
            raise NoFarForm
        return _product(self.top, {Order(1 / order.base, 0): 1 / c})


def constant(c: Fraction) -> Form:
    return Form({CONSTANT: c} if c else {}, {CONSTANT: Fraction(1)})


def sum_at(terms: Sum, n: int) -> Fraction:
    return sum((c * base**n * n**power for (base, power), c in terms.items()), Fraction(0))


class FarReader:
    """Reads formulas in n. All that it has returned holds from the level `start` on."""

    def __init__(self, values: Mapping[str, Exact], latest: int) -> None:
        self._values, self._latest, self.start = values, latest, 1

    def stay(self, rows: Iterable[StayRow]) -> Form | None:
        """The first of the rows that applies, if any does."""
        return next((self.form(x.value) for x in rows if all(map(self._holds, x.conditions))), None)

    def sign(self, form: Form) -> int:
        for terms in form:
            if terms:
                self.start = max(self.start, self._dominated_from(terms))
        return form.final_sign

    def form(self, term: Term) -> Form:
        if LEVEL.head not in term.symbols():
            return constant(_rational(exact_value(term, self._values)))
        if term.is_symbol:
            return Form({LINEAR: Fraction(1)}, {CONSTANT: Fraction(1)})
        if term.head not in ("+", "*", "neg", "/", "^", "abs", "sgn", "min", "max"):
            raise NoFarForm
        result, *others = map(self.form, term.args)
        match term.head:
            case "neg":
                return _times(constant(Fraction(-1)), result)
            case "sgn":
                return constant(Fraction(self.sign(result)))
            case "abs":
                return _times(constant(Fraction(self.sign(result))), result)
            case "/":
                return _times(result, self._inverse(others[0]))
            case "^":
                return self._power(result, others[0].as_sum)
        for other in others:
            if term.head in ("+", "*"):
                result = _plus(result, other) if term.head == "+" else _times(result, other)
            elif self.sign(other.minus(result)) == (1 if term.head == "max" else -1):
                result = other
        return result

    def _holds(self, condition: Term) -> bool:
        left, right = map(self.form, condition.args)
        return self.sign(left.minus(right)) in RELATIONS[condition.head]

    def _inverse(self, form: Form) -> Form:
        if not self.sign(form):
            raise NoFarForm
        return Form(form.bottom, form.top)

    def _power(self, base: Form, exponent: Sum) -> Form:
        offset, slope = (exponent.get(order, Fraction(0)) for order in (CONSTANT, LINEAR))
        if exponent.keys() - {CONSTANT, LINEAR} or offset.denominator > 1 or slope.denominator > 1:
            raise NoFarForm
        if slope:
            if base.as_sum.keys() != {CONSTANT} or (x := base.as_sum[CONSTANT]) < 0:
                raise NoFarForm
            ratio, first = (_rational(raised(x, k)) for k in (slope, offset))
            return Form({Order(ratio, 0): first}, {CONSTANT: Fraction(1)})
        if abs(offset) > _MOST_EXPONENT:
            raise NoFarForm
        result, factor = constant(Fraction(1)), base if offset >= 0 else self._inverse(base)
        for _ in range(abs(int(offset))):
            result = _times(result, factor)
        return result

    def _dominated_from(self, terms: Sum) -> int:
        """A level from which the fastest term outweighs all those of the other sign."""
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
                raise NoFarForm
            high = min(2 * high, self._latest)
        return bisect_left(range(high), True, lo=1, key=dominates) if high > 1 else 1


def _rational(x: Exact) -> Fraction:
    if not isinstance(x, Fraction):
        raise NoFarForm
    return x


def _plus(x: Form, y: Form) -> Form:
    parts = _product(x.top, y.bottom), _product(y.top, x.bottom)
    top = _collected(term for part in parts for term in part.items())
    return Form(top, _product(x.bottom, y.bottom))


def _times(x: Form, y: Form) -> Form:
    return Form(_product(x.top, y.top), _product(x.bottom, y.bottom))


def _product(x: Sum, y: Sum) -> Sum:
    pairs = product(x.items(), y.items())
    return _collected(
        (Order(a.base * b.base, a.power + b.power), c * d) for (a, c), (b, d) in pairs
    )


def _collected(terms: Iterable[tuple[Order, Fraction]]) -> Sum:
    total: Sum = {}
    for order, c in terms:
        total[order] = total.get(order, 0) + c
    if len(total) > _MOST_TERMS:
        raise NoFarForm
    return {order: c for order, c in total.items() if c}
