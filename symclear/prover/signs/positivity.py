"""The search for a certificate that a polynomial in positive variables and √Δ keeps one sign."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from flint import fmpz_mpoly

from symclear.prover.arithmetic.factoring import by_powers, completed_squares, factored
from symclear.prover.arithmetic.field import Factor, Field, coefficients_of, is_positive
from symclear.prover.signs.certificates import Certificate, Summand, recheck

_MAX_TERMS_TO_SQUARE = 400


class Certified(NamedTuple):
    """`certificate` shows that sign · the polynomial ≥ 0."""

    sign: int
    certificate: Certificate


class Positivity:
    """Remembers what it has found for one field."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._found: dict[Factor, Certified | None] = {}

    def certify(self, factor: Factor) -> Certified | None:
        if factor not in self._found:
            found, radicand = self._search(factor.polynomial), self.field.radicand
            if found and not recheck(
                found.certificate, coefficients_of(radicand) if radicand else None
            ):
                raise AssertionError(f"a wrong certificate was found for {factor.polynomial}")
            self._found[factor] = found
        return self._found[factor]

    def certify_polynomial(self, polynomial: fmpz_mpoly) -> Certified | None:
        return self.certify(self.field.factor(polynomial))

    def _search(self, polynomial: fmpz_mpoly) -> Certified | None:
        for method in (_evident, self._by_conjugate, self._by_root_bounds, _by_square):
            for s in (1, -1):
                if certificate := method(polynomial * s):
                    return Certified(s, certificate)
        return self._by_factors(polynomial) or self._by_coefficients(polynomial)

    def _by_conjugate(self, x: fmpz_mpoly) -> Certificate | None:
        """For p − q√Δ or q√Δ − p with p, q > 0: multiply by p + q√Δ, and the root is gone."""
        p, q = self.field.parts(x)
        if not p or not q or len(x) > _MAX_TERMS_TO_SQUARE:
            return None
        for conjugate in (p - q * self.field.root, q * self.field.root - p):
            if is_positive(conjugate) and is_positive(norm := self.field.multiply(x, conjugate)):
                return _certificate(x, _summand(norm), multiplier=_evident(conjugate))
        return None

    def _by_root_bounds(self, x: fmpz_mpoly) -> Certificate | None:
        """Where Δ > d², spend the terms in √Δ on √Δ + d and √Δ − d to absorb negative terms."""
        _, q = self.field.parts(x)
        if not is_positive(q) or len(x) > _MAX_TERMS_TO_SQUARE or not self._root_bounds:
            return None
        self.field.charge(len(x) * len(q))
        bounds = self._root_bounds
        weights, rest = [0 * x for _ in bounds], x
        for exponents, c in sorted(q.terms()):
            term = self.field.ring.term(c, exponents)
            options = [rest - term * bound for bound, _ in bounds]
            best = min(range(len(bounds)), key=lambda at: _negative_mass(options[at]))
            if _negative_mass(options[best]) < _negative_mass(rest):
                rest, weights[best] = options[best], weights[best] + term
        if _negative_mass(rest):
            return None
        spent = (_summand(w, known=(c,)) for w, (_, c) in zip(weights, bounds, strict=True))
        return _certificate(x, *spent, _summand(rest))

    @cached_property
    def _root_bounds(self) -> list[tuple[fmpz_mpoly, Certificate]]:
        """√Δ ± d > 0, because 2√Δ (√Δ ± d) = (√Δ ± d)² + (Δ − d²)."""
        field, twice = self.field, _evident(2 * self.field.root)
        return [
            (x, _certificate(x, _summand(field.one, x), _summand(rest), multiplier=twice))
            for d, rest in completed_squares(field.radicand or field.one)
            if rest
            for x in (field.root + d, field.root - d)
        ]

    def _by_coefficients(self, x: fmpz_mpoly) -> Certified | None:
        """In a variable that the radicand lacks: 1 + t − rt has one sign if 1 and 1 − r have."""
        field = self.field
        if field.radicand is None or not field.has_root(x):
            return None
        degrees = zip(x.degrees()[:-1], field.radicand.degrees(), strict=False)
        at = next((at for at, (k, in_root) in enumerate(degrees) if k and not in_root), None)
        if at is None:
            return None
        signs, summands = set(), []
        for k, coefficient in enumerate(by_powers(x, at)):
            if coefficient:
                if (found := self.certify_polynomial(coefficient)) is None:
                    return None
                signs.add(found.sign)
                summands.append(_summand(field.gens[at] ** k, known=(found.certificate,)))
        sign, *others = signs
        return None if others else Certified(sign, _certificate(x * sign, *summands))

    def _by_factors(self, polynomial: fmpz_mpoly) -> Certified | None:
        product = factored(self.field, polynomial)
        if sum(product.factors.values()) < 2:
            return None
        s, square, known = (1 if product.constant > 0 else -1), {}, list[Certificate]()
        for factor, k in product.factors.items():
            if found := self.certify(factor):
                s, known = s * found.sign**k, known + [found.certificate] * k
            elif k % 2:
                return None
            else:
                square[factor] = k // 2
        weight = self.field.one * abs(int(product.constant))
        summand = _summand(weight, self.field.expand(square) if square else None, tuple(known))
        return Certified(s, _certificate(polynomial * s, summand))


def _summand(
    weight: fmpz_mpoly, square: fmpz_mpoly | None = None, known: tuple[Certificate, ...] = ()
) -> Summand:
    return Summand(coefficients_of(weight), coefficients_of(square) if square else None, known)


def _certificate(
    x: fmpz_mpoly, *summands: Summand, multiplier: Certificate | None = None
) -> Certificate:
    return Certificate(coefficients_of(x), tuple(s for s in summands if s.weight), multiplier)


def _evident(x: fmpz_mpoly) -> Certificate | None:
    if not is_positive(x):
        return None
    coefficients = coefficients_of(x)
    return Certificate(coefficients, (Summand(coefficients),))


def _by_square(x: fmpz_mpoly) -> Certificate | None:
    if not (squares := completed_squares(x)):
        return None
    d, rest = squares[0]
    return _certificate(x, _summand(x.context().constant(1), d), _summand(rest))


def _negative_mass(x: fmpz_mpoly) -> int:
    return -int(sum(c for c in x.coeffs() if c < 0))
