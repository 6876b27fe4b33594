"""Text that is switched off by \\iffalse, or by a switch made with \\newif."""

from __future__ import annotations

from collections.abc import Container, Iterator

from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token

_NOT_CONDITIONALS = (r"\iff", r"\ifthenelse", r"\iftoggle", r"\ifbool", r"\ifstrequal")


class Conditionals:
    def __init__(self) -> None:
        self._switches = {r"\iftrue": True, r"\iffalse": False}
        self._branches: list[bool] = []  # for each open \if: whether it is followed

    @property
    def in_doubt(self) -> bool:
        """Whether the text at hand is under a test that is not followed."""
        return False in self._branches

    def follow(self, token: Token, stream: Stream, macros: Container[str]) -> Iterator[Token]:
        """Act on a command if it is a conditional that is followed, and otherwise pass it on."""
        name = token.text
        setting = next((s for s in ("true", "false") if name.endswith(s)), "")
        switch = r"\if" + name[1:].removesuffix(setting)
        if name == r"\newif":
            self._switches[stream.name()] = False
        elif setting and switch in self._switches:
            self._switches[switch] = setting == "true"
        elif name in self._switches or (name == r"\if" and stream.take("0")):
            if self._switches.get(name):
                self._branches.append(True)
            elif (end := _skip_branch(stream, macros, r"\else", r"\fi")) is None:
                yield token._replace(
                    kind="problem", text=rf"{name} has no \fi, so the rest is not read"
                )
            elif end == r"\else":
                self._branches.append(True)
        elif name in (r"\else", r"\fi") and self._branches[-1:] == [True]:
            self._branches.pop()
            if name == r"\else":
                _skip_branch(stream, macros, r"\fi")
        else:
            # Any other test is not followed: both branches are read, and a row with one is skipped.
            if _opens_conditional(name):
                self._branches.append(False)
            elif name == r"\fi" and self._branches:
                self._branches.pop()
            yield token


def _skip_branch(stream: Stream, macros: Container[str], *ends: str) -> str | None:
    depth = 0
    for token in stream:
        if token.kind == "command":
            if not depth and token.text in ends:
                return token.text
            opens = _opens_conditional(token.text) and token.text not in macros
            depth += opens - (token.text == r"\fi")
    return None


def _opens_conditional(name: str) -> bool:
    return name.startswith(r"\if") and name not in _NOT_CONDITIONALS
