"""Numbers as spreadsheets and programs write them, and text that a spreadsheet must not run."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal

from symclear.errors import InputError, quoted

MARKS = {"point": ".", "comma": ","}

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NUMBER = re.compile(r"(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_SPACED = re.compile(r"[-+]?[1-9][0-9]{0,2}([\s'’][0-9]{3})+([.,][0-9]+)?")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}( .*)?|\d{4}([-/.])\d{1,2}\3\d|\d{4}-\d\d")
_PLAIN_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_NUMPY_DEFAULT = re.compile(r"[0-9]\.[0-9]{18}e[-+][0-9]{2,3}")
_DECIMAL = re.compile(r"[0-9]{0,30}\.[0-9]{1,70}([eE][-+]?[0-9]{1,3})?")
FLOAT_DIGITS = 15  # Any decimal this short comes back from a float unchanged.


def decimal_mark(cells: Iterable[str], delimiter: str) -> tuple[str | None, str | None]:
    """The mark of a table's unambiguous numbers, as `number_text` takes it.

    With it comes an example of a number that is therefore read as having thousands, if any is.
    """
    numbers = [n for cell in cells if not _DATE.fullmatch(cell) for n in _NUMBER.findall(cell)]
    seen = set(map(_evident_mark, numbers)) - {None}
    if len(seen) != 1:
        return ("" if not seen and delimiter != ";" else None), None
    mark = seen.pop()
    grouped = next((n for n in numbers if _EITHER.fullmatch(n) and str(mark) not in n), None)
    # Where commas part the cells, a decimal comma is more likely a slip than the rule.
    return (None, None) if grouped and mark == delimiter else (mark, grouped)


def number_text(cell: str, mark: str | None, name: str) -> str:
    """The cell with a decimal point and no thousands separators.

    `mark` is the table's decimal mark, "" if only a point can be one, or None if it is unknown.
    """
    text = cell.strip().removeprefix("'").translate(_FULL_WIDTH)
    if _DATE.fullmatch(text):
        reason = "looks like a date, which a spreadsheet may have made of a fraction"
        raise InputError(f"{quoted(text)} {reason}", name)
    if _SPACED.fullmatch(text):
        return re.sub(r"[\s'’]", "", text).replace(",", ".")

    def plain(match: re.Match[str]) -> str:
        number, own = match[0], _evident_mark(match[0])
        if either := _EITHER.fullmatch(number):
            own = mark or ("." if mark == "" and either[1] == "." else None)
            if own is None:
                readings = f"{number.replace(',', '.')} or {number.replace(either[1], '')}"
                raise InputError(
                    f"{quoted(number)} may be {readings}; say which with --decimal", name
                )
        if own is None:
            return number
        return number.replace("," if own == "." else ".", "").replace(",", ".")

    return _NUMBER.sub(plain, text)


def _evident_mark(number: str) -> str | None:
    """The decimal mark of a number that can be read in one way only."""
    if number.isdigit() or _EITHER.fullmatch(number):
        return None
    if scientific := re.fullmatch(r"[0-9]*([.,])?[0-9]*[eE].*", number):
        return scientific[1]
    for mark, thousands in (".,", ",."):
        grouped = rf"[1-9][0-9]{{0,2}}(\{thousands}[0-9]{{3}})+(\{mark}[0-9]+)?"
        if re.fullmatch(rf"[0-9]*\{mark}[0-9]*|{grouped}", number):
            return mark
    return None


def are_from_floats(cells: Iterable[str]) -> bool:
    """Whether all cells of NumPy's `%.18e` form are floats. Few 19-digit numbers are."""
    return all(f"{float(cell):.18e}" == cell for cell in cells if _NUMPY_DEFAULT.fullmatch(cell))


def as_typed(cell: str) -> str:
    """7.600000000000000089e-01 as 0.76: the shortest decimal that gives the same float."""
    if not (_NUMPY_DEFAULT.fullmatch(cell) and are_from_floats([cell])):
        return cell
    shortest = repr(float(cell))
    if Decimal(shortest) == Decimal(cell):
        return cell
    # With an exponent, 1.234 cannot be taken for 1234, whatever the table's decimal mark.
    return f"{shortest}e0" if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", shortest) else shortest


def looks_rounded(cell: str) -> bool:
    """As 0.333333333333333 and 0.76000000000000001 do."""
    if not _DECIMAL.fullmatch(text := cell.replace(",", ".")):
        return False
    digits = len(text.lower().partition("e")[0].replace(".", "").strip("0"))
    return digits >= FLOAT_DIGITS and Decimal(f"{float(text):.{digits - 1}e}") == Decimal(text)


def as_text(cell: str) -> str:
    """With an apostrophe before what a spreadsheet would take for a formula."""
    runs = cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if runs and not _PLAIN_NUMBER.fullmatch(cell.strip()) else cell
