"""Tokens to be read, with TeX's ways of taking an argument."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symclear.errors import LimitError
from symclear.notation.files.tokens import Kind, Token, spelled

MAX_ARGUMENT_TOKENS = 20_000
MAX_STEPS = 12_000_000

_NO_ARGUMENT = (Kind.CLOSE, Kind.PARAGRAPH, Kind.END_DISPLAY)


class Budget:
    """The work left for one manuscript. A token costs a step each time that it is read."""

    def __init__(self) -> None:
        self.left = MAX_STEPS

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise LimitError(f"the manuscript takes more than {MAX_STEPS:,} steps to read")


class Stream:
    """Tokens from a stack of sources, after any that have been put back."""

    def __init__(self, tokens: Iterable[Token], budget: Budget) -> None:
        self.budget = budget
        self._sources: list[Iterator[Token]] = [iter(tokens)]
        self._put_back: list[Token] = []

    def __iter__(self) -> Iterator[Token]:
        return iter(self.next, None)

    @property
    def is_at_source(self) -> bool:
        """Whether nothing that was put back is still to be read."""
        return not self._put_back

    def next(self) -> Token | None:
        self.budget.spend()
        if self._put_back:
            return self._put_back.pop()
        while self._sources:
            if (token := next(self._sources[-1], None)) is not None:
                return token
            self._sources.pop()
        return None

    def push(self, tokens: list[Token]) -> None:
        self._put_back += reversed(tokens)

    def interrupt(self, source: Iterator[Token]) -> None:
        """Read `source` first, and then go on from here."""
        self._sources += [reversed(self._put_back), source]
        self._put_back = []

    def drop_source(self) -> None:
        """Pass over the rest of the innermost file."""
        self._put_back = []
        for _ in self._sources[-1] if self._sources else ():
            self.budget.spend()

    def single(self) -> Token | None:
        """The next command, brace or character, after any spaces."""
        token = next((token for token in self if not token.is_space), None)
        if token is None or token.kind is not Kind.TEXT:
            return token
        text = token.text.lstrip()
        if text[1:]:
            self.push([token.turned(Kind.TEXT, text[1:])])
        return token.turned(Kind.TEXT, text[0])

    def peek(self) -> Token | None:
        """What `single` would give, with nothing taken."""
        passed = []
        for token in self:
            passed.append(token)
            if not token.is_space:
                self.push(passed)
                is_text = token.kind is Kind.TEXT
                return token.turned(Kind.TEXT, token.text.lstrip()[0]) if is_text else token
        return None

    def is_before(self, text: str) -> bool:
        return (token := self.peek()) is not None and token.text == text

    def take(self, text: str) -> Token | None:
        return self.single() if self.is_before(text) else None

    def argument(self) -> list[Token] | None:
        """A braced group or a single token. None, with nothing taken, if there is neither."""
        if (token := self.single()) is None:
            return None
        if token.kind in _NO_ARGUMENT:
            self.push([token])
            return None
        return self.up_to("}", token) if token.kind is Kind.OPEN else [token]

    def optional(self) -> list[Token] | None:
        return self.up_to("]", opening) if (opening := self.take("[")) else None

    def skip_optional(self, pattern: re.Pattern[str]) -> None:
        """Pass over [2pt] or the like, but not over a bracket that starts a formula."""
        if not (opening := self.take("[")):
            return
        inside = self.up_to("]", opening, most=10)
        if inside is not None and not pattern.fullmatch(spelled(inside).strip()):
            self.push([opening, *inside, opening.turned(Kind.TEXT, "]")])

    def arguments(self, signature: str) -> list[list[Token]]:
        """After a star for s, one for each o (optional) or m (mandatory); empty if absent."""
        if signature.startswith("s"):
            self.take("*")
        readers = (self.optional if x == "o" else self.argument for x in signature.lstrip("s"))
        return [read() or [] for read in readers]

    def name(self) -> str:
        """An argument as plain text."""
        return spelled(self.argument() or []).strip()

    def up_to(
        self,
        closing: str,
        opening: Token | None = None,
        *,
        nests: bool = False,
        most: int = MAX_ARGUMENT_TOKENS,
    ) -> list[Token] | None:
        """What stands before `closing`, outside braces. None, with all put back, if it is absent.

        `nests` lets the bracket that `opening` is pair up inside, as in \\qty(a(b+c)).
        """
        found, braces, brackets = list[Token](), 0, 0
        for token in self:
            if not braces and token.kind is Kind.TEXT and closing in token.text != closing:
                self.push([token.turned(Kind.TEXT, x) for x in token.text.partition(closing) if x])
                continue
            if not braces and token.text == closing:
                if not brackets:
                    return found
                brackets -= 1
            elif not braces and nests and opening and token.text == opening.text:
                brackets += 1
            braces += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            found.append(token)
            if len(found) > most or braces < 0 or token.kind is Kind.END_DISPLAY:
                break
        self.push([opening, *found] if opening else found)
        return None
