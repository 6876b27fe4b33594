"""Tokens to be read, with TeX's ways of taking an argument."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symclear.manuscript.tokens import Token, spelled

MAX_ARGUMENT_TOKENS = 20_000


class Stream:
    """Tokens from a stack of sources, after any that have been put back."""

    def __init__(self, tokens: Iterable[Token] = ()) -> None:
        self.sources: list[Iterator[Token]] = [iter(tokens)]
        self.put_back: list[Token] = []

    def __iter__(self) -> Iterator[Token]:
        return iter(self.next, None)

    def next(self) -> Token | None:
        if self.put_back:
            return self.put_back.pop()
        while self.sources:
            if (token := next(self.sources[-1], None)) is not None:
                return token
            self.sources.pop()
        return None

    def push(self, tokens: list[Token]) -> None:
        self.put_back += reversed(tokens)

    def interrupt(self, source: Iterator[Token]) -> None:
        """Read `source` first, and then go on from here."""
        self.sources += [iter(self.put_back[::-1]), source]
        self.put_back = []

    def single(self) -> Token | None:
        """The next command, brace or character, after any spaces."""
        token = next((token for token in self if not token.is_space), None)
        if token and token.kind == "text" and not token.text.startswith("#"):
            text = token.text.lstrip()
            self.push([token._replace(text=text[1:])] if text[1:] else [])
            return token._replace(text=text[0])
        return token

    def take(self, text: str) -> bool:
        token = self.single()
        if token and token.text != text:
            self.push([token])
        return token is not None and token.text == text

    def argument(self) -> list[Token] | None:
        """A braced group or a single token. None, with nothing taken, if there is neither."""
        token = self.single()
        if token is None or token.kind in ("}", "paragraph"):
            self.push([token] if token else [])
            return None
        return self.up_to("}", token) if token.kind == "{" else [token]

    def optional(self) -> list[Token] | None:
        token = self.single()
        if token and token.text == "[":
            return self.up_to("]", token)
        self.push([token] if token else [])
        return None

    def name(self) -> str:
        """An argument as plain text."""
        return spelled(self.argument() or []).strip()

    def up_to(
        self, closing: str, opening: Token, most: int = MAX_ARGUMENT_TOKENS
    ) -> list[Token] | None:
        found, depth = list[Token](), 0
        for token in self:
            if not depth and token.text == closing:
                return found
            depth += (token.kind == "{") - (token.kind == "}")
            found.append(token)
            if len(found) > most:
                break
        self.push([opening, *found])
        return None
