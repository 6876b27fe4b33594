"""The search for a certificate that a small polynomial in real variables is ≥ 0, given others."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import chain, combinations, combinations_with_replacement, islice
from typing import NamedTuple, TypeAlias, cast

from flint import acb, fmpz_mpoly, fmpz_poly

from symclear.prover.arithmetic.factoring import by_powers
from symclear.prover.arithmetic.field import Factor, Field, coefficients_of
from symclear.prover.signs.certificates import (
    Certificate,
    Givens,
    Ground,
    Summand,
    in_one_variable,
    recheck,
)
from symclear.prover.signs.simplex import nonnegative_weights

Exponents: TypeAlias = tuple[int, ...]

_MAX_TERMS, _MAX_STURM_DEGREE, _MAX_PIECES, _MAX_ASSUMED_IN_PAIRS = 120, 40, 300, 8
_MAX_SQUARES_COMPLETED, _MAX_ENDS = 8, 30
_DRAWS, _DRAWN = 24, (1, 1, 2, 3, 5, 30)
_STRICT: Exponents = ()  # a row of the linear program that is no monomial


class _Expansion(NamedTuple):
    """A summand, and what it multiplies out to."""

    value: fmpz_mpoly
    summand: Summand


class Squares:
    """Generators are positive, except those at the places in `signless`."""

    def __init__(self, field: Field, signless: frozenset[int]) -> None:
        self.field, self.signless = field, signless
        self._assumed: dict[Certificate, fmpz_mpoly] = {}
        self._nonnegative: dict[int, Certificate] = {}  # the generators that are assumed ≥ 0
        self._found: dict[Factor, Certificate | None] = {}
        self._depth = 0

    def assume(self, x: fmpz_mpoly, *, is_strict: bool) -> None:
        ground = Ground.GIVEN_POSITIVE if is_strict else Ground.GIVEN_NONNEGATIVE
        certificate = Certificate(coefficients_of(x), (), ground=ground)
        self._assumed[certificate] = x
        if x in self.field.gens:
            self._nonnegative[self.field.gens.index(x)] = certificate
        self._found.clear()
        self.__dict__.pop("_points", None)

    def certify(self, x: fmpz_mpoly) -> Certificate | None:
        """That x ≥ 0; and that x > 0, where that is found too."""
        found = self._search(x)
        if found and not recheck(found, None, Givens(self.signless, self._assumed.keys())):
            raise AssertionError(f"a wrong certificate was found for {x}")
        return found

    def _search(self, x: fmpz_mpoly) -> Certificate | None:
        if (key := self.field.factor(x)) not in self._found:
            self._found[key] = None
            self._found[key] = self._best(x)
        return self._found[key]

    def _best(self, x: fmpz_mpoly) -> Certificate | None:
        self.field.charge(200 + 10 * len(x))
        given = (certificate for certificate, y in self._assumed.items() if y == x)
        candidates = filter(None, (*given, self._evident(x)))
        best = max(candidates, key=lambda certificate: certificate.is_strict, default=None)
        if len(x) > _MAX_TERMS or (best and best.is_strict):
            return best
        # Points only spare a hopeless search: they never make a sign stand.
        least = min((x(*point) for point in self._points), default=1)
        if least < 0:
            return None
        for method in (self._by_factors, self._by_completing, self._by_sturm, self._by_combining):
            if best and (best.is_strict or least == 0):
                break
            if (found := method(x)) and (found.is_strict or not best):
                best = found
        return best

    @cached_property
    def _points(self) -> list[list[int]]:
        chance = random.Random(0)
        options = [
            (0, *_DRAWN, -1, -2, -7) if at in self.signless else _DRAWN
            for at in range(len(self.field.gens))
        ]
        points = ([chance.choice(values) for values in options] for _ in range(_DRAWS))
        return [
            point
            for point in points
            if all(x(*point) >= int(given.is_strict) for given, x in self._assumed.items())
        ]

    def _monomial(self, exponents: Exponents) -> _Expansion | None:
        """None unless it is evidently ≥ 0."""
        odd = [at for at in sorted(self.signless) if exponents[at] % 2]
        if min(exponents) < 0 or not self._nonnegative.keys() >= set(odd):
            return None
        weight = tuple(0 if at in self.signless else k for at, k in enumerate(exponents))
        half = tuple(k // 2 if at in self.signless else 0 for at, k in enumerate(exponents))
        known = tuple(self._nonnegative[at] for at in odd)
        summand = Summand({weight: 1}, {half: 1} if any(half) else None, known)
        return _Expansion(self.field.ring.term(1, exponents), summand)

    def _evident(self, x: fmpz_mpoly) -> Certificate | None:
        weighted = []
        for exponents, c in coefficients_of(x).items():
            if c < 0 or not (piece := self._monomial(exponents)):
                return None
            weighted.append((piece, Fraction(c)))
        return self._sum(x, weighted)

    def _sum(self, x: fmpz_mpoly, weighted: list[tuple[_Expansion, Fraction]]) -> Certificate:
        scale = math.lcm(*(c.denominator for _, c in weighted))
        summands, plain = [], dict[Exponents, int]()
        for (_, summand), c in weighted:
            weight = {m: d * int(c * scale) for m, d in summand.weight.items()}
            if summand.square or summand.known:
                summands.append(summand._replace(weight=weight))
            else:
                plain |= weight
        if plain:
            summands.append(Summand(plain))
        multiplier = self._evident(self.field.one * scale) if scale > 1 else None
        return Certificate(coefficients_of(x), tuple(summands), multiplier)

    def _by_factors(self, x: fmpz_mpoly) -> Certificate | None:
        constant, factors = x.factor()
        if sum(k for _, k in factors) < 2:
            return None
        square, known = self.field.one, list[Certificate]()
        for factor, k in factors:
            signed = ((s, found) for s in (1, -1) if (found := self._search(factor * s)))
            sign, found = next(signed, (1, None))
            if found and (k % 2 or found.is_strict):
                constant, known = constant * sign**k, known + [found] * k
            elif k % 2:
                return None
            else:
                square *= factor ** (k // 2)
        if constant < 0:
            return None
        weight = coefficients_of(self.field.one * constant)
        summand = Summand(
            weight, None if square.is_one() else coefficients_of(square), tuple(known)
        )
        return Certificate(coefficients_of(x), (summand,))

    def _by_completing(self, x: fmpz_mpoly) -> Certificate | None:
        """4a(au² + bu + c) = (2au + b)² + (4ac − b²). On a quadratic form this is LDLᵀ."""
        if self._depth == _MAX_SQUARES_COMPLETED:
            return None
        one = coefficients_of(self.field.one)
        self._depth += 1
        try:
            for u, a, b, c in sorted(self._as_quadratics(x), key=lambda parts: len(parts[1])):
                common = (2 * a).gcd(b).primitive()[0]
                lead, square = 4 * a, (2 * a * u + b) / common
                if not (multiplier := self._search(lead)) or not multiplier.is_strict:
                    continue
                if rest := self._search(4 * a * c - b * b):
                    weight = coefficients_of(self.field.one * common**2)
                    summands = Summand(weight, coefficients_of(square)), Summand(one, None, (rest,))
                    return Certificate(coefficients_of(x), summands, multiplier)
        finally:
            self._depth -= 1
        return None

    def _as_quadratics(self, x: fmpz_mpoly) -> Iterator[tuple[fmpz_mpoly, ...]]:
        """(u, a, b, c) with x = au² + bu + c, for u a power of a variable that a, b and c lack."""
        for at, degree in enumerate(x.degrees()):
            if degree > 0 and {2 * m[at] for m in x.monoms()} - {0} == {degree, 2 * degree}:
                c, *_, a = parts = [*by_powers(x, at)]
                yield self.field.gens[at] ** (degree // 2), a, parts[degree // 2], c

    def _by_sturm(self, x: fmpz_mpoly) -> Certificate | None:
        """FLINT isolates the roots here, and the check counts them again by Sturm's theorem."""
        if x.total_degree() > _MAX_STURM_DEGREE:
            return None
        if not (line := in_one_variable(coefficients_of(x), self.signless)):
            return None
        self.field.charge(10 * len(line.coefficients) ** 2)
        if line.coefficients[0] <= 0:
            return None
        # FLINT's stub leaves out the multiplicities.
        roots = cast(list[tuple[acb, int]], fmpz_poly(line.coefficients).complex_roots())
        if any(z.imag.contains(0) and not (line.is_positive and z.real < 0) for z, _ in roots):
            return None
        return Certificate(coefficients_of(x), (), ground=Ground.STURM)

    def _by_combining(self, x: fmpz_mpoly) -> Certificate | None:
        """x as a sum of monomials, multiples of what is assumed, and squares of two terms."""
        target = coefficients_of(x)
        multiples = [*islice(self._multiples(target), _MAX_PIECES)]
        means = islice(self._means(target), _MAX_PIECES)
        distinct = {self.field.factor(piece.value): piece for piece in (*multiples, *means)}
        if not (pieces := list(distinct.values())):
            return None
        monomials = dict.fromkeys(chain(target, *(coefficients_of(p.value) for p in pieces)))
        pieces = [*filter(None, map(self._monomial, monomials)), *pieces]
        columns = [coefficients_of(piece.value) for piece in pieces]
        self.field.charge(10 * sum(map(len, columns)))
        if (weights := nonnegative_weights(columns, target, self.field.charge)) is None:
            return None
        if not any(pieces[j].summand.is_strict for j in weights):
            weights = self._strict_weights(x, pieces) or weights
        return self._sum(x, [(pieces[j], c) for j, c in weights.items()])

    def _strict_weights(
        self, x: fmpz_mpoly, pieces: list[_Expansion]
    ) -> dict[int, Fraction] | None:
        """Solve Σ weight · piece = s·x, with the weights of the strict pieces adding up to 1."""
        columns = [
            {**coefficients_of(value), _STRICT: 1} if summand.is_strict else coefficients_of(value)
            for value, summand in pieces
        ]
        found = nonnegative_weights(
            [*columns, coefficients_of(-x)], {_STRICT: 1}, self.field.charge
        )
        if not found or not (s := found.pop(len(columns), None)):
            return None
        return {j: c / s for j, c in found.items()}

    def _multiples(self, target: Iterable[Exponents]) -> Iterator[_Expansion]:
        """Each assumption or product of two, times each monomial that makes it meet the target."""
        assumed = [c for c in self._assumed if c not in self._nonnegative.values()]
        pairs = combinations_with_replacement(assumed[:_MAX_ASSUMED_IN_PAIRS], 2)
        for known in chain(combinations(assumed, 1), pairs):
            value = math.prod((self._assumed[c] for c in known), start=self.field.one)
            if len(value) > _MAX_TERMS:
                continue
            terms = coefficients_of(value)
            shifts = [_less(m, own) for m in target for own in terms]
            self.field.charge(len(shifts))
            for shift in dict.fromkeys([(0,) * len(self.field.gens), *shifts]):
                if min(shift) >= 0 and (piece := self._monomial(shift)):
                    summand = piece.summand._replace(known=(*piece.summand.known, *known))
                    yield _Expansion(piece.value * value, summand)

    def _means(self, target: Mapping[Exponents, int]) -> Iterator[_Expansion]:
        """The arithmetic and geometric means: g·u² and g·v² outweigh g·uv, by g(u ± v)² ≥ 0."""
        term = self.field.ring.term
        pool = dict.fromkeys(chain(target, *(given.polynomial for given in self._assumed)))
        for m, c in target.items():
            if (c < 0 or not self._monomial(m)) and len(pool) < _MAX_ENDS:
                pool |= dict.fromkeys(_ends_around(m))
        ends = [m for m in pool if self._monomial(m)]
        self.field.charge(len(ends) ** 2)
        for first, second in combinations(ends, 2):
            if any(k % 2 for k in _less(first, second)):
                continue
            middle = tuple((j + k) // 2 for j, k in zip(first, second, strict=True))
            c = target.get(middle, 0)
            if middle not in pool or (c > 0 and self._monomial(middle)):
                continue
            common = tuple(map(min, first, second))
            if not (g := self._monomial(common)):
                continue
            u, v = (term(1, [k // 2 for k in _less(m, common)]) for m in (first, second))
            a, b = target.get(first, 0), target.get(second, 0)
            tuned = [2 * a * u + c * v, c * u + 2 * b * v] if a > 0 and b > 0 and c else []
            for root in (u - v, u + v, *(x.primitive()[1] for x in tuned)):
                whole = root * math.prod(term(1, half) for half in g.summand.square or ())
                yield _Expansion(
                    g.value * root**2, g.summand._replace(square=coefficients_of(whole))
                )


def _ends_around(m: Exponents) -> Iterator[Exponents]:
    """x²y², x² and y², for xy."""
    yield tuple(2 * k for k in m)
    for at in range(len(m)):
        if m[at]:
            yield tuple(2 * k if place == at else 0 for place, k in enumerate(m))


def _less(a: Exponents, b: Exponents) -> Exponents:
    return tuple(j - k for j, k in zip(a, b, strict=True))
