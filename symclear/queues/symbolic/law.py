"""Looking for the stationary law: an unknown for each state of a short zone, modes elsewhere."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from symclear.numbers.linear import Form, combined, null_vector, value_of
from symclear.numbers.quotients import Point, Quotient
from symclear.queues.model.moves import Level
from symclear.queues.symbolic.field import POWERS, Field, NoClosedForm, Z
from symclear.queues.symbolic.levels import Levels, Zone
from symclear.queues.symbolic.rational_tail import RationalTail
from symclear.queues.symbolic.roots import Factor, Root, all_roots, out_of_reach, roots_of
from symclear.queues.symbolic.segments import SHORT_ZONE, Recurrence, Segment

MAX_UNKNOWNS = 150

N = TypeVar("N")


class Geometric(NamedTuple, Generic[N]):
    """coefficient · tᵖᵒʷᵉʳ · ratioᵗ."""

    coefficient: N
    ratio: N
    power: int = 0


class Expansion(NamedTuple, Generic[N]):
    """A spectral expansion: terms in t = n − anchor, for first ≤ n ≤ last. None stands for ∞."""

    first: Level
    last: Level | None
    anchor: Level
    terms: tuple[Geometric[N], ...]

    @classmethod
    def at(cls, level: Level, value: Quotient) -> Expansion[Quotient]:
        """For a single level."""
        return Expansion(level, level, level, (Geometric(value, value.field.one),) if value else ())


@dataclass
class InvariantMeasure:
    """A solution of the balance equations, by phase, and its `total`.

    It has `transforms` unless a zone that ends is long. Where the roots are out of reach it has
    no `expansions`, `lack` says why, and `outside` are the roots taken not to be inside the circle.
    """

    total: Quotient
    expansions: dict[int, list[Expansion[Quotient]]] = field(default_factory=dict)
    powers: dict[str, tuple[Quotient, Level]] = field(default_factory=dict)
    transforms: dict[int, Quotient] = field(default_factory=dict)
    lack: str = ""
    outside: list[Quotient] = field(default_factory=list)


def solve_balance(levels: Levels, field: Field, points: Sequence[Point]) -> InvariantMeasure:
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
        self.levels, self.field, self.measure = levels, field, InvariantMeasure(field.one)
        self.segments: list[Segment | RationalTail] = []
        for zone, recurrence in recurrences.items():
            if zone.last is None:
                tail = Zone(zone.first + margin, None)
                self.segments.append(self._tail(tail, recurrence, points))
            elif zone.last - zone.first > 2 * margin + 1:
                inner = Zone(zone.first + margin, zone.last - margin)
                roots = all_roots(recurrence.factors, points)  # It ends, so all take part.
                self.segments.append(Segment(levels, inner, recurrence, roots, self.measure.powers))
        self.segments.sort(key=lambda segment: segment.zone.first)
        last = self.segments[-1].zone.first if zones[-1].last is None else zones[-1].last
        self.singles = [
            n for n in range(last + 1) if not any(x.zone.holds(n) for x in self.segments)
        ]

    def _tail(
        self, zone: Zone, recurrence: Recurrence, points: Sequence[Point]
    ) -> Segment | RationalTail:
        """Only the roots inside the unit circle take part."""
        inside, outside, lacking = list[Root](), list[Quotient](), list[Factor]()
        counts = [(factor, factor.roots_inside(points[0])) for factor in recurrence.factors]
        # A factor with roots on both sides goes first, since it cannot do without the square root.
        for factor, count in sorted(counts, key=lambda pair: not 0 < pair[1] < pair[0].degree):
            roots = roots_of(factor, points) if count or factor.degree == 1 else None
            if roots is not None:
                inside += [root for root in roots if root.value.magnitude_at(points[0]) < 1]
                outside += [root.value for root in roots if root not in inside]
            elif count == factor.degree:
                lacking.append(factor)
            elif count:
                raise NoClosedForm(out_of_reach(factor))
        if not lacking:
            return Segment(self.levels, zone, recurrence, inside, self.measure.powers)
        factors = lacking + [Factor([-x, self.field.one], k) for x, k in inside]
        self.measure.lack, self.measure.outside = out_of_reach(lacking[0]), outside
        # A stable tail has as many roots inside as phases (Neuts). If no factor was passed over
        # whole, then to show the others outside is to show these inside, for all parameters.
        taken = recurrence.zeros + sum(x.degree * x.multiplicity for x in factors)
        is_passed_over = any(not count and factor.degree > 1 for factor, count in counts)
        if self.levels.symbolic or is_passed_over or taken != len(recurrence.phases):
            raise NoClosedForm(self.measure.lack)
        return RationalTail(zone, recurrence, factors, self.levels.phases_at(zone.first - 1))

    def value(self, n: int, e: int) -> Form:
        for segment in self.segments:
            if segment.zone.holds(n):
                return segment.value(n, e)
        return {(n, e): self.field.one} if e in self.levels.phases_at(n) else {}

    def transform(self, zone: Zone, e: int, z: Quotient) -> Form:
        """Σ p(n,e) zⁿ, over a range that each segment is wholly in or wholly out of."""
        singles = ((z**n, self.value(n, e)) for n in self.singles if zone.holds(n))
        segments = ((1, x.transform(e, z)) for x in self.segments if zone.holds(x.zone.first))
        return combined([*singles, *segments])

    def balance(self, n: int, e: int) -> Form:
        out, into, cleared = self.levels.flows(n, e)
        rate = self.field.of_term
        parts = [(-rate(move.rate), self.value(n, e)) for move in out]
        parts += [(rate(move.rate), self.value(n + above, move.source)) for move, above in into]
        for move in cleared:
            zone = self.levels.range_of(move)
            assert zone
            parts.append((rate(move.rate), self.transform(zone, move.source, self.field.one)))
        return combined(parts)

    def solved(self) -> InvariantMeasure | None:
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
        values = null_vector([*equations, *edges], unknowns, field, {*POWERS, *levels.symbolic})
        if values is None:
            return None
        measure, phases = self.measure, levels.model.phases

        def transform(e: int, z: Quotient) -> Quotient:
            return value_of(self.transform(Zone(0, None), e, z), values, field)

        measure.total = sum((transform(e, field.one) for e in phases), field.zero)
        if not measure.lack:
            measure.expansions = {e: self._expansions(e, values) for e in phases}
        elif len(self.segments) > 1:
            raise NoClosedForm(measure.lack)
        spans = (x.span for x in self.segments if isinstance(x, Segment))
        if not levels.symbolic and all(span == Level(0) for span in spans):
            measure.transforms = {e: transform(e, field.variable(Z)) for e in phases}
        return measure if measure.total else None

    def _expansions(self, e: int, values: dict[Hashable, Quotient]) -> list[Expansion[Quotient]]:
        """Each segment takes in the levels beside it at which its formula still holds."""
        level, field = self.levels.level, self.field
        singles = {n: value_of(self.value(n, e), values, field) for n in self.singles}
        found: dict[int, Expansion[Quotient]] = {}
        for segment in self.segments:
            assert isinstance(segment, Segment)

            def agrees(n: int, segment: Segment = segment) -> bool:
                return n in singles and singles[n] == value_of(segment.value(n, e), values, field)

            first, last = segment.zone
            while agrees(first - 1):
                del singles[first := first - 1]
            while last is not None and agrees(last + 1):
                del singles[last := last + 1]
            modes = [x for x in segment.unknowns(e) if values[x]]
            terms = tuple(Geometric(values[x], segment.roots[x.root].value, x.power) for x in modes)
            end = None if last is None else level(last)
            found[first] = Expansion(level(first), end, segment.anchor, terms)
        found |= {n: Expansion.at(level(n), value) for n, value in singles.items()}
        return [x for _, x in sorted(found.items()) if x.terms]
