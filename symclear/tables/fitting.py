"""Rows with more or fewer cells than the header. No cell may land under another's name."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from symclear.tables.header import Columns
from symclear.tables.reading import SPACE, Notices, Record, TextReader

_LIKE_A_NUMBER = re.compile(r"(?:[-+*/^().,'\s\d]|(?<=[\d.])[eE]|sqrt)+|NA|NaN|nan")
_IF_ROW_NAMES = "if the first cell is the row's name, name that column in the header"


class Fitter:
    """Learns from the first rows how a table of text lies under its header."""

    def __init__(
        self, reader: TextReader, first: Sequence[Record], columns: Columns, notices: Notices
    ) -> None:
        header, delimiter = reader.header, reader.delimiter
        widths = Counter(len(row.cells) for row in first if not row.problem)
        usual = max(widths, key=lambda width: (widths[width], -width), default=0)
        typical = [row for row in first if len(row.cells) == usual]
        longer = typical if usual == len(header.cells) + 1 else []
        has_row_names = bool(longer) and _have_row_names(header, longer, delimiter, columns)
        if has_row_names:
            notices["fit"] = "the header is one name short; the first cells are taken as row names"
        self.names = ["", *header.cells] if has_row_names else list(header.cells)
        self._notices, self._width = notices, len(self.names)
        while not self.names[-1]:
            self.names.pop()
        self.positions = columns.positions(self.names)
        self._last_input = max(self.positions[name] for name in columns.required)
        # Spaces cannot mark an empty cell, and R leaves none out.
        self._is_strict = has_row_names or delimiter == SPACE
        # Some programs end each row in delimiters. But R's rows look so too if a text is empty.
        is_padded = not any(self._has_a_surplus(row) for row in typical)
        starts_with_input, ends_with_input = (
            at in self.positions.values() for at in (0, len(self.names) - 1)
        )
        self._may_have_row_names = (
            not has_row_names
            and _are_numbered(longer)
            and (not is_padded or (starts_with_input and not ends_with_input))
        )
        self._padded_width = usual if is_padded else self._width

    def fitted(self, row: Record) -> Record:
        if row.problem or len(row.cells) == self._width:
            return row
        return row._replace(problem=self._misfit(row))

    def _misfit(self, row: Record) -> str:
        """Why a row of another width than the header's cannot be used, or "" if it can."""
        count = len(row.cells)
        mismatch = f"it has {count} cells, and the header has {self._width}"
        # A cell too many would push the last input to the right.
        may_be_shifted = count > self._width and _is_number(row.cells[self._last_input + 1])
        if may_be_shifted and self._may_have_row_names:
            return f"{mismatch}; {_IF_ROW_NAMES}, and if not, drop the last cell"
        if self._is_strict:
            return mismatch
        if self._has_a_surplus(row) or count <= max(self.positions.values()):
            return ""  # The solver says what is left over, or lacking.
        if may_be_shifted and count > self._padded_width:
            return f"{mismatch}; quote a cell with a comma, or drop the empty cells at the end"
        where = f"line {row.line}: {mismatch}"
        if may_be_shifted:
            self._notices.setdefault("long", f"{where}, so the last are dropped; {_IF_ROW_NAMES}")
        elif count < len(self.names):
            self._notices.setdefault("short", f"{where}, so the last are taken to be empty")
        return ""

    def _has_a_surplus(self, row: Record) -> bool:
        return any(map(str.strip, row.cells[len(self.names) :]))


def _have_row_names(
    header: Record, rows: Sequence[Record], delimiter: str, columns: Columns
) -> bool:
    """Whether rows with one cell too many begin with a name that the header omits, as in R."""
    where = [at for name, at in columns.positions(header.cells).items() if name in columns.required]
    if not any(all(_is_number(row.cells[at + 1]) for at in where) for row in rows):
        return False
    if all(row.is_quoted_as_in_r for row in (header, *rows)):
        names = {row.cells[0] for row in rows}
        if delimiter == SPACE or (len(names) == len(rows) and all(map(str.isdigit, names))):
            return True
    # Text at the start of each row cannot be the first input.
    first = min(where)
    return all(row.cells[first] and not _is_number(row.cells[first]) for row in rows)


def _are_numbered(rows: Sequence[Record]) -> bool:
    return bool(rows) and all(row.cells[0] == str(n) for n, row in enumerate(rows, start=1))


def _is_number(cell: str) -> bool:
    return bool(_LIKE_A_NUMBER.fullmatch(unicodedata.normalize("NFKC", cell)))
