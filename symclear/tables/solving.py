"""One row of a table, solved."""

from __future__ import annotations

from dataclasses import dataclass

from symclear.clearing.solver.almost_observable import Tie, listed_thetas
from symclear.clearing.solver.decision import THRESHOLD_NAMES
from symclear.clearing.solver.solution import Solution, solve
from symclear.clearing.solver.station import Station
from symclear.errors import InputError, SymclearError, quoted
from symclear.numbers.printing import integer_text
from symclear.numbers.value import Value, text_of
from symclear.tables.cells import as_text, number_text
from symclear.tables.reading import Layout, Record

RESULTS = (
    "case",
    "subcase",
    "kind",
    *THRESHOLD_NAMES["A"],
    *THRESHOLD_NAMES["B"],
    "theta",
    "ties",
    "V_fu",
    "fully_unobservable",
    "ES1",
    "ES2",
    "decision1",
    "decision2",
    "welfare_worst",
    "welfare_best",
    "welfare_optimum",
    "price_of_anarchy",
    "error",
)
_NO_RESULTS = dict.fromkeys(RESULTS, "")


@dataclass(frozen=True)
class RowSolver:
    layout: Layout
    digits: int
    exact: bool

    def header(self) -> list[str]:
        """An input column with a result's name gets a prefix, so that no name stands twice."""
        names = []
        for name in self.layout.header:
            if name in RESULTS:
                while name in RESULTS or name in self.layout.header:
                    name = f"input_{name}"
            names.append(as_text(name))
        return [*names, *RESULTS]

    def rows(self, records: list[Record]) -> list[list[str]]:
        return [self._row(record) for record in records]

    def _row(self, record: Record) -> list[str]:
        width = len(self.layout.header)
        cells, extra = (record.cells + [""] * width)[:width], record.cells[width:]
        try:
            if record.problem:
                raise InputError(record.problem)
            if any(map(str.strip, extra)):
                rest = quoted(",".join(extra), 1000)
                raise InputError(
                    f"more cells than the header has ({rest}); quote a cell with a comma"
                )
            if len(record.cells) <= max(self.layout.positions.values()):
                raise InputError(f"it has only {len(record.cells)} of the header's {width} cells")
            results = self._results(self._solved(cells))
        except SymclearError as error:
            results = {"error": f"line {record.line}: {error}"}
        return [*map(as_text, cells), *(_NO_RESULTS | results).values()]

    def _solved(self, cells: list[str]) -> Solution:
        """Also rewrites the numbers in `cells` with decimal points, to match the results."""
        given = {}
        for name, at in self.layout.positions.items():
            if not (cells[at].isascii() and cells[at].isdigit()):
                cells[at] = number_text(cells[at], self.layout.decimal_mark, name)
            given[name] = cells[at]
        reward, cost = given.pop("reward"), given.pop("cost", "") or "1"
        return solve(Station(**given), reward, cost)

    def _results(self, solution: Solution) -> dict[str, str]:
        queue, welfare = solution.almost_observable, solution.welfare
        unseen, seen = solution.fully_unobservable, solution.almost_unobservable
        (wait1, wait2), (decision1, decision2) = seen.critical_values, seen.decisions
        worst, best, optimum = welfare.worst_equilibrium, welfare.best_equilibrium, welfare.optimum
        thetas, price = listed_thetas(queue, 1), welfare.price_of_anarchy
        # The three welfares are often one and the same, and writing it is the dear part.
        best_text = self._written(best)
        return {
            "case": queue.case,
            "subcase": queue.subcase,
            "kind": queue.kind,
            **{name: integer_text(n) for name, n in queue.thresholds.items()},
            "theta": "".join([self._written(theta) for _, theta in thetas]),
            "ties": " ".join(map(_tie_text, solution.ties)),
            "V_fu": self._written(unseen.critical_value),
            "fully_unobservable": unseen.decision,
            "ES1": self._written(wait1),
            "ES2": self._written(wait2),
            "decision1": decision1,
            "decision2": decision2,
            "welfare_worst": best_text if worst is best else self._written(worst),
            "welfare_best": best_text,
            "welfare_optimum": best_text if optimum is best else self._written(optimum),
            "price_of_anarchy": "" if price is None else self._written(price),
        }

    def _written(self, value: Value) -> str:
        if not self.exact:
            return value.decimal(self.digits)
        return as_text(text_of(value) or f"~{value.decimal(self.digits)}")


def _tie_text(tie: Tie) -> str:
    return tie.kind if tie.n is None else f"{tie.kind}:{integer_text(tie.n)}"
