"""Results as mathematics in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable

from symclear.checking.results import CheckReport
from symclear.clearing.render.notebook import paper_rows
from symclear.display.answers import rows_of, section_rows
from symclear.display.prose import math_latex
from symclear.notation.printing.typeset import name_tex, tex
from symclear.numbers.value import Value
from symclear.queues.games.results import Equilibria
from symclear.queues.symbolic.derivation import Derivation
from symclear.render.check_text import Finding, findings_of
from symclear.render.equilibria import equilibria_answer
from symclear.render.formulas import statements

_DIGITS = 12


def as_mathematics(result: object) -> str:
    rows = r" \\ ".join(_rows(result))
    return rf"$\displaystyle \begin{{array}}{{l}} {rows} \end{{array}}$"


def _rows(result: object) -> Iterable[str]:
    match result:
        case Equilibria():
            yield from section_rows(equilibria_answer(result).sections, _DIGITS)
        case Derivation():
            for step in result.steps:
                yield from (tex(s.relation) for s in statements(step) if not step.is_system)
            yield from (row for notice in result.notices for row in rows_of(notice))
        case CheckReport():
            yield from rows_of(", ".join(f"{n} {verdict}" for verdict, n in result.counts.items()))
            for finding in findings_of(result):
                yield from _finding_rows(finding)
        case _:
            yield from paper_rows(result, _DIGITS)


def _finding_rows(finding: Finding) -> Iterable[str]:
    """The step is shown as it was understood, since the author's own text may hold anything."""
    _, line, cell = finding.place
    where = f"line {line}" if cell is None else f"line {line} of cell {cell}"
    yield rf"\textbf{{{where} is {finding.kind}}}"
    if finding.understood:
        yield rf"\quad {finding.understood}"
    if finding.witness and finding.witness.left is not None and finding.witness.right is not None:
        point = [rf"{name_tex(x).tex} = {_number(v)}" for x, v in finding.witness.values]
        sides = rf"{_number(finding.witness.left)} \text{{ and }} {_number(finding.witness.right)}"
        at = r"\text{ at } " + r",\; ".join(point) if point else ""
        yield rf"\quad \text{{its sides are }} {sides} {at}"
    if finding.repair:
        yield rf"\quad \text{{proved after one edit: }} {finding.repair}"
    yield from (rf"\quad \text{{derived: }} {formula}" for formula in finding.derived)


def _number(x: Value) -> str:
    return math_latex(repr(x))
