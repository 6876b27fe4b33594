"""The search for a certificate that a polynomial in positive variables and √Δ keeps one sign."""

from __future__ import annotations

from functools import cached_property

from symclear.algebra.certificates import Certificate, Summand, recheck
from symclear.algebra.factoring import completed_square, factored
from symclear.algebra.field import Field, Polynomial

_MAX_TERMS_TO_SQUARE = 400


class Positivity:
    """Remembers what it has found for one field."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._found: dict[Polynomial, tuple[int, Certificate] | None] = {}

    def certify(self, polynomial: Polynomial) -> tuple[int, Certificate] | None:
        """(s, certificate that s · polynomial ≥ 0), or None if none is found."""
        if polynomial not in self._found:
            found = self._search(polynomial)
            if found and not recheck(found[1], self.field.radicand):
                raise AssertionError(f"a wrong certificate was found for {polynomial}")
            self._found[polynomial] = found
        return self._found[polynomial]

    def _search(self, polynomial: Polynomial) -> tuple[int, Certificate] | None:
        for method in (_evident, self._by_conjugate, self._by_root_bounds, _by_square):
            for s in (1, -1):
                if certificate := method(polynomial * s):
                    return s, certificate
        return self._by_factors(polynomial) or self._by_coefficients(polynomial)

    def _by_conjugate(self, x: Polynomial) -> Certificate | None:
        """For p − q√Δ or q√Δ − p with p, q > 0: multiply by p + q√Δ, and the root is gone."""
        p, q = self.field.parts(x)
        if not p or not q or len(x) > _MAX_TERMS_TO_SQUARE:
            return None
        for conjugate in (p - q * self.field.root, q * self.field.root - p):
            if multiplier := _evident(conjugate):
                norm = self.field.multiply(x, conjugate)
                if norm and _evident(norm):
                    return Certificate(x, (Summand(norm),), multiplier)
        return None

    def _by_root_bounds(self, x: Polynomial) -> Certificate | None:
        """Where Δ > d², spend the terms in √Δ on √Δ + d and √Δ − d to absorb negative terms."""
        _, q = self.field.parts(x)
        if not q or not _evident(q) or len(x) > _MAX_TERMS_TO_SQUARE or not self._root_bounds:
            return None
        self.field.charge(3 * len(x) * len(q))
        weights = [x.ring.zero, x.ring.zero]
        rest = x
        for monomial, c in sorted(q.items()):
            term = x.new({monomial: c})
            options = [rest - term * bound.polynomial for bound in self._root_bounds]
            best = min((0, 1), key=lambda index: _negative_mass(options[index]))
            if _negative_mass(options[best]) < _negative_mass(rest):
                rest, weights[best] = options[best], weights[best] + term
        if _negative_mass(rest):
            return None
        spent = (Summand(w, None, (b,)) for w, b in zip(weights, self._root_bounds, strict=True))
        return Certificate(x, tuple(s for s in (*spent, Summand(rest)) if s.weight))

    @cached_property
    def _root_bounds(self) -> tuple[Certificate, ...]:
        """√Δ ± d > 0, because 2√Δ (√Δ ± d) = (√Δ ± d)² + (Δ − d²)."""
        root, square = self.field.root, completed_square(self.field.radicand)
        if not square or not square[1]:
            return ()
        d, rest = square
        return tuple(
            Certificate(x, (Summand(root.ring.one, x), Summand(rest)), _evident(2 * root))
            for x in (root + d, root - d)
        )

    def _by_coefficients(self, x: Polynomial) -> tuple[int, Certificate] | None:
        """In a variable that the radicand lacks: 1 + t − rt has one sign if 1 and 1 − r have."""
        radicand = self.field.radicand
        if radicand is None or not x.degree(self.field.root):
            return None
        for at, t in enumerate(x.ring.gens[:-1]):
            if x.degree(t) and not radicand.degree(t):
                powers = [k for k in range(x.degree(t) + 1) if x.coeff_wrt(at, k)]
                found = [self.certify(x.coeff_wrt(at, k)) for k in powers]
                if len({each and each[0] for each in found}) > 1 or not found[0]:
                    return None
                parts = zip(powers, filter(None, found), strict=True)
                summands = tuple(Summand(t**k, None, (known,)) for k, (_, known) in parts)
                return found[0][0], Certificate(x * found[0][0], summands)
        return None

    def _by_factors(self, polynomial: Polynomial) -> tuple[int, Certificate] | None:
        product = factored(self.field, polynomial)
        if sum(product.factors.values()) < 2:
            return None
        s, square, known = (1 if product.constant > 0 else -1), {}, list[Certificate]()
        for factor, k in product.factors.items():
            if found := self.certify(factor):
                s, known = s * found[0] ** k, known + [found[1]] * k
            elif k % 2:
                return None
            else:
                square[factor] = k // 2
        weight = polynomial.ring(abs(int(product.constant)))  # type: ignore[arg-type]
        summand = Summand(weight, self.field.expand(square) if square else None, tuple(known))
        return s, Certificate(polynomial * s, (summand,))


def _evident(x: Polynomial) -> Certificate | None:
    return Certificate(x, (Summand(x),)) if all(c > 0 for c in x.values()) else None


def _by_square(x: Polynomial) -> Certificate | None:
    if not (square := completed_square(x)):
        return None
    d, rest = square
    return Certificate(x, (Summand(x.ring.one, d), Summand(rest))[: 1 + bool(rest)])


def _negative_mass(x: Polynomial) -> int:
    return -sum(int(c) for c in x.values() if c < 0)
