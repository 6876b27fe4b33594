"""`boundaries`: at which R/C the answer changes, and what holds at and between those values."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from symclear.clearing.solver.almost_observable import outline
from symclear.clearing.solver.caching import cached
from symclear.clearing.solver.margins import Boundary, BoundaryMap
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.station import Station, rates_to_dict, require_station
from symclear.display import ShownAsMathematics
from symclear.errors import LimitError
from symclear.numbers.real import read_count
from symclear.numbers.surd import size_in_bits
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value

MAX_COUNT = 1_000
MAX_BOUNDARY_BITS = 40_000


@dataclass(frozen=True)
class Region:
    """One value of R/C, or the open interval between two; `end` is None for the last.

    `solution` is taken inside it. `uniform` is False where boundaries with n ≥ count lie in the
    interval, so that the thresholds vary across it.
    """

    start: Value
    end: Value | None
    boundaries: tuple[Boundary, ...]
    solution: Solution
    uniform: bool

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "start": self.start.to_dict(digits),
            "end": None if self.end is None else self.end.to_dict(digits),
            "is_point": bool(self.boundaries),
            "uniform": self.uniform,
            "fully_unobservable": self.solution.fully_unobservable.decision,
            "almost_unobservable": list(self.solution.almost_unobservable.decisions),
            "almost_observable": outline(self.solution.almost_observable) if self.uniform else None,
        }


@dataclass(frozen=True, repr=False)
class Boundaries(ShownAsMathematics):
    """The boundaries by rising R/C. Iterate over it, or read `regions` for what holds where."""

    station: Station
    count: int
    boundaries: tuple[Boundary, ...]

    @cached
    def regions(self) -> tuple[Region, ...]:
        """Intervals and boundary values in turn, from R/C = 0 upwards."""

        def at(ratio: Value) -> Solution:
            return Solution(self.station, ratio, as_value(1))

        regions, before = [], at(as_value(0))
        for end, group in groupby(self.boundaries, key=lambda boundary: boundary.ratio):
            start, here = before.reward, at(end)
            regions.append(
                Region(start, end, (), at((start + end) / 2), _are_neighbours(before, here))
            )
            regions.append(Region(end, end, tuple(group), here, True))
            before = here
        return (*regions, Region(before.reward, None, (), at(before.reward + 1), True))

    def __iter__(self) -> Iterator[Boundary]:
        return iter(self.boundaries)

    def __len__(self) -> int:
        return len(self.boundaries)

    def __getitem__(self, index: int) -> Boundary:
        return self.boundaries[index]

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """What `symclear boundaries --json` prints."""
        return {
            "schema": 1,
            "station": rates_to_dict(self.station, digits),
            "boundaries": [boundary.to_dict(digits) for boundary in self],
            "regions": [region.to_dict(digits) for region in self.regions],
        }

    def __repr__(self) -> str:
        return f"Boundaries({len(self)} values of R/C from {self[0].ratio!r} to {self[-1].ratio!r})"


def _are_neighbours(low: Solution, high: Solution) -> bool:
    """Whether no tie of F lies strictly between: the thresholds just inside each end agree."""
    first, second = low.almost_observable, high.almost_observable
    if first.case == "B":
        return (first.m_L, first.m_U_minus) == (second.m_L_plus, second.m_U)
    return (first.n_L_plus, first.n_U) == (second.n_L, second.n_U_minus)


def boundaries(station: Station, count: int = 10) -> Boundaries:
    """Where F(n,1) = 0 and F(n,0) = 0 for n < count, lim H^U = 0, and the critical values.

    >>> [(b.kind, b.ratio) for b in boundaries(Station(4, 2, 1, 2, 1, 1), count=1)][:2]
    [('almost_unobservable', 3/5), ('upper', 19/27)]
    """
    require_station(station)
    count = read_count(count, "count", 0, MAX_COUNT)
    where = BoundaryMap(station)
    step = where.upper(1).ratio.exact
    if step is None or (most := MAX_BOUNDARY_BITS // size_in_bits(step)) < count:
        raise LimitError(f"with rates this long it can be at most {(step and most) or 0}", "count")
    found = [boundary for n in range(count) for boundary in (where.upper(n), where.lower(n))]
    found += [where.limit(), *where.critical_values()]
    return Boundaries(station, count, tuple(sorted(found, key=lambda boundary: boundary.ratio)))
