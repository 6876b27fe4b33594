"""The values of R/C at which the answer changes, and the nearest of them to a given one."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from symclear.clearing.rates import STATES
from symclear.clearing.solver.almost_observable import AlmostObservable, BoundaryKind
from symclear.clearing.solver.game import ClearingGame
from symclear.clearing.solver.station import Station
from symclear.numbers.printing import integer_text
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value


@dataclass(frozen=True)
class Boundary:
    """At R/C = `ratio`: F(n,1) = 0, F(n,0) = 0, lim H^U = 0, or R/C is V_fu or E[S_state]."""

    kind: BoundaryKind
    ratio: Value
    n: int | None = None
    state: int | None = None

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "n": None if self.n is None else integer_text(self.n),
            "state": self.state,
            "ratio": self.ratio.to_dict(digits),
        }


@dataclass(frozen=True)
class Margins:
    """The nearest boundary strictly below and above `ratio` = R/C; None where there is none.

    Boundaries crowd towards lim H^U = 0 from one side. When R/C is that limit, the nearest on that
    side is the limit itself.
    """

    ratio: Value
    below: Boundary | None
    above: Boundary | None

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        def side(boundary: Boundary | None) -> dict[str, Any] | None:
            if boundary is None:
                return None
            distance = abs(boundary.ratio - self.ratio)
            return {**boundary.to_dict(digits), "distance": distance.to_dict(digits)}

        return {"below": side(self.below), "above": side(self.above)}


class BoundaryMap:
    """Each boundary is a mean wait, which is −H when R = 0 and C = 1."""

    def __init__(self, station: Station) -> None:
        self._waiting = ClearingGame(station, as_value(0), as_value(1))

    def upper(self, n: int) -> Boundary:
        return Boundary("upper", -self._waiting.H_U(n), n)

    def lower(self, n: int) -> Boundary:
        return Boundary("lower", -self._waiting.H_L(n), n)

    def limit(self) -> Boundary:
        return Boundary("limit", -self._waiting.H_U(math.inf))

    def critical_values(self) -> list[Boundary]:
        chain = self._waiting._chain
        return [Boundary("fully_unobservable", as_value(chain.V_fu()))] + [
            Boundary("almost_unobservable", as_value(wait), state=e)
            for e, wait in zip(STATES, chain.waits(), strict=True)
        ]


def find_margins(game: ClearingGame, equilibria: AlmostObservable) -> Margins:
    ratio, boundaries = game.reward / game.cost, BoundaryMap(game.station)
    limit = boundaries.limit()
    # Each family is monotone in n, so only its members beside the thresholds can be nearest.
    candidates = [boundaries.upper(0), boundaries.lower(0)]
    if equilibria.case != "C" and equilibria.subcase == "II":
        lower, lower_plus, upper_minus, upper = equilibria._decision.thresholds
        candidates += [boundaries.upper(n) for n in (upper_minus - 1, upper) if n > 0]
        candidates += [boundaries.lower(n) for n in (lower - 1, lower_plus) if n > 0]
    candidates += [limit, *boundaries.critical_values()]
    sides = [(boundary, (boundary.ratio - ratio).sign()) for boundary in candidates]
    below = max((b for b, side in sides if side < 0), key=lambda b: b.ratio, default=None)
    above = min((b for b, side in sides if side > 0), key=lambda b: b.ratio, default=None)
    if limit.ratio == ratio and equilibria.case == "A":
        below = limit
    if limit.ratio == ratio and equilibria.case == "B":
        above = limit
    return Margins(ratio, below, above)
