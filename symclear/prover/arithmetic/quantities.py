"""Quotients of exponential polynomials: sums of c · nᵏ · bⁿ with c in the field.

Different bases give linearly independent sequences, so a quantity is zero for every n exactly
when no term is left. Symbols that are not the field's own are further indeterminates.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from symclear.numbers.surd import Exact, Surd
from symclear.prover.arithmetic.field import Element, Field
from symclear.prover.arithmetic.wholes import Integer, Order
from symclear.terms.variables import Kind, Variable


class Monomial(NamedTuple):
    powers: tuple[tuple[Variable, int], ...] = ()  # (indeterminate, exponent)
    bases: tuple[tuple[Variable, int], ...] = ()  # (counter, index of a base): base ** counter

    def without(self, name: Variable) -> Monomial:
        powers, bases = (tuple(pair for pair in part if pair[0] != name) for part in self)
        return Monomial(powers, bases)


UNIT = Monomial()


class Space:
    """The field, and the distinct bases that have been met. Base 0 is the number 1."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.bases = [self.constant(1)]
        self._products: dict[tuple[int, int], int] = {}

    def scalar(self, element: Element) -> Quantity:
        return Quantity(self, {} if element.is_zero else {UNIT: element})

    def constant(self, value: Exact | int) -> Quantity:
        return self.scalar(self.field.constant(value))

    def monomial(self, monomial: Monomial) -> Quantity:
        return Quantity(self, {monomial: self.field.constant(1)})

    def indeterminate(self, name: Variable) -> Quantity:
        return self.monomial(Monomial(powers=((name, 1),)))

    def exponential(self, base: Quantity, counter: Variable) -> Quantity:
        index = self.index_of(base)
        return self.monomial(Monomial(bases=((counter, index),) if index else ()))

    def index_of(self, base: Quantity) -> int:
        """Equal bases share an index however they are spelled."""
        for index, known in enumerate(self.bases):
            if base is known or not base - known:
                return index
        self.bases.append(base)
        return len(self.bases) - 1

    def times(self, a: Monomial, b: Monomial) -> Monomial:
        if a == UNIT or b == UNIT:
            return b if a == UNIT else a
        powers, bases = dict(a.powers), dict(a.bases)
        for name, k in b.powers:
            powers[name] = powers.get(name, 0) + k
        for name, index in b.bases:
            bases[name] = self._product(bases[name], index) if name in bases else index
        return Monomial(_nonzero(powers), _nonzero(bases))

    def inverse(self, a: Monomial) -> Monomial:
        bases = tuple((name, self.index_of(self.bases[index] ** -1)) for name, index in a.bases)
        return Monomial(tuple((name, -k) for name, k in a.powers), bases)

    def _product(self, i: int, j: int) -> int:
        key = min(i, j), max(i, j)
        if key not in self._products:
            self._products[key] = self.index_of(self.bases[i] * self.bases[j])
        return self._products[key]


class Quantity:
    """Σ terms / Π denominators. Each denominator has several terms and none of its own."""

    __slots__ = ("denominators", "space", "terms")

    def __init__(
        self,
        space: Space,
        terms: Mapping[Monomial, Element],
        denominators: tuple[Quantity, ...] = (),
    ) -> None:
        self.space, self.terms = space, terms
        self.denominators = denominators if terms else ()

    @property
    def numerator(self) -> Quantity:
        return Quantity(self.space, self.terms)

    @property
    def denominator(self) -> Quantity:
        return math.prod(self.denominators, start=self.space.constant(1))

    def as_element(self) -> Element | None:
        if self.denominators or len(self.terms) > 1:
            return None
        return self.terms.get(UNIT) if self.terms else self.space.field.constant(0)

    def as_number(self) -> Exact | None:
        element = self.as_element()
        return None if element is None or element.factors else element.constant

    def as_whole(self, order: Order) -> Integer | None:
        result: Integer = 0
        for monomial, element in self.terms.items():
            c = element.constant
            if self.denominators or element.factors or isinstance(c, Surd) or c.denominator > 1:
                return None
            match monomial:
                case ((), ()):
                    result += int(c)
                case (((Variable(kind=Kind.WHOLE) as counter, 1),), ()):
                    result += order.counter(counter) * int(c)
                case _:
                    return None
        return result

    def names(self) -> set[Variable]:
        """The indeterminates and counters that it depends on."""
        found = {name for monomial in self.terms for part in monomial for name, _ in part}
        return found.union(*(inner.names() for inner in (*self.denominators, *self.bases())))

    def bases(self) -> list[Quantity]:
        """Each b of a power bⁿ in its numerator."""
        indices = {index for monomial in self.terms for _, index in monomial.bases}
        return [self.space.bases[index] for index in sorted(indices)]

    def coefficient(self, name: Variable) -> Quantity:
        """What multiplies the first power of an indeterminate in its numerator."""
        terms = {m.without(name): c for m, c in self.terms.items() if (name, 1) in m.powers}
        return Quantity(self.space, terms, self.denominators)

    def moved_to(self, space: Space) -> Quantity:
        """Only for a quantity with no exponentials, since each space numbers its own bases."""
        return Quantity(space, self.terms, tuple(d.moved_to(space) for d in self.denominators))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> Quantity:
        return Quantity(self.space, {m: -c for m, c in self.terms.items()}, self.denominators)

    def __add__(self, other: Quantity) -> Quantity:
        if not self.terms or not other.terms:
            return self if self.terms else other
        if not (self.denominators or other.denominators):
            self.space.field.charge(len(self.terms) + len(other.terms))
            return Quantity(self.space, _collected(other.terms.items(), self.terms))
        left, right, unmatched = self.numerator, other.numerator, list(other.denominators)
        for denominator in self.denominators:
            twin = next((d for d in unmatched if _same(d, denominator)), None)
            if twin is None:
                right *= denominator
            else:
                unmatched.remove(twin)
        for denominator in unmatched:
            left *= denominator
        return Quantity(self.space, (left + right).terms, (*self.denominators, *unmatched))

    def __sub__(self, other: Quantity) -> Quantity:
        return self + -other

    def __mul__(self, other: Quantity) -> Quantity:
        space = self.space
        if len(other.terms) == 1 and UNIT in other.terms:
            scalar = other.terms[UNIT]
            scaled = {monomial: c * scalar for monomial, c in self.terms.items()}
            return Quantity(space, scaled, self.denominators + other.denominators)
        space.field.charge(10 * len(self.terms) * len(other.terms) + len(self.denominators))
        products = (
            (space.times(a, b), c * d)
            for a, c in self.terms.items()
            for b, d in other.terms.items()
        )
        return Quantity(space, _collected(products, {}), self.denominators + other.denominators)

    def __truediv__(self, other: Quantity) -> Quantity:
        return self * other**-1

    def __pow__(self, n: int) -> Quantity:
        space = self.space
        if n == 1:
            return self
        if n < 0 and not self:
            raise ZeroDivisionError
        if (element := self.as_element()) is not None:
            return space.scalar(element**n)
        base = self._reciprocal() if n < 0 else self
        result = base if n else space.constant(1)
        for _ in range(abs(n) - 1):
            result *= base
        return result

    def _reciprocal(self) -> Quantity:
        space = self.space
        if len(self.terms) == 1:
            [(monomial, c)] = self.terms.items()
            result = Quantity(space, {space.inverse(monomial): c**-1})
        else:
            result = Quantity(space, space.constant(1).terms, (self.numerator,))
        for denominator in self.denominators:
            result *= denominator
        return result


def _same(a: Quantity, b: Quantity) -> bool:
    return a is b or (a.terms.keys() == b.terms.keys() and not a - b)


def _collected(
    terms: Iterable[tuple[Monomial, Element]], start: Mapping[Monomial, Element]
) -> dict[Monomial, Element]:
    collected = dict(start)
    for monomial, c in terms:
        earlier = collected.get(monomial)
        collected[monomial] = c if earlier is None else earlier + c
    return {monomial: c for monomial, c in collected.items() if not c.is_zero}


def _nonzero(pairs: Mapping[Variable, int]) -> tuple[tuple[Variable, int], ...]:
    return tuple(sorted(pair for pair in pairs.items() if pair[1]))
