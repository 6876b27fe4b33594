"""A display as rows: cut at each \\\\, then joined again where a formula runs over lines."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symclear.manuscript.displays import Display
from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, spelled
from symclear.notation.alphabet import RELATIONS
from symclear.notation.groups import MAX_FORMULA_CHARACTERS

_WRAPPERS = ("split", "aligned", "alignedat", "gathered", "multlined")
_NO_ARGUMENT = (r"\nonumber", r"\notag", r"\displaybreak", r"\allowdisplaybreaks")
_ONE_ARGUMENT = (r"\tag", r"\intertext", r"\shortintertext", r"\noalign", r"\vspace", r"\color")
_DIMENSION = re.compile(r"\s*-?[\d.,]*\s*(pt|em|ex|mm|cm|in|bp|\\[a-z]+)\s*")
_SUBSCRIPT = re.compile(r"_\s*\{(?:[^{}]|\{[^{}]*\})*\}")
_INDENT = re.compile(r"^(\s|&|\\q?quad\b|\\[ ;,]|\{\})+")
_ALIGNED = re.compile(r"[^&\s]\s*&\s*(=|[<>]|\\[lg]eq?\b|\\equiv)")
_SIDE_CONDITION = re.compile(r",\s*(\\q?quad|\\[ ;]|&).*")
_OPENS_CONDITION = re.compile(r"\s*(\\right\s*\.)?\s*(,|\\q?quad|\\text|\\mbox)")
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
    lines, shared = _lines(display)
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
    if len(row.text) > MAX_FORMULA_CHARACTERS:
        row.text, row.problem = "", f"it is longer than {MAX_FORMULA_CHARACTERS:,} characters"
    row.last_line, row.label = line.last_line, row.label or line.label
    row.problem, row.directives = row.problem or line.problem, row.directives + line.directives


def _lines(display: Display) -> tuple[list[SourceRow], str]:
    """The lines, and any condition after an aligned block, which is meant for all of them."""
    tokens, shared = _without_what_surrounds_a_block(display.tokens)
    stream, depth, comments = Stream(tokens), 0, list[Token]()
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
            argument = stream.argument() or []
            if "intertext" in token.text:
                parts.append([])
            elif token.text == r"\tag" and _has_relation(spelled(argument)):
                parts[-1] += [
                    token._replace(kind="text", text=","),
                    *(t for t in argument if t.kind != "math"),
                ]
        elif token.text in (r"\eqno", r"\leqno"):
            break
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
    return lines, shared


def _without_what_surrounds_a_block(tokens: list[Token]) -> tuple[list[Token], str]:
    edges = [
        at for at, t in enumerate(tokens) if t.kind in ("begin", "end") and t.text in _WRAPPERS
    ]
    if len(edges) != 2:
        return tokens, ""
    before, after = tokens[: edges[0]], tokens[edges[1] + 1 :]
    if spelled(before).replace(" ", "").endswith(r"\left\{") and r"\right." in spelled(
        after
    ).replace(" ", ""):
        before = [token for token in before if token.text not in (r"\left", r"\{")]
    text = spelled(after)
    if (
        _has_relation(text)
        and _OPENS_CONDITION.match(text)
        and r"\label" not in text
        and r"\\" not in text
    ):
        return [*before, *tokens[edges[0] : edges[1] + 1]], f", {text}"
    return [*before, *tokens[edges[0] :]], ""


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


def _has_relation(text: str) -> bool:
    """Outside the limits of sums."""
    return any(piece in _RELATIONS for piece in _PIECE.findall(_SUBSCRIPT.sub("", text)))


def _continues(
    row: SourceRow, line: SourceRow, following: SourceRow | None, multline: bool
) -> bool | None:
    """Whether `line` is more of `row`; None if it could as well be either."""
    before, pieces = row.visible, line.visible
    if multline or _is_unfinished(before):
        return True
    if row.problem or line.problem:
        return bool(row.problem) and bool(pieces) and not _has_relation(line.text)
    if pieces[0] in _RELATIONS:
        return not _has_relation(row.text)
    if _is_range(line):
        return before[-1] != "." and not _is_range(row)
    if before[-1] in ",.;":
        return False
    has_relation = _has_relation(_SIDE_CONDITION.sub("", line.text))
    is_indented = line.text.lstrip().startswith("&") and not row.text.lstrip().startswith("&")
    if pieces[0] in _OPERATORS:
        if pieces[0] not in "-−" or not has_relation or is_indented or not _has_relation(row.text):
            return True
        return False if _ALIGNED.search(line.text) else None
    starts_a_formula = following is not None and following.visible[:1] == ["="]
    return not has_relation and (is_indented or not starts_a_formula)


def _is_range(line: SourceRow) -> bool:
    text = "".join(line.visible)
    return len(text) < 80 and bool(_RANGE.fullmatch(text)) and not _ALIGNED.search(line.text)
