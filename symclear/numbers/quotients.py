"""Rational functions of named variables, in lowest terms, with at most one square root adjoined."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import TypeAlias

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from symclear.errors import LimitError
from symclear.numbers.surd import Exact, sqrt

Point: TypeAlias = Mapping[str, Exact]
Scalar: TypeAlias = "Quotient | fmpq | Fraction | int"


class FunctionField:
    """ℚ(names)(√Δ). Δ is `radicand`, which is 0 until a root is needed."""

    def __init__(self, names: Iterable[str], most_terms: float = math.inf) -> None:
        self.names, self.most_terms = tuple(names), most_terms
        self.ring = fmpz_mpoly_ctx.get(("v", len(self.names) or 1), "deglex")
        self._nil, self._unit = self.ring.constant(0), self.ring.constant(1)
        self.radicand = self._nil
        self.zero, self.one = self.of(0), self.of(1)
        self.root = Quotient(self, self._nil, self._unit, self._unit)

    def of(self, x: Scalar | fmpz_mpoly) -> Quotient:
        if isinstance(x, Quotient):
            return x
        if isinstance(x, fmpz_mpoly):
            return Quotient(self, x, self._nil, self._unit)
        top, bottom = self._unit * x.numerator, self._unit * x.denominator
        return Quotient(self, top, self._nil, bottom, cancel=False)

    def variable(self, name: str) -> Quotient:
        return self.of(self.ring.gen(self.names.index(name)))

    def names_in(self, polynomial: fmpz_mpoly) -> set[str]:
        return {name for name, k in zip(self.names, polynomial.degrees(), strict=False) if k > 0}

    def by_powers(
        self, polynomial: fmpz_mpoly, names: list[str]
    ) -> dict[tuple[int, ...], fmpz_mpoly]:
        """Its coefficients as a polynomial in these variables."""
        places = [self.names.index(name) for name in names]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
        for exponents, c in polynomial.terms():
            rest = tuple(0 if at in places else k for at, k in enumerate(exponents))
            groups.setdefault(tuple(int(exponents[at]) for at in places), {})[rest] = int(c)
        return {powers: self.ring.from_dict(terms) for powers, terms in sorted(groups.items())}

    def value(self, polynomial: fmpz_mpoly, point: Point) -> Exact:
        def monomial(exponents: tuple[int, ...]) -> Exact:
            powers = zip(self.names, exponents, strict=False)
            return math.prod((point[name] ** int(k) for name, k in powers if k), start=Fraction(1))

        return sum((int(c) * monomial(m) for m, c in polynomial.terms()), Fraction(0))


class Quotient:
    """(a + b√Δ)/d, in lowest terms."""

    __slots__ = ("a", "b", "d", "field")

    def __init__(
        self, field: FunctionField, a: fmpz_mpoly, b: fmpz_mpoly, d: fmpz_mpoly, cancel: bool = True
    ) -> None:
        """Without `cancel`, the three must have no common factor, and d a positive lead."""
        if len(a) + len(b) + len(d) > field.most_terms:
            raise LimitError(f"a formula would have more than {field.most_terms:,} terms")
        if cancel:
            a, b, d = _cancelled(a, b, d) if d.leading_coefficient() > 0 else _cancelled(-a, -b, -d)
        self.field, self.a, self.b, self.d = field, a, b, d

    def __bool__(self) -> bool:
        return not (self.a.is_zero() and self.b.is_zero())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Quotient):
            return NotImplemented
        return (self.a, self.b, self.d) == (other.a, other.b, other.d)

    def __hash__(self) -> int:
        return hash((str(self.a), str(self.b), str(self.d)))

    def __neg__(self) -> Quotient:
        return Quotient(self.field, -self.a, -self.b, self.d, cancel=False)

    def __add__(self, other: Scalar) -> Quotient:
        """Here and in a product, only what can cancel is tried (Henrici's method)."""
        other = self.field.of(other)
        if not self or not other:
            return self or other
        shared = self.d.gcd(other.d)
        ours, theirs = other.d / shared, self.d / shared
        a, b = self.a * ours + other.a * theirs, self.b * ours + other.b * theirs
        a, b, shared = _cancelled(a, b, shared)
        return Quotient(self.field, a, b, shared * theirs * ours, cancel=False)

    def __sub__(self, other: Scalar) -> Quotient:
        return self + -other

    def __rsub__(self, other: Scalar) -> Quotient:
        return -self + other

    def __mul__(self, other: Scalar) -> Quotient:
        field, other = self.field, self.field.of(other)
        if not self or not other:
            return field.zero
        a, b, d = _cancelled(self.a, self.b, other.d)
        e, f, g = _cancelled(other.a, other.b, self.d)
        square = b * f * field.radicand
        return Quotient(field, a * e + square, a * f + b * e, d * g, cancel=not square.is_zero())

    def __truediv__(self, other: Scalar) -> Quotient:
        return self * self.field.of(other) ** -1

    def __pow__(self, n: int) -> Quotient:
        field, a, b, d = self.field, self.a, self.b, self.d
        if n >= 0 and self.is_rational:
            return Quotient(field, a**n, b, d**n, cancel=False)
        if n >= 0:
            return reduce(mul, [self] * n, field.one)
        if not self:
            raise ZeroDivisionError
        if self.is_rational:
            return Quotient(field, d, b, a) ** -n
        return Quotient(field, a * d, -b * d, a * a - b * b * field.radicand) ** -n

    def conjugate(self) -> Quotient:
        return Quotient(self.field, self.a, -self.b, self.d)

    @property
    def is_rational(self) -> bool:
        return self.b.is_zero()

    @property
    def length(self) -> int:
        return len(self.a) + len(self.b) + len(self.d)

    @property
    def names(self) -> set[str]:
        return set().union(*map(self.field.names_in, (self.a, self.b, self.d)))

    def by_powers(self, names: list[str]) -> dict[tuple[int, ...], Quotient]:
        """Its coefficients as a polynomial in these variables, which its denominator must lack."""
        field, zero = self.field, 0 * self.d
        a, b = (field.by_powers(part, names) for part in (self.a, self.b))
        powers = sorted({*a, *b})
        return {k: Quotient(field, a.get(k, zero), b.get(k, zero), self.d) for k in powers}

    def coefficients(self, name: str) -> list[Quotient]:
        """The same for one variable, from the power 0 up."""
        found = {k: c for (k,), c in self.by_powers([name]).items()}
        return [found.get(k, self.field.zero) for k in range(max(found, default=0) + 1)]

    def derivative(self, name: str) -> Quotient:
        """In a variable that the radicand lacks."""
        at, d = self.field.names.index(name), self.d
        a, b = (x.derivative(at) * d - x * d.derivative(at) for x in (self.a, self.b))
        return Quotient(self.field, a, b, d * d)

    def replaced(self, name: str, value: Quotient) -> Quotient:
        """With a variable that the radicand lacks given a value."""
        if value == self.field.variable(name):
            return self
        a, b, d = (
            evaluated(self.field.of(x).coefficients(name), value) for x in (self.a, self.b, self.d)
        )
        return (a + b * self.field.root) / d

    def at(self, point: Point) -> Exact:
        a, b, d = (self.field.value(x, point) for x in (self.a, self.b, self.d))
        return (a + b * sqrt(self.field.value(self.field.radicand, point)) if b else a) / d

    def magnitude_at(self, point: Point) -> Exact:
        x = self.at(point)
        return x if x >= 0 else -x


def _cancelled(a: fmpz_mpoly, b: fmpz_mpoly, d: fmpz_mpoly) -> tuple[fmpz_mpoly, ...]:
    if d.is_one() or (common := d.gcd(a).gcd(b)).is_one():
        return a, b, d
    return a / common, b / common, d / common


def evaluated(coefficients: Sequence[Quotient], x: Quotient) -> Quotient:
    """A polynomial, given by its coefficients from the power 0 up."""
    return reduce(lambda total, c: total * x + c, reversed(coefficients), x.field.zero)


def divided(
    dividend: Sequence[Quotient], divisor: Sequence[Quotient]
) -> tuple[list[Quotient], list[Quotient]]:
    """The quotient of two such, and the remainder with as many coefficients as the degree."""
    degree, quotient = len(divisor) - 1, list[Quotient]()
    rest = [*dividend, *[divisor[0].field.zero] * (degree - len(dividend))]
    while len(rest) > degree:
        quotient.insert(0, rest.pop() / divisor[-1])
        for k in range(degree):
            rest[k - degree] -= quotient[0] * divisor[k]
    return quotient, rest
