"""What can be said of a statement, and the evidence for a refutation."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from symclear.numbers.value import DEFAULT_DIGITS, Value
from symclear.terms.variables import Scope, Variable


class Verdict(StrEnum):
    PROVED = "proved"
    TESTED = "tested"
    REFUTED = "refuted"
    DEFINITION = "definition"
    SKIPPED = "skipped"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Witness:
    """An exact point where a statement fails: with its two sides, or a `note` of what happens."""

    values: tuple[tuple[str, Value], ...]
    left: Value | None = None
    right: Value | None = None
    note: str | None = None

    @property
    def point(self) -> dict[str, Value]:
        """The values, by names such as "lambda1", "q12", "R" and "n0"."""
        # A witness that was stored by version 0.1 may have "free:" before a name.
        return {name.replace("_", "").removeprefix("free:"): x for name, x in self.values}

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        return {
            "point": {name: value.to_dict(digits) for name, value in self.point.items()},
            "left": None if self.left is None else self.left.to_dict(digits),
            "right": None if self.right is None else self.right.to_dict(digits),
            "note": self.note,
        }


class Undecided(Exception):
    """The prover cannot go on; the message says why. This is never evidence either way."""


class NoExactValue(Undecided):
    """A function has no exact value at this point, though it may have one at another."""


class MayDiverge(NoExactValue):
    """A series or an integral is shown neither to converge nor to diverge."""

    def __init__(self, what: str = "series") -> None:
        super().__init__(f"the {what} is not shown to converge")


class MayLackAValue(NoExactValue):
    """An operation is not shown to stay within its domain, throughout a range."""


class TooLarge(Undecided):
    """A limit of size or work was reached."""


class Undefined(Exception):
    """An expression has no value: it divides by zero, say."""


class ZeroDivisor(Undefined):
    """`variables` are those of the denominator, if the statement itself shows it."""

    def __init__(self, variables: frozenset[Variable] | None) -> None:
        super().__init__("it divides by zero")
        self.variables = variables


class OutsideDomain(Undefined):
    """A function has no value at an argument that is written in `variables`.

    `proviso` is the sentence that leaves such arguments out.
    """

    def __init__(self, reason: str, proviso: str, variables: frozenset[Variable]) -> None:
        super().__init__(reason)
        self.proviso, self.variables = proviso, variables

    def is_excused(self, restricted: frozenset[Variable]) -> bool:
        """Whether the argument is in free variables alone, of which none has a stated range."""
        is_free = all(x.scope is Scope.FREE for x in self.variables)
        return bool(self.variables) and is_free and self.variables.isdisjoint(restricted)


class Divergent(Undefined):
    """A series, an integral or a limit does not converge."""
