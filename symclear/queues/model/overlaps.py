"""Two rates for one move: the cases of a row are alternatives, and separate rows add up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.moves import LEVEL, Level, Move, Span, Step, level_term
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
    """Two moves of one kind that share a state, and the numbers of their rows or cases."""

    earlier: Move
    later: Move
    groups: tuple[int, int]

    @property
    def span(self) -> Span:
        return self.earlier.span.within(self.later.span)

    @property
    def agrees(self) -> bool:
        return agree(self.earlier.rate, self.later.rate, self.span)


def agree(a: Term, b: Term, span: Span) -> bool:
    """Whether they are shown to be equal on those levels."""
    try:
        return is_zero((a - b).replaced({LEVEL: level_term(span.point)} if span.point else {}))
    except (Unreadable, TooLarge):  # One has a pole there, or is not rational.
        return a is b


def _zeros(row: Row) -> Iterator[Move]:
    """Those of cases that are 0 throughout. A rate such as eμ only leaves a phase out."""
    for move in (move for case in row if not without_zeros(case) for move in case):
        yield move
        if move.step is Step.DOWN and move.span.point == Level(1):
            yield move._replace(step=Step.CLEAR)


class Overlaps:
    def __init__(self, order: EndOrder, remarks: Remarks, *, has_phases: bool) -> None:
        self._order, self._remarks, self._has_phases = order, remarks, has_phases

    def moves_of(self, rows: Sequence[Row]) -> list[Move]:
        """Moves whose rates are not 0, and add up where they overlap."""
        moves = [without_zeros(self._alternatives(row)) for row in rows]
        stated = [[*found, *_zeros(row)] for found, row in zip(moves, rows, strict=True)]
        by_rows: dict[tuple[int, int], list[_Overlap]] = {}
        for overlap in islice(self._overlaps(stated), _MOST_OVERLAPS):
            by_rows.setdefault(overlap.groups, []).append(overlap)
        for overlaps in by_rows.values():
            self._remark_on_two_rows(overlaps)
        return [move for found in moves for move in found]

    def _alternatives(self, row: Row) -> list[Move]:
        """Each case, less the levels that those above it have."""
        overlaps = list(islice(self._overlaps(row), _MOST_OVERLAPS + 1))
        if len(overlaps) > _MOST_OVERLAPS:
            with blamed_on(overlaps[0].later.place):
                raise TooLarge(f"its cases may overlap at most {_MOST_OVERLAPS:,} times")
        spans = {(at, move): [move.span] for at, case in enumerate(row) for move in case}
        for overlap in overlaps:
            earlier, later, (_, at) = overlap
            if not overlap.agrees:
                rates = f"{plain(earlier.rate)[:40]} and {plain(later.rate)[:40]}"
                text = f"{later.place}: two cases give {self._shared(overlap)} the rates {rates}"
                if self._order.must_meet(earlier.span, later.span):
                    self._remarks.refuse(f"{text}: cases that overlap must agree")
                self._remarks.note(f"{text}; the first that is not 0 is taken")
            if not is_zero(earlier.rate):
                rest = outside(spans[at, later], earlier.span.conditions(LEVEL), LEVEL.head)
                spans[at, later] = [x.tidied() for x in rest if self._order.may_hold(x)]
        return [x.on(span) for at, case in enumerate(row) for x in case for span in spans[at, x]]

    def _remark_on_two_rows(self, overlaps: list[_Overlap]) -> None:
        notices = []
        for overlap in overlaps:
            earlier, later, _ = overlap
            if not (rates := [x.rate for x in (earlier, later) if not is_zero(x.rate)]):
                continue
            text = f"{later.place}: this row and {earlier.place} both give {self._shared(overlap)}"
            is_sure = self._order.must_meet(earlier.span, later.span)
            is_only_one = sum(x.later.kind == later.kind for x in overlaps) == 1
            if is_sure and len(rates) == 1:
                self._remarks.refuse(f"{text}, but one has the rate 0: narrow the other's range")
            elif is_sure and is_only_one and overlap.span.point and overlap.agrees:
                self._remarks.refuse(f"{text}, at the same rate: give that level to one of them")
            notices.append(f"{text}, so their rates are added")
        if notices:
            self._remarks.note(notices[0])

    def _overlaps(self, groups: Sequence[list[Move]]) -> Iterator[_Overlap]:
        """Between two groups, at any thresholds that the restrictions allow."""
        seen: dict[tuple[int, Step, int], list[tuple[int, int, float, Move]]] = {}
        for at, moves in enumerate(groups):
            for move in moves:
                # The numbers in the ends rule out most pairs at little cost.
                low = max((x.offset for x in move.lower), default=0)
                high = min((x.offset for x in move.upper if not x.threshold), default=inf)
                for before, first, last, other in seen.setdefault(move.kind, []):
                    may_meet = before < at and first <= high and low <= last
                    if may_meet and self._order.may_hold(other.span.within(move.span)):
                        yield _Overlap(other, move, (before, at))
                seen[move.kind].append((at, low, high, move))

    def _shared(self, overlap: _Overlap) -> str:
        return f"the move {overlap.later.arrow(has_phases=self._has_phases)} for {overlap.span}"
