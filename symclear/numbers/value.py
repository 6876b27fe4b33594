"""The real numbers that results are made of."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import TYPE_CHECKING, Any, TypeAlias

from symclear.errors import InputError, LimitError
from symclear.numbers.closed_form import ClosedForm, tight_enclosure
from symclear.numbers.enclosure import MAX_PRECISION_BITS, Enclosure, enclose
from symclear.numbers.field import by_squaring
from symclear.numbers.powers import PowerSum, constant, power, rational_hash
from symclear.numbers.printing import decimal_text, fraction_repr
from symclear.numbers.real import DEFAULT_DIGITS as DEFAULT_DIGITS
from symclear.numbers.real import ExactReal, coercing
from symclear.numbers.real import check_digits as check_digits
from symclear.numbers.rounding import fraction_to_significant
from symclear.numbers.surd import Exact, Surd, as_sympy, sign, size_in_bits, written

if TYPE_CHECKING:
    from mpmath import mpf
    from sympy import Expr

MAX_EXACT_CHARACTERS = 25_000
MAX_TERMS_OF_A_POWER = 300
_MOST_BITS_MULTIPLIED_OUT = 2**18
_SHORT = 48  # characters of an exact form that still read well in a line of text

Real: TypeAlias = "int | Fraction | Surd | Value"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Value(ExactReal):
    """A real number that compares exactly and prints to any number of correct digits.

    It is a fraction or a surd where that is of reasonable size. Otherwise it keeps powers such as
    r₁ⁿ unevaluated, which is how θ(n₀) exists at n₀ = 10³⁰. It is a `numbers.Real` whose
    arithmetic, rounding and formatting are all exact.
    """

    _form: Exact | ClosedForm | tuple[PowerSum, PowerSum]

    @property
    def exact(self) -> Exact | None:
        """The number as a `Fraction` or a surd, or None where it is too long or is neither."""
        return None if isinstance(self._form, tuple | ClosedForm) else self._form

    def sign(self) -> int:
        """−1, 0 or 1."""
        if isinstance(self._form, tuple):
            return self._form[0].sign() * self._form[1].sign()
        return self._form.sign() if isinstance(self._form, ClosedForm) else sign(self._form)

    def decimal(self, digits: int = DEFAULT_DIGITS) -> str:
        """Correctly rounded to `digits` significant digits, with trailing zeros left off."""
        if type(self._form) is Fraction:
            return decimal_text(*fraction_to_significant(self._form, check_digits(digits)))
        return ExactReal.decimal(self, digits)

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, str | None]:
        return {"exact": text_of(self), "decimal": self.decimal(digits)}

    def _quotient(self) -> tuple[PowerSum, PowerSum]:
        if isinstance(self._form, tuple):
            return self._form
        if isinstance(self._form, ClosedForm):
            raise InputError("a value with exp or log in it does not mix with one this long")
        return constant(self._form), constant(Fraction(1))

    @coercing
    def __add__(self, other: Real) -> Value:
        other = as_value(other)
        if not isinstance(self._form, tuple) and not isinstance(other._form, tuple):
            return Value(self._form + other._form)
        (a, b), (c, d) = self._quotient(), other._quotient()
        return _quotient_of(a + c, b) if b.terms == d.terms else _quotient_of(a * d + c * b, b * d)

    @coercing
    def __mul__(self, other: Real) -> Value:
        other = as_value(other)
        if not isinstance(self._form, tuple) and not isinstance(other._form, tuple):
            return Value(self._form * other._form)
        (a, b), (c, d) = self._quotient(), other._quotient()
        return _quotient_of(a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    @coercing
    def __sub__(self, other: Real) -> Value:
        return self + -other

    @coercing
    def __rsub__(self, other: Real) -> Value:
        return -self + other

    @coercing
    def __truediv__(self, other: Real) -> Value:
        divisor = as_value(other)
        if type(self._form) is Fraction and type(divisor._form) is Fraction:
            return Value(self._form / divisor._form)
        return self * divisor._power(-1)

    @coercing
    def __rtruediv__(self, other: Real) -> Value:
        return self._power(-1) * other

    def __rpow__(self, base: object) -> Any:
        # A Fraction turns itself into a float before it asks, so no float is trusted here.
        return as_value(base) ** self if isinstance(base, int | Fraction | Surd) else NotImplemented

    def __round__(self, ndigits: int | None = None) -> Any:
        rounded = ExactReal.__round__(self, ndigits)
        return rounded if ndigits is None else Value(rounded)

    def _power(self, n: int) -> Value:
        if n < 0:
            if not self:
                raise ZeroDivisionError("division by zero")
            return self._reciprocal()._power(-n)
        if n < 2:
            return self if n else as_value(1)
        if isinstance(self._form, ClosedForm):
            return Value(ClosedForm("^", (self._form, Fraction(n))))
        if self.exact is None:
            if not self._has_a_short_power(n):
                raise LimitError("this power of a value this long is too large")
            return by_squaring(self, n, mul)
        if n * size_in_bits(self.exact) <= _MOST_BITS_MULTIPLIED_OUT or self.exact in (0, 1, -1):
            return Value(self.exact**n)
        size = unevaluated_power(self.exact * self.sign(), n)
        return size * self.sign() if n % 2 else size

    def _reciprocal(self) -> Value:
        form = self._form
        return Value((form[1], form[0]) if isinstance(form, tuple) else 1 / form)

    def _has_a_short_power(self, n: int) -> bool:
        return all(
            n * max(map(size_in_bits, part.terms.values())) <= MAX_PRECISION_BITS
            and math.comb(n + len(part.terms) - 1, n) <= MAX_TERMS_OF_A_POWER
            for part in self._quotient()
        )

    def _side_of(self, other: Real) -> int:
        theirs = other._form if isinstance(other, Value) else other
        if type(self._form) is Fraction and isinstance(theirs, int | Fraction):
            top, bottom = self._form.as_integer_ratio()
            return sign(top * theirs.denominator - theirs.numerator * bottom)
        return (self - other).sign()

    def _side_of_scaled(self, mantissa: Fraction, base: int, exponent: int) -> int:
        if abs(exponent) * base.bit_length() <= _MOST_BITS_MULTIPLIED_OUT or not self._takes_powers:
            return ExactReal._side_of_scaled(self, mantissa, base, exponent)
        return self._side_of(unevaluated_power(Fraction(base), exponent) * mantissa)

    @property
    def _takes_powers(self) -> bool:
        """Whether it combines with unevaluated powers."""
        return self.exact is not None or type(self._form) is tuple

    def _enclosure(self, bits: int) -> Enclosure:
        if isinstance(self._form, tuple):
            return self._form[0].enclose(bits) / self._form[1].enclose(bits)
        if isinstance(self._form, ClosedForm):
            return tight_enclosure(self._form, bits)
        return enclose(self._form, bits)

    def _rational_hash(self) -> int | None:
        if isinstance(self._form, tuple):
            return rational_hash(*self._form)
        if isinstance(self._form, Surd):
            return self._form._rational_hash()
        return None if self.exact is None else hash(self.exact)

    def __str__(self) -> str:
        return text_of(self) or self.decimal()

    def __repr__(self) -> str:
        return short_text(self) or f"≈{self.decimal(15)}"

    def _repr_latex_(self) -> str:
        exact = short_latex(self)
        return f"${exact}$" if exact else rf"$\approx {decimal_latex(self, 15)}$"

    def _sympy_(self) -> Expr:
        if isinstance(self._form, tuple):
            raise InputError("this value is too long to write out; use its decimal()")
        return as_sympy(self._form)


Value._operands = (Value, int, Surd, Fraction)


class FullFraction(Fraction):
    """A `Fraction` that also prints at any length, takes a format, and converts to mpmath."""

    __slots__ = ()

    def __repr__(self) -> str:
        return fraction_repr(self)

    def __str__(self) -> str:
        return str(written(self))

    def __format__(self, specification: str) -> str:
        return format(Value(self), specification) if specification else str(self)

    def _mpmath_(self, bits: int, direction: str) -> mpf:
        return Value(self)._mpmath_(bits, direction)


FullFraction.__name__ = "Fraction"  # gmpy2 knows a fraction by this name alone.


def as_value(x: Real) -> Value:
    return x if isinstance(x, Value) else Value(Fraction(x) if isinstance(x, int) else x)


def unevaluated_power(base: Exact, n: int) -> Value:
    """baseⁿ for base ≥ 0, at a cost that grows only with the length of n."""
    return _quotient_of(power(base, n), constant(Fraction(1)))


def text_of(value: Value) -> str | None:
    """Text that `read_number` reads back as the value; None if too long, or with two roots."""
    if value.exact is None or size_in_bits(value.exact) > 4 * MAX_EXACT_CHARACTERS:
        return None
    text = written(value.exact)
    return text if text and len(text) <= MAX_EXACT_CHARACTERS else None


def short_text(value: Value) -> str | None:
    """The exact text, if it fits in a sentence."""
    text = text_of(value)
    return text if text and len(text) <= _SHORT else None


def short_latex(value: Value) -> str | None:
    if value.exact is None or not short_text(value):
        return None
    return written(value.exact, r"\frac{{{}}}{{{}}}", r"\sqrt{{{}}}", "")


def decimal_latex(value: Value, digits: int) -> str:
    mantissa, _, exponent = value.decimal(digits).partition("e")
    return rf"{mantissa} \times 10^{{{exponent.lstrip('+')}}}" if exponent else mantissa


def _quotient_of(numerator: PowerSum, denominator: PowerSum) -> Value:
    ratio = numerator.ratio_to(denominator)
    return Value((numerator, denominator) if ratio is None else ratio)
