"""The three levels of information at which a dominant strategy exists: Section 3."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from symclear.clearing.solver.game import ClearingGame
from symclear.numbers.surd import sign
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


def state_unseen(game: ClearingGame) -> StateUnseen:
    wait = game._chain.V_fu()
    return StateUnseen(Value(wait), _choice(game, wait))


def state_seen(game: ClearingGame) -> StateSeen:
    first, second = game._chain.waits()
    return StateSeen((Value(first), Value(second)), (_choice(game, first), _choice(game, second)))


def _choice(game: ClearingGame, wait: Fraction) -> Choice:
    _, reward, cost, _ = game._in_integers
    top, bottom = wait.as_integer_ratio()
    return _BY_SIGN[sign(reward * bottom - cost * top)]
