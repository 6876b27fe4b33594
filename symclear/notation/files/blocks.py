"""The environments inside a display: blocks of rows, cases, and those that are not read."""

from __future__ import annotations

import re
from typing import NamedTuple

from symclear.notation.files.environments import (
    ALIGNED,
    ARRAYS,
    CASES,
    DISPLAYS,
    bare_name,
    read_arguments,
)
from symclear.notation.files.marks import LINE_BREAK, as_mathematics
from symclear.notation.files.relations import has_relation, visible
from symclear.notation.files.stream import Budget, Stream
from symclear.notation.files.tokens import Kind, Token, snippet, spelled

MAX_NESTED_ENVIRONMENTS = 20
MAX_SHARED_CONDITION = 1_000  # characters; it is repeated on every row

_SIZE = r"\\(?:left|right|[bB]igg?[lr]?)"
_LEFT_BRACE = re.compile(rf"{_SIZE}(\\\{{|\\lbrace)")
_ONLY_A_FRAME = re.compile(
    rf"(\\boxed|\\displaystyle|\{{)*({_SIZE}(\\\{{|\\lbrace|\.))?(\\[,;:!])*"
)
_END_OF_FRAME = re.compile(rf"\s*({_SIZE}\s*(\.|\\\}}|\\rbrace))?[\s}}]*")
_OPENS_CONDITION = re.compile(r",|\\q?quad|\\text|\\mbox|\\forall|\\[ ;]")
_EMPHEQ_LEFT = re.compile(r"left ?= ?(.{0,1000}?)\\empheq(?:big)?lbrace")
_EMPHEQ_KEY = re.compile(r"\b[a-z]{1,20} ?=")
_NEARBY = 12  # tokens
_SPACING = ("\\ ", r"\,", r"\;", r"\:", r"\!", r"\quad", r"\displaystyle")
_KEPT = (Kind.LABEL, Kind.DIRECTIVE)


class _Block(NamedTuple):
    begin: Token
    body: list[Token]


def flattened(tokens: list[Token], budget: Budget, depth: int = 0) -> tuple[list[Token], str]:
    """A display with no environment left, and a condition that is meant for all of its rows."""
    parts = _parts(tokens, budget)
    blocks = [(at, part) for at, part in enumerate(parts) if isinstance(part, _Block)]
    if len(blocks) == 1 and depth < MAX_NESTED_ENVIRONMENTS:
        [(at, block)], rest = blocks, [part for part in parts if isinstance(part, Token)]
        if rows := _as_rows(rest[:at], block, rest[at:], budget, depth):
            return rows
    return _inlined(parts, budget, depth), ""


def _parts(tokens: list[Token], budget: Budget) -> list[Token | _Block]:
    """The tokens, with each outermost environment gathered up."""
    stream, parts = Stream(tokens, budget), list[Token | _Block]()
    for token in stream:
        if token.kind is Kind.END:
            parts.append(token.turned(Kind.PROBLEM, f"{token.latex} ends nothing"))
        elif token.kind is Kind.BEGIN:
            arguments = read_arguments(token, stream)
            parts += _with_left_side(token, arguments, _body(stream))
        else:
            parts.append(token)
    return parts


def _body(stream: Stream) -> list[Token]:
    body, depth = list[Token](), 1
    for token in stream:
        depth += (token.kind is Kind.BEGIN) - (token.kind is Kind.END)
        if not depth:
            break
        body.append(token)
    return body


def _with_left_side(
    begin: Token, arguments: list[list[Token]], body: list[Token]
) -> list[Token | _Block]:
    """numcases and empheq may have the left side of a formula among their arguments."""
    name = bare_name(begin)
    if name in ("numcases", "subnumcases"):
        return [*arguments[0], _Block(begin._replace(text="cases*"), body)]
    if name == "empheq":
        options = " ".join(spelled(arguments[0]).split())
        if (left := _EMPHEQ_LEFT.search(options)) and has_relation(left[1]):
            side = left[1] + "}" * (left[1].count("{") - left[1].count("}"))
            return [*snippet(side, begin.place), _Block(begin._replace(text="cases"), body)]
        if has_relation(_EMPHEQ_KEY.sub("", options)):
            return [_Block(begin._replace(text="empheq with a formula in its options"), body)]
    return [_Block(begin, body)]


def _as_rows(
    before: list[Token], block: _Block, after: list[Token], budget: Budget, depth: int
) -> tuple[list[Token], str] | None:
    """The display, if its one block holds its rows: without a brace or a box around them."""
    name, rest = bare_name(block.begin), spelled(after)
    is_alone = bool(_ONLY_A_FRAME.fullmatch("".join(spelled(before).split())))
    is_aligned = name in ALIGNED or name in DISPLAYS
    is_system = (name in ARRAYS or name in CASES) and has_relation(spelled(block.body))
    if is_alone and (is_aligned or is_system):
        frame = _END_OF_FRAME.match(rest)
        rest = rest[frame.end() if frame else 0 :]
        before = [token for token in before if token.kind in _KEPT]
    elif not is_aligned or _brace_at(before) is not None or LINE_BREAK in spelled(before):
        return None
    is_condition = bool(_OPENS_CONDITION.match(rest.lstrip())) and LINE_BREAK not in rest
    if is_condition and set(visible(rest)) - {",", "."} and len(rest) <= MAX_SHARED_CONDITION:
        shared, ending = f", {rest.strip().removeprefix(',')}", []
    elif is_alone and not set(visible(rest)) - {",", ".", ";"}:
        shared, ending = "", snippet(rest, block.body[-1].place) if block.body else []
    else:
        return None
    inner, inner_shared = flattened(_with_conditions_as_text(block), budget, depth + 1)
    kept = [token for token in after if token.kind in _KEPT or token.is_problem]
    return [*before, *_without_last_break(inner), *ending, *kept], inner_shared + shared


def _inlined(parts: list[Token | _Block], budget: Budget, depth: int) -> list[Token]:
    found, pending = list[Token](), parts[::-1]
    while pending:
        part = pending.pop()
        if isinstance(part, Token):
            found.append(part)
            continue
        name = bare_name(part.begin)
        may_be_cases = name in ARRAYS or name in ALIGNED or name == "matrix"
        brace = _brace_at(found) if may_be_cases else None
        if depth >= MAX_NESTED_ENVIRONMENTS:
            found += _unread(part, "its environments are nested too deeply")
        elif name in CASES:
            found += _cases(part, budget, depth)
        elif brace is not None and _take_invisible_bracket(pending):
            found[brace:] = _cases(part, budget, depth)
        elif name == "subarray":
            found += [part.begin.turned(Kind.COMMAND, r"\substack"), *part.begin.around(part.body)]
        elif name == "math":  # one formula of a dseries
            found += _inlined(_parts(part.body, budget), budget, depth + 1)
            found.append(part.begin.turned(Kind.COMMAND, r"\quad"))
        elif (name in ALIGNED or name in DISPLAYS) and brace is None:
            found += _inlined(_parts(part.body, budget), budget, depth + 1)
        else:
            found += _unread(part, f"{part.begin.text} is not read")
    return found


def _unread(block: _Block, reason: str) -> list[Token]:
    kept = [token for token in block.body if token.kind in _KEPT]
    return [block.begin.turned(Kind.PROBLEM, reason), *kept]


def _cases(block: _Block, budget: Budget, depth: int) -> list[Token]:
    """Its line breaks become text, so that they do not end the row."""
    parts = _parts(_with_conditions_as_text(block), budget)
    for at, part in enumerate(parts):
        # The lines of a block inside one branch would be taken for further branches.
        if isinstance(part, _Block) and bare_name(part.begin) in ALIGNED:
            parts[at] = part._replace(begin=part.begin._replace(text="a block inside cases"))
    inside = _without_last_break(_inlined(parts, budget, depth + 1))
    last = inside[-1] if inside else block.begin
    return [
        block.begin.turned(Kind.TEXT, r"\begin{cases} "),
        *(t.turned(Kind.TEXT, r" \\ ") if t.text == LINE_BREAK else t for t in inside),
        last.turned(Kind.TEXT, r" \end{cases}"),
    ]


def _without_last_break(tokens: list[Token]) -> list[Token]:
    end = len(tokens)
    while end and (tokens[end - 1].is_space or tokens[end - 1].text == LINE_BREAK):
        end -= 1
    return tokens[:end]


def _is_spacing(part: Token | _Block) -> bool:
    return isinstance(part, Token) and (part.is_space or part.text in _SPACING)


def _with_conditions_as_text(block: _Block) -> list[Token]:
    """Its body. In cases* and numcases the second column is text."""
    if not block.begin.text.endswith("cases*"):
        return block.body
    found, condition = list[Token](), None
    for token in [*block.body, block.begin.turned(Kind.COMMAND, LINE_BREAK)]:
        if condition is not None and token.text == LINE_BREAK:
            found += [*as_mathematics(found[-1], condition), token]
            condition = None
        elif condition is not None:
            condition.append(token)
        else:
            found.append(token)
            condition = list[Token]() if token.text == "&" else None
    return found[:-1]


def _brace_at(tokens: list[Token]) -> int | None:
    """Where the \\left\\{ starts, if `tokens` end with one."""
    last = range(len(tokens))[-_NEARBY:]
    shown = [at for at in last if not _is_spacing(tokens[at])][-2:]
    return shown[0] if _LEFT_BRACE.fullmatch("".join(tokens[at].text for at in shown)) else None


def _take_invisible_bracket(pending: list[Token | _Block]) -> bool:
    """Take \\right. off what is still to be read, which is in reverse order."""
    last = range(len(pending))[-_NEARBY:]
    shown = [at for at in last if not _is_spacing(pending[at])]
    match [pending[at] for at in shown[-2:]]:
        case [Token(kind=Kind.TEXT) as dot, Token(text=r"\right")] if dot.text.lstrip()[0] == ".":
            pending[shown[-2] :] = [dot._replace(text=dot.text.lstrip()[1:])]
            return True
    return False
