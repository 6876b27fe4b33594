"""Rational functions of the parameters, with one square root: where formulas are looked for.

Unlike the prover's field it cancels common factors at every step, since what it finds is printed.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any, TypeAlias

from flint import fmpz_mpoly_ctx

from symclear.errors import UnknownNameError
from symclear.numbers.surd import Exact, sqrt
from symclear.queues.model.rational import value_in
from symclear.terms.term import Term

MAX_TERMS = 20_000

# The variables beside the model's own. A name with a space in it is no parameter's.
X = "the variable of a characteristic polynomial"
Z = "the variable of a generating function"
ALIAS = "a ratio by name"
"""It stands for a root while a formula is rewritten in it."""
POWERS = tuple(f"power {k}" for k in range(12))
"""For a root to the power of a zone's length."""

Point: TypeAlias = Mapping[str, Fraction]
Polynomial: TypeAlias = Any  # an fmpz_mpoly


class NoClosedForm(UnknownNameError):
    """A quantity for which no formula is found. The message says why."""


class Field:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = (*names, X, Z, ALIAS, *POWERS)
        self.ring = fmpz_mpoly_ctx.get(("v", len(self.names)), "deglex")
        self.radicand: Polynomial | None = None
        self.zero, self.one = self.constant(0), self.constant(1)

    def constant(self, value: int | Fraction) -> Number:
        top, bottom = (self.ring.constant(k) for k in (value.numerator, value.denominator))
        return Number(self, top, self.ring.constant(0), bottom)

    def of_polynomial(self, polynomial: Polynomial) -> Number:
        return Number(self, polynomial, self.ring.constant(0), self.ring.constant(1))

    def variable(self, name: str) -> Number:
        return self.of_polynomial(self.ring.gen(self.names.index(name)))

    @property
    def root(self) -> Number:
        return Number(self, self.ring.constant(0), self.ring.constant(1), self.ring.constant(1))

    def of_term(self, rate: Term) -> Number:
        return value_in(rate, self.constant, self.variable)

    def names_in(self, polynomial: Polynomial) -> set[str]:
        return {name for name, k in zip(self.names, polynomial.degrees(), strict=True) if k > 0}

    def by_powers(
        self, polynomial: Polynomial, names: list[str]
    ) -> dict[tuple[int, ...], Polynomial]:
        """Its coefficients as a polynomial in these variables."""
        places = [self.names.index(name) for name in names]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
        for exponents, c in polynomial.terms():
            rest = tuple(0 if at in places else k for at, k in enumerate(exponents))
            groups.setdefault(tuple(int(exponents[at]) for at in places), {})[rest] = c
        return {powers: self.ring.from_dict(terms) for powers, terms in sorted(groups.items())}

    def value(self, polynomial: Polynomial, point: Point) -> Fraction:
        def monomial(exponents: tuple[int, ...]) -> Fraction:
            powers = zip(self.names, exponents, strict=True)
            return math.prod((point[name] ** int(k) for name, k in powers if k), start=Fraction(1))

        return sum((int(c) * monomial(m) for m, c in polynomial.terms()), Fraction(0))


class Number:
    """(a + b√Δ)/d, in lowest terms."""

    __slots__ = ("a", "b", "d", "field")

    def __init__(self, field: Field, a: Polynomial, b: Polynomial, d: Polynomial) -> None:
        if len(a) + len(b) + len(d) > MAX_TERMS:
            raise NoClosedForm(f"a formula would have more than {MAX_TERMS:,} terms")
        if not d.is_one():
            common = d.gcd(a).gcd(b)
            common = -common if d.leading_coefficient() < 0 else common
            a, b, d = a / common, b / common, d / common
        self.field, self.a, self.b, self.d = field, a, b, d

    def __bool__(self) -> bool:
        return not (self.a.is_zero() and self.b.is_zero())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and (self.a, self.b, self.d) == (other.a, other.b, other.d)

    def __neg__(self) -> Number:
        return Number(self.field, -self.a, -self.b, self.d)

    def __add__(self, other: Number) -> Number:
        if not self or not other:
            return self or other
        shared = self.d.gcd(other.d)
        ours, theirs = other.d / shared, self.d / shared
        a, b = self.a * ours + other.a * theirs, self.b * ours + other.b * theirs
        return Number(self.field, a, b, self.d * ours)

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __mul__(self, other: Number) -> Number:
        a = self.a * other.a
        if not self.is_rational and not other.is_rational:
            a += self.b * other.b * self.field.radicand
        return Number(self.field, a, self.a * other.b + self.b * other.a, self.d * other.d)

    def __truediv__(self, other: Number) -> Number:
        return self * other**-1

    def __pow__(self, n: int) -> Number:
        field = self.field
        if n >= 0:
            return reduce(mul, [self] * n, field.one)
        if not self:
            raise ZeroDivisionError
        if self.is_rational:
            return Number(field, self.d, self.b, self.a) ** -n
        norm = self.a * self.a - self.b * self.b * field.radicand
        return Number(field, self.a * self.d, -self.b * self.d, norm) ** -n

    def conjugate(self) -> Number:
        return Number(self.field, self.a, -self.b, self.d)

    @property
    def is_rational(self) -> bool:
        return bool(self.b.is_zero())

    @property
    def length(self) -> int:
        return len(self.a) + len(self.b) + len(self.d)

    @property
    def names(self) -> set[str]:
        return set().union(*map(self.field.names_in, (self.a, self.b, self.d)))

    def by_powers(self, names: list[str]) -> dict[tuple[int, ...], Number]:
        """Its coefficients as a polynomial in these variables, which its denominator must lack."""
        field, zero = self.field, 0 * self.d
        a, b = (field.by_powers(part, names) for part in (self.a, self.b))
        return {k: Number(field, a.get(k, zero), b.get(k, zero), self.d) for k in sorted({*a, *b})}

    def derivative(self, name: str) -> Number:
        """In a variable that the radicand lacks."""
        at, d = self.field.names.index(name), self.d
        a, b = (x.derivative(at) * d - x * d.derivative(at) for x in (self.a, self.b))
        return Number(self.field, a, b, d * d)

    def replaced(self, name: str, value: Number) -> Number:
        """With a variable that the radicand lacks given a value."""
        field = self.field

        def of(polynomial: Polynomial) -> Number:
            powers = field.by_powers(polynomial, [name]).items()
            return sum((field.of_polynomial(c) * value**k for (k,), c in powers), field.zero)

        return (of(self.a) + of(self.b) * field.root) / of(self.d)

    def magnitude_at(self, point: Point) -> Exact:
        x = self.at(point)
        return x if x >= 0 else -x

    def at(self, point: Point) -> Exact:
        a, b, d = (self.field.value(x, point) for x in (self.a, self.b, self.d))
        return (a + b * sqrt(self.field.value(self.field.radicand, point)) if b else a) / d
