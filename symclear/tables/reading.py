"""Text as a header and rows of cells, without holding it all in memory."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, islice, product
from typing import NamedTuple

from symclear.errors import InputError, LimitError, quoted
from symclear.files import repaired, unicode_encoding
from symclear.tables.header import MAX_LINES_ABOVE_HEADER, Columns

MAX_LINE_CHARACTERS = 1_000_000
MAX_LINES_IN_A_ROW = 200
ROWS_READ_AHEAD = 1_000
SPACE = " "

_PUNCTUATION = ",;\t|"
_DELIMITERS = _PUNCTUATION + SPACE
_CODE_PAGES = ("cp1252", "cp1253", "cp737", "cp1251")
_MOST_LINES_IN_A_HEADER = 11
_AS_NUMPY_WRITES = re.compile(r"-?\d\.\d+e[-+]\d+|nan|-?inf")

# What had to be assumed. Of each kind only the first is kept, so a long table says it once.
Notices = dict[str, str]


class Record(NamedTuple):
    line: int
    cells: list[str]
    problem: str = ""
    is_quoted_as_in_r: bool = False


@dataclass(frozen=True)
class Layout:
    header: list[str]
    positions: dict[str, int]
    decimal_mark: str | None


class TextReader:
    """Finds the `header` and the `delimiter`. `records` then gives the rows below."""

    header: Record
    delimiter: str

    def __init__(
        self, stream: io.BufferedReader, encoding: str | None, columns: Columns, notices: Notices
    ) -> None:
        self._notices, self._code_page, self._has_comments = notices, _CODE_PAGES[0], False
        self._columns, self._raw_lines = columns, _lines(stream, encoding)
        self._unread: deque[tuple[int, str]] = deque()
        # Each way is tried on all lines before the next, since a title may list the names too.
        ways = self._take_delimited_header, self._take_spaced_header, self._take_no_header
        if not any(take() for take in ways):
            texts = (repaired(_uncommented(line), self._code_page) for _, line in self._unread)
            raise columns.no_header(_names(text, x) for text in texts for x in _DELIMITERS)

    def _first_lines(self) -> Iterator[tuple[int, str]]:
        """The lines that may be the header, each with its place among the unread ones."""

        def filled() -> Iterator[tuple[int, str]]:
            at = 0
            while lines := self._peek(at, 1):
                if lines[0].strip():
                    yield at, lines[0]
                    at += 1
                else:
                    del self._unread[at]

        return islice(filled(), MAX_LINES_ABOVE_HEADER)

    def _peek(self, start: int, count: int) -> list[str]:
        self._unread += islice(self._raw_lines, max(0, start + count - len(self._unread)))
        return [line for _, line in islice(self._unread, start, start + count)]

    def _take_delimited_header(self) -> bool:
        for at, line in self._first_lines():
            # A wrapped cell runs over lines; but a title may just have a stray quotation mark.
            lines = self._peek(at, _MOST_LINES_IN_A_HEADER) if line.count('"') % 2 else [line]
            joined = enumerate(accumulate(lines), start=1)
            length, text = next(((k, x) for k, x in joined if x.count('"') % 2 == 0), (1, line))
            if self._take_header(text, _PUNCTUATION, end=at + length):
                return True
        return False

    def _take_spaced_header(self) -> bool:
        """As R's `write.table` writes it, or as the comment that NumPy's `savetxt` does."""
        found = [(at, x) for at, x in self._first_lines() if self._split(x, _DELIMITERS)]
        if not found:
            return False
        at, line = next(((at, x) for at, x in found if not _is_comment(x)), found[-1])
        self._take_header(line, _DELIMITERS, end=at + 1)
        if _is_comment(line):  # Its writer typed the names, maybe with another delimiter.
            self._has_comments, row = True, self._first_row()
            delimiters = self.delimiter + _DELIMITERS
            fitting = (x for x in delimiters if len(_cells(row, x)) >= len(self._columns.required))
            self.delimiter = next(fitting, self.delimiter)
        return True

    def _take_no_header(self) -> bool:
        """Only for what `savetxt` writes: elsewhere a first column may well number the rows."""
        texts = (_uncommented(line) for _, line in self._first_lines())
        required, inputs = self._columns.required, self._columns.all
        lacking = (self._columns.missing(_names(text, x)) for text in texts for x in _DELIMITERS)
        if any(len(names) < len(required) for names in lacking):
            return False
        for self.delimiter in _DELIMITERS:
            cells = _cells(self._first_row().strip(), self.delimiter)
            is_all_inputs = len(required) <= len(cells) <= len(inputs)
            if is_all_inputs and all(map(_AS_NUMPY_WRITES.fullmatch, cells)):
                self.header, self._has_comments = Record(0, list(inputs[: len(cells)])), True
                names = ", ".join(self.header.cells)
                self._notices["header"] = f"there is no header; the columns are taken to be {names}"
                return True
        return False

    def _first_row(self) -> str:
        return next((line for _, line in self._first_lines() if not _is_comment(line)), "")

    def _split(self, text: str, delimiters: str) -> tuple[list[str], str, str] | None:
        """The names, the delimiter and the code page, if the text is a header."""
        text = _uncommented(text) if SPACE in delimiters else text
        # A Greek letter in the header shows which legacy code page it is in.
        code_pages = _CODE_PAGES[:1] if text.isascii() else _CODE_PAGES
        for code_page, delimiter in product(code_pages, delimiters):
            if not self._columns.missing(names := _names(repaired(text, code_page), delimiter)):
                return names, delimiter, code_page
        return None

    def _take_header(self, text: str, delimiters: str, end: int) -> bool:
        if not (found := self._split(text, delimiters)):
            return False
        names, self.delimiter, self._code_page = found
        for _ in range(end):
            number, _ = self._unread.popleft()
        is_quoted = _is_quoted_as_in_r(self._decoded(text), names)
        self.header = Record(number, names, is_quoted_as_in_r=is_quoted)
        return True

    def _decoded(self, line: str) -> str:
        text = repaired(line, self._code_page)
        if text != line:
            notice = f"the table is not UTF-8, and is read as {self._code_page}; see --encoding"
            self._notices.setdefault("encoding", notice)
        return text

    def records(self) -> Iterator[Record]:
        taken: list[tuple[int, str]] = []

        def lines_of_one_row() -> Iterator[str]:
            while len(taken) < MAX_LINES_IN_A_ROW:
                line = self._unread.popleft() if self._unread else next(self._raw_lines, None)
                if line is None:
                    break
                if taken or not (self._has_comments and _is_comment(line[1])):
                    taken.append(line)
                    yield self._decoded(line[1])
            if taken:
                raise csv.Error("a quotation mark is never closed")

        while True:
            taken.clear()
            reader = _reader(lines_of_one_row(), self.delimiter)
            try:
                cells = next(reader, None)
                if len(taken) > 1:  # Only well-formed quotes may join lines.
                    next(_reader((line for _, line in taken), self.delimiter, strict=True))
            except csv.Error as error:
                # Blame the first line alone, so that the rows after it are still solved.
                self._unread.extendleft(reversed(taken[1:]))
                number, line = taken[0]
                problem = "a quotation mark is never closed" if len(taken) > 1 else str(error)
                yield Record(
                    number, self._decoded(line).rstrip("\r\n").split(self.delimiter), problem
                )
                continue
            if cells is None:
                return
            if any(cell.strip(" \t\x1a\xa0\0") for cell in cells):
                number, line = taken[0]
                cells = [cell.strip(" ") for cell in cells]
                yield Record(number, cells, is_quoted_as_in_r=_is_quoted_as_in_r(line, cells))


def _lines(stream: io.BufferedReader, encoding: str | None) -> Iterator[tuple[int, str]]:
    chosen = encoding or unicode_encoding(stream.peek(400)[:400])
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


def _is_quoted_as_in_r(line: str, cells: list[str]) -> bool:
    """Its first cell is quoted, but not as every cell is before a delimiter that ends the line."""
    if not line.startswith('"'):
        return False
    return line.rstrip(" \r\n").endswith('"') or line.count('"') < 2 * (len(cells) - 1)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _uncommented(line: str) -> str:
    return line.lstrip().lstrip("#").lstrip() if _is_comment(line) else line


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    if delimiter == SPACE:  # R writes a quotation mark within a cell as \".
        lines = (x.replace('\\"', '""').replace("\t", SPACE).rstrip() + "\n" for x in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        return next(_reader([text], delimiter), [])
    except csv.Error:
        return []


def _names(text: str, delimiter: str) -> list[str]:
    if delimiter == SPACE and '"' not in text:  # A unit belongs to the name before it.
        return re.findall(r"(?:\s*[(\[][^()\[\]]*[)\]]|\S)+", " ".join(text.split()))
    return [cell.strip() for cell in _cells(text, delimiter)]
