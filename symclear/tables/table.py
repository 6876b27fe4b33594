"""A file of any supported kind as a table: its layout, its rows, and what had to be assumed."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from symclear.errors import InputError, quoted
from symclear.tables.cells import (
    FLOAT_DIGITS,
    MARKS,
    are_from_floats,
    as_typed,
    decimal_mark,
    looks_rounded,
)
from symclear.tables.fitting import Fitter
from symclear.tables.header import Columns
from symclear.tables.reading import ROWS_READ_AHEAD, Layout, Notices, Record, TextReader
from symclear.tables.workbook import is_workbook, read_workbook


class Table:
    """`notices` grow as `records` are read."""

    def __init__(
        self,
        stream: io.BufferedReader,
        columns: Columns,
        encoding: str | None = None,
        decimal: str | None = None,
        sheet: str | None = None,
    ) -> None:
        if decimal is not None and decimal not in MARKS:
            raise InputError("must be point or comma", "decimal")
        self.notices: Notices = {}
        mark = MARKS[decimal] if decimal else None
        if is_workbook(stream):
            self.layout, records = read_workbook(stream, sheet, mark, columns, self.notices)
        elif sheet is not None:
            raise InputError("needs an .xlsx file", "sheet")
        else:
            self.layout, records = self._read_text(stream, encoding, mark, columns)
        self.notices |= {x: x for x in columns.notices(self.layout.header, self.layout.positions)}
        first = list(islice(records, ROWS_READ_AHEAD))
        self._is_from_floats = are_from_floats(_inputs(first, self.layout.positions))
        self.records = map(self._without_float_noise, chain(first, records))

    def _read_text(
        self, stream: io.BufferedReader, encoding: str | None, mark: str | None, columns: Columns
    ) -> tuple[Layout, Iterator[Record]]:
        reader = TextReader(stream, encoding, columns, self.notices)
        records = reader.records()
        first = list(islice(records, ROWS_READ_AHEAD))
        fitter = Fitter(reader, first, columns, self.notices)
        if mark is None:
            mark, grouped = decimal_mark(_inputs(first, fitter.positions), reader.delimiter)
            if grouped:
                plain = re.sub(r"\D", "", grouped)
                notice = f"numbers such as {grouped} are read as {plain}; see --decimal"
                self.notices["thousands"] = notice
        layout = Layout(fitter.names, fitter.positions, mark)
        return layout, map(fitter.fitted, chain(first, records))

    def _without_float_noise(self, row: Record) -> Record:
        for at in self.layout.positions.values():
            if row.problem or at >= len(row.cells) or len(cell := row.cells[at]) < FLOAT_DIGITS:
                continue
            if self._is_from_floats and (typed := as_typed(cell)) != cell:
                row.cells[at] = typed
                notice = f"floats are read as their shortest decimals: {cell} as {typed}"
                self.notices.setdefault("floats", notice)
            if "rounded" not in self.notices and looks_rounded(row.cells[at]):
                self.notices["rounded"] = (
                    f"line {row.line}: {quoted(row.cells[at])} looks like a rounded float and is "
                    "read as exactly that, so it may miss a tie; a cell may hold a fraction"
                )
        return row


def _inputs(rows: Iterable[Record], positions: dict[str, int]) -> Iterator[str]:
    return (row.cells[at] for row in rows for at in positions.values() if at < len(row.cells))
