"""Equations as an align* environment, with long lines broken."""

from __future__ import annotations

from collections.abc import Sequence

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, joined
from symclear.notation.typeset import Piece, pieces, whole

LINE_WIDTH = 32.0  # ems: the text width of the standard classes, at 10 or 11 points
_WIDEST_ALIGNED_LEFT_SIDE = 11.0
_INDENT, _TIMES = 2.4, 1.3
_LINES_ON_A_PAGE = 8


def align(statements: Sequence[Statement], ending: str = ".") -> str:
    """One row for each statement: a comma after each, and `ending` after the last."""
    lefts = [whole(pieces(s.relation.args[0], LINE_WIDTH)) for s in statements]
    margin = max(left.width for left in lefts)
    aligned = margin <= _WIDEST_ALIGNED_LEFT_SIDE
    room = LINE_WIDTH - (margin if aligned else 0)
    lines = []
    for at, (statement, left) in enumerate(zip(statements, lefts, strict=True)):
        parts = pieces(statement.relation, room - _INDENT)
        if aligned:
            parts = parts[len(pieces(statement.relation.args[0], room - _INDENT)) :]
        broken = _broken(parts + _conditions(statement.hypotheses), room)
        row = [f"{left.tex} &{broken[0]}" if aligned else f"&{broken[0]}"]
        row += [rf"  &\qquad {line}" for line in broken[1:]]
        text = " \\\\\n".join(row).replace(" \\\\\n  &\\qquad ,\\quad ", ", \\\\\n  &\\qquad ")
        lines += (
            text.replace(" ,\\quad", ",\\quad") + (ending if at == len(lefts) - 1 else ",")
        ).split(" \\\\\n")
    body = "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"
    if len(lines) > _LINES_ON_A_PAGE:
        return f"\\begingroup\\allowdisplaybreaks\n{body}\n\\endgroup"
    return body


def _conditions(hypotheses: tuple[Term, ...]) -> list[Piece]:
    if not hypotheses:
        return []
    text = whole(pieces(joined("and", list(hypotheses)), LINE_WIDTH))
    return [Piece(rf",\quad {text.tex}", text.width + 1.5)]


def _broken(parts: list[Piece], room: float) -> list[str]:
    """Fill each line, then back up to the outermost break in its latter part."""
    lines: list[str] = []
    while parts:
        if lines and parts[0].is_factor:
            first = parts[0].tex.removeprefix(r"\cdot ")
            parts = [Piece(rf"\times {first}", parts[0].width + _TIMES), *parts[1:]]
        width, fit = _INDENT if lines else 0.0, 0
        while fit < len(parts) and (not fit or width + parts[fit].width <= room):
            width, fit = width + parts[fit].width, fit + 1
        if fit < len(parts):
            fit = min(range(fit, fit // 2, -1), key=lambda at: parts[at].depth)
        lines.append(whole(parts[:fit]).tex)
        parts = parts[fit:]
    return lines
