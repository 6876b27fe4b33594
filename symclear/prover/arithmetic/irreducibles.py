"""Quantities in lowest terms. Plain arithmetic never needs them; sums, limits and logarithms do.

Each indeterminate, exponential and surd counts as a variable of its own. So a factorisation is
always right, though a factor may still split in a way that is not seen.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.factoring import is_too_large_to_factor
from symclear.prover.arithmetic.field import Element, coefficients_of
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.terms.variables import Variable
from symclear.terms.verdicts import TooLarge

_Symbol: TypeAlias = Variable | tuple[Variable, int] | Surd
Powers: TypeAlias = list[tuple[Quantity, int]]


class Factorisation(NamedTuple):
    """constant · Π factorᵏ. A factor is spelled the same, sign and all, wherever it turns up."""

    constant: Fraction
    powers: Powers


def factors_of(x: Quantity) -> Factorisation:
    if not x:
        return Factorisation(Fraction(0), [])
    ring = _Ring(x)
    ring.include(x.numerator, 1)
    for denominator in x.denominators:
        ring.include(denominator, -1)
    powers = [(ring.quantity(factor), k) for factor, k in ring.found.values() if k]
    return Factorisation(ring.constant, powers)


def multiplied(start: Quantity, powers: Iterable[tuple[Quantity, int]]) -> Quantity:
    for factor, k in powers:
        start *= factor**k
    return start


def as_fraction(x: Quantity) -> tuple[Quantity, Quantity]:
    """Its numerator and its denominator, in lowest terms."""
    constant, powers = factors_of(x)
    above = multiplied(x.space.constant(constant), ((f, k) for f, k in powers if k > 0))
    return above, multiplied(x.space.constant(1), ((f, -k) for f, k in powers if k < 0))


def cancelled(x: Quantity) -> Quantity:
    """With irreducible denominators, none of which divides the numerator."""
    if not x.denominators:
        return x
    constant, powers = factors_of(x)
    return multiplied(x.space.constant(constant), powers)


def new_poles(x: Quantity, old: Quantity) -> list[Quantity]:
    """The factors that x divides by and `old` does not."""
    known = _poles(old)
    return [pole for pole in _poles(x) if all(pole - other for other in known)]


def _poles(x: Quantity) -> list[Quantity]:
    within = (pole for base in x.bases() for pole in _poles(base))
    return [*(factor for factor, k in factors_of(x).powers if k < 0), *within]


class _Ring:
    """The field's generators, and then all else that one quantity is made of."""

    def __init__(self, x: Quantity) -> None:
        self.space, self.field = x.space, x.space.field
        terms = [term for part in (x, *x.denominators) for term in part.terms.items()]
        self.symbols: list[_Symbol] = [
            *sorted({name for monomial, _ in terms for name, _ in monomial.powers}),
            *sorted({pair for monomial, _ in terms for pair in monomial.bases}),
            *dict.fromkeys(c.constant for _, c in terms if isinstance(c.constant, Surd)),
        ]
        self.size = len(self.field.gens)
        self.ring = fmpz_mpoly_ctx.get(("x", self.size + len(self.symbols)), "lex")
        self.constant = Fraction(1)
        self.found: dict[str, tuple[fmpz_mpoly, int]] = {}

    def include(self, x: Quantity, power: int) -> None:
        """Multiply by a power of x, which has no denominators."""
        rows = [(self._exponents(monomial, c), c) for monomial, c in x.terms.items()]
        least = [min(column) for column in zip(*(row for row, _ in rows), strict=True)]
        factors = dict.fromkeys(factor for _, c in rows for factor in c.factors)
        shared = {factor: min(c.factors.get(factor, 0) for _, c in rows) for factor in factors}
        scale = lcm(*(_rational(c).denominator for _, c in rows))
        total = self.ring.constant(0)
        for row, c in rows:
            own = self.field.expand({f: c.factors.get(f, 0) - k for f, k in shared.items()})
            exponents = [k - low for k, low in zip(row, least, strict=True)]
            total += self._lifted(own, exponents) * int(_rational(c) * scale)
        self.constant /= Fraction(scale) ** power
        self._split(total, power)
        for factor, k in shared.items():
            self._split(self._lifted(factor.polynomial, [0] * len(least)), k * power)
        for at, k in enumerate(least, self.size):
            if k:
                self.field.charge(30)
                self._note(self.ring.gen(at), k * power)

    def quantity(self, polynomial: fmpz_mpoly) -> Quantity:
        rows: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
        for exponents, c in coefficients_of(polynomial).items():
            rows[exponents[self.size :]][exponents[: self.size]] = c
        total = self.space.constant(0)
        for row, coefficient in rows.items():
            scalar = self.space.scalar(self.field.element(self.field.ring.from_dict(coefficient)))
            pairs = zip(self.symbols, row, strict=True)
            total += multiplied(scalar, ((self._value(symbol), k) for symbol, k in pairs if k))
        return total

    def _value(self, symbol: _Symbol) -> Quantity:
        if isinstance(symbol, Surd):
            return self.space.constant(symbol)
        if isinstance(symbol, Variable):
            return self.space.indeterminate(symbol)
        return self.space.monomial(Monomial(bases=(symbol,)))

    def _exponents(self, monomial: Monomial, c: Element) -> list[int]:
        present: dict[object, int] = {c.constant: 1}
        present.update(monomial.powers)
        present.update((pair, 1) for pair in monomial.bases)
        return [present.get(symbol, 0) for symbol in self.symbols]

    def _lifted(self, polynomial: fmpz_mpoly, exponents: list[int]) -> fmpz_mpoly:
        if polynomial is self.field.one:
            return self.ring.from_dict({(0,) * self.size + tuple(exponents): 1})
        terms = coefficients_of(polynomial).items()
        return self.ring.from_dict({(*own, *exponents): c for own, c in terms})

    def _split(self, polynomial: fmpz_mpoly, power: int) -> None:
        if not power:
            return
        if is_too_large_to_factor(polynomial):
            raise TooLarge("a polynomial in it is too large to factor")
        self.field.charge(20 + 10 * len(polynomial))
        constant, factors = polynomial.factor()
        self.constant *= Fraction(int(constant)) ** power
        for factor, k in factors:
            self._note(factor, int(k) * power)

    def _note(self, factor: fmpz_mpoly, power: int) -> None:
        _, before = self.found.get(key := str(factor), (factor, 0))
        self.found[key] = factor, before + power


def _rational(c: Element) -> Fraction:
    return Fraction(1) if isinstance(c.constant, Surd) else c.constant
