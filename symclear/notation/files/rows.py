"""A display's rows: its printed lines, joined again where a formula runs over several."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto

from symclear.notation.files.events import Directive, Place, SourceRow
from symclear.notation.files.marks import LINE_BREAK
from symclear.notation.files.relations import (
    ANY_RELATION,
    BRACKETS,
    IMPLICATIONS,
    is_formula,
    visible,
)
from symclear.notation.files.stream import Budget
from symclear.notation.files.tokens import UNREAD, Kind, Token
from symclear.notation.reading.groups import MAX_FORMULA_CHARACTERS
from symclear.notation.reading.vocabulary import STACKED

MAX_LINES_IN_A_ROW = 500

_SPACES = re.compile(r"\s+")
_INDENT = re.compile(r"^(\s|&|\\q?quad\b|\\[ ;,]|\{\})*")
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


class _Line:
    """`origins` is as in a SourceRow. `above` and `below` are any \\intertext next to it."""

    def __init__(self, tokens: list[Token]) -> None:
        pieces, length = list[str](), 0
        self.origins: list[tuple[int, Place]] = []
        for token in tokens:
            piece = _SPACES.sub(" ", token.latex)
            if not pieces or pieces[-1].endswith(" "):
                piece = piece.lstrip()
            if piece.strip() and (not self.origins or self.origins[-1][1] != token.place):
                self.origins.append((length, token.place))
            if piece:
                pieces.append(piece)
                length += len(piece)
        self.text = "".join(pieces)
        self.visible, self.is_formula = visible(self.text), is_formula(self.text)
        self.label = next((token.text for token in tokens if token.kind is Kind.LABEL), None)
        self.problem = next((token.text for token in tokens if token.is_problem), None)
        self.above: Token | None = None
        self.below: Token | None = None
        self.directives: list[Directive] = []


class _Row:
    """A row that may still grow."""

    def __init__(self, line: _Line) -> None:
        continues = line.visible[0] in ANY_RELATION - IMPLICATIONS
        self.source = SourceRow(line.origins[0][1], line.text, continues=continues)
        self.source.origins += line.origins
        self.lines, self.ending = list[_Line](), list[str]()
        self.is_formula, self.is_range, self.open_brackets = False, _is_range(line), 0
        self.extend(line)

    @property
    def is_unfinished(self) -> bool:
        is_label = self.ending[:-1] == ["^"]  # n_U^-
        wants_more = self.ending[-1] in _OPERATORS or self.ending[-1] in ANY_RELATION
        return self.open_brackets > 0 or (wants_more and not is_label)

    @property
    def is_too_long(self) -> bool:
        has_too_many = len(self.lines) > MAX_LINES_IN_A_ROW
        return has_too_many or len(self.source.text) > MAX_FORMULA_CHARACTERS

    def extend(self, line: _Line) -> None:
        source = self.source
        if self.lines and not self.is_too_long:
            self._append(line)
        self.lines.append(line)
        self.ending = (self.ending + line.visible)[-2:]
        self.is_formula |= line.is_formula
        self.open_brackets += sum(BRACKETS.get(piece, 0) for piece in line.visible)
        source.label, source.problem = source.label or line.label, source.problem or line.problem
        source.directives += line.directives

    def _append(self, line: _Line) -> None:
        rest, sign = _INDENT.sub("", line.text), line.visible[0]
        start = len(line.text) - len(rest)
        if sign == self.ending[-1] and sign in _REPEATED_AFTER_A_BREAK:
            rest = rest.replace(sign, " " * len(sign), 1)
        text = self.source.text.rstrip(" &").removesuffix(r"\qquad").removesuffix(r"\quad")
        text += " , " if _is_range(line) and not self.is_unfinished else "  "
        self.source.origins += [(len(text) + max(0, at - start), p) for at, p in line.origins]
        self.source.text = text + rest

    def finished(self, shared: str) -> SourceRow:
        source = self.source
        if self.is_too_long:
            limits = f"{MAX_LINES_IN_A_ROW} lines or {MAX_FORMULA_CHARACTERS:,} characters"
            source.text, source.origins, source.problem = UNREAD, [], f"it is longer than {limits}"
        source.text += shared
        return source


def rows_of(tokens: list[Token], shared: str, joining: Joining, budget: Budget) -> list[SourceRow]:
    """`shared` is a condition that is meant for all the rows."""
    lines, rows = _lines_of(tokens), list[_Row]()
    budget.spend(len(lines) * (1 + len(shared) // 20))
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if _stands_for_more_rows(line, following):
            continue
        continues: bool | None = bool(rows) and joining is not Joining.NONE
        if continues and joining is Joining.BY_SENSE:
            continues = _continues(rows[-1], line, following)
        if continues is None and not rows[-1].is_too_long:
            doubt = "a line that starts with − may go on from the one above, or not"
            _mark(rows[-1].source, doubt, separator="")
        if continues is False:
            rows.append(_Row(line))
        else:
            rows[-1].extend(line)
    _mark_conditions_between(rows)
    return [row.finished(shared) for row in rows]


def _lines_of(tokens: list[Token]) -> list[_Line]:
    """The lines that show something."""
    lines, label, intertext = list[_Line](), None, None
    for part in _parts(tokens):
        if part and part[0].kind is Kind.INTERTEXT and (part[0].text or not intertext):
            intertext = part[0]
            if lines:
                lines[-1].below = intertext
        line = _Line(part)
        if set(line.visible) - {".", ","}:
            line.label, line.above = line.label or label, intertext
            lines.append(line)
            label = intertext = None
        elif lines:
            lines[-1].label = lines[-1].label or line.label
        else:
            label = label or line.label
    at = 0
    for token in tokens:
        if lines and token.kind is Kind.DIRECTIVE:  # It goes with the first line not above it.
            while at + 1 < len(lines) and lines[at].origins[-1][1].line < token.place.line:
                at += 1
            lines[at].directives.append(Directive(token.place, token.text))
    return lines


def _parts(tokens: list[Token]) -> Iterator[list[Token]]:
    """A line break inside braces, as in \\substack, ends nothing, if they ever close."""
    unclosed: list[int] = []
    for at, token in enumerate(tokens):
        if token.kind is Kind.OPEN:
            unclosed.append(at)
        elif token.kind is Kind.CLOSE and unclosed:
            unclosed.pop()
    part, depth, ignored = list[Token](), 0, set(unclosed)
    for at, token in enumerate(tokens):
        opens = token.kind is Kind.OPEN and at not in ignored
        depth = max(0, depth + opens - (token.kind is Kind.CLOSE))
        if token.kind is Kind.INTERTEXT:
            yield part
            part = [token]
        elif token.kind is Kind.COMMAND and token.text == LINE_BREAK and not depth:
            yield part
            part = []
        else:
            part.append(token)
    yield part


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
        _mark(above, problem, separator="")
        _mark(below, problem)


def _mark(row: SourceRow, problem: str, *, separator: str = ", ") -> None:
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
            _mark(row.source, f"the text between the rows may set a condition: {text}")


def _stands_for_more_rows(line: _Line, following: _Line | None) -> bool:
    """A line of \\vdots, unless it is a gap in a chain."""
    in_chain = following is not None and following.visible[0] in ANY_RELATION
    return set(line.visible) == {r"\vdots"} and not in_chain and not line.directives


def _continues(row: _Row, line: _Line, following: _Line | None) -> bool | None:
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


def _is_range(line: _Line) -> bool:
    text = "".join(line.visible[:_LONGEST_RANGE])
    if len(text) >= _LONGEST_RANGE or _ALIGNED.search(line.text[:1_000]):
        return False
    if any(command in line.text for command in STACKED):
        return False
    is_a_bound = _SET_IN.match(line.text) and _BOUND.match(text)
    return bool(is_a_bound or _RANGE.fullmatch(text) or _IN_BRACKETS.fullmatch(text))
