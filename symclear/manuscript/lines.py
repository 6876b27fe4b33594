"""A display cut into its printed lines, without labels, tags and spacing."""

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
_SUBSCRIPT = re.compile(r"_\s*\{(?:[^{}]|\{[^{}]*\})*\}")
_OPENS_CONDITION = re.compile(r"\s*(\\right\s*\.)?\s*(,|\\q?quad|\\text|\\mbox)")
_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_INVISIBLE = re.compile(r"[&~{}]|\\(q?quad|[ ,;:!]|left|right|[bB]igg?[lrm]?|displaystyle|lefteqn)")
ANY_RELATION = {
    *RELATIONS,
    *"≤≥≠≡∈",
    r"\in",
    r"\approx",
    r"\sim",
    r"\Leftrightarrow",
    r"\Rightarrow",
}


@dataclass
class SourceRow:
    file: str
    line: int
    last_line: int
    text: str = ""
    label: str | None = None
    problem: str | None = None
    joined: int = 0
    directives: list[Token] = field(default_factory=list)

    @property
    def visible(self) -> list[str]:
        return [piece for piece in _PIECE.findall(self.text) if not _INVISIBLE.fullmatch(piece)]


def has_relation(text: str) -> bool:
    """Outside the limits of sums."""
    return any(piece in ANY_RELATION for piece in _PIECE.findall(_SUBSCRIPT.sub("", text)))


def lines_of(display: Display) -> tuple[list[SourceRow], str]:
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
            elif token.text == r"\tag" and has_relation(spelled(argument)):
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
    for at, part in enumerate(parts):
        line = _line(part, labels.get(at), display.opening)
        if line.problem or set(line.visible) - {".", ","}:
            lines.append(line)
        elif lines:
            lines[-1].label = lines[-1].label or line.label
    for comment in comments if lines else ():
        owner = next((line for line in lines if comment.line <= line.last_line), lines[-1])
        owner.directives.append(comment)
    return lines, shared


def _line(tokens: list[Token], label: str | None, opening: Token) -> SourceRow:
    shown = [token for token in tokens if token.text.strip()] or [opening]
    problem = next((token.text for token in tokens if token.kind == "problem"), None)
    text = "" if problem else spelled(tokens)
    return SourceRow(shown[0].file, shown[0].line, shown[-1].line, text, label, problem)


def _without_what_surrounds_a_block(tokens: list[Token]) -> tuple[list[Token], str]:
    """Take off a brace to the left of an aligned block, and a condition to its right."""
    edges = [at for at, t in enumerate(tokens) if t.kind != "text" and t.text in _WRAPPERS]
    if len(edges) != 2:
        return tokens, ""
    before, block, after = (
        tokens[: edges[0]],
        tokens[edges[0] : edges[1] + 1],
        tokens[edges[1] + 1 :],
    )
    text = spelled(after)
    if re.search(r"\\left\s*\\\{\s*$", spelled(before)) and re.match(r"\s*\\right\s*\.", text):
        before = [token for token in before if token.text not in (r"\left", r"\{")]
    is_plain = not any(token.text in (r"\label", r"\\") for token in after)
    if is_plain and has_relation(text) and _OPENS_CONDITION.match(text):
        return before + block, f", {text}"
    return before + block + after, ""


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
