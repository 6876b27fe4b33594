"""Results as mathematics in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable

from symclear.derivation.derive import Derivation
from symclear.equilibrium.almost_observable import AlmostObservable, listed_thetas
from symclear.equilibrium.boundary_list import Boundaries
from symclear.equilibrium.solution import Solution
from symclear.manuscript.results import CheckReport
from symclear.model.strategies import level_text
from symclear.notation.printing.typeset import statement_tex, tex
from symclear.paper.results import ClaimResult, Report
from symclear.paper.symbols import read_statements
from symclear.render.formulas import statements
from symclear.render.prose import math_latex, sentence_latex
from symclear.render.solution_latex import equation_latex
from symclear.render.wording import case_of, condition_of, summary_of, thresholds_of, ties_of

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
                for row in (row for row in result if row.verdict == "refuted"):
                    yield rf"\text{{line {row.line} is refuted}}"
                    yield from row.derived
