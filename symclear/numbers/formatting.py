"""Format specifications, as in f"{x:>12,.3f}". The layout is a float's; the digits are exact."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from symclear.errors import InputError, LimitError, quoted
from symclear.numbers.printing import integer_text
from symclear.numbers.rounding import to_places, to_significant

if TYPE_CHECKING:
    from symclear.numbers.real import ExactReal

_SPECIFICATION = re.compile(
    r"""
    (?:(?P<fill>.)?(?P<align>[<>=^]))?
    (?P<sign>[-+ ]?)(?P<unsigned_zero>z?)(?P<alternate>\#?)(?P<zeros>0?)
    (?P<width>[0-9]{0,9})(?P<grouping>[,_]?)(?:\.(?P<precision>[0-9]{1,9}))?(?P<type>[eEfFgG%]?)
    """,
    re.VERBOSE | re.DOTALL,
)
_DEFAULT_PRECISION = 6


def formatted(x: ExactReal, specification: str, most_digits: int) -> str:
    """With neither a type nor a precision, it lays out the exact text."""
    if not (asked := _SPECIFICATION.fullmatch(specification)):
        raise InputError(f"{quoted(specification)} is not a format for an exact number")
    if not (asked["type"] or asked["precision"]):
        text = str(x)
        return _laid_out(text.startswith("-"), text.removeprefix("-"), asked)
    precision = int(asked["precision"] or _DEFAULT_PRECISION)
    if precision > most_digits:
        raise LimitError(f"a format's precision may be at most {most_digits:,}")
    text = _unsigned(abs(x), asked["type"].lower(), precision, bool(asked["alternate"]))
    hides_sign = asked["unsigned_zero"] and not text.strip("0.%")
    return _laid_out(
        x < 0 and not hides_sign, text.upper() if asked["type"].isupper() else text, asked
    )


def _unsigned(x: ExactReal, kind: str, precision: int, keeps_point: bool) -> str:
    if kind in ("f", "%"):
        digits = to_places(x, precision + 2 if kind == "%" else precision)
        whole, decimals = _split(digits, precision)
        suffix = "%" if kind == "%" else ""
    else:
        count = precision + 1 if kind == "e" else max(precision, 1)
        digits, exponent = to_significant(x, count)
        # With no type a fixed number always shows a decimal, so it has room for one digit fewer.
        is_fixed = kind != "e" and -4 <= exponent < (count if kind else count - 1)
        whole, decimals = _split(digits, count - 1 - exponent if is_fixed else count - 1)
        power = integer_text(abs(exponent)).zfill(2)
        suffix = "" if is_fixed else f"e{'-' if exponent < 0 else '+'}{power}"
        if kind != "e" and not keeps_point:
            decimals = decimals.rstrip("0") or ("0" if is_fixed and not kind else "")
    return f"{whole}.{decimals}{suffix}" if decimals or keeps_point else whole + suffix


def _split(digits: int, places: int) -> tuple[str, str]:
    """What stands before and after the point in digits / 10^places."""
    text = integer_text(digits).zfill(places + 1)
    return text[: len(text) - places], text[len(text) - places :]


def _laid_out(is_negative: bool, text: str, asked: re.Match[str]) -> str:
    sign = "-" if is_negative else asked["sign"].replace("-", "")
    fill = asked["fill"] or asked["zeros"] or " "
    align = asked["align"] or ("=" if asked["zeros"] else ">")
    width = int(asked["width"] or 0)
    if mark := asked["grouping"]:
        text = re.sub(r"(?<![.\d])(?<!e[-+])(?<!E[-+])\d+", lambda n: _grouped(n[0], mark), text)
        while (fill, align) == ("0", "=") and len(sign + text) < width:
            text = f"0{mark}{text}" if re.match(r"\d{3}", text) else f"0{text}"
    if align == "=":
        return sign + text.rjust(width - len(sign), fill)
    return format(sign + text, f"{fill}{align}{width or ''}")


def _grouped(digits: str, mark: str) -> str:
    first = len(digits) % 3 or 3
    return mark.join([digits[:first], *re.findall("...", digits[first:])])
