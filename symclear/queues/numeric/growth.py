"""Stability at numbers of a birth-death chain whose rates never settle, by Gauss's test."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from symclear.queues.model.moves import LEVEL
from symclear.queues.model.rational import RationalFunctions
from symclear.terms.term import Term, joined, number


class Growth(NamedTuple):
    """A rate is size · n^degree · (1 + correction/n + …) at high levels."""

    degree: int
    size: Fraction
    correction: Fraction


def growth_of(rates: Iterable[Term], values: Mapping[str, Fraction]) -> Growth:
    """That of their sum, which must not be 0."""
    total = joined("+", list(rates)).replaced({Term(x): number(v) for x, v in values.items()})
    top, bottom = RationalFunctions([LEVEL.head]).coefficients(total)

    def second(coefficients: list[int]) -> Fraction:
        leading, following, *_ = *coefficients, 0
        return Fraction(following, leading)

    return Growth(len(top) - len(bottom), Fraction(top[0], bottom[0]), second(top) - second(bottom))


def is_positive_recurrent(up: Growth, down: Growth) -> bool:
    """With pₙ₊₁ = pₙ up(n)/down(n + 1), Σ pₙ must converge and Σ 1/(pₙ up(n)) must not."""
    if (up.degree, up.size) != (down.degree, down.size):
        return (up.degree, up.size) < (down.degree, down.size)
    exponent = up.correction - down.correction - down.degree  # pₙ grows like this power of n
    return exponent < -1 and exponent + up.degree <= 1
