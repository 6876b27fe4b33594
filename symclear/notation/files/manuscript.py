"""The way in: a file, a formula or bare rows, as the events that are found in them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import MappingProxyType

from symclear.errors import InputError, LimitError
from symclear.notation.files.document import Document
from symclear.notation.files.environments import starts_display
from symclear.notation.files.events import Event, Place
from symclear.notation.files.marks import LINE_BREAK
from symclear.notation.files.rows import Joining
from symclear.notation.files.sources import (
    MAX_FILE_BYTES,
    cells_of,
    is_notebook,
    read_source,
    with_plain_line_ends,
)
from symclear.notation.files.tokens import DEEPER, Kind, Token
from symclear.notation.files.walk import events_of

FORMULA = "<formula>"


def read_manuscript(
    file: Path | None, formula: str | None = None, macros: Mapping[str, str] = MappingProxyType({})
) -> list[Event]:
    """A file, a formula, or a formula after a file and with its macros.

    The formula may be bare, between $ signs, or in its own environments. `macros` gives the LaTeX
    of further macros by name.
    """
    if formula is not None:
        if not isinstance(formula, str) or not formula.strip():
            raise InputError("must be LaTeX, and not empty", "formula")
        if len(formula) > MAX_FILE_BYTES:
            raise LimitError(f"is longer than {MAX_FILE_BYTES:,} characters", "formula")
    document = Document(Path() if file is None else file.parent, macros)
    events = []
    if file is not None:
        events += events_of(document.take_macros_of_book(file), document.budget)
        events += events_of(document.of_file(file), document.budget)
    if formula is not None:
        tokens = list(document.of_text(with_plain_line_ends(formula), FORMULA))
        if not _has_display(tokens):
            tokens = _as_display(_without_outer_dollars(tokens), FORMULA)
        events += events_of(tokens, document.budget)
    return events


def read_bare(text: str, name: str) -> list[Event]:
    """Rows of formulas, with or without an environment. With no \\\\, each line is a row."""
    if len(text) > MAX_FILE_BYTES:
        raise LimitError(f"{name} is longer than {MAX_FILE_BYTES:,} characters")
    document = Document(Path(name).parent, {})
    tokens = list(document.of_text(with_plain_line_ends(text), name))
    if _has_display(tokens):
        return events_of(tokens, document.budget)
    outer, depth = list[tuple[Token, int]](), 0  # each with the braces and environments around it
    for token in tokens:
        if depth or token.kind is not Kind.MATH:
            outer.append((token, depth))
        depth = max(0, depth + DEEPER.get(token.kind, 0))
    if any(token.text == LINE_BREAK and not depth for token, depth in outer):
        return events_of(_as_display([token for token, _ in outer], name), document.budget)
    is_one_block = [t.kind for t, depth in outer if not depth and t.latex.strip()] == [Kind.BEGIN]
    has_lines = is_one_block and any(token.text == LINE_BREAK for token in tokens)
    joining = Joining.BY_SENSE if has_lines else Joining.NONE
    return events_of(_as_display(list(_broken_at_lines(outer)), name), document.budget, joining)


def source_line(place: Place) -> str | None:
    """The author's own text of that line; None if it cannot be had."""
    if not os.path.isfile(place.file):
        return None
    try:
        status = os.stat(place.file)
        lines = _lines_by_cell(place.file, status.st_mtime_ns, status.st_size).get(place.cell, [])
    except (OSError, InputError):
        return None
    return lines[place.line - 1] if 1 <= place.line <= len(lines) else None


@lru_cache(maxsize=4)
def _lines_by_cell(file: str, *_version: int) -> dict[int | None, list[str]]:
    text = read_source(Path(file))
    if not is_notebook(Path(file)):
        return {None: text.split("\n")}
    return {at: cell.text.split("\n") for at, cell in enumerate(cells_of(text, file), 1)}


def _has_display(tokens: list[Token]) -> bool:
    return any(starts_display(t) or (t.kind is Kind.MATH and t.text == "$$") for t in tokens)


def _as_display(tokens: list[Token], name: str) -> list[Token]:
    place = Place(name, 1)
    return [Token(Kind.START_DISPLAY, "", place), *tokens, Token(Kind.END_DISPLAY, "", place)]


def _without_outer_dollars(tokens: list[Token]) -> list[Token]:
    shown = [at for at, token in enumerate(tokens) if token.latex.strip()]
    ends = (shown[0], shown[-1]) if shown else ()
    return [t for at, t in enumerate(tokens) if not (at in ends and t.kind is Kind.MATH)]


def _broken_at_lines(tokens: list[tuple[Token, int]]) -> Iterator[Token]:
    above = None
    for token, depth in tokens:
        if above and token.place != above and not depth and token.kind is not Kind.BEGIN:
            yield token.turned(Kind.INTERTEXT, "")  # Unlike \\, this takes no [ or * after it.
        above = token.place
        yield token
