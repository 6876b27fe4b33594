"""Equations as an align* environment, with long lines broken."""

from __future__ import annotations

from collections.abc import Sequence

from symclear.notation.printing.typeset import Box, boxes, whole
from symclear.terms.term import Statement, Term, conjuncts, joined

LINE_WIDTH = 32.0  # ems: the text width of the standard classes, at 10 or 11 points
_WIDEST_ALIGNED_LEFT_SIDE = 11.0
_INDENT, _TIMES = 2.4, 1.3
_LINES_ON_A_PAGE = 8


def align(statements: Sequence[Statement], ending: str = ".") -> str:
    """One row for each statement: a comma after each, and `ending` after the last."""
    lefts = [whole(boxes(s.relation.args[0], LINE_WIDTH)) for s in statements]
    margin = max(left.width for left in lefts)
    aligned = margin <= _WIDEST_ALIGNED_LEFT_SIDE
    room = LINE_WIDTH - (margin if aligned else 0)
    lines = []
    for at, (statement, left) in enumerate(zip(statements, lefts, strict=True)):
        parts = boxes(statement.relation, room - _INDENT)
        if aligned:
            parts = parts[len(boxes(statement.relation.args[0], room - _INDENT)) :]
        first, *rest = _broken(parts, room, _conditions(statement.hypotheses))
        lines.append(f"{left.tex} &{first}" if aligned else f"&{first}")
        lines += [rf"  &\qquad {line}" for line in rest]
        lines[-1] += ending if at == len(lefts) - 1 else ","
    body = "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"
    if len(lines) > _LINES_ON_A_PAGE:
        return f"\\begingroup\\allowdisplaybreaks\n{body}\n\\endgroup"
    return body


def _conditions(hypotheses: tuple[Term, ...]) -> Box | None:
    if not hypotheses:
        return None
    listed = whole(boxes(joined("and", list(hypotheses)), LINE_WIDTH))
    if all(x.head != "!=" for x in conjuncts(*hypotheses)):
        return listed
    # A proviso in the parameters alone could be taken for a second claim.
    return Box(rf"\text{{if }} {listed.tex}", listed.width + _TIMES)


def _broken(parts: list[Box], room: float, conditions: Box | None) -> list[str]:
    """Fill each line, then back up to the outermost break in its latter part."""
    lines: list[str] = []
    while parts:
        if lines and parts[0].is_factor:
            first = parts[0].tex.removeprefix(r"\cdot ")
            parts = [Box(rf"\times {first}", parts[0].width + _TIMES), *parts[1:]]
        width, fit = _INDENT if lines else 0.0, 0
        while fit < len(parts) and (not fit or width + parts[fit].width <= room):
            width, fit = width + parts[fit].width, fit + 1
        if fit < len(parts):
            fit = min(range(fit, fit // 3, -1), key=lambda at: parts[at].depth)
        lines.append(whole(parts[:fit]).tex)
        parts = parts[fit:]
    if conditions and width + conditions.width + _TIMES <= room:
        lines[-1] += rf",\quad {conditions.tex}"
    elif conditions:
        lines[-1:] = [lines[-1] + ",", conditions.tex]
    return lines
