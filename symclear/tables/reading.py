"""A stream of bytes as the rows of a table, without holding it all in memory."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, islice, product
from typing import NamedTuple

from symclear.errors import InputError, LimitError, quoted
from symclear.files import repaired, unicode_encoding
from symclear.tables.cells import MARKS, decimal_mark
from symclear.tables.header import REQUIRED, missing, positions

MAX_LINE_CHARACTERS = 1_000_000
MAX_LINES_IN_A_ROW = 200
MAX_LINES_ABOVE_HEADER = 100
ROWS_READ_AHEAD = 1_000

_DELIMITERS = ",;\t|"
_CODE_PAGES = ("cp1252", "cp1253", "cp737", "cp1251")


class Record(NamedTuple):
    line: int
    cells: list[str]
    problem: str = ""


@dataclass(frozen=True)
class Layout:
    header: list[str]
    positions: dict[str, int]
    decimal_mark: str | None


class Table:
    """`notices` say what had to be assumed."""

    def __init__(
        self, stream: io.BufferedReader, encoding: str | None = None, decimal: str | None = None
    ) -> None:
        if decimal is not None and decimal not in MARKS:
            raise InputError("must be point or comma", "decimal")
        self.notices: list[str] = []
        self._code_page, self._is_legacy = _CODE_PAGES[0], False
        self._raw_lines = _lines(stream, encoding)
        self._unread: deque[tuple[int, str]] = deque()
        header, self._delimiter = self._find_header()
        where = positions(header)
        records = self._records()
        first = list(islice(records, ROWS_READ_AHEAD))
        numbers = (r.cells[at] for r in first for at in where.values() if at < len(r.cells))
        mark, grouped = (
            (MARKS[decimal], None) if decimal else decimal_mark(numbers, self._delimiter)
        )
        if grouped:
            plain = re.sub(r"\D", "", grouped)
            self.notices.append(f"numbers such as {grouped} are read as {plain}; see --decimal")
        if "cost" not in where and (like := [name for name in header if "cost" in name.lower()]):
            self.notices.append(
                f"the cost is taken to be 1; to use {quoted(like[0])}, name it cost"
            )
        self.layout, self.records = Layout(header, where, mark), chain(first, records)

    def _find_header(self) -> tuple[list[str], str]:
        """Leaves the lines after it unread."""
        nearest: list[str] = list(REQUIRED)
        filled = (pair for pair in self._raw_lines if pair[1].strip())
        for _ in range(MAX_LINES_ABOVE_HEADER):
            self._unread += islice(filled, 0 if self._unread else 1)
            if not self._unread:
                break
            line = self._unread.popleft()[1]
            # A wrapped cell runs over lines; but a title may just have a stray quotation mark.
            self._unread += islice(self._raw_lines, 0 if line.count('"') % 2 == 0 else 10)
            wrapped = accumulate((more for _, more in self._unread), initial=line)
            closed = next(((k, x) for k, x in enumerate(wrapped) if x.count('"') % 2 == 0), None)
            extra, text = closed or (0, line)
            # A Greek letter in the header shows which legacy code page it is in.
            for self._code_page, delimiter in product(_CODE_PAGES, _DELIMITERS):
                cells = _cells(self._decoded(text, quietly=True), delimiter)
                if not missing(cells):
                    self._decoded(text)
                    self._unread = deque(islice(self._unread, extra, None))
                    return _trimmed(cells), delimiter
                nearest = min(nearest, missing(cells), key=len)
        if len(nearest) < len(REQUIRED):
            raise InputError(f"the table has no column for {', '.join(nearest)}")
        raise InputError(f"no header is found; a line must name the columns {', '.join(REQUIRED)}")

    def _decoded(self, line: str, *, quietly: bool = False) -> str:
        text = repaired(line, self._code_page)
        if text != line and not quietly and not self._is_legacy:
            self._is_legacy = True
            self.notices.append(
                f"the table is not UTF-8, and is read as {self._code_page}; see --encoding"
            )
        return text

    def _records(self) -> Iterator[Record]:
        taken: list[tuple[int, str]] = []

        def lines_of_one_row() -> Iterator[str]:
            while len(taken) < MAX_LINES_IN_A_ROW:
                line = self._unread.popleft() if self._unread else next(self._raw_lines, None)
                if line is None:
                    break
                taken.append(line)
                yield self._decoded(line[1])
            if taken:
                raise csv.Error("a quotation mark is never closed")

        while True:
            taken.clear()
            reader = _reader(lines_of_one_row(), self._delimiter)
            try:
                cells = next(reader, None)
                if len(taken) > 1:  # Only well-formed quotes may join lines.
                    next(_reader((line for _, line in taken), self._delimiter, strict=True))
            except csv.Error as error:
                # Blame the first line alone, so that the rows after it are still solved.
                self._unread.extendleft(reversed(taken[1:]))
                number, line = taken[0]
                problem = "a quotation mark is never closed" if len(taken) > 1 else str(error)
                yield Record(
                    number, self._decoded(line).rstrip("\r\n").split(self._delimiter), problem
                )
                continue
            if cells is None:
                return
            if any(cell.strip(" \t\x1a\xa0\0") for cell in cells):
                yield Record(taken[0][0], [cell.strip(" ") for cell in cells])


def _lines(stream: io.BufferedReader, encoding: str | None) -> Iterator[tuple[int, str]]:
    start = stream.peek(400)[:400]
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a spreadsheet file; save it as CSV")
    chosen = encoding or unicode_encoding(start)
    try:
        errors = "surrogateescape" if codecs.lookup(chosen).name == "utf-8-sig" else "strict"
        text = io.TextIOWrapper(stream, chosen, errors, newline="")
    except (LookupError, ValueError):
        raise InputError(f"{quoted(chosen)} is not a known encoding", "encoding") from None
    number = 0
    try:
        while line := text.readline(MAX_LINE_CHARACTERS + 1):
            number += 1
            if len(line) > MAX_LINE_CHARACTERS:
                raise LimitError(f"line {number} is longer than {MAX_LINE_CHARACTERS:,} characters")
            yield number, line.removeprefix("\ufeff")
    except UnicodeError:
        raise InputError(f"the table is not valid {quoted(chosen)} throughout") from None


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        return next(_reader([text], delimiter), [])
    except csv.Error:
        return []


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while not cells[-1]:
        cells.pop()
    return cells
