"""Cells that a program printed from binary floats, whose last digits nobody typed."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal

_NUMPY_DEFAULT = re.compile(r"[0-9]\.[0-9]{18}e[-+][0-9]{2,3}")
_DECIMAL = re.compile(r"[0-9]{0,30}\.[0-9]{1,70}([eE][-+]?[0-9]{1,3})?")
FLOAT_DIGITS = 15  # Any decimal this short comes back from a float unchanged.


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
