"""Results as mathematics in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable

from symclear.checking.results import CheckReport
from symclear.clearing.claims.results import ClaimResult, Report
from symclear.clearing.render.solution_latex import equation_latex
from symclear.clearing.render.wording import (
    case_of,
    condition_of,
    summary_of,
    thresholds_of,
    ties_of,
)
from symclear.clearing.solver.almost_observable import AlmostObservable, listed_thetas
from symclear.clearing.solver.boundary_list import Boundaries
from symclear.clearing.solver.solution import Solution
from symclear.clearing.symbols import read_statements
from symclear.display.prose import math_latex, sentence_latex
from symclear.notation.printing.typeset import name_tex, statement_tex, tex
from symclear.numbers.value import Value
from symclear.queues.games.results import Equilibria
from symclear.queues.games.strategies import level_text
from symclear.queues.symbolic.derivation import Derivation
from symclear.render.check_text import Finding, findings_of
from symclear.render.equilibria_latex import equilibria_rows
from symclear.render.formulas import statements

_DIGITS = 12


def as_mathematics(result: object) -> str:
    rows = r" \\ ".join(_rows(result))
    return rf"$\displaystyle \begin{{array}}{{l}} {rows} \end{{array}}$"


def _text(sentence: str) -> str:
    parts = sentence_latex(sentence).split("$")
    return "".join(x if at % 2 else rf"\text{{{x}}}" for at, x in enumerate(parts) if x)


def _rows(result: object) -> Iterable[str]:
    match result:
        case Solution():
            yield from _rows(result.almost_observable)
            yield _text("ties: " + ("; ".join(ties_of(result)) or "none"))
        case AlmostObservable():
            yield _text(f"{case_of(result)}: {summary_of(result)}")
            yield r",\quad ".join(map(math_latex, thresholds_of(result)))
            for n, theta in listed_thetas(result, 3):
                yield equation_latex(f"θ({level_text(n)})", theta, _DIGITS)
        case Equilibria():
            yield from equilibria_rows(result, _DIGITS)
        case Boundaries():
            for boundary in result:
                ratio = equation_latex("R/C", boundary.ratio, _DIGITS)
                yield rf"{math_latex(condition_of(boundary))} \quad\text{{at}}\quad {ratio}"
        case Derivation():
            for step in result.steps:
                yield from (tex(s.relation) for s in statements(step) if not step.is_system)
        case ClaimResult():
            yield rf"\text{{{result.id}: {result.verdict}}}"
            found = [s for formula in result.formulas for s in read_statements(formula)]
            yield from map(statement_tex, found)
            yield from map(_text, result.statement[:1] if not found else ())
        case Report() | CheckReport():
            yield _text(", ".join(f"{n} {verdict}" for verdict, n in result.counts.items()))
            if isinstance(result, Report):
                yield from (rf"\text{{refuted: {claim.id}}}" for claim in result.errors)
            else:
                for finding in findings_of(result):
                    yield from _finding_rows(finding)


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
