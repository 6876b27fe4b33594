"""The equilibria when customers see the queue but not the state."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from symclear.clearing.solver.decision import THRESHOLD_NAMES, Case, Decision, Kind, Subcase, decide
from symclear.clearing.solver.formulas import indifference
from symclear.clearing.solver.game import ClearingGame
from symclear.clearing.solver.recurrences import bare_term, crossing, final_sign
from symclear.display import ShownAsMathematics
from symclear.errors import InputError
from symclear.numbers.printing import integer_text
from symclear.numbers.reading import read_level
from symclear.numbers.surd import sign
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value
from symclear.queues.games.strategies import (
    Level,
    ReverseThreshold,
    Strategy,
    Threshold,
    level_text,
)

LISTED_THETAS = 10

BoundaryKind = Literal["upper", "lower", "limit", "fully_unobservable", "almost_unobservable"]


@dataclass(frozen=True)
class Levels:
    """The thresholds first, …, last, both included. Like `range`, it stores only its ends."""

    first: Level
    last: Level

    @property
    def count(self) -> Level:
        """How many there are; `len` cannot count past 2⁶³."""
        return 1 if self.first == self.last else self.last - self.first + 1

    def __contains__(self, n: Level) -> bool:
        return self.first <= n <= self.last and (n == math.inf or n == int(n))

    def __iter__(self) -> Iterator[Level]:
        if self.first == math.inf:
            return iter([self.first])
        return itertools.takewhile(lambda n: n <= self.last, itertools.count(self.first))

    def to_dict(self) -> dict[str, str]:
        return {"first": integer_text(self.first), "last": integer_text(self.last)}


class Tie(NamedTuple):
    """F(n,1) = 0 ("upper"), F(n,0) = 0 ("lower"), or another boundary; n is None for every n."""

    kind: BoundaryKind
    n: int | None = None


def _threshold(name: str) -> property:
    def read(self: AlmostObservable) -> Level | None:
        return self.thresholds.get(name)

    return property(read, doc=f"{name}: an int or math.inf; None outside its case.")


@dataclass(frozen=True, repr=False)
class AlmostObservable(ShownAsMathematics):
    """Every equilibrium among the threshold and reverse-threshold strategies."""

    _game: ClearingGame
    _decision: Decision
    _limit_sign: int

    n_L, n_L_plus, n_U_minus, n_U = map(_threshold, THRESHOLD_NAMES["A"])
    m_L, m_L_plus, m_U_minus, m_U = map(_threshold, THRESHOLD_NAMES["B"])

    @property
    def case(self) -> Case:
        return self._decision.case

    @property
    def subcase(self) -> Subcase:
        return self._decision.subcase

    @property
    def kind(self) -> Kind:
        return self._decision.kind

    @property
    def thresholds(self) -> dict[str, Level]:
        """The four n's of Case A, the four m's of Case B, or nothing."""
        return dict(zip(THRESHOLD_NAMES[self.case], self._decision.thresholds, strict=True))

    @property
    def pure(self) -> Levels | None:
        """The n₀ of the pure equilibria: ⌊n₀⌋ in Case B, and otherwise ⌈n₀⌉."""
        return self._decision.pure and Levels(*self._decision.pure)

    @property
    def mixed(self) -> Levels | None:
        """The n₀ of the mixed equilibria: ⌊n₀, θ(n₀)⌋ in Case B, and otherwise ⌈n₀, θ(n₀)⌉."""
        return self._decision.mixed and Levels(*self._decision.mixed)

    @property
    def ties(self) -> tuple[Tie, ...]:
        """Which of F(n,1), F(n,0) and lim H^U are exactly zero."""
        if self.kind == "any":
            return Tie("upper"), Tie("lower"), Tie("limit")
        if self.subcase != "II":
            return (Tie("limit"),) if self._limit_sign == 0 else ()
        lower, lower_plus, upper_minus, upper = self._decision.thresholds
        found = (
            (Tie("upper", upper_minus), upper_minus != upper),
            (Tie("lower", lower), lower != lower_plus),
        )
        return tuple(tie for tie, occurs in found if occurs)

    def theta(self, n0: object) -> Value:
        """θ(n₀): the probability of joining at n₀ in the mixed equilibrium with that threshold."""
        n, mixed = read_level(n0, "n0"), self.mixed
        if self.kind == "any":
            raise InputError("every θ gives an equilibrium here, so there is no single θ(n₀)", "n0")
        if mixed is None:
            raise InputError("there is no mixed equilibrium here", "n0")
        if n not in mixed:
            ends = f"{level_text(mixed.first)} ≤ n₀ ≤ {level_text(mixed.last)}"
            raise InputError(f"a mixed equilibrium needs {ends}", "n0")
        f = self._game._f
        return as_value(indifference(f.tau, bare_term(f, n), bare_term(f.shifted(), n)))

    def equilibria(self) -> Iterator[Strategy]:
        """The equilibria one at a time, by rising threshold."""
        if self.kind == "any":
            raise InputError("every strategy is an equilibrium here, so they cannot be listed")
        family = ReverseThreshold if self.case == "B" else Threshold
        for n0 in self.pure or self.mixed or ():
            if self.pure:
                yield family(n0)
            if self.mixed and n0 in self.mixed:
                yield family(n0, self.theta(n0))

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            **outline(self),
            "theta": [
                {"n": integer_text(n), "value": theta.to_dict(digits)}
                for n, theta in listed_thetas(self)
            ],
        }

    def __repr__(self) -> str:
        levels = "".join(f", {name}={integer_text(n)}" for name, n in self.thresholds.items())
        return f"AlmostObservable({self.case}-{self.subcase}, {self.kind}{levels})"


def find_equilibria(game: ClearingGame) -> AlmostObservable:
    chain, reward, cost, _ = game._in_integers
    upper, lower = chain.scaled_F(reward, cost)
    limit = final_sign(upper)
    decision = decide(
        sign(chain.case_indicator()),
        sign(upper.x0),
        limit,
        lambda theta: crossing(upper if theta else lower, limit),
    )
    # A copy, so that the result does not hold the `Solution` that holds it.
    return AlmostObservable(ClearingGame(game.station, game.reward, game.cost), decision, limit)


def outline(result: AlmostObservable) -> dict[str, Any]:
    """The JSON of a result, without its θ."""
    return {
        "case": result.case,
        "subcase": result.subcase,
        "kind": result.kind,
        "thresholds": {name: integer_text(n) for name, n in result.thresholds.items()},
        "pure": result.pure and result.pure.to_dict(),
        "mixed": result.mixed and result.mixed.to_dict(),
    }


def listed_thetas(result: AlmostObservable, most: int = LISTED_THETAS) -> list[tuple[Level, Value]]:
    """(n₀, θ(n₀)) for the first mixed equilibria."""
    if result.mixed is None or result.kind == "any":
        return []
    return [(n, result.theta(n)) for n in itertools.islice(result.mixed, most)]
