"""The three levels of information at which a dominant strategy exists: Section 3."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from symclear.equilibrium.game import Game
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value

Choice: TypeAlias = Literal["join", "balk", "indifferent"]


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


def state_unseen(game: Game) -> StateUnseen:
    wait = as_value(game._chain.V_fu())
    return StateUnseen(wait, _choice(game, wait))


def state_seen(game: Game) -> StateSeen:
    first, second = map(as_value, game._chain.waits())
    return StateSeen((first, second), (_choice(game, first), _choice(game, second)))


def _choice(game: Game, wait: Value) -> Choice:
    choices: tuple[Choice, ...] = ("balk", "indifferent", "join")
    return choices[(game.reward - game.cost * wait).sign() + 1]
