"""`solve`, and what it returns."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from symclear.clearing.solver.almost_observable import AlmostObservable, Tie, find_equilibria
from symclear.clearing.solver.caching import cached
from symclear.clearing.solver.game import ClearingGame
from symclear.clearing.solver.margins import Margins, find_margins
from symclear.clearing.solver.station import Station, rates_to_dict, require_station
from symclear.clearing.solver.welfare import Welfare, find_welfare
from symclear.display import ShownAsMathematics
from symclear.errors import InputError
from symclear.numbers.printing import integer_text
from symclear.numbers.reading import read_number
from symclear.numbers.surd import Surd, sign
from symclear.numbers.value import DEFAULT_DIGITS, Value

Choice: TypeAlias = Literal["join", "balk", "indifferent"]

_BY_SIGN: dict[int, Choice] = {-1: "balk", 0: "indifferent", 1: "join"}


@dataclass(frozen=True)
class StateUnseen:
    """Theorem 3.1: customers who see nothing compare R/C with V_fu."""

    critical_value: Value
    decision: Choice

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {"critical_value": self.critical_value.to_dict(digits), "decision": self.decision}


@dataclass(frozen=True)
class StateSeen:
    """Theorem 3.2: customers who see the state e compare R/C with E[Sₑ]. Pairs are by state."""

    critical_values: tuple[Value, Value]
    decisions: tuple[Choice, Choice]

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "critical_values": [value.to_dict(digits) for value in self.critical_values],
            "decisions": list(self.decisions),
        }


@dataclass(frozen=True, repr=False)
class Solution(ClearingGame, ShownAsMathematics):
    """The equilibria at all four levels of information. Each part is computed when first read."""

    @cached
    def fully_unobservable(self) -> StateUnseen:
        wait = self._chain.V_fu()
        return StateUnseen(Value(wait), self._choice(wait))

    @cached
    def almost_unobservable(self) -> StateSeen:
        first, second = self._chain.waits()
        return StateSeen((Value(first), Value(second)), (self._choice(first), self._choice(second)))

    def _choice(self, wait: Fraction) -> Choice:
        _, reward, cost, _ = self._in_integers
        top, bottom = wait.as_integer_ratio()
        return _BY_SIGN[sign(reward * bottom - cost * top)]

    @property
    def fully_observable(self) -> StateSeen:
        """Once the state is seen, the queue adds nothing."""
        return self.almost_unobservable

    @cached
    def almost_observable(self) -> AlmostObservable:
        return find_equilibria(self)

    @cached
    def welfare(self) -> Welfare:
        return find_welfare(self, self.almost_observable)

    @cached
    def margins(self) -> Margins:
        """The nearest boundaries below and above R/C."""
        return find_margins(self, self.almost_observable)

    @property
    def ties(self) -> tuple[Tie, ...]:
        """The boundaries on which R/C lies exactly."""
        ties = list(self.almost_observable.ties)
        if self.fully_unobservable.decision == "indifferent":
            ties.append(Tie("fully_unobservable"))
        if "indifferent" in self.almost_unobservable.decisions:
            ties.append(Tie("almost_unobservable"))
        return tuple(ties)

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """What `symclear solve --json` prints."""
        return {
            "schema": 1,
            "station": rates_to_dict(self.station, digits),
            "reward": self.reward.to_dict(digits),
            "cost": self.cost.to_dict(digits),
            "fully_unobservable": self.fully_unobservable.to_dict(digits),
            "almost_unobservable": self.almost_unobservable.to_dict(digits),
            "fully_observable": self.fully_observable.to_dict(digits),
            "almost_observable": self.almost_observable.to_dict(digits),
            "ties": [
                {"kind": kind, "n": None if n is None else integer_text(n)} for kind, n in self.ties
            ],
            "welfare": self.welfare.to_dict(digits),
            "margins": self.margins.to_dict(digits),
        }

    def __repr__(self) -> str:
        given = f"{self.station}, reward={self.reward!r}, cost={self.cost!r}"
        return f"Solution({given}, {self.almost_observable})"


def solve(station: Station, reward: object = None, cost: object = 1) -> Solution:
    """Every equilibrium, with ties decided exactly.

    >>> result = solve(Station(4, 2, 1, 2, 1, 1), reward="0.76")
    >>> result.almost_observable.n_U, result.almost_observable.theta(4)
    (5, 355/2366)
    """
    require_station(station)
    R, C = read_number(reward, "reward"), read_number(cost, "cost")
    if sign(R) < 0:
        raise InputError("must not be negative", "reward")
    if isinstance(C, Surd):
        raise InputError("must be rational; only the reward may hold a square root", "cost")
    if sign(C) <= 0:
        raise InputError("must be positive", "cost")
    return Solution(station, Value(R), Value(C))
