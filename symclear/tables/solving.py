"""One row of a table, solved."""

from __future__ import annotations

from dataclasses import dataclass

from symclear.equilibrium.almost_observable import listed_thetas
from symclear.equilibrium.decision import THRESHOLD_NAMES
from symclear.equilibrium.solution import Solution, solve
from symclear.errors import InputError, SymclearError, quoted
from symclear.model.station import Station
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
        return [as_text(cell) for cell in (*cells, *(results.get(name, "") for name in RESULTS))]

    def _solved(self, cells: list[str]) -> Solution:
        """Also rewrites the numbers in `cells` with decimal points, to match the results."""
        given = {}
        for name, at in self.layout.positions.items():
            cells[at] = given[name] = number_text(cells[at], self.layout.decimal_mark, name)
        reward, cost = given.pop("reward"), given.pop("cost", "") or "1"
        return solve(Station(**given), reward, cost)

    def _results(self, solution: Solution) -> dict[str, str]:
        queue, welfare = solution.almost_observable, solution.welfare
        unseen, seen = solution.fully_unobservable, solution.almost_unobservable
        values = {
            "theta": next((theta for _, theta in listed_thetas(queue, 1)), None),
            "V_fu": unseen.critical_value,
            "ES1": seen.critical_values[0],
            "ES2": seen.critical_values[1],
            "welfare_worst": welfare.worst_equilibrium,
            "welfare_best": welfare.best_equilibrium,
            "welfare_optimum": welfare.optimum,
            "price_of_anarchy": welfare.price_of_anarchy,
        }
        return {
            "case": queue.case,
            "subcase": queue.subcase,
            "kind": queue.kind,
            **{name: integer_text(n) for name, n in queue.thresholds.items()},
            "ties": " ".join(
                k if n is None else f"{k}:{integer_text(n)}" for k, n in solution.ties
            ),
            "fully_unobservable": unseen.decision,
            "decision1": seen.decisions[0],
            "decision2": seen.decisions[1],
            **{name: self._written(value) for name, value in values.items() if value is not None},
        }

    def _written(self, value: Value) -> str:
        if not self.exact:
            return value.decimal(self.digits)
        return text_of(value) or f"~{value.decimal(self.digits)}"
