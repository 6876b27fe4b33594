"""Certificates that a polynomial is positive, and their check.

The check multiplies out with its own few lines of arithmetic on dictionaries. It shares nothing
with the search, or with SymPy, so a fault in either cannot make a wrong sign stand.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

Coefficients: TypeAlias = Mapping[tuple[int, ...], int]
"""Exponents → coefficient. Every variable is positive; the last is the root of the radicand."""


class Summand(NamedTuple):
    """weight · square² · Π known, where `weight` has positive coefficients."""

    weight: Coefficients
    square: Coefficients | None = None
    known: tuple[Certificate, ...] = ()


@dataclass(frozen=True, eq=False)
class Certificate:
    """polynomial · multiplier = Σ summands, so polynomial ≥ 0, and > 0 if `is_strict`."""

    polynomial: Coefficients
    summands: tuple[Summand, ...]
    multiplier: Certificate | None = None

    @cached_property
    def is_strict(self) -> bool:
        return any(
            summand.weight
            and summand.square is None
            and all(known.is_strict for known in summand.known)
            for summand in self.summands
        )

    @property
    def premises(self) -> tuple[Certificate, ...]:
        known = tuple(known for summand in self.summands for known in summand.known)
        return (self.multiplier, *known) if self.multiplier else known


def recheck(certificate: Certificate, radicand: Coefficients | None) -> bool:
    """Whether the certificate, and each that it rests on, is right."""
    if not all(recheck(premise, radicand) for premise in certificate.premises):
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
        product = weight
        for factor in [k.polynomial for k in known] + ([] if square is None else [square] * 2):
            product = _times(product, factor, radicand)
        for monomial, c in product.items():
            difference[monomial] -= int(c)
    return not any(difference.values())


def _times(a: Coefficients, b: Coefficients, radicand: Coefficients | None) -> Coefficients:
    product: dict[tuple[int, ...], int] = defaultdict(int)
    for left, c in a.items():
        for right, d in b.items():
            product[tuple(map(sum, zip(left, right, strict=True)))] += int(c) * int(d)
    squared = {(*m[:-1], m[-1] - 2): product.pop(m) for m in list(product) if m[-1] >= 2}
    if squared:
        assert radicand is not None
        for monomial, c in _times(squared, radicand, radicand).items():
            product[monomial] += c
    return product
