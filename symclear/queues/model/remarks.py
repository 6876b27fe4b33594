"""Errors and notices that name the row of a model."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from symclear.errors import InputError, LimitError, printable
from symclear.notation.reading.groups import Unreadable
from symclear.terms.verdicts import TooLarge


@dataclass
class Remarks:
    """On rows that may not mean what they say. Each starts with the row's place.

    A stored model must open, so what is an error in a new one is only a notice there.
    """

    is_stored: bool = False
    notices: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notices.append(printable(text))

    def refuse(self, text: str) -> None:
        if not self.is_stored:
            raise InputError(printable(text))
        self.note(text)


def error_at(place: object, reason: object, kind: type[InputError] = InputError) -> InputError:
    return kind(printable(f"{place}: {reason}"))


@contextmanager
def blamed_on(place: str) -> Iterator[None]:
    """What goes wrong inside is an error in the row at `place`."""
    try:
        yield
    except Unreadable as error:
        raise error_at(place, error) from None
    except TooLarge as error:
        raise error_at(place, error, LimitError) from None
