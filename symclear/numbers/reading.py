"""Any kind of number that a user may pass, as an exact one."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from symclear.errors import InputError, LimitError, quoted
from symclear.numbers import foreign
from symclear.numbers.arithmetic import checked, evaluate, raised
from symclear.numbers.surd import Exact, Surd
from symclear.numbers.value import Value

if TYPE_CHECKING:
    from sympy import Expr

MAX_LEVEL_DIGITS = 2_000

_MAX_LEVEL = 10**MAX_LEVEL_DIGITS


def read_number(given: object, name: str) -> Exact:
    """`given` as a fraction or one surd. Errors and warnings name the argument."""
    try:
        return _exact(given, name)
    except InputError as error:
        raise type(error)(error.reason, name) from None


def read_level(given: object, name: str) -> int:
    """A number of customers: a whole number from 0."""
    level = whole_from_zero(read_number(given, name), name)
    if level > _MAX_LEVEL:
        raise LimitError(f"has more than {MAX_LEVEL_DIGITS:,} digits", name)
    return level


def whole_from_zero(x: Exact, name: str) -> int:
    if isinstance(x, Surd) or x.denominator != 1 or x.numerator < 0:
        raise InputError("must be a whole number, 0 or more", name)
    return x.numerator


def read_probability(given: object, name: str) -> Value:
    probability = given if isinstance(given, Value) else Value(read_number(given, name))
    if not 0 <= probability <= 1:
        raise InputError("must be between 0 and 1", name)
    return probability


def _exact(given: object, name: str) -> Exact:
    if isinstance(given, str):
        return evaluate(given)
    if type(given) is int:
        return checked(Fraction(given))
    if type(given) is Fraction or isinstance(given, Surd):
        return checked(given)
    if given is None:
        raise InputError("is missing")
    if isinstance(given, bool):
        raise InputError(f"must be a number, not {given}")
    if isinstance(given, Value):
        if given.exact is None:
            raise LimitError("is too long, or is no fraction or surd; pass its decimal()")
        return _exact(given.exact, name)
    if (fraction := foreign.rational(given)) is not None:
        return checked(fraction)
    if printed := foreign.printed(given):
        number = evaluate(printed.text)
        printed.warn_if_rounded(name)
        return number
    if hasattr(given, "is_Atom"):
        return checked(_from_sympy(given, name))
    raise InputError(f"must be a number or text, not {quoted(type(given).__name__)}")


def _from_sympy(given: Expr, name: str) -> Exact:
    if not (given.is_Add or given.is_Mul or given.is_Pow):
        raise InputError("must be a finite rational number or one surd")
    parts = [_exact(part, name) for part in given.args]
    if given.is_Pow:
        return raised(*parts)
    return sum(parts, Fraction(0)) if given.is_Add else math.prod(parts, start=Fraction(1))
