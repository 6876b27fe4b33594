"""The range of each variable, and cases that cover it with variables that are plainly positive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from symclear.terms.term import (
    RELATIONS,
    Term,
    conjuncts,
    leaf,
    number,
    rational_value,
    unbracketed,
)
from symclear.terms.variables import Kind, Variable


class Bound(NamedTuple):
    """subject − value has one of these signs."""

    subject: Term
    signs: frozenset[int]
    value: Fraction


class Range(NamedTuple):
    """With its ends. An end of None is infinite."""

    low: Fraction | None = None
    high: Fraction | None = None


def bounds_in(conditions: Iterable[Term]) -> Iterator[Bound]:
    """The comparisons of something with a number. |x| ≤ 1 gives two."""
    for link in conjuncts(*conditions):
        if link.head not in RELATIONS:
            continue
        for direction, (subject, other) in ((1, link.args), (-1, link.args[::-1])):
            if (value := rational_value(other)) is None:
                continue
            subject = unbracketed(subject)
            signs = frozenset(direction * s for s in RELATIONS[link.head])
            if subject.head != "abs":
                yield Bound(subject, signs, value)
            elif 1 not in signs:
                inside = unbracketed(subject.args[0])
                yield Bound(inside, signs | {-1}, value)
                yield Bound(inside, frozenset(-s for s in signs | {-1}), -value)


def range_of(variable: Variable, conditions: Iterable[Term] = ()) -> Range:
    """A range that holds every value which the variable's kind and the conditions allow."""
    lows, highs = list(variable.ends[:1]), list(variable.ends[1:])
    if variable.kind in (Kind.WHOLE, Kind.POSITIVE):
        lows.append(Fraction(0))
    for subject, signs, value in bounds_in(conditions):
        if subject is leaf(variable):
            if -1 not in signs:
                lows.append(value)
            if 1 not in signs:
                highs.append(value)
    return Range(max(lows, default=None), min(highs, default=None))


def covering(variable: Variable, conditions: Iterable[Term]) -> list[Term]:
    """Values that between them cover the range: its inside, as θ = t/(1+t), and its ends."""
    if variable.kind is Kind.INTEGER:
        count = leaf(variable.stand_in(Kind.WHOLE))
        return [count, -1 - count]
    if variable.kind not in (Kind.REAL, Kind.INTERVAL):
        return []
    t = leaf(variable.stand_in(Kind.POSITIVE))
    match range_of(variable, conditions):
        case Range(Fraction() as low, Fraction() as high):
            return [(number(low) + number(high) * t) / (1 + t), number(low), number(high)]
        case Range(Fraction() as low, None):
            return [number(low) + t, number(low)]
        case Range(None, Fraction() as high):
            return [number(high) - t, number(high)]
    return []
