"""A sheet of an .xlsx file as a header and rows, with each number as it was typed."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto
from itertools import chain, islice
from typing import IO, TYPE_CHECKING, NamedTuple

from symclear.errors import InputError, LimitError, SymclearError, missing_extra, quoted
from symclear.tables.cells import FLOAT_DIGITS, decimal_mark, number_text
from symclear.tables.header import MAX_LINES_ABOVE_HEADER, Columns
from symclear.tables.reading import ROWS_READ_AHEAD, Layout, Notices, Record

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell.read_only import ReadOnlyCell

MAX_MEGABYTES = 500
MAX_ROWS = 2**20  # as in Excel

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_FORMAT = "this spreadsheet is not an .xlsx file, or has a password; save it as CSV or .xlsx"
# No powers, since a spreadsheet takes -2^2 to be 4.
_ARITHMETIC = re.compile(r"=\+?((?:[-+*/(). 0-9]|(?<=[0-9])E[-+]?[0-9])+)")


class _Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    COMPUTED = auto()
    NOT_COMPUTED = auto()


class _Cell(NamedTuple):
    text: str
    kind: _Kind = _Kind.TEXT


class _Row(NamedTuple):
    number: int
    cells: list[_Cell]

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


def is_workbook(stream: io.BufferedReader) -> bool:
    return stream.peek(len(_ZIP)).startswith((_ZIP, _OLD_OFFICE))


def read_workbook(
    stream: io.BufferedReader,
    sheet: str | None,
    mark: str | None,
    columns: Columns,
    notices: Notices,
) -> tuple[Layout, Iterator[Record]]:
    """`mark` is for the numbers that are stored as text. All come out with a decimal point."""
    header, rows = _find_table(_Workbook(stream), sheet, columns, notices)
    where, first = columns.positions(header), list(islice(rows, ROWS_READ_AHEAD))
    if unnamed := next((row for row in first if len(row.cells) > len(header)), None):
        notices["unnamed"] = f"line {unnamed.number} has a cell with no header; it is only copied"
        header += [""] * (max(len(row.cells) for row in first) - len(header))
    if mark is None:
        inputs = (row.cells[at] for row in first for at in where.values() if at < len(row.cells))
        found, grouped = decimal_mark((x.text for x in inputs if x.kind is _Kind.TEXT), "")
        mark = None if grouped else found
    as_stored = Layout(header, where, mark)
    records = (_record(row, as_stored, notices) for row in chain(first, rows))
    return Layout(header, where, "."), records


def _find_table(
    workbook: _Workbook, sheet: str | None, columns: Columns, notices: Notices
) -> tuple[list[str], Iterator[_Row]]:
    """The header, and the rows below it, of the first sheet that has one."""
    if sheet is not None and sheet not in workbook.sheets:
        raise InputError(f"must be one of {', '.join(map(quoted, workbook.sheets))}", "sheet")
    tables, passed_over = {}, []
    for name in workbook.visible_sheets if sheet is None else [sheet]:
        rows = workbook.rows(name)
        for row in islice(rows, MAX_LINES_ABOVE_HEADER):
            if not columns.missing(row.texts):
                tables[name] = row.texts, rows
                break
            passed_over.append(row.texts)
    if not tables:
        raise columns.no_header(passed_over)
    chosen, *others = tables
    if others:
        rest = ", ".join(map(quoted, others))
        notices["sheet"] = f"the sheet {quoted(chosen)} is read, and not {rest}; see --sheet"
    return tables[chosen]


def _record(row: _Row, layout: Layout, notices: Notices) -> Record:
    cells = row.cells + [_Cell("")] * (len(layout.header) - len(row.cells))
    texts, line = [cell.text for cell in cells], f"line {row.number}"
    try:
        for name, at in layout.positions.items():
            text, kind = cells[at]
            if kind is _Kind.NOT_COMPUTED:
                reason = "is a formula with no saved value; open the file and save it again"
                raise InputError(reason, name)
            if kind is _Kind.COMPUTED:
                notice = f"formulas are read as their saved values, to {FLOAT_DIGITS} digits"
                notices.setdefault("formulas", f"{notice}: on {line}, {name} is {text}")
            elif kind is _Kind.TEXT:
                texts[at] = number_text(text, layout.decimal_mark, name)
            if name == "cost" and not text:  # It may be merged with the cell above.
                notices.setdefault("no cost", f"{line} has no cost, which is taken to be 1")
    except InputError as error:
        return Record(row.number, [cell.text for cell in cells], str(error))
    return Record(row.number, texts)


class _Workbook:
    """openpyxl gives a cell's formula or its saved value, so the file is opened once for each."""

    def __init__(self, stream: io.BufferedReader) -> None:
        if stream.peek(len(_OLD_OFFICE)).startswith(_OLD_OFFICE):
            raise InputError(_OTHER_FORMAT)
        file = stream if stream.seekable() else io.BytesIO(stream.read(MAX_MEGABYTES * 10**6))
        with _reading():
            # Programs that cannot compute a formula ask for that, and may save 0 as its value.
            self._is_stale = bool(re.search(rb"fullCalcOnLoad=.(1|true)", _settings(file)))
            self._formulas, self._values = (_load(file, values=x) for x in (False, True))
            sheets = self._values.worksheets
        self.sheets = [sheet.title for sheet in sheets]
        self.visible_sheets = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def rows(self, name: str) -> Iterator[_Row]:
        """Those that are not empty, without the empty cells at their ends."""
        sheets = self._formulas[name], self._values[name]
        with _reading():
            for sheet in sheets:
                sheet.reset_dimensions()  # Some programs state too small a size.
            for number, pair in enumerate(zip(*sheets, strict=True), start=1):
                if number > MAX_ROWS:
                    raise LimitError(f"the sheet has more than {MAX_ROWS:,} rows")
                cells = list(map(self._cell, *pair))
                while cells and not cells[-1].text:
                    cells.pop()
                if cells:
                    yield _Row(number, cells)

    def _cell(self, typed: ReadOnlyCell, saved: ReadOnlyCell) -> _Cell:
        value = saved.value
        is_number = type(value) in (int, float)
        if typed.data_type != "f":
            return _Cell(repr(value), _Kind.NUMBER) if is_number else _Cell(_text(value))
        formula = typed.value if isinstance(typed.value, str) else "=…"
        if arithmetic := _ARITHMETIC.fullmatch(formula):
            return _Cell(arithmetic[1], _Kind.NUMBER)
        if (value is None and saved.data_type == "n") or (value == 0 and self._is_stale):
            return _Cell(formula, _Kind.NOT_COMPUTED)
        if is_number:  # As the spreadsheet shows it, without the last digits' rounding errors.
            return _Cell(f"{value:.{FLOAT_DIGITS}g}", _Kind.COMPUTED)
        return _Cell(_text(value))


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value).strip()


def _settings(file: IO[bytes]) -> bytes:
    """The workbook's own part, once the file has proved to be one, of a size that can be read."""
    with zipfile.ZipFile(file) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(_OTHER_FORMAT)
        if sum(part.file_size for part in archive.infolist()) > MAX_MEGABYTES * 10**6:
            raise LimitError(f"the workbook unpacks to over {MAX_MEGABYTES} MB; save it as CSV")
        return archive.read("xl/workbook.xml")


def _load(file: IO[bytes], *, values: bool) -> Workbook:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra(".xlsx files", "openpyxl", "xlsx") from None
    # They are about the styles and charts that it would drop on saving.
    warnings.filterwarnings("ignore", module="openpyxl")
    return openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (SymclearError, MemoryError):
        raise
    except Exception as error:  # A damaged file raises anything from KeyError to zlib.error.
        cause = quoted(str(error).partition("\n")[0], 80)
        raise InputError(f"the workbook is damaged ({cause}); save it as CSV or anew") from None
