"""A display's lines, joined again where a formula runs over several."""

from __future__ import annotations

import re
from enum import Enum, auto

from symclear.notation.files.events import SourceRow
from symclear.notation.files.lines import Line
from symclear.notation.files.relations import (
    ANY_RELATION,
    CLOSING_BRACKETS,
    IMPLICATIONS,
    OPENING_BRACKETS,
    is_formula,
    visible,
)
from symclear.notation.files.tokens import UNREAD
from symclear.notation.reading.groups import MAX_FORMULA_CHARACTERS
from symclear.notation.reading.vocabulary import STACKED

MAX_LINES_IN_A_ROW = 500

_INDENT = re.compile(r"(\s|&|\\q?quad\b|\\[ ;,]|\{\})*")
_ALIGNED = re.compile(
    r"[^&\s]\s*&\s*(=|[<>]|\\[lg]eq?\b|\\(equiv|approx|overset|underset|stackrel))"
)
_SIDE_CONDITION = re.compile(r",\s*(\\q?quad|\\[ ;]|&).*")
_OPERATORS = {*"+-*/−×·±", r"\cdot", r"\times", r"\pm", r"\mp", r"\div"}
_REPEATED_AFTER_A_BREAK = ("+", "=", r"\times", r"\cdot")
_RANGE = re.compile(
    r"(\\forall|\\text|\\mbox"
    r"|\(?(\d+(<|\\leq?))?\|?([neijkz]|n_0|\\theta)\|?(=\d|[<>≤≥∈]|\\[lg]eq?|\\in)).*"
)
_INEQUALITY = r"([<>≤≥∈≠]|\\([lgn]eq?|in\b|in\\|in[\[(]))"
_IN_BRACKETS = re.compile(rf"\([^()]*({_INEQUALITY}|=).*\)[.,]?")
_SET_IN = re.compile(r"(\s*&)*\s*\\q?quad|\s*&\s*&")
_BOUND = re.compile(
    rf"(-?[\d.]+|\|?(\\[a-z]+?|[A-Za-z])(_\w+)?(,\\?[A-Za-z_\d]+)*\|?){_INEQUALITY}"
)
_LONGEST_RANGE = 80


class Joining(Enum):
    """Which lines make one row."""

    BY_SENSE = auto()
    ALL = auto()
    NONE = auto()


class _Row:
    """A row that may still grow."""

    def __init__(self, line: Line) -> None:
        self.lines = [line]
        self.source = SourceRow(
            place=line.origins[0][1],
            text=line.text,
            label=line.label,
            problem=line.problem,
            directives=line.directives,
            continues=line.visible[0] in ANY_RELATION - IMPLICATIONS,
            origins=list(line.origins),
        )
        self.ending, self.is_formula = line.visible[-2:], line.is_formula
        self.open_brackets, self.is_range = _opened(line), _is_range(line)

    @property
    def is_unfinished(self) -> bool:
        is_label = self.ending[:-1] == ["^"]  # n_U^-
        wants_more = self.ending[-1] in _OPERATORS or self.ending[-1] in ANY_RELATION
        return self.open_brackets > 0 or (wants_more and not is_label)

    def extend(self, line: Line) -> None:
        source = self.source
        if len(self.lines) <= MAX_LINES_IN_A_ROW and len(source.text) <= MAX_FORMULA_CHARACTERS:
            self._append(line)
        self.lines.append(line)
        self.ending = (self.ending + line.visible)[-2:]
        self.is_formula |= line.is_formula
        self.open_brackets += _opened(line)
        source.label, source.problem = source.label or line.label, source.problem or line.problem
        source.directives += line.directives

    def _append(self, line: Line) -> None:
        indent = _INDENT.match(line.text)
        start = indent.end() if indent else 0
        sign = line.visible[0]
        if sign == self.ending[-1] and sign in _REPEATED_AFTER_A_BREAK:
            rest = line.text[start:].replace(sign, " " * len(sign), 1)
        else:
            rest = line.text[start:]
        text = self.source.text.rstrip(" &").removesuffix(r"\qquad").removesuffix(r"\quad")
        text += " , " if _is_range(line) and not self.is_unfinished else "  "
        self.source.origins += [(len(text) + max(0, at - start), p) for at, p in line.origins]
        self.source.text = text + rest

    def mark(self, problem: str, *, separator: str = ", ") -> None:
        _mark(self.source, problem, separator)

    def finished(self, shared: str) -> SourceRow:
        source = self.source
        if len(self.lines) > MAX_LINES_IN_A_ROW or len(source.text) > MAX_FORMULA_CHARACTERS:
            limits = f"{MAX_LINES_IN_A_ROW} lines or {MAX_FORMULA_CHARACTERS:,} characters"
            source.text, source.origins = UNREAD, []
            source.problem = f"it is longer than {limits}"
        source.text += shared
        return source


def rows_of(lines: list[Line], shared: str, joining: Joining) -> list[SourceRow]:
    """`shared` is a condition that is meant for all the rows."""
    rows: list[_Row] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if _stands_for_more_rows(line, following):
            continue
        if not rows or joining is Joining.NONE:
            rows.append(_Row(line))
        elif joining is Joining.ALL or (continues := _continues(rows[-1], line, following)):
            rows[-1].extend(line)
        elif continues is None:
            if len(rows[-1].lines) <= MAX_LINES_IN_A_ROW:
                doubt = "a line that starts with − may go on from the one above, or not"
                rows[-1].mark(doubt, separator="")
            rows[-1].extend(line)
        else:
            rows.append(_Row(line))
    _mark_conditions_between(rows)
    return [row.finished(shared) for row in rows]


def join_chain(above: SourceRow, below: SourceRow) -> bool:
    """Whether the next display goes on with a chain. An = at the break then starts its row."""
    ending = above.text.rstrip(" &")
    if ending.endswith("=") and visible(ending)[-1] == "=":
        above.text = ending[:-1]
        if not below.continues:
            below.text, below.continues = f"= {below.text}", True
    return below.continues


def mark_if_one_formula(above: SourceRow, below: SourceRow) -> None:
    """For the last row of a display and the first of the next, with no word between them."""
    ending, opening = visible(above.text)[-2:], visible(below.text)[:1]
    if not (ending and opening) or ending[-1] in (",", ";"):
        return
    are_whole = is_formula(above.text) and is_formula(below.text)
    goes_on = opening[0] in _OPERATORS and not (opening[0] in ("-", "−") and are_whole)
    if goes_on or (ending[-1] in _OPERATORS and ending[0] != "^"):
        problem = "one formula may run over two displays"
        _mark(above, problem, "")
        _mark(below, problem, ", ")


def _mark(row: SourceRow, problem: str, separator: str) -> None:
    """End the row with an unread part, so that nothing in it is refuted."""
    row.text = row.text.rstrip(" ,.&") + f" {separator}{UNREAD}"
    row.problem = row.problem or problem


def _mark_conditions_between(rows: list[_Row]) -> None:
    """An \\intertext may restrict the rows below it, and the one whose sentence it goes on."""
    condition = ""
    for row in rows:
        for line in row.lines:
            if line.above and line.above.text:
                condition = line.above.text
        below = row.lines[-1].below
        goes_on = below.text if below and below.text.lstrip("'")[:1].islower() else ""
        if text := goes_on or condition:
            row.mark(f"the text between the rows may set a condition: {text}")


def _stands_for_more_rows(line: Line, following: Line | None) -> bool:
    """A line of \\vdots, unless it is a gap in a chain."""
    in_chain = following is not None and following.visible[0] in ANY_RELATION
    return set(line.visible) == {r"\vdots"} and not in_chain and not line.directives


def _opened(line: Line) -> int:
    return sum((piece in OPENING_BRACKETS) - (piece in CLOSING_BRACKETS) for piece in line.visible)


def _continues(row: _Row, line: Line, following: Line | None) -> bool | None:
    """Whether `line` is more of `row`; None if it could as well be either."""
    first, last = line.visible[0], row.ending[-1]
    if row.is_unfinished:  # A bracket left open by mistake must not swallow a whole new row.
        return not (row.is_formula and _ALIGNED.search(line.text))
    if line.above and first not in _OPERATORS and first not in ANY_RELATION:
        return False
    if first in ANY_RELATION:
        return not row.is_formula
    if _is_range(line):
        return last != "." and not row.is_range
    if last in (",", ".", ";"):
        return False
    is_whole = is_formula(_SIDE_CONDITION.sub("", line.text))
    is_indented = line.text.startswith("&") and not row.lines[0].text.startswith("&")
    if first in _OPERATORS:
        if first not in ("-", "−") or not is_whole or is_indented or not row.is_formula:
            return True
        return False if _ALIGNED.search(line.text) else None
    starts_a_formula = following is not None and following.visible[0] == "="
    return not is_whole and (is_indented or not starts_a_formula)


def _is_range(line: Line) -> bool:
    text = "".join(line.visible[:_LONGEST_RANGE])
    if len(text) >= _LONGEST_RANGE or _ALIGNED.search(line.text[:1_000]):
        return False
    if any(command in line.text for command in STACKED):
        return False
    is_set_in = bool(_SET_IN.match(line.text))
    return bool(_RANGE.fullmatch(text) or _IN_BRACKETS.fullmatch(text)) or (
        is_set_in and bool(_BOUND.match(text))
    )
