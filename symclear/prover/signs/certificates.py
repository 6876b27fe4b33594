"""Certificates that a polynomial is positive, and their check.

The check multiplies out with its own few lines of arithmetic on dictionaries. It shares nothing
with the search, or with SymPy, so a fault in either cannot make a wrong sign stand.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from operator import add
from typing import NamedTuple, TypeAlias

from symclear.terms.term import Term

Coefficients: TypeAlias = Mapping[tuple[int, ...], int]
"""Exponents → coefficient. The last variable is the root of the radicand."""


class Ground(StrEnum):
    IDENTITY = "identity"
    STURM = "Sturm"  # It is in one variable and has no root.
    GIVEN_POSITIVE = "given positive"
    GIVEN_NONNEGATIVE = "given non-negative"


class Givens(NamedTuple):
    """Every variable is positive, except those at the places in `signless`."""

    signless: frozenset[int] = frozenset()
    assumed: Container[Certificate] = ()


class Line(NamedTuple):
    """A polynomial in one variable, from its constant up; and whether the variable is positive."""

    coefficients: list[int]
    is_positive: bool


class Summand(NamedTuple):
    """weight · square² · Π known, where `weight` has positive coefficients and variables."""

    weight: Coefficients
    square: Coefficients | None = None
    known: tuple[Certificate, ...] = ()

    @property
    def is_strict(self) -> bool:
        return bool(self.weight) and self.square is None and all(x.is_strict for x in self.known)


@dataclass(frozen=True, eq=False)
class Certificate:
    """polynomial · multiplier = Σ summands, so polynomial ≥ 0, and > 0 if `is_strict`.

    On any other `ground` there are no summands. `variables` says what each variable but the last
    stands for, here and in the premises, unless they are just the theory's generators.
    """

    polynomial: Coefficients
    summands: tuple[Summand, ...]
    multiplier: Certificate | None = None
    ground: Ground = Ground.IDENTITY
    variables: tuple[Term, ...] = ()

    @cached_property
    def is_strict(self) -> bool:
        if self.ground is Ground.IDENTITY:
            return any(summand.is_strict for summand in self.summands)
        return self.ground is not Ground.GIVEN_NONNEGATIVE

    @property
    def premises(self) -> tuple[Certificate, ...]:
        known = tuple(known for summand in self.summands for known in summand.known)
        return (self.multiplier, *known) if self.multiplier else known


_NOTHING_GIVEN = Givens()


def recheck(
    certificate: Certificate, radicand: Coefficients | None, givens: Givens = _NOTHING_GIVEN
) -> bool:
    """Whether the certificate, and each that it rests on, is right."""
    if certificate.ground is Ground.STURM:
        line = in_one_variable(certificate.polynomial, givens.signless)
        return line is not None and _stays_positive(line)
    if certificate.ground is not Ground.IDENTITY:
        return certificate in givens.assumed
    if not all(recheck(premise, radicand, givens) for premise in certificate.premises):
        return False
    left = certificate.polynomial
    if certificate.multiplier:
        if not certificate.multiplier.is_strict:
            return False
        left = _times(left, certificate.multiplier.polynomial, radicand)
    difference = defaultdict(int, {monomial: int(c) for monomial, c in left.items()})
    for weight, square, known in certificate.summands:
        if any(c <= 0 for c in weight.values()):
            return False
        if any(monomial[at] for at in givens.signless for monomial in weight):
            return False
        product = weight
        for factor in [k.polynomial for k in known] + ([] if square is None else [square] * 2):
            product = _times(product, factor, radicand)
        for monomial, c in product.items():
            difference[monomial] -= int(c)
    return not any(difference.values())


def in_one_variable(polynomial: Coefficients, signless: frozenset[int]) -> Line | None:
    """If it has one variable; or is homogeneous in two positive ones, in their ratio."""
    places = sorted({at for monomial in polynomial for at, k in enumerate(monomial) if k})
    is_positive = signless.isdisjoint(places)
    is_homogeneous = len(set(map(sum, polynomial))) == 1
    if len(places) != 1 and not (len(places) == 2 and is_positive and is_homogeneous):
        return None
    by_degree = {monomial[places[0]]: int(c) for monomial, c in polynomial.items() if c}
    return Line([by_degree.get(k, 0) for k in range(max(by_degree, default=0) + 1)], is_positive)


def _stays_positive(line: Line) -> bool:
    """It is positive at 0, and its Sturm chain changes sign as often at one end as at the other."""
    first = [Fraction(c) for c in line.coefficients]
    chain, following = [first], [k * c for k, c in enumerate(first)][1:]
    while following:
        chain.append(following)
        following = [-c for c in _remainder(chain[-2], following)]

    def changes(values: list[Fraction]) -> int:
        return sum(a * b < 0 for a, b in pairwise(filter(None, values)))

    at_the_start = [p[0] if line.is_positive else p[-1] * (-1) ** (len(p) - 1) for p in chain]
    return first[0] > 0 and changes(at_the_start) == changes([p[-1] for p in chain])


def _remainder(a: list[Fraction], b: list[Fraction]) -> list[Fraction]:
    rest = list(a)
    while rest and (len(rest) >= len(b) or not rest[-1]):
        if multiple := rest.pop() / b[-1]:
            for k, c in enumerate(b[:-1], len(rest) + 1 - len(b)):
                rest[k] -= multiple * c
    return rest


def _times(a: Coefficients, b: Coefficients, radicand: Coefficients | None) -> Coefficients:
    product: dict[tuple[int, ...], int] = defaultdict(int)
    for left, c in a.items():
        for right, d in b.items():
            product[tuple(map(add, left, right))] += int(c) * int(d)
    squared = {(*m[:-1], m[-1] - 2): product.pop(m) for m in list(product) if m[-1] >= 2}
    if squared:
        assert radicand is not None
        for monomial, c in _times(squared, radicand, radicand).items():
            product[monomial] += c
    return product
