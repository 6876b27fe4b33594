"""Looking for the stationary law: an unknown for each state of a short zone, modes elsewhere."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symclear.queues.model.moves import Level
from symclear.queues.symbolic.field import POWERS, Field, NoClosedForm, Number, Point, Z
from symclear.queues.symbolic.levels import Levels, Zone
from symclear.queues.symbolic.linear import Form, combined, null_vector, value_of
from symclear.queues.symbolic.rational_tail import RationalTail
from symclear.queues.symbolic.roots import Factor, Root, all_roots, out_of_reach, roots_of
from symclear.queues.symbolic.segments import SHORT_ZONE, Mode, Recurrence, Segment

MAX_UNKNOWNS = 150


class Geometric(NamedTuple):
    """coefficient · tᵖᵒʷᵉʳ · ratioᵗ."""

    coefficient: Number
    ratio: Number
    power: int = 0


class Piece(NamedTuple):
    """A sum of terms in t = n − anchor, for first ≤ n ≤ last. A `last` of None is ∞."""

    first: Level
    last: Level | None
    anchor: Level
    terms: tuple[Geometric, ...]


@dataclass
class Weights:
    """A solution of the balance equations, by phase, and its `total`.

    Where the roots are out of reach, `transforms` stand in for the pieces and `lack` says why; then
    `outside` are the roots that were left out, on the ground that they are not inside the circle.
    """

    total: Number
    pieces: dict[int, list[Piece]] = field(default_factory=dict)
    powers: dict[str, tuple[Number, Level]] = field(default_factory=dict)
    transforms: dict[int, Number] = field(default_factory=dict)
    lack: str = ""
    outside: list[Number] = field(default_factory=list)


def solve_balance(levels: Levels, field: Field, points: Sequence[Point]) -> Weights:
    if len(levels.symbolic) > 1:
        raise NoClosedForm("it has more than one symbolic threshold")
    zones = levels.zones()
    long = [x for x in zones if x.last is None or x.last - x.first >= SHORT_ZONE]
    # The last zone goes first, since it cannot do without the square root.
    recurrences = {zone: Recurrence(levels, zone, field) for zone in reversed(long)}
    # A root at 0 or at ∞ disturbs the first or the last few levels of its zone.
    for margin in range(len(levels.model.phases) + 1):
        if found := _System(levels, field, points, zones, recurrences, margin).solved():
            return found
    raise NoClosedForm("no sum of geometric terms solves its balance equations")


class _System:
    def __init__(
        self,
        levels: Levels,
        field: Field,
        points: Sequence[Point],
        zones: list[Zone],
        recurrences: dict[Zone, Recurrence],
        margin: int,
    ) -> None:
        self.levels, self.field, self.weights = levels, field, Weights(field.one)
        self.segments: list[Segment | RationalTail] = []
        for zone, recurrence in recurrences.items():
            if zone.last is None:
                self.segments.append(
                    self._tail(Zone(zone.first + margin, None), recurrence, points)
                )
            elif zone.last - zone.first > 2 * margin + 1:
                inner = Zone(zone.first + margin, zone.last - margin)
                roots = all_roots(recurrence.factors, points)  # It ends, so all take part.
                self.segments.append(Segment(levels, inner, recurrence, roots, self.weights.powers))
        self.segments.sort(key=lambda segment: segment.zone.first)
        self.singles = list(self._single_levels(zones[-1].last))

    def _tail(
        self, zone: Zone, recurrence: Recurrence, points: Sequence[Point]
    ) -> Segment | RationalTail:
        """Only the roots inside the unit circle take part."""
        inside, outside, lacking = list[Root](), list[Number](), list[Factor]()
        counts = {at: x.roots_inside(points[0]) for at, x in enumerate(recurrence.factors)}
        is_split = {at: 0 < counts[at] < x.degree for at, x in enumerate(recurrence.factors)}
        for at in sorted(counts, key=lambda at: not is_split[at]):
            factor = recurrence.factors[at]
            roots = roots_of(factor, points) if counts[at] or factor.degree == 1 else None
            if roots is not None:
                inside += [root for root in roots if root.value.magnitude_at(points[0]) < 1]
                outside += [root.value for root in roots if root not in inside]
            elif is_split[at]:
                raise NoClosedForm(out_of_reach(factor))
            elif counts[at]:
                lacking.append(factor)
        if not lacking:
            return Segment(self.levels, zone, recurrence, inside, self.weights.powers)
        factors = lacking + [Factor((-x, self.field.one), k) for x, k in inside]
        self.weights.lack, self.weights.outside = out_of_reach(lacking[0]), outside
        # A stable tail has as many roots inside as phases (Neuts). If no factor was passed over
        # whole, then to show the others outside is to show these inside, for all parameters.
        taken = recurrence.zeros + sum(x.degree * x.multiplicity for x in factors)
        is_passed_over = any(
            not counts[at] and x.degree > 1 for at, x in enumerate(recurrence.factors)
        )
        if self.levels.symbolic or is_passed_over or taken != len(recurrence.phases):
            raise NoClosedForm(self.weights.lack)
        phases = self.levels.phases_at(zone.first - 1)
        below: dict[int, Form] = {
            e: {(zone.first - 1, e): self.field.one} if e in phases else {}
            for e in recurrence.phases
        }
        return RationalTail(zone, recurrence, factors, below)

    def _single_levels(self, top: int | None) -> Iterator[int]:
        start: int | None = 0
        for segment in self.segments:
            assert start is not None
            yield from range(start, segment.zone.first)
            start = None if segment.zone.last is None else segment.zone.last + 1
        if start is not None and top is not None:
            yield from range(start, top + 1)

    def value(self, n: int, e: int) -> Form:
        for segment in self.segments:
            if segment.zone.holds(n):
                return segment.value(n, e)
        return {(n, e): self.field.one} if e in self.levels.phases_at(n) else {}

    def total(self, zone: Zone, e: int) -> Form:
        """Over a range that each segment is wholly in or wholly out of."""
        parts = [self.value(n, e) for n in self.singles if zone.holds(n)]
        parts += [segment.total(e) for segment in self.segments if zone.holds(segment.zone.first)]
        return combined((self.field.one, part) for part in parts)

    def balance(self, n: int, e: int) -> Form:
        out, into, cleared = self.levels.flows(n, e)
        rate = self.field.of_term
        parts = [(-rate(move.rate), self.value(n, e)) for move in out]
        parts += [(rate(move.rate), self.value(n + above, move.source)) for move, above in into]
        for move in cleared:
            zone = self.levels.range_of(move)
            assert zone
            parts.append((rate(move.rate), self.total(zone, move.source)))
        return combined(parts)

    def solved(self) -> Weights | None:
        levels, field = self.levels, self.field
        unknowns: list[Hashable] = [(n, e) for n in self.singles for e in levels.phases_at(n)]
        unknowns += [unknown for segment in self.segments for unknown in segment.unknowns()]
        if len(unknowns) > MAX_UNKNOWNS:
            raise NoClosedForm(f"it would have more than {MAX_UNKNOWNS} coefficients")
        ends = {n for x in self.segments if isinstance(x, Segment) for n in x.zone if n is not None}
        edges = [
            self.balance(n, e) for n in sorted({*self.singles, *ends}) for e in levels.phases_at(n)
        ]
        # The balance equations add up to 0 = 0, so the longest one can go.
        edges.remove(max(edges, key=lambda form: sum(c.length for c in form.values())))
        equations = [form for segment in self.segments for form in segment.equations()]
        values = null_vector([*equations, *edges], unknowns, field.one, {*POWERS, *levels.symbolic})
        if values is None:
            return None
        totals = (self.total(Zone(0, None), e) for e in levels.model.phases)
        self.weights.total = sum((value_of(x, values, field.zero) for x in totals), field.zero)
        for e in levels.model.phases:
            if self.segments and isinstance(tail := self.segments[-1], RationalTail):
                self.weights.transforms[e] = value_of(self._transform(tail, e), values, field.zero)
            else:
                self.weights.pieces[e] = self._pieces(e, values)
        return self.weights if self.weights.total else None

    def _transform(self, tail: RationalTail, e: int) -> Form:
        if len(self.segments) > 1:
            raise NoClosedForm(self.weights.lack)
        z = self.field.variable(Z)
        parts = [(z**n, self.value(n, e)) for n in self.singles]
        return combined([*parts, (self.field.one, tail.transform(e))])

    def _pieces(self, e: int, values: dict[Hashable, Number]) -> list[Piece]:
        """Each segment takes in the levels beside it at which its formula still holds."""
        level, zero = self.levels.level, self.field.zero
        singles = {n: value_of(self.value(n, e), values, zero) for n in self.singles}
        pieces: dict[int, Piece] = {}
        for segment in self.segments:
            assert isinstance(segment, Segment)

            def agrees(n: int, segment: Segment = segment) -> bool:
                return n in singles and singles[n] == value_of(segment.value(n, e), values, zero)

            first, last = segment.zone
            while agrees(first - 1):
                del singles[first := first - 1]
            while last is not None and agrees(last + 1):
                del singles[last := last + 1]
            modes: list[Mode] = [x for x in segment.unknowns() if x.phase == e and values[x]]
            terms = tuple(Geometric(values[x], segment.roots[x.root].value, x.power) for x in modes)
            pieces[first] = Piece(
                level(first), None if last is None else level(last), segment.anchor, terms
            )
        for n, value in singles.items():
            terms = (Geometric(value, self.field.one),) if value else ()
            pieces[n] = Piece(level(n), level(n), level(n), terms)
        return [piece for _, piece in sorted(pieces.items()) if piece.terms]
