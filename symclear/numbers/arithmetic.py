"""Exact arithmetic on text such as "3/4 - 1e-50". The text is parsed, never run."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction

from symclear.errors import InputError, LimitError, quoted
from symclear.numbers.surd import Exact, Surd, size_in_bits, sqrt

MAX_NUMBER_DIGITS = 25_000
MAX_CHARACTERS = 100_000
MAX_TOKENS = 1_000
MAX_DEPTH = 50

_MAX_BITS = (10**MAX_NUMBER_DIGITS).bit_length()
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?")
_PLAIN = re.compile(r"([0-9]{1,30})(?:\.([0-9]{1,30})|/([1-9][0-9]{0,30}))?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|\*\*|[A-Za-z_]+|\S")
_SPELLINGS = str.maketrans({"−": "-", "×": "*", "·": "*", "÷": "/", "⁄": "/"})
_NOT_FINITE = {"nan", "snan", "inf", "infinity", "oo", "zoo", "∞"}


def evaluate(text: str) -> Exact:
    # Nearly every cell of a table is of one of these two kinds.
    if len(text) < 30 and text.isascii() and text.isdigit():
        return Fraction(int(text))
    if plain := _PLAIN.fullmatch(text):
        whole, decimals, denominator = plain.groups("")
        return Fraction(int(whole + decimals), int(denominator or 10 ** len(decimals)))
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"is longer than {MAX_CHARACTERS:,} characters")
    tokens = [match[0] for match in _TOKEN.finditer(text.translate(_SPELLINGS))]
    if not tokens:
        raise InputError("is empty; a number is needed")
    if len(tokens) > MAX_TOKENS:
        raise LimitError(f"has more than {MAX_TOKENS:,} numbers and operators")
    return _Parser(text, tokens).whole()


def checked(x: Exact) -> Exact:
    """x, if it is within the limits on an input."""
    if size_in_bits(x) > _MAX_BITS:
        raise _too_long()
    if isinstance(x, Surd) and not x.is_quadratic:
        raise InputError("may hold only one square root, as in 3/5 + sqrt(6)/15")
    return x


def raised(base: Exact, exponent: Exact) -> Exact:
    """A whole or half-integer power, refused before it is computed if it would be too long."""
    if isinstance(exponent, Surd) or exponent.denominator > 2:
        raise InputError("an exponent must be a whole number or a half")
    if base == 0 and exponent < 0:
        raise InputError("divides by zero")
    if exponent.denominator == 2:
        if base < 0:
            raise InputError("takes the square root of a negative number")
        base = checked(sqrt(base))
    if base not in (0, 1, -1) and abs(exponent.numerator) * size_in_bits(base) > 2 * _MAX_BITS:
        raise _too_long()
    return checked(base**exponent.numerator)


def _too_long() -> LimitError:
    return LimitError(f"needs more than {MAX_NUMBER_DIGITS:,} digits to write out")


class _Parser:
    def __init__(self, text: str, tokens: list[str]) -> None:
        self.text = text
        self.tokens = ["", *reversed(tokens)]
        self.depth = 0

    def whole(self) -> Exact:
        value = self.sum()
        if self.tokens[-1]:
            raise self.unexpected()
        return value

    def sum(self) -> Exact:
        value = self.product()
        while operator := self.take("+", "-"):
            value = checked(value + self.product() * (1 if operator == "+" else -1))
        return value

    def product(self) -> Exact:
        value = self.factor()
        while operator := self.take("*", "/"):
            value = checked(value * raised(self.factor(), Fraction(1 if operator == "*" else -1)))
        return value

    def factor(self) -> Exact:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise LimitError(f"is nested more than {MAX_DEPTH} deep")
        if operator := self.take("+", "-"):
            value = self.factor() * (1 if operator == "+" else -1)
        else:
            value = raised(self.atom(), Fraction(1, 2)) if self.take("sqrt", "√") else self.atom()
            if self.take("^", "**"):
                value = raised(value, self.factor())
        self.depth -= 1
        return value

    def atom(self) -> Exact:
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise self.unexpected()
            return value
        if not (number := _NUMBER.fullmatch(self.tokens[-1])):
            raise self.unexpected()
        self.tokens.pop()
        mantissa = checked(Fraction(Decimal(number[1])))
        if not number[2]:
            return mantissa
        return checked(mantissa * raised(Fraction(10), Fraction(Decimal(number[2]))))

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def unexpected(self) -> InputError:
        token = self.tokens[-1]
        if token.lower() in _NOT_FINITE:
            return InputError(f"must be a finite number, not {quoted(self.text)}")
        if token == ",":
            return InputError(f"{quoted(self.text)} has a comma; write decimals with a point")
        found = f"unexpected {quoted(token, 12)}" if token else "it ends too soon"
        return InputError(
            f"{quoted(self.text)} is not a number ({found}); write one like 0.76, 19/25 or 1e-30"
        )
