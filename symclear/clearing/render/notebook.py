"""The paper's results as rows of mathematics, for Jupyter."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.claims.results import ClaimResult, Report
from symclear.clearing.render.solution import queue_seen, solution_answer
from symclear.clearing.render.wording import condition_of
from symclear.clearing.solver.almost_observable import AlmostObservable
from symclear.clearing.solver.boundary_list import Boundaries
from symclear.clearing.solver.solution import Solution
from symclear.clearing.symbols import read_statements
from symclear.display.answers import Fact, Quantity, rows_of, section_rows
from symclear.display.prose import sentence_latex
from symclear.notation.printing.typeset import statement_tex


def paper_rows(result: object, digits: int) -> Iterator[str]:
    match result:
        case Solution():
            yield from section_rows(solution_answer(result).sections, digits)
        case AlmostObservable():
            yield from section_rows(queue_seen(result), digits)
        case Boundaries():
            facts = [Fact("", f"{condition_of(x)} at ", Quantity("R/C", x.ratio)) for x in result]
            yield from section_rows({"Boundaries": facts}, digits)
        case ClaimResult():
            yield rf"\text{{{result.id}: {result.verdict}}}"
            found = [s for formula in result.formulas for s in read_statements(formula)]
            yield from map(statement_tex, found)
            if not found:
                yield from rows_of(sentence_latex("".join(result.statement[:1])))
        case Report():
            yield from rows_of(", ".join(f"{n} {verdict}" for verdict, n in result.counts.items()))
            yield from (rf"\text{{refuted: {claim.id}}}" for claim in result.errors)
