"""Restrictions on thresholds, such as 1 ≤ N < K, and values that meet them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from symclear.algebra.terms import RELATIONS, Term
from symclear.model.moves import Level, Move
from symclear.model.spans import spans_of
from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable

_APART = 6


class Gap(NamedTuple):
    """`high` is at least `low`. None stands for the number 0."""

    low: Level
    high: str | None

    @property
    def is_given(self) -> bool:
        """Whether it holds for all whole numbers."""
        return self.low.offset <= 0 and self.low.threshold is None


def gaps_of(relation: Term) -> list[Gap]:
    name = min(relation.symbols())
    if relation.head not in RELATIONS or relation.head in ("=", "!="):
        raise Unreadable(f"{plain(relation)[:60]} must be an inequality such as K ≥ 1 or N < K")
    spans = spans_of([relation], name)
    if not spans:
        return [Gap(Level(1), None)]
    lower, upper = spans[0]
    above = (Gap(Level(-end.offset, name), end.threshold) for end in upper)
    return [*(Gap(end, name) for end in lower), *above]


def least_values(thresholds: Sequence[str], gaps: Sequence[Gap]) -> dict[str, int] | None:
    """The least whole numbers that keep all the gaps, by Bellman and Ford; None if none do."""
    values = dict.fromkeys(thresholds, 0)
    for _ in range(len(thresholds)):
        for low, high in gaps:
            if high:
                values[high] = max(values[high], low.at(values))
    is_kept = all(low.at(values) <= Level(0, high).at(values) for low, high in gaps)
    return values if is_kept else None


def threshold_gaps(thresholds: Sequence[str], restrictions: Iterable[Term]) -> list[Gap]:
    return [gap for x in restrictions if x.symbols() & set(thresholds) for gap in gaps_of(x)]


def spread_values(
    thresholds: Sequence[str], restrictions: Iterable[Term], moves: Iterable[Move]
) -> Iterator[dict[str, int]]:
    """For each order of the thresholds, values as far apart as is needed and allowed."""
    ends = [end for move in moves for end in (*move.lower, *move.upper)]
    top = max((end.offset for end in ends if not end.threshold), default=0)
    reach = max((abs(end.offset) for end in ends if end.threshold), default=0)
    for order in permutations(thresholds):
        gaps = threshold_gaps(thresholds, restrictions)
        wishes = [Gap(Level(2 * reach + _APART, a), b) for a, b in combinations(order, 2)]
        wishes += [Gap(Level(top + reach + _APART), name) for name in order]
        for low, high in wishes:
            # The widest gap that the restrictions allow, by bisection.
            allowed, refused = -1, low.offset + 1
            while refused - allowed > 1:
                middle = (allowed + refused) // 2
                tried = [*gaps, Gap(Level(middle, low.threshold), high)]
                if least_values(thresholds, tried) is None:
                    refused = middle
                else:
                    allowed = middle
            if allowed >= 0:
                gaps.append(Gap(Level(allowed, low.threshold), high))
        values = least_values(thresholds, gaps)
        assert values is not None
        yield values
