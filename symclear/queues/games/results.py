"""What `equilibria` returns. Threshold n₀ means: join on seeing fewer than n₀."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from symclear.display import ShownAsMathematics
from symclear.numbers.algebraic import minimal_polynomial, polynomial_text
from symclear.numbers.printing import integer_text
from symclear.numbers.value import DEFAULT_DIGITS, Value
from symclear.queues.games.strategies import Level, level_text
from symclear.queues.model.model import Model


class State(NamedTuple):
    phase: int
    n: int


class Tie(NamedTuple):
    """Joining is worth exactly nothing in this state, and with `onwards` at every longer queue."""

    phase: int
    n: int
    onwards: bool


@dataclass(frozen=True)
class AllSeen:
    """Customers who see the queue and the phase."""

    thresholds: Mapping[int, Level | None]
    """By phase, the least n at which joining loses; None if none is found to `searched_to`."""
    ties: tuple[Tie, ...]
    joins_again: tuple[State, ...]
    """The first state above a threshold in which joining gains, since T need not rise with n."""
    searched_to: int | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "thresholds": {str(e): _level(n) for e, n in self.thresholds.items()},
            "ties": [
                {"phase": e, "n": None, "from": str(n)} if onwards else {"phase": e, "n": str(n)}
                for e, n, onwards in self.ties
            ],
            "joins_again": [{"phase": e, "n": str(n)} for e, n in self.joins_again],
            "searched_to": _level(self.searched_to),
        }


@dataclass(frozen=True)
class Mixed:
    """⌈n,θ⌉: join below n, and with probability θ at n.

    If a whole stretch of θ will do, `between` has its ends, and `theta` is one that lies inside
    (0,1). If there is none, every θ will do.
    """

    n: int
    theta: Value | None
    polynomial: tuple[int, ...] | None
    """The whole coefficients of θ's minimal polynomial, lowest first."""
    between: tuple[Value, Value] | None
    worst_welfare: Value
    best_welfare: Value

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "n": str(self.n),
            "theta": _value(self.theta, digits),
            "polynomial": self.polynomial and polynomial_text(self.polynomial, "theta"),
            "between": self.between and [end.to_dict(digits) for end in self.between],
        }


class Optimum(NamedTuple):
    """Among the pure thresholds."""

    thresholds: tuple[Level, ...]
    welfare: Value | None


class LeftOut(NamedTuple):
    """⌈n⌉, or with `mixed` every ⌈n,θ⌉, lacks a verdict or a welfare."""

    n: Level
    mixed: bool
    reason: str


class Trial(NamedTuple):
    """Under threshold n: the welfare, and what joining is worth on seeing n − 1 and on seeing n."""

    n: int
    welfare: Value
    benefit_below: Value | None
    benefit_at: Value | None


@dataclass(frozen=True)
class QueueSeen:
    """Customers who see the queue but not the phase, and follow a threshold."""

    pure: tuple[Level, ...]
    mixed: tuple[Mixed, ...]
    optimum: Optimum
    worst_equilibrium: Value | None
    best_equilibrium: Value | None
    searched_to: int | None
    """None if no threshold beyond those tried can be an equilibrium or optimal."""
    has_all_equilibria: bool
    has_all_optima: bool
    left_out: tuple[LeftOut, ...]
    capacity: int | None
    steps: tuple[Trial, ...] = field(repr=False)

    @property
    def price_of_anarchy(self) -> Value | None:
        """The optimum over the worst equilibrium's welfare; None where that is zero or lacking."""
        if self.optimum.welfare is None or not self.worst_equilibrium:
            return None
        return self.optimum.welfare / self.worst_equilibrium

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "pure": list(map(integer_text, self.pure)),
            "mixed": [found.to_dict(digits) for found in self.mixed],
            "optimum": {
                "thresholds": list(map(integer_text, self.optimum.thresholds)),
                "welfare": _value(self.optimum.welfare, digits),
            },
            "worst_equilibrium": _value(self.worst_equilibrium, digits),
            "best_equilibrium": _value(self.best_equilibrium, digits),
            "price_of_anarchy": _value(self.price_of_anarchy, digits),
            "searched_to": _level(self.searched_to),
            "has_all_equilibria": self.has_all_equilibria,
            "has_all_optima": self.has_all_optima,
            "left_out": [
                {"n": integer_text(n), "mixed": mixed, "reason": reason}
                for n, mixed, reason in self.left_out
            ],
            "capacity": _level(self.capacity),
        }


class BestQ(NamedTuple):
    """The least optimal joining probability, its welfare, and any others that are as good."""

    q: Value
    welfare: Value
    others: tuple[Value, ...]


@dataclass(frozen=True)
class NothingSeen:
    """Customers who see nothing. If there is a `reason`, nothing else is known."""

    equilibria: tuple[Value, ...]
    every_q: bool
    """Whether joining is worth exactly nothing at every q. Only 0 and 1 are then listed."""
    optimum: BestQ | None
    welfare: tuple[Value, ...] | None
    """That of each equilibrium."""
    stable: tuple[tuple[Value, Value], ...] | None
    """The open stretches of q on which the queue is stable, unless it always is."""
    reason: str | None

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        if self.optimum is None:
            return {"reason": self.reason}
        return {
            "equilibria": [q.to_dict(digits) for q in self.equilibria],
            "polynomials": [polynomial_text(minimal_polynomial(q), "q") for q in self.equilibria],
            "welfare": [x.to_dict(digits) for x in self.welfare or ()],
            "every_q": self.every_q,
            "optimum": {
                "q": self.optimum.q.to_dict(digits),
                "welfare": self.optimum.welfare.to_dict(digits),
                "polynomial": polynomial_text(minimal_polynomial(self.optimum.q), "q"),
                "others": [q.to_dict(digits) for q in self.optimum.others],
            },
            "stable": self.stable and [[q.to_dict(digits) for q in ends] for ends in self.stable],
        }


@dataclass(frozen=True, repr=False)
class Equilibria(ShownAsMathematics):
    """A model's equilibria and social optima, at three levels of information."""

    model: Model
    at: Mapping[str, Value]
    reward: Value
    cost: Value
    fully_observable: AllSeen
    almost_observable: QueueSeen
    fully_unobservable: NothingSeen
    notes: tuple[str, ...]
    """What was assumed, and what was not searched."""

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """What `symclear equilibria --json` prints."""
        return {
            "schema": 1,
            "model": self.model.name,
            "at": {name: x.to_dict(digits) for name, x in self.at.items()},
            "reward": self.reward.to_dict(digits),
            "cost": self.cost.to_dict(digits),
            "fully_observable": self.fully_observable.to_dict(),
            "almost_observable": self.almost_observable.to_dict(digits),
            "fully_unobservable": self.fully_unobservable.to_dict(digits),
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        seen = self.almost_observable
        lists = {
            "pure": seen.pure,
            "mixed": [found.n for found in seen.mixed],
            "optimal": seen.optimum.thresholds,
        }
        parts = [f"{name} [{', '.join(map(level_text, found))}]" for name, found in lists.items()]
        if seen.searched_to is not None:
            parts.append(f"searched to {seen.searched_to}")
        return f"<Equilibria: {'; '.join(parts)}>"


def _value(x: Value | None, digits: int) -> dict[str, str | None] | None:
    return None if x is None else x.to_dict(digits)


def _level(n: Level | None) -> str | None:
    return None if n is None else integer_text(n)
