"""A display as rows: cut at each \\\\, then joined again where a formula runs over lines."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symclear.manuscript.displays import Display
from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, spelled
from symclear.notation.alphabet import RELATIONS

_WRAPPERS = ("split", "aligned", "alignedat", "gathered", "multlined")
_NO_ARGUMENT = (r"\nonumber", r"\notag", r"\displaybreak", r"\allowdisplaybreaks")
_ONE_ARGUMENT = (r"\tag", r"\intertext", r"\shortintertext", r"\noalign", r"\vspace", r"\color")
_DIMENSION = re.compile(r"\s*-?[\d.,]*\s*(pt|em|ex|mm|cm|in|bp|\\[a-z]+)\s*")
_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_INVISIBLE = re.compile(r"[&~{}]|\\(q?quad|[ ,;:!]|left|right|[bB]igg?[lrm]?|displaystyle|lefteqn)")
_OPERATORS = {*"+-*/−×·±", r"\cdot", r"\times", r"\pm", r"\mp", r"\div"}
_RELATIONS = {*RELATIONS, *"≤≥≠≡∈", r"\in", r"\approx", r"\sim", r"\Leftrightarrow", r"\Rightarrow"}
_OPENING, _CLOSING = (
    {"(", "[", r"\{", r"\lceil", r"\lfloor"},
    {")", "]", r"\}", r"\rceil", r"\rfloor"},
)
_RANGE = re.compile(
    r"(\\forall|\\text.*|\\mbox.*|\(?(\d+(<|\\leq?))?\|?([neikz]|n_0|\\theta)\|?(=\d|[<>≤≥∈]|\\[lg]eq?|\\in)).*"
)


@dataclass
class SourceRow:
    file: str
    line: int
    last_line: int
    text: str = ""
    label: str | None = None
    problem: str | None = None
    directives: list[Token] = field(default_factory=list)

    @property
    def visible(self) -> list[str]:
        return [piece for piece in _PIECE.findall(self.text) if not _INVISIBLE.fullmatch(piece)]


def rows_of(display: Display) -> list[SourceRow]:
    lines = _lines(display)
    rows: list[SourceRow] = []
    for at, line in enumerate(lines):
        following = lines[at + 1] if at + 1 < len(lines) else None
        if rows and _continues(rows[-1], line, following, display.environment == "multline"):
            row = rows[-1]
            is_range = _RANGE.fullmatch("".join(line.visible)) and not _is_unfinished(row.visible)
            # The indent of a continued line separates nothing.
            rest = re.sub(r"^(\s|&|\\q?quad\b|\\[ ;,]|\{\})+", "", line.text)
            row.text = re.sub(r"(\s|&|\\q?quad\b)+$", " ", row.text)
            if row.visible[-1:] == line.visible[:1] and line.visible[0] in (
                "+",
                "=",
                r"\times",
                r"\cdot",
            ):
                rest = rest.replace(line.visible[0], "", 1)  # a sign repeated after the break
            row.text += (", " if is_range else " ") + rest
            row.last_line, row.label = line.last_line, row.label or line.label
            row.problem, row.directives = (
                row.problem or line.problem,
                row.directives + line.directives,
            )
        else:
            rows.append(line)
    return rows


def _lines(display: Display) -> list[SourceRow]:
    stream, depth, comments = Stream(display.tokens), 0, list[Token]()
    parts: list[list[Token]] = [[]]
    labels: dict[int, str] = {}
    for token in stream:
        if token.text in (r"\\", r"\cr") and not depth:
            _skip_spacing_argument(stream)
            parts.append([])
        elif token.text == r"\label":
            labels.setdefault(len(parts) - 1, stream.name())
        elif token.text in _ONE_ARGUMENT:
            stream.take("*")
            stream.argument()
        elif token.kind in ("begin", "end") and token.text in _WRAPPERS:
            if token.kind == "begin":
                _skip_placement(token, stream)
        elif token.kind in ("begin", "end"):
            depth = max(0, depth + (1 if token.kind == "begin" else -1))
            parts[-1].append(token._replace(kind="problem", text=f"{token.text} is not read"))
        elif token.kind == "directive":
            comments.append(token)
        elif token.text not in _NO_ARGUMENT:
            parts[-1].append(token)

    lines: list[SourceRow] = []
    for at, tokens in enumerate(parts):
        shown = [token for token in tokens if token.text.strip()] or [display.opening]
        line = SourceRow(shown[0].file, shown[0].line, shown[-1].line, label=labels.get(at))
        line.problem = next((token.text for token in tokens if token.kind == "problem"), None)
        line.text = "" if line.problem else spelled(tokens)
        if line.problem or set(line.visible) - {".", ","}:
            lines.append(line)
        elif lines:
            lines[-1].label = lines[-1].label or line.label
    for comment in comments if lines else ():
        next((x for x in lines if comment.line <= x.last_line), lines[-1]).directives.append(
            comment
        )
    return lines


def _skip_spacing_argument(stream: Stream) -> None:
    """The * and [2pt] of \\\\*[2pt]; but a [ may also start the next row."""
    stream.take("*")
    _skip_if(stream, _DIMENSION)


def _skip_placement(token: Token, stream: Stream) -> None:
    _skip_if(stream, re.compile("[tbc]"))
    if token.text == "alignedat":
        stream.argument()


def _skip_if(stream: Stream, pattern: re.Pattern[str]) -> None:
    inside = stream.optional()
    if inside and not pattern.fullmatch(spelled(inside)):
        opening, closing = (inside[0]._replace(kind="text", text=bracket) for bracket in "[]")
        stream.push([opening, *inside, closing])


def _is_unfinished(pieces: list[str]) -> bool:
    opened = sum((piece in _OPENING) - (piece in _CLOSING) for piece in pieces)
    is_label = pieces[-2:-1] == ["^"]  # n_U^-
    return opened > 0 or (bool(pieces) and not is_label and pieces[-1] in _OPERATORS | _RELATIONS)


def _has_relation(pieces: list[str], text: str) -> bool:
    """Outside the limits of sums."""
    outside = _PIECE.findall(re.sub(r"_\s*\{(?:[^{}]|\{[^{}]*\})*\}", "", text))
    return bool(pieces) and any(piece in _RELATIONS for piece in outside)


def _continues(
    row: SourceRow, line: SourceRow, following: SourceRow | None, multline: bool
) -> bool:
    """Whether `line` is more of `row`. In doubt it is, since half a row proves nothing."""
    before, pieces = row.visible[-2000:] if len(row.text) > 10**5 else row.visible, line.visible
    if row.problem or line.problem:
        other = line if row.problem else row
        return multline or (
            _is_unfinished(before) if line.problem else not _has_relation(other.visible, other.text)
        )
    if multline or _is_unfinished(before):
        return True
    has_relation, is_closed = _has_relation(pieces, line.text), before[-1] in ",.;"
    if pieces[0] in _RELATIONS:
        return not _has_relation(before, row.text)
    if _RANGE.fullmatch("".join(pieces)):
        return before[-1] != "." and len(pieces) < 40 and not _RANGE.fullmatch("".join(before))
    if is_closed:
        return False
    if pieces[0] in _OPERATORS:
        return not has_relation or (
            line.text.lstrip().startswith("&") and not row.text.lstrip().startswith("&")
        )
    starts_a_formula = following is not None and following.visible[:1] == ["="]
    is_indented = line.text.lstrip().startswith("&") and not row.text.lstrip().startswith("&")
    return not has_relation and (is_indented or not starts_a_formula)
