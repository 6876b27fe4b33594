"""The field Q(variables)(√Δ), with every element kept as a product of polynomials.

Products and quotients only add exponents, and a sum multiplies out only what its terms do not
share. No common divisor is ever sought, since an element is zero exactly when a sum cancels.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from sympy import ZZ, Symbol
from sympy.polys.rings import PolyRing

from symclear.algebra.variables import Variable
from symclear.algebra.verdicts import TooLarge
from symclear.numbers.surd import Exact, Surd, size_in_bits

MAX_WORK = 3_000_000  # products of two monomials, for one statement: a few seconds
MAX_CONSTANT_BITS = 100_000

_SUMS_REMEMBERED = 4_000

Polynomial: TypeAlias = Any  # an element of a SymPy PolyRing over the integers


class Field:
    """Its last generator is the square root of `radicand`, once one has been set."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = tuple(variables)
        self.ring = PolyRing([Symbol(f"x{k}") for k in range(len(self.variables) + 1)], ZZ)
        self.root = self.ring.gens[-1]
        self.radicand: Polynomial | None = None
        self.work = 0
        self.sums: dict[object, Element] = {}

    def charge(self, work: int) -> None:
        """Count work rather than time, so that a verdict is the same on every machine."""
        self.work += work
        if self.work > MAX_WORK:
            raise TooLarge(f"it takes more than {MAX_WORK:,} steps to multiply out")

    def constant(self, value: Exact | int) -> Element:
        return Element(self, Fraction(value) if isinstance(value, int) else value, {})

    def generator(self, variable: Variable) -> Element:
        return Element(self, Fraction(1), {self.ring.gens[self.variables.index(variable)]: 1})

    def element(self, polynomial: Polynomial) -> Element:
        """With the content and the common monomial taken out as factors."""
        if not polynomial:
            return self.constant(0)
        content = math.gcd(*map(int, polynomial.values()))
        content *= 1 if polynomial[max(polynomial)] > 0 else -1
        lowest = tuple(map(min, zip(*polynomial, strict=True)))
        factors = {x: k for x, k in zip(self.ring.gens, lowest, strict=True) if k}
        if len(polynomial) > 1:
            lower = self.ring.monomial_ldiv
            factors[
                polynomial.new({lower(m, lowest): c // content for m, c in polynomial.items()})
            ] = 1
        return Element(self, Fraction(content), factors)

    def parts(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """(p, q) free of the root, with polynomial = p + q·root."""
        p, q = ({(*m[:-1], 0): c for m, c in polynomial.items() if m[-1] == k} for k in (0, 1))
        return polynomial.new(p), polynomial.new(q)

    def multiply(self, a: Polynomial, b: Polynomial) -> Polynomial:
        """The product, with root² replaced by the radicand."""
        words = 1 + max(map(abs, a.values()), default=0).bit_length() // 512
        self.charge(len(a) * len(b) * words)
        product = a * b
        squared = {(*m[:-1], 0): product.pop(m) for m in list(product) if m[-1] == 2}
        return product + self.multiply(product.new(squared), self.radicand) if squared else product

    def expand(self, factors: Mapping[Polynomial, int]) -> Polynomial:
        product = None
        for factor in sorted(factors, key=len):
            for _ in range(factors[factor]):
                product = factor if product is None else self.multiply(product, factor)
        return self.ring.one if product is None else product


class Element:
    """constant · Π factorᵉˣᵖᵒⁿᵉⁿᵗ. At a sample point there are no factors, only a surd."""

    __slots__ = ("constant", "factors", "field")

    def __init__(self, field: Field, constant: Exact, factors: Mapping[Polynomial, int]) -> None:
        bits = size_in_bits(constant)
        if bits > MAX_CONSTANT_BITS:
            raise _too_long()
        field.charge(3 + (bits // 300) ** 2)
        self.field, self.constant = field, constant
        self.factors = {f: k for f, k in factors.items() if k} if factors and constant else {}

    def __bool__(self) -> bool:
        return bool(self.constant)

    def __neg__(self) -> Element:
        return Element(self.field, -self.constant, self.factors)

    def __mul__(self, other: Element) -> Element:
        factors = dict(self.factors)
        for factor, k in other.factors.items():
            factors[factor] = factors.get(factor, 0) + k
        return Element(self.field, self.constant * other.constant, factors)

    def __pow__(self, n: int) -> Element:
        if abs(n) * (size_in_bits(self.constant) - 1) > MAX_CONSTANT_BITS:
            raise _too_long()
        return Element(self.field, self.constant**n, {f: k * n for f, k in self.factors.items()})

    def __add__(self, other: Element) -> Element:
        field, a, b = self.field, self.constant, other.constant
        if self.factors == other.factors or not b:
            return Element(field, a + b, self.factors)
        if not a:
            return other
        # The same few sums, such as 1 − (1−θ)r₁, recur in nearly every formula.
        key = a, b, frozenset(self.factors.items()), frozenset(other.factors.items())
        if key not in field.sums:
            if len(field.sums) == _SUMS_REMEMBERED:
                field.sums.clear()
            field.sums[key] = self._multiplied_out_sum(other)
        return field.sums[key]

    def _multiplied_out_sum(self, other: Element) -> Element:
        field, a, b = self.field, self.constant, other.constant
        assert not isinstance(a, Surd) and not isinstance(b, Surd)
        shared = {
            factor: min(self.factors.get(factor, 0), other.factors.get(factor, 0))
            for factor in (*self.factors, *other.factors)
        }
        left, right = (
            field.expand({factor: x.factors.get(factor, 0) - k for factor, k in shared.items()})
            for x in (self, other)
        )
        total = left * (a.numerator * b.denominator) + right * (b.numerator * a.denominator)
        scale = Fraction(1, a.denominator * b.denominator)
        return field.element(total) * Element(field, scale, shared)


def _too_long() -> TooLarge:
    return TooLarge(f"a number in it has more than {MAX_CONSTANT_BITS * 3 // 10:,} digits")
