"""A display's lines, joined again where a formula runs over several."""

from __future__ import annotations

import re

from symclear.manuscript.displays import Display
from symclear.manuscript.lines import ANY_RELATION, SourceRow, has_relation, lines_of
from symclear.notation.groups import MAX_FORMULA_CHARACTERS

MAX_LINES_IN_A_ROW = 500

_INDENT = re.compile(r"^(\s|&|\\q?quad\b|\\[ ;,]|\{\})+")
_ALIGNED = re.compile(r"[^&\s]\s*&\s*(=|[<>]|\\[lg]eq?\b|\\equiv)")
_SIDE_CONDITION = re.compile(r",\s*(\\q?quad|\\[ ;]|&).*")
_OPERATORS = {*"+-*/−×·±", r"\cdot", r"\times", r"\pm", r"\mp", r"\div"}
_OPENING, _CLOSING = (
    {"(", "[", r"\{", r"\lceil", r"\lfloor"},
    {")", "]", r"\}", r"\rceil", r"\rfloor"},
)
_RANGE = re.compile(
    r"(\\forall|\\text.*|\\mbox.*|\(?(\d+(<|\\leq?))?\|?([neikz]|n_0|\\theta)\|?(=\d|[<>≤≥∈]|\\[lg]eq?|\\in)).*"
)


def rows_of(display: Display) -> list[SourceRow]:
    lines, shared = lines_of(display)
    rows: list[SourceRow] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        multline = display.environment == "multline"
        continues = bool(rows) and _continues(rows[-1], line, following, multline)
        if continues is None:
            line.problem = "a line that starts with − may go on from the one above, or not"
        if continues is False:
            rows.append(line)
        else:
            _extend(rows[-1], line)
    for row in rows:
        row.text += shared
    return rows


def _extend(row: SourceRow, line: SourceRow) -> None:
    rest = _INDENT.sub("", line.text)
    before, first = row.visible, line.visible[:1]
    if before[-1:] == first and first in (["+"], ["="], [r"\times"], [r"\cdot"]):
        rest = rest.replace(first[0], "", 1)  # a sign repeated after the break
    comma = ", " if _is_range(line) and not _is_unfinished(before) else " "
    row.text = re.sub(r"\\q?quad$", "", row.text.rstrip(" &")) + " " + comma + rest
    row.joined += 1
    if row.joined >= MAX_LINES_IN_A_ROW or len(row.text) > MAX_FORMULA_CHARACTERS:
        limits = f"{MAX_LINES_IN_A_ROW} lines or {MAX_FORMULA_CHARACTERS:,} characters"
        row.text, row.problem = "", f"it is longer than {limits}"
    row.last_line, row.label = line.last_line, row.label or line.label
    row.problem, row.directives = row.problem or line.problem, row.directives + line.directives


def _is_unfinished(pieces: list[str]) -> bool:
    opened = sum((piece in _OPENING) - (piece in _CLOSING) for piece in pieces)
    is_label = pieces[-2:-1] == ["^"]  # n_U^-
    return opened > 0 or (bool(pieces) and not is_label and pieces[-1] in _OPERATORS | ANY_RELATION)


def _continues(
    row: SourceRow, line: SourceRow, following: SourceRow | None, multline: bool
) -> bool | None:
    """Whether `line` is more of `row`; None if it could as well be either."""
    before, pieces = row.visible, line.visible
    if multline:
        return True
    if _is_unfinished(before):  # A bracket left open by mistake must not swallow a whole new row.
        return not (_ALIGNED.search(line.text) and has_relation(row.text))
    if row.problem or line.problem:
        return bool(row.problem) and bool(pieces) and not has_relation(line.text)
    if pieces[0] in ANY_RELATION:
        return not has_relation(row.text)
    if _is_range(line):
        return before[-1] != "." and not _is_range(row)
    if before[-1] in ",.;":
        return False
    is_formula = has_relation(_SIDE_CONDITION.sub("", line.text))
    is_indented = line.text.lstrip().startswith("&") and not row.text.lstrip().startswith("&")
    if pieces[0] in _OPERATORS:
        if pieces[0] not in "-−" or not is_formula or is_indented or not has_relation(row.text):
            return True
        return False if _ALIGNED.search(line.text) else None
    starts_a_formula = following is not None and following.visible[:1] == ["="]
    return not is_formula and (is_indented or not starts_a_formula)


def _is_range(line: SourceRow) -> bool:
    text = "".join(line.visible)
    return len(text) < 80 and bool(_RANGE.fullmatch(text)) and not _ALIGNED.search(line.text)
