"""Any kind of number that a user may pass, as an exact one."""

from __future__ import annotations

import inspect
import math
import numbers
import re
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from symclear.errors import InputError, LimitError, RoundedFloatWarning, quoted
from symclear.numbers.arithmetic import checked, evaluate, raised, too_long
from symclear.numbers.enclosure import guess_decimal
from symclear.numbers.surd import Exact, Surd
from symclear.numbers.value import Value

MAX_LEVEL_DIGITS = 2_000

_MAX_LEVEL = 10**MAX_LEVEL_DIGITS
_PLAIN_FRACTION = re.compile(r"([0-9]{1,18})(?:/([1-9][0-9]{0,17}))?")
_DIGITS_OF_A_ROUNDED_FLOAT = {2: 4, 4: 7}  # by size in bytes; 15 for a double


def read_number(given: object, name: str) -> Exact:
    """`given` as a fraction or one surd. Errors and warnings name the argument."""
    try:
        return checked(_exact(given, name))
    except InputError as error:
        raise type(error)(error.reason, name) from None


def read_level(given: object, name: str) -> int:
    """A number of customers: a whole number from 0."""
    level = read_number(given, name)
    if isinstance(level, Surd) or level.denominator != 1 or level < 0:
        raise InputError("must be a whole number, 0 or more", name)
    if level.numerator > _MAX_LEVEL:
        raise LimitError(f"has more than {MAX_LEVEL_DIGITS:,} digits", name)
    return level.numerator


def read_probability(given: object, name: str) -> Value:
    probability = given if isinstance(given, Value) else Value(read_number(given, name))
    if not 0 <= probability <= 1:
        raise InputError("must be between 0 and 1", name)
    return probability


def _exact(given: Any, name: str) -> Exact:
    if isinstance(given, str):
        plain = _PLAIN_FRACTION.fullmatch(given)
        return Fraction(int(plain[1]), int(plain[2] or 1)) if plain else evaluate(given)
    if given is None:
        raise InputError("is missing")
    if isinstance(given, bool):
        raise InputError(f"must be a number, not {given}")
    if isinstance(given, int):
        return Fraction(given)
    if isinstance(given, numbers.Rational):
        return Fraction(int(given.numerator), int(given.denominator))
    if isinstance(given, Surd):
        return given
    if isinstance(given, Value):
        if given.exact is None:
            raise too_long()
        return given.exact
    if isinstance(given, Decimal):
        return evaluate(str(given))
    if hasattr(given, "is_Atom") and not given.is_Float:
        return _from_sympy(given, name)
    if hasattr(given, "_mpf_"):
        return _from_binary(given._mpf_, name)
    if isinstance(given, numbers.Real):
        return _from_float(given, name)
    raise InputError(f"must be a number or text, not {quoted(type(given).__name__)}")


def _from_float(given: Any, name: str) -> Exact:
    text = str(given)
    value = evaluate(text)
    digits = re.sub(r"\D", "", text.partition("e")[0]).strip("0")
    if len(digits) >= _DIGITS_OF_A_ROUNDED_FLOAT.get(getattr(given, "itemsize", 8), 15):
        _warn_of_rounding(name, f"as exactly {text}")
    return value


def _from_binary(mpf: Any, name: str) -> Exact:
    negative, mantissa, exponent, length = (int(part) for part in mpf)
    if not mantissa and exponent:
        raise InputError("must be a finite number")
    binary = checked((-1) ** negative * mantissa * raised(Fraction(2), Fraction(exponent)))
    if length < 40 or exponent >= 0:
        return binary
    if length < 14_000 and (text := guess_decimal(mpf)):  # mpmath reads no longer text back
        return evaluate(text)
    _warn_of_rounding(name, "as its exact binary value")
    return binary


def _from_sympy(given: Any, name: str) -> Exact:
    if not (given.is_Add or given.is_Mul or given.is_Pow):
        raise InputError("must be a finite rational number or one surd")
    parts = [checked(_exact(part, name)) for part in given.args]
    if given.is_Pow:
        return raised(*parts)
    return sum(parts, Fraction(0)) if given.is_Add else math.prod(parts, start=Fraction(1))


def _warn_of_rounding(name: str, how: str) -> None:
    # Point at the user's line, however many of our own calls lie between.
    package, level, frame = str(Path(__file__).parents[1]), 1, inspect.currentframe()
    while frame and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(
        f"{name} looks like a rounded float and is read {how}; "
        "pass text such as '1/3', or a Fraction, to be exact",
        RoundedFloatWarning,
        stacklevel=level,
    )
