"""One row of a table, solved."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import repeat

from symclear.errors import InputError, SymclearError, quoted
from symclear.numbers.value import Value, text_of
from symclear.tables.cells import as_text, number_text
from symclear.tables.reading import Layout, Record


@dataclass(frozen=True)
class RowSolver:
    """`solve` takes a row's inputs and a way to write numbers, and gives some of the `results`."""

    layout: Layout
    solve: Callable[[dict[str, str], Callable[[Value], str]], dict[str, str]]
    results: tuple[str, ...]
    digits: int
    exact: bool

    def header(self) -> list[str]:
        """An input column with a result's name gets a prefix, so that no name stands twice."""
        names, results = [], (*self.results, "error")
        for name in self.layout.header:
            if name in results:
                while name in results or name in self.layout.header:
                    name = f"input_{name}"
            names.append(as_text(name))
        return [*names, *results]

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
            results, problem = self.solve(self._inputs(cells), self._written), ""
        except SymclearError as error:
            results, problem = {}, f"line {record.line}: {error}"
        return [*map(as_text, cells), *map(results.get, self.results, repeat("")), problem]

    def _inputs(self, cells: list[str]) -> dict[str, str]:
        """Also rewrites the numbers in `cells` with decimal points, to match the results."""
        given = {}
        for name, at in self.layout.positions.items():
            if not (cells[at].isascii() and cells[at].isdigit()):
                cells[at] = number_text(cells[at], self.layout.decimal_mark, name)
            given[name] = cells[at]
        return given

    def _written(self, value: Value) -> str:
        if not self.exact:
            return value.decimal(self.digits)
        return as_text(text_of(value) or f"~{value.decimal(self.digits)}")
