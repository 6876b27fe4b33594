"""Text that is switched off by \\iffalse or a \\newif switch, and choices that macros make."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from symclear.notation.files.macros import NO_VALUE, TRUE, Macro
from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token

# These take their branches as arguments, and have no \fi.
_WITHOUT_FI = re.compile(
    r"\\if(f|thenelse|toggle|bool(expr|e)?|(not)?blank|(str|num|dim)(equal|empty|comp|less|greater)"
    r"|(cs|def)(def|undef|empty|void|equal|string|macro)?|undef|inlist)"
)
_SETTING = re.compile(r"\\(.+)(true|false)")
_ARGUMENT_TEST = re.compile(r"\\If(NoValue|Value|Boolean)(TF|T|F)")
# \ifmmode is true, since only what a macro gives in a formula matters.
SWITCHES = {r"\iftrue": True, r"\iffalse": False, r"\ifmmode": True}
CHOOSING = frozenset(
    [r"\@ifstar", r"\@ifnextchar"]
    + [rf"\If{test}{end}" for test in ("NoValue", "Value", "Boolean") for end in ("TF", "T", "F")]
)


class Conditionals:
    """A test that is not followed has both its branches read."""

    def __init__(self, switches: dict[str, bool]) -> None:
        self._switches = switches
        self._followed: list[bool] = []  # for each open \if
        self.unfollowed: list[Token] = []  # the open tests that are not followed

    def follow(
        self, token: Token, stream: Stream, macros: Mapping[str, Macro], *, in_doubt: bool
    ) -> Iterator[Token]:
        """Act on a command if it is a conditional that is followed, and otherwise pass it on."""
        name = token.text
        setting = _SETTING.fullmatch(name)
        if name == r"\newif":
            self._switches[stream.name()] = False
        elif name in self._switches or (name == r"\if" and stream.take("0")):
            if self._switches.get(name):
                self._followed.append(True)
            elif (end := _skip_branch(stream, macros, r"\else", r"\fi")) is None:
                yield _never_ends(token)
            elif end == r"\else":
                self._followed.append(True)
        elif setting and (switch := r"\if" + setting[1]) in self._switches:
            value = setting[2] == "true"
            if in_doubt and self._switches[switch] != value:
                del self._switches[switch]
            else:
                self._switches[switch] = value
        elif name in (r"\else", r"\fi") and self._followed[-1:] == [True]:
            self._followed.pop()
            if name == r"\else" and _skip_branch(stream, macros, r"\fi") is None:
                yield _never_ends(token)
        else:
            if _opens_conditional(name):
                self._followed.append(False)
                self.unfollowed.append(token)
            elif name == r"\fi" and self._followed:
                self._followed.pop()
                self.unfollowed.pop()
            yield token


def chosen_branch(command: Token, stream: Stream) -> list[Token]:
    """What one of the commands in CHOOSING leaves to be read."""
    if test := _ARGUMENT_TEST.fullmatch(command.text):
        value = stream.name()
        branches = {letter: stream.argument() or [] for letter in test[2]}
        holds = {"NoValue": value == NO_VALUE, "Value": value != NO_VALUE, "Boolean": value == TRUE}
        return branches.get("T" if holds[test[1]] else "F", [])
    is_star = command.text == r"\@ifstar"
    wanted = "*" if is_star else stream.name().replace(r"\bgroup", "{")
    then, otherwise = stream.arguments("mm")
    is_next = stream.take(wanted) if is_star else stream.is_before(wanted)
    return then if is_next else otherwise


def _never_ends(token: Token) -> Token:
    return token.turned(Kind.PROBLEM, rf"{token.text} has no \fi, so the rest is not read")


def _skip_branch(stream: Stream, macros: Mapping[str, Macro], *ends: str) -> str | None:
    depth = 0
    for token in stream:
        if token.kind is not Kind.COMMAND:
            continue
        if not depth and token.text in ends:
            return token.text
        if token.text == r"\newif":
            stream.single()
        elif token.text == r"\fi":
            depth -= 1
        else:
            depth += _opens_conditional(_meaning(token.text, macros))
    return None


def _meaning(name: str, macros: Mapping[str, Macro]) -> str:
    """The command that `name` is, or is a copy of; "" if it is a macro."""
    if name not in macros:
        return name
    body = macros[name].body
    return body[0].text if len(body) == 1 and body[0].kind is Kind.FROZEN else ""


def _opens_conditional(name: str) -> bool:
    return name.startswith(r"\if") and not _WITHOUT_FI.fullmatch(name)
