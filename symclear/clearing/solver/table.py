"""`stationary`: many exact probabilities at once."""

from __future__ import annotations

import numbers
from fractions import Fraction
from math import gcd
from typing import NamedTuple, cast

from symclear.clearing.solver.game import integer_chain
from symclear.clearing.solver.station import Station, require_station
from symclear.errors import LimitError
from symclear.numbers.reading import read_level
from symclear.numbers.value import FullFraction

MAX_TABLE_BITS = 2**31


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes a rational number's terms as they are, without seeking a common factor."""

    numerator: int
    denominator: int


def stationary(station: Station, up_to: object) -> tuple[tuple[Fraction, Fraction], ...]:
    """(p(n,1), p(n,2)) for n = 0, …, `up_to`, when all join. Far quicker than one at a time.

    >>> stationary(Station(4, 2, 1, 2, 1, 1), 0)
    ((Fraction(7, 58), Fraction(13, 58)),)
    """
    require_station(station)
    last = read_level(up_to, "up_to")
    chain = integer_chain(station)
    if last * last * chain.det_M.bit_length() > MAX_TABLE_BITS:
        raise LimitError("the exact table would pass 500 MB; ask for single p(n, e)", "up_to")
    laws = chain.scaled_mixture(1, 0), chain.scaled_mixture(0, 1)
    scale = chain.rates.q12 + chain.rates.q21
    primes, rows = scale * chain.det_M, []
    for _ in range(last + 1):
        scale *= chain.det_M
        rows.append((_fraction(laws[0].x0, scale, primes), _fraction(laws[1].x0, scale, primes)))
        first, second = laws[0].shifted(), laws[1].shifted()
        common = gcd(primes, scale, *first[:2], *second[:2])
        scale //= common
        laws = (
            first._replace(x0=first.x0 // common, x1=first.x1 // common),
            second._replace(x0=second.x0 // common, x1=second.x1 // common),
        )
    return tuple(rows)


def _fraction(top: int, bottom: int, primes: int) -> Fraction:
    """Each prime of `bottom` divides the short number `primes`, so no long gcd is needed."""
    while (common := gcd(primes, top, bottom)) > 1:
        top, bottom, primes = top // common, bottom // common, common * common
    return FullFraction(cast("Fraction", _LowestTerms(top, bottom)))
