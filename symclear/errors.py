"""What symclear raises and warns of."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches


class SymclearError(Exception):
    """The base of every error that bad input causes."""


class InputError(SymclearError, ValueError):
    """A value, name or file that cannot be used. `names` are the arguments at fault."""

    def __init__(self, reason: str, *names: str) -> None:
        super().__init__(reason, *names)
        self.reason = reason
        self.names = names

    def __str__(self) -> str:
        return f"{' and '.join(self.names)}: {self.reason}" if self.names else self.reason


class LimitError(InputError):
    """Input past one of the stated limits of size or depth."""


class UnknownNameError(InputError, KeyError):
    """A claim or a derived quantity that does not exist."""

    @classmethod
    def among(cls, name: object, known: Iterable[str], what: str) -> UnknownNameError:
        """The error for `name`, with the nearest of the `known` names as suggestions."""
        spellings = {option.lower(): option for option in known}
        near = get_close_matches(str(name)[:80].lower(), spellings, n=4, cutoff=0.6)
        hint = f"; did you mean {', '.join(spellings[option] for option in near)}?" if near else ""
        return cls(f"there is no {what} {quoted(str(name))}{hint}")


class RoundedFloatWarning(UserWarning):
    """A floating-point argument that is probably not the number that was meant."""


class StayWarning(UserWarning):
    """An answer rests on a row for T that the model's rates contradict."""


def missing_extra(what: str, library: str, extra: str) -> SymclearError:
    return SymclearError(
        f'{what} need {library}: run pip install ".[{extra}]" in symclear\'s folder '
        f"(the extra symclear[{extra}]), or pip install {library.lower()}"
    )


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise InputError("must be a function of the number done and the total", "progress")


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str, width: int = 40) -> str:
    """A user's text, made short and safe for a one-line message."""
    return f"'{printable(text[:width])}{'…' if len(text) > width else ''}'"
