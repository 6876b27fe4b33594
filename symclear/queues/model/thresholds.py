"""Restrictions on thresholds, such as 1 ≤ N < K, and values that meet them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

from symclear.errors import InputError
from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.moves import Level, Span
from symclear.queues.model.rational import holds_at
from symclear.queues.model.spans import spans_of
from symclear.queues.model.specification import Specification
from symclear.queues.model.support import situations
from symclear.terms.term import RELATIONS, Term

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
    values = dict.fromkeys([*thresholds, *(x for a, b in gaps for x in (a.threshold, b) if x)], 0)
    for _ in range(len(values)):
        for low, high in gaps:
            if high:
                values[high] = max(values[high], low.at(values))
    is_kept = all(low.at(values) <= Level(0, high).at(values) for low, high in gaps)
    return values if is_kept else None


class EndOrder:
    """What the restrictions say of the order of two ends."""

    def __init__(self, model: Specification) -> None:
        self.thresholds = model.thresholds
        ours = (x for x in model.restrictions if x.symbols() & set(model.thresholds))
        self.gaps = [gap for relation in ours for gap in gaps_of(relation)]

    def at_most(self, low: Level, high: Level) -> bool:
        if low.threshold == high.threshold:
            return low.offset <= high.offset
        beyond = Gap(high.shifted(1 - low.offset), low.threshold)
        return least_values(self.thresholds, [*self.gaps, beyond]) is None

    def may_hold(self, span: Span) -> bool:
        """Whether it has a level at some thresholds that the restrictions allow."""
        if span.is_empty:
            return False
        ends = product((Level(0), *span.lower), span.upper)
        gaps = (Gap(low.shifted(-high.offset), high.threshold) for low, high in ends)
        return least_values(self.thresholds, [*self.gaps, *gaps]) is not None

    def must_meet(self, a: Span, b: Span) -> bool:
        """Whether they share a level at all large thresholds at which neither is empty."""
        ends = (*product(a.lower, b.upper), *product(b.lower, a.upper))
        return self.may_hold(a.within(b)) and all(
            self.at_most(low, high) or low.threshold is None for low, high in ends
        )


def is_allowed(model: Specification, thresholds: Mapping[str, int]) -> bool:
    """By those restrictions that speak of thresholds alone."""
    ours = (x for x in model.restrictions if x.symbols() <= thresholds.keys())
    return all(holds_at(x, thresholds) for x in ours)


def generic_thresholds(model: Specification) -> dict[str, int]:
    """Values that meet the restrictions, and lie well apart from each other and from all numbers.

    Where the restrictions leave their order open, it is the one in which most moves occur.
    """
    candidates = list(_spread_values(model))
    if len(candidates) == 1:
        return candidates[0]

    def moves_that_occur(thresholds: dict[str, int]) -> int:
        try:
            return len({move for _, _, moves in situations(model, thresholds) for move in moves})
        except InputError:
            return -1

    return max(candidates, key=moves_that_occur)


def _spread_values(model: Specification) -> Iterator[dict[str, int]]:
    """For each order of the thresholds, values as far apart as is needed and allowed."""
    thresholds, ends = model.thresholds, model.ends
    top = max((end.offset for end in ends if not end.threshold), default=0)
    reach = max((abs(end.offset) for end in ends if end.threshold), default=0)
    for order in permutations(thresholds):
        gaps = EndOrder(model).gaps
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
