"""The text of a formula as TeX sees it: commands and characters, nested in braces."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from symclear.notation.alphabet import FROM_UNICODE, RELATIONS, SCRIPT_RUN, with_latex_scripts

MAX_FORMULA_CHARACTERS = 100_000
MAX_NESTING = 60
LONGEST_REMEMBERED = 400  # characters or words; short texts recur, and long ones would fill memory

Group: TypeAlias = list["str | Group"]

_PIECE = re.compile(rf"\\[A-Za-z]+|\\.|\s+|{SCRIPT_RUN}|.", re.DOTALL)
_UNICODE = str.maketrans(FROM_UNICODE)
_TAKES_ONE = re.compile(r"\\(math|text|operatorname|sqrt|bar$|hat$|tilde$|overline$)")
_TAKES_TWO = re.compile(r"\\[dt]?(frac|binom)")
_NO_SCRIPT = {*RELATIONS, *",;&/()[]_^"}


class Unreadable(Exception):
    """A formula that is not read, with the reason. Nothing is guessed instead."""


class Token(str):
    """A command or a character that remembers where in the text it starts and ends."""

    __slots__ = ("end", "start")

    start: int
    end: int


def pieces_of(text: str) -> list[Token]:
    """White space becomes a single " ", and a backslash before it a single "\\ "."""
    return list(_remembered(text)) if len(text) <= LONGEST_REMEMBERED else _pieces_of(text)


def _pieces_of(text: str) -> list[Token]:
    found = []
    for match in _PIECE.finditer(text):
        spellings = [match[0]]
        if not match[0].isascii():
            spellings = _PIECE.findall(with_latex_scripts(match[0]).translate(_UNICODE))
        for spelling in spellings:
            piece = Token(spelling[0].strip() + " " if spelling[-1].isspace() else spelling)
            piece.start, piece.end = match.span()
            found.append(piece)
    return found


_remembered = lru_cache(maxsize=512)(_pieces_of)


def group(text: str) -> Group:
    if len(text) > MAX_FORMULA_CHARACTERS:
        raise Unreadable(f"it is longer than {MAX_FORMULA_CHARACTERS:,} characters")
    open_groups: list[Group] = [[]]
    for piece in pieces_of(text):
        if piece == "{":
            open_groups.append([])
        elif piece == "}" and len(open_groups) == 1:
            raise Unreadable("it has a } with no {")
        else:
            item = open_groups.pop() if piece == "}" else piece
            open_groups[-1].append(item)
        if len(open_groups) > MAX_NESTING + 1:
            raise Unreadable(f"its braces are nested more than {MAX_NESTING} deep")
    if len(open_groups) > 1:
        raise Unreadable("it has a { with no }")
    return open_groups[0]


def flattened(pieces: str | Group) -> list[str]:
    return [pieces] if isinstance(pieces, str) else [x for p in pieces for x in flattened(p)]


class Cursor:
    """Reads a group from left to right, passing over white space as TeX does in mathematics."""

    def __init__(self, pieces: Group) -> None:
        self._rest = pieces[::-1]
        self.last: str | Group = []  # what was taken last

    def __iter__(self) -> Iterator[str | Group]:
        while self.peek() is not None:
            yield self.next()

    def peek(self) -> str | Group | None:
        while self._rest and self._rest[-1] == " ":
            self._rest.pop()
        return self._rest[-1] if self._rest else None

    def take(self, *wanted: str) -> bool:
        found = self.peek() in wanted
        if found:
            self.next()
        return found

    def next(self) -> str | Group:
        if self.peek() is None:
            raise Unreadable("it ends too soon")
        self.last = self._rest.pop()
        return self.last

    def argument(self) -> Group:
        """A group, or a single piece; a command such as \\frac brings its own groups along."""
        piece = self.next()
        if not isinstance(piece, str):
            return piece
        if _TAKES_TWO.fullmatch(piece):
            return [piece, self.next(), self.next()]
        return [piece, self.next()] if _TAKES_ONE.match(piece) else [piece]

    def script(self) -> Group:
        """The argument of _ or ^."""
        if (first := "".join(flattened(self.peek() or [])[:2])) in _NO_SCRIPT:
            self.next()
            raise Unreadable(f"it has {first} for a subscript or a superscript")
        if re.fullmatch(r"[-+\d]\d", start := self.lookahead(2)):
            raise Unreadable(f"TeX raises or lowers only the {start[0]} of {start}: add braces")
        return self.argument()

    def lookahead(self, count: int) -> str:
        return "".join(p if isinstance(p, str) else "{" for p in self._rest[: -count - 1 : -1])

    def push(self, pieces: Group) -> None:
        self._rest += pieces[::-1]
