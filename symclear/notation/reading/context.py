"""What the reader knows beyond the row in hand, and how it asks when a row can be read two ways."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, Protocol, TypeVar

from symclear.notation.reading.groups import Unreadable

MAX_READINGS = 16

T = TypeVar("T")


class Known(Protocol):
    """What the model or the author has said of a name."""

    def is_number(self, name: str) -> bool: ...

    def is_function(self, name: str) -> bool: ...


class Usage(NamedTuple):
    """The names that the rest of a display uses as numbers, and those it uses as functions."""

    numbers: frozenset[str] = frozenset()
    functions: frozenset[str] = frozenset()

    def __or__(self, other: Usage) -> Usage:
        return Usage(self.numbers | other.numbers, self.functions | other.functions)


@dataclass
class Context:
    """One reading of a row. It gives `answers` at its first ambiguities, and True at the rest."""

    known: Known
    usage: Usage = field(default_factory=Usage)
    answers: tuple[bool, ...] = ()
    choices: dict[tuple[str, str], bool] = field(default_factory=dict)

    def either(self, first: str, second: str) -> bool:
        """Whether this reading takes the first of two options, each described in a few words."""
        if (first, second) not in self.choices:
            at = len(self.choices)
            self.choices[first, second] = self.answers[at] if at < len(self.answers) else True
        return self.choices[first, second]


class Reading(NamedTuple, Generic[T]):
    result: T
    options: tuple[str, ...]


def readings(read: Callable[[Context], T], known: Known, usage: Usage) -> Iterator[Reading[T]]:
    """The result of `read` under every combination of the choices that it meets."""
    pending: list[tuple[bool, ...]] = [()]
    for _ in range(MAX_READINGS):
        if not pending:
            return
        context = Context(known, usage, pending.pop(0))
        result = read(context)
        taken = tuple(context.choices.values())
        pending += [(*taken[:at], False) for at in range(len(context.answers), len(taken))]
        options = (a if is_first else b for (a, b), is_first in context.choices.items())
        yield Reading(result, tuple(options))
    if pending:
        raise Unreadable(f"it can be read in more than {MAX_READINGS} ways")
