"""A display cut into its printed lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from symclear.notation.files.events import Directive, Place
from symclear.notation.files.marks import LINE_BREAK
from symclear.notation.files.relations import is_formula, visible
from symclear.notation.files.tokens import Kind, Token

_SPACES = re.compile(r"\s+")


@dataclass
class Line:
    """`origins` is as in a SourceRow. `above` and `below` are any \\intertext next to it."""

    text: str
    origins: list[tuple[int, Place]]
    label: str | None = None
    problem: str | None = None
    above: Token | None = None
    below: Token | None = None
    directives: list[Directive] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.visible = visible(self.text)
        self.is_formula = is_formula(self.text)


def lines_of(tokens: list[Token]) -> tuple[list[Line], list[Directive]]:
    """The lines that show something, and the directives that have no line to go with."""
    lines, label, intertext = list[Line](), None, None
    for part in _parts(tokens):
        if part and part[0].kind is Kind.INTERTEXT and (part[0].text or not intertext):
            intertext = part[0]
            if lines:
                lines[-1].below = intertext
        line = _line(part)
        if set(line.visible) - {".", ","}:
            line.label, line.above = line.label or label, intertext
            lines.append(line)
            label = intertext = None
        elif lines:
            lines[-1].label = lines[-1].label or line.label
        else:
            label = label or line.label
    directives = [Directive(t.place, t.text) for t in tokens if t.kind is Kind.DIRECTIVE]
    if not lines:
        return [], directives
    at = 0
    for directive in directives:  # Each goes with the first line that does not end above it.
        while at + 1 < len(lines) and lines[at].origins[-1][1].line < directive.place.line:
            at += 1
        lines[at].directives.append(directive)
    return lines, []


def _parts(tokens: list[Token]) -> Iterator[list[Token]]:
    """A line break inside braces, as in \\substack, ends nothing."""
    part, depth = list[Token](), 0
    for token in tokens:
        depth = max(0, depth + (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE))
        if token.kind is Kind.INTERTEXT:
            yield part
            part = [token]
        elif token.kind is Kind.COMMAND and token.text == LINE_BREAK and not depth:
            yield part
            part = []
        else:
            part.append(token)
    yield part


def _line(tokens: list[Token]) -> Line:
    pieces, origins, length = list[str](), list[tuple[int, Place]](), 0
    for token in tokens:
        piece = _SPACES.sub(" ", token.latex)
        if not pieces or pieces[-1].endswith(" "):
            piece = piece.lstrip()
        if piece.strip() and (not origins or origins[-1][1] != token.place):
            origins.append((length, token.place))
        if piece:
            pieces.append(piece)
            length += len(piece)
    label = next((token.text for token in tokens if token.kind is Kind.LABEL), None)
    problem = next((token.text for token in tokens if token.is_problem), None)
    return Line("".join(pieces), origins, label, problem)
