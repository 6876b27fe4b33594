"""Reading one display, from where it opens to its rows."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symclear.notation.files.blocks import flattened
from symclear.notation.files.environments import bare_name, starts_display
from symclear.notation.files.events import Directive, Place, SourceRow
from symclear.notation.files.lines import lines_of
from symclear.notation.files.marks import without_marks
from symclear.notation.files.rows import Joining, rows_of
from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token, spelled

_ONE_ROW = re.compile(r"\s*\\begin\{(multline\*?\}|empheq\}(\[.*\])?\s*\{multline)")
_LABEL_OPTION = re.compile(r"\\begin\{d[a-z]+\*?\}\s*\[[^\]]*?label\s*=\s*\{?([^,{}\]]+)")
_LONGEST_OPENING = 60  # tokens


@dataclass
class Display:
    """A display's rows, each \\intertext between them, and the directives that have no row."""

    rows: list[SourceRow]
    last_place: Place
    between_lines: list[list[Token]]
    directives: list[Directive]
    notices: list[Token]


def read_display(opening: Token, stream: Stream, joining: Joining = Joining.BY_SENSE) -> Display:
    tokens, last = _up_to_closing(opening, stream)
    if opening.kind is Kind.BEGIN:
        tokens = [opening, *tokens, last.turned(Kind.END, opening.text)]
    start = spelled(tokens[:_LONGEST_OPENING])
    if _ONE_ROW.match(start):
        joining = Joining.ALL
    between_lines: list[list[Token]] = []
    unmarked = list(without_marks(Stream(tokens, stream.budget), between_lines))
    flat, shared = flattened(unmarked, stream.budget)
    lines, directives = lines_of(flat)
    stream.budget.spend(len(lines) * (1 + len(shared) // 20))
    rows = rows_of(lines, shared, joining)
    if option := _LABEL_OPTION.match(start):
        label = option[1].strip()
    else:
        label = opening.text if opening.kind is Kind.START_DISPLAY else ""
    for row in rows:
        row.label = row.label or label or None
    notices = [token for token in tokens if token.kind is Kind.NOTICE]
    return Display(rows, last.place, between_lines, directives, notices)


def _up_to_closing(opening: Token, stream: Stream) -> tuple[list[Token], Token]:
    """The tokens inside, and the one that closes them."""
    is_bounded, tokens = opening.kind is Kind.START_DISPLAY, list[Token]()
    for token in stream:
        if _closes(token, opening):
            return tokens, token
        if is_bounded and token.kind is Kind.MATH and token.text in (r"\[", r"\]", "$$"):
            continue
        starts_another = token.kind is Kind.START_DISPLAY if is_bounded else starts_display(token)
        if starts_another or (token.kind is Kind.PARAGRAPH and opening.text == "$$"):
            stream.push([token])
            break
        tokens.append(token)
    end = next((at for at, t in enumerate(tokens) if t.kind is Kind.PARAGRAPH), len(tokens))
    stream.push(tokens[end:])
    last = tokens[end - 1] if end else opening
    return [*tokens[:end], last.turned(Kind.PROBLEM, "it is never closed")], last


def _closes(token: Token, opening: Token) -> bool:
    if opening.kind is Kind.START_DISPLAY:
        return token.kind is Kind.END_DISPLAY
    if opening.kind is Kind.BEGIN:
        return token.kind is Kind.END and bare_name(token) == bare_name(opening)
    return token.kind is Kind.MATH and token.text == {r"\[": r"\]", "$$": "$$"}[opening.text]
