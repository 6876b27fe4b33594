"""Sums of terms c·x^m·y^n…, whose exponents may be far too large to multiply out."""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from symclear.numbers.enclosure import Enclosure, enclose, precisions
from symclear.numbers.field import by_squaring
from symclear.numbers.surd import Exact, Surd, sign, size_in_bits

Powers: TypeAlias = "frozenset[tuple[Exact, int]]"


class PowerSum:
    """Maps each product of powers of positive bases to its non-zero coefficient.

    Like terms cancel exactly, so what is left for an enclosure to decide is never an identity.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Powers, Exact]]) -> None:
        collected: dict[Powers, Exact] = {}
        for powers, c in terms:
            collected[powers] = collected[powers] + c if powers in collected else c
        self.terms = {powers: c for powers, c in collected.items() if c}

    def __add__(self, other: PowerSum) -> PowerSum:
        return PowerSum([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: PowerSum) -> PowerSum:
        return PowerSum(
            (_product(left, right), c * d)
            for left, c in self.terms.items()
            for right, d in other.terms.items()
        )

    def scaled(self, factor: Exact) -> PowerSum:
        return PowerSum((powers, c * factor) for powers, c in self.terms.items())

    def ratio_to(self, other: PowerSum) -> Exact | None:
        """self/other, if that is free of powers."""
        if not self.terms:
            return Fraction(0)
        if self.terms.keys() != other.terms.keys():
            return None
        first, *rest = (c / other.terms[powers] for powers, c in self.terms.items())
        return first if all(ratio == first for ratio in rest) else None

    def enclose(self, bits: int) -> Enclosure:
        total = enclose(0, bits)
        for powers, c in self.terms.items():
            term = enclose(c, bits)
            for base, n in powers:
                term *= _enclose_power(base, n, bits)
            total += term
        return total

    def sign(self) -> int:
        """The exact sign.

        Enclosures at rising precision race exact arithmetic, which multiplies out each power as
        soon as that is no dearer. A tie needs coefficients about as long as the powers that cancel,
        so it is reached quickly.
        """
        rest, bits = self, precisions(64)
        while len(signs := {sign(c) for c in rest.terms.values()}) > 1:
            if (found := rest.enclose(precision := next(bits)).sign()) is not None:
                return found
            rest = rest._merged(8 * precision)
        return sum(signs)

    def _residue(self) -> Exact:
        total: Exact = Fraction(0)
        for powers, c in self.terms.items():
            for base, n in powers:
                c *= by_squaring(base if n > 0 else 1 / base, abs(n), lambda x, y: _residue(x * y))
            total = _residue(total + c)
        return total

    def _merged(self, bits: int) -> PowerSum:
        """With xⁿ⁺ᵏ written as xᵏ·xⁿ wherever xⁿ (or x⁰) occurs too and xᵏ fits in `bits` bits."""
        anchors: dict[Exact, list[int]] = defaultdict(lambda: [0])
        terms = []
        for powers, c in self.terms.items():
            kept = set()
            for base, n in powers:
                near = (m for m in anchors[base] if abs(n - m) * size_in_bits(base) <= bits)
                if (anchor := next(near, None)) is None:
                    anchors[base].append(anchor := n)
                c *= base ** (n - anchor)
                kept |= {(base, anchor)} if anchor else set()
            terms.append((frozenset(kept), c))
        return PowerSum(terms)


def constant(c: Exact) -> PowerSum:
    return PowerSum([(frozenset(), c)])


def power(base: Exact, n: int) -> PowerSum:
    """baseⁿ for base ≥ 0, with 0⁰ = 1."""
    if n == 0 or base == 0:
        return constant(Fraction(n == 0))
    # Decimal rounding scales by powers of ten, and must see them cancel against a base like 1/100.
    if isinstance(base, Fraction) and base.numerator == 1:
        zeros, rest = 0, base.denominator
        while rest % 10 == 0:
            zeros, rest = zeros + 1, rest // 10
        if rest == 1:
            base, n = Fraction(10), -zeros * n
    return PowerSum([(frozenset({(base, n)}), Fraction(1))])


def rational_hash(top: PowerSum, bottom: PowerSum) -> int | None:
    """The hash of the fraction top/bottom, or None if a root is left in it.

    Python hashes a fraction by its residue modulo a prime, so no power is multiplied out.
    """
    try:
        residue = _residue(top._residue() / bottom._residue())
    except (ZeroDivisionError, ValueError):  # The prime divides a denominator.
        return sys.hash_info.inf * top.sign() * bottom.sign()
    if isinstance(residue, Surd):
        return None
    return hash(residue if top.sign() == bottom.sign() else -_residue(-residue))


def _residue(x: Exact) -> Exact:
    if isinstance(x, Surd):
        a, b = _residue(x.a), _residue(x.b)
        return Surd(a, b, x.d) if b else a
    prime = sys.hash_info.modulus
    return Fraction(x.numerator * pow(x.denominator, -1, prime) % prime)


def _product(left: Powers, right: Powers) -> Powers:
    exponents = Counter(dict(left))
    exponents.update(dict(right))
    return frozenset((base, n) for base, n in exponents.items() if n)


def _enclose_power(base: Exact, n: int, bits: int) -> Enclosure:
    # The power multiplies the base's relative error by n, and telling n from n + 1 takes as many
    # bits again. Starting there, from a round exponent, lets neighbours share one long power.
    length = n.bit_length()
    bits = length + max(bits, length + 256)
    near = n >> 6 << 6
    return _cached_power(base, near, bits) * _cached_power(base, n - near, bits)


@lru_cache(maxsize=256)
def _cached_power(base: Exact, n: int, bits: int) -> Enclosure:
    return enclose(base, bits) ** n
