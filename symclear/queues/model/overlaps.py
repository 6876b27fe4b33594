"""Two rates for one move: the cases of a row are alternatives, and separate rows add up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.moves import LEVEL, Move, Span, level_term
from symclear.queues.model.rational import is_zero
from symclear.queues.model.remarks import Remarks, blamed_on
from symclear.queues.model.spans import outside
from symclear.queues.model.thresholds import EndOrder
from symclear.queues.model.varying import without_zeros
from symclear.terms.term import Term
from symclear.terms.verdicts import TooLarge

_MOST_OVERLAPS = 2_000
"""Within one row. Between rows, no more are looked at: there are notices enough."""

Case = list[Move]
Row = list[Case]


class _Overlap(NamedTuple):
    earlier: Move
    later: Move

    @property
    def agrees(self) -> bool:
        shared = self.earlier.span.within(self.later.span)
        return agree(self.earlier.rate, self.later.rate, shared)


def agree(a: Term, b: Term, span: Span) -> bool:
    """Whether they are shown to be equal on those levels."""
    try:
        return is_zero((a - b).replaced({LEVEL: level_term(span.point)} if span.point else {}))
    except Unreadable:  # One has a pole there, or is not rational.
        return a is b


class Overlaps:
    def __init__(self, order: EndOrder, remarks: Remarks, *, has_phases: bool) -> None:
        self._order, self._remarks, self._has_phases = order, remarks, has_phases

    def moves_of(self, rows: Sequence[Row]) -> list[Move]:
        """Moves whose rates are not 0, and add up where they overlap."""
        found = [self._chosen(row) for row in rows]
        # A rate such as eμ that vanishes in one phase only leaves that phase out.
        stated = [
            without_zeros(moves) + [x for case in row if not without_zeros(case) for x in case]
            for row, moves in zip(rows, found, strict=True)
        ]
        by_rows: dict[tuple[int, int], list[_Overlap]] = {}
        for pair, overlap in islice(self._overlaps(stated), _MOST_OVERLAPS):
            by_rows.setdefault(pair, []).append(overlap)
        for overlaps in by_rows.values():
            self._judge_rows(overlaps)
        return [move for moves in found for move in without_zeros(moves)]

    def _chosen(self, row: Row) -> list[Move]:
        """Each case, less the levels that those above it have."""
        spans = {(at, move): [move.span] for at, case in enumerate(row) for move in case}
        overlaps = list(islice(self._overlaps(row), _MOST_OVERLAPS + 1))
        if len(overlaps) > _MOST_OVERLAPS:
            with blamed_on(row[0][0].place):
                raise TooLarge(f"its cases may overlap at most {_MOST_OVERLAPS:,} times")
        for (_, at), overlap in overlaps:
            earlier, later = overlap
            if not overlap.agrees:
                rates = f"{plain(earlier.rate)[:40]} and {plain(later.rate)[:40]}"
                text = f"{later.place}: two cases give {self._shared(overlap)} the rates {rates}"
                if self._order.must_meet(earlier.span, later.span):
                    self._remarks.refuse(f"{text}: cases that overlap must agree")
                self._remarks.note(f"{text}; the first that is not 0 is taken")
            if not is_zero(earlier.rate):
                taken = earlier.span.conditions(LEVEL)
                rest = outside(spans[at, later], taken, LEVEL.head)
                spans[at, later] = [x.tidied() for x in rest if self._order.may_hold(x)]
        return [x.on(span) for at, case in enumerate(row) for x in case for span in spans[at, x]]

    def _judge_rows(self, overlaps: list[_Overlap]) -> None:
        for overlap in overlaps:
            earlier, later = overlap
            text = f"{later.place}: this row and {earlier.place} both give {self._shared(overlap)}"
            if not self._order.must_meet(earlier.span, later.span):
                continue
            if is_zero(earlier.rate) != is_zero(later.rate):
                self._remarks.refuse(f"{text}, but one has the rate 0: narrow the other's range")
            is_alone = sum(x.later.kind == later.kind for x in overlaps) == 1
            is_one_level = is_alone and earlier.span.within(later.span).point
            if is_one_level and overlap.agrees and not is_zero(later.rate):
                self._remarks.refuse(f"{text}, at the same rate: give that level to one of them")
        for overlap in islice((x for x in overlaps if not all(is_zero(y.rate) for y in x)), 1):
            earlier, later = overlap
            self._remarks.note(
                f"{later.place}: this row and {earlier.place} both give {self._shared(overlap)}, "
                "so their rates are added"
            )

    def _overlaps(self, groups: Sequence[list[Move]]) -> Iterator[tuple[tuple[int, int], _Overlap]]:
        """Moves of two groups that share a state at some thresholds, with the groups' numbers."""
        seen: dict[object, list[tuple[int, float, float, Move]]] = {}
        for at, moves in enumerate(groups):
            for move in moves:
                # The ends that are numbers rule out most pairs at little cost.
                low = max((x.offset for x in move.lower), default=0)
                high = min((x.offset for x in move.upper if not x.threshold), default=inf)
                for before, first, last, other in seen.setdefault(move.kind, []):
                    may_meet = before < at and first <= high and low <= last
                    if may_meet and self._order.may_hold(other.span.within(move.span)):
                        yield (before, at), _Overlap(other, move)
                seen[move.kind].append((at, low, high, move))

    def _shared(self, overlap: _Overlap) -> str:
        span = overlap.earlier.span.within(overlap.later.span)
        return f"the move {overlap.later.arrow(has_phases=self._has_phases)} for {span}"
