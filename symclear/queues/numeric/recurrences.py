"""Sequences with a rational generating function."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from math import comb
from typing import NamedTuple

from symclear.numbers.surd import Exact


def has_all_roots_inside(polynomial: Sequence[Exact]) -> bool:
    """Whether every root has modulus below 1: the Schur-Cohn test, for real coefficients."""
    while len(polynomial) > 1:
        if not polynomial[-1]:
            return False
        reflection = polynomial[0] / polynomial[-1]
        if not -1 < reflection < 1:
            return False
        mirrored = zip(polynomial, reversed(polynomial), strict=True)
        polynomial = [x - reflection * y for x, y in mirrored][1:]
    return True


def weighted_sum(terms: Sequence[Exact], first: int, power: int, z: Exact) -> Exact:
    """Σ (first + k)^power z^k terms[k]."""
    total: Exact = Fraction(0)
    for k in reversed(range(len(terms))):
        total = total * z + terms[k] * (first + k) ** power
    return total


class Recurrence(NamedTuple):
    """Σ denominator[i] a(k − i) = 0 for k ≥ order, and no shorter rule holds."""

    denominator: list[Exact]
    order: int

    @classmethod
    def of(cls, terms: Sequence[Exact]) -> Recurrence:
        """By Berlekamp and Massey's algorithm. It needs twice as many terms as the order."""
        rule: list[Exact] = [Fraction(1)]
        correction: list[Exact] = [Fraction(1)]  # an earlier rule, divided by its miss
        order = 0
        for k in range(len(terms)):
            correction = [Fraction(0), *correction]
            if miss := _coefficient(rule, terms, k):
                pairs = zip_longest(rule, correction, fillvalue=Fraction(0))
                corrected = [x - miss * y for x, y in pairs]
                if 2 * order <= k:
                    order, correction = k + 1 - order, [x / miss for x in rule]
                rule = corrected
        return cls(rule, order)

    def converges_at(self, z: Exact) -> bool:
        """Whether Σ z^k a(k) does. A factor that is a power of k changes nothing."""
        return has_all_roots_inside([c * z**i for i, c in enumerate(self.denominator)][::-1])

    def weighted_sum(self, terms: Sequence[Exact], first: int, power: int, z: Exact) -> Exact:
        """Σ (first + k)^power z^k a(k) as a rational function of z, given `order` terms of a.

        It comes from Leibniz's rule for z d/dz, on numerator = denominator × generating function.
        """
        numerator = [_coefficient(self.denominator, terms, k) for k in range(self.order)]
        below = [weighted_sum(self.denominator, 0, j, z) for j in range(power + 1)]
        if not below[0]:
            raise ZeroDivisionError("the generating function has a pole there")
        sums: list[Exact] = []
        for j in range(power + 1):
            known = sum(comb(j, i) * below[j - i] * earlier for i, earlier in enumerate(sums))
            sums.append((weighted_sum(numerator, first, j, z) - known) / below[0])
        return sums[power]


def _coefficient(polynomial: Sequence[Exact], terms: Sequence[Exact], k: int) -> Exact:
    """That of z^k in their product."""
    return sum((c * terms[k - i] for i, c in enumerate(polynomial[: k + 1])), Fraction(0))
