"""The real numbers that results are made of."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from numbers import Integral
from typing import Any, TypeAlias

from symclear.errors import InputError
from symclear.numbers.closed_form import ClosedForm
from symclear.numbers.powers import PowerSum, constant, power
from symclear.numbers.printing import exact_latex, exact_text
from symclear.numbers.rounding import round_fraction, round_quotient
from symclear.numbers.surd import Exact, Surd, sign

DEFAULT_DIGITS = 30
MAX_DIGITS = 100_000
_SHORT = 48  # characters of an exact form that still read well in a line of text

Real: TypeAlias = "int | Fraction | Surd | Value"


@total_ordering
@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Value:
    """A real number that compares exactly and prints to any number of correct digits.

    It is a fraction or a surd where that is of reasonable size. Otherwise it keeps powers such as
    r₁ⁿ unevaluated, which is how θ(n₀) exists at n₀ = 10³⁰. Values add, subtract, multiply, divide
    and compare with each other, with integers and with fractions.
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
        check_digits(digits)
        digits = int(digits)
        if isinstance(self._form, Fraction):
            return round_fraction(self._form, digits)
        if isinstance(self._form, ClosedForm):
            return self._form.decimal(digits)
        return round_quotient(*self._quotient(), digits)

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, str | None]:
        return {"exact": text_of(self), "decimal": self.decimal(digits)}

    def _quotient(self) -> tuple[PowerSum, PowerSum]:
        if isinstance(self._form, tuple):
            return self._form
        if isinstance(self._form, ClosedForm):
            raise InputError("a value with exp or log in it does not mix with one this long")
        return constant(self._form), constant(Fraction(1))

    def __add__(self, other: Real) -> Value:
        if not isinstance(other, _REALS):
            return NotImplemented
        other = as_value(other)
        if not isinstance(self._form, tuple) and not isinstance(other._form, tuple):
            return Value(self._form + other._form)
        (a, b), (c, d) = self._quotient(), other._quotient()
        return _quotient_of(a + c, b) if b.terms == d.terms else _quotient_of(a * d + c * b, b * d)

    def __mul__(self, other: Real) -> Value:
        if not isinstance(other, _REALS):
            return NotImplemented
        other = as_value(other)
        if not isinstance(self._form, tuple) and not isinstance(other._form, tuple):
            return Value(self._form * other._form)
        (a, b), (c, d) = self._quotient(), other._quotient()
        return _quotient_of(a * c, b * d)

    def __rtruediv__(self, other: Real) -> Value:
        if not self:
            raise ZeroDivisionError("division by zero")
        form = self._form
        return Value((form[1], form[0]) if isinstance(form, tuple) else 1 / form) * other

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Value:
        return self * -1

    def __abs__(self) -> Value:
        return self * self.sign()

    def __sub__(self, other: Real) -> Value:
        return self + -other

    def __rsub__(self, other: Real) -> Value:
        return -self + other

    def __truediv__(self, other: Real) -> Value:
        return self * (Fraction(1) / other)

    def __eq__(self, other: object) -> bool:
        return NotImplemented if (side := self._side_of(other)) is None else side == 0

    def __lt__(self, other: object) -> bool:
        return NotImplemented if (side := self._side_of(other)) is None else side < 0

    def _side_of(self, other: object) -> int | None:
        if isinstance(other, float | Decimal):  # As on input, a float is the decimal it prints as.
            if (decimal := Decimal(str(other))).is_infinite():
                return 1 if decimal < 0 else -1
            other = None if decimal.is_nan() else Fraction(decimal)
        return (self - other).sign() if isinstance(other, _REALS) else None

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __hash__(self) -> int:
        return hash(self.decimal() if self.exact is None else self.exact)

    def __float__(self) -> float:
        return float(self.decimal(25))

    def __str__(self) -> str:
        return text_of(self) or self.decimal()

    def __repr__(self) -> str:
        return short_text(self) or f"≈{self.decimal(15)}"

    def _repr_latex_(self) -> str:
        exact = short_latex(self)
        return f"${exact}$" if exact else rf"$\approx {decimal_latex(self, 15)}$"

    def _mpmath_(self, bits: int, _: str) -> str:
        return self.decimal(min(bits // 3 + 10, MAX_DIGITS))

    def _sympy_(self) -> Any:
        import sympy  # Here, because solving must not pay for the import.

        def convert(x: Exact) -> Any:
            if isinstance(x, Surd):
                return convert(x.a) + convert(x.b) * sympy.sqrt(convert(x.d))
            return sympy.Rational(x.numerator, x.denominator)

        if self.exact is None:
            raise InputError("this value is too long to write out; use its decimal()")
        return convert(self.exact)


_REALS = (int, Fraction, Surd, Value)


def as_value(x: Real) -> Value:
    return x if isinstance(x, Value) else Value(Fraction(x) if isinstance(x, int) else x)


def unevaluated_power(base: Exact, n: int) -> Value:
    """baseⁿ for base ≥ 0, at a cost that grows only with the length of n."""
    return _quotient_of(power(base, n), constant(Fraction(1)))


def check_digits(digits: int) -> None:
    if not isinstance(digits, Integral) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"must be a whole number from 1 to {MAX_DIGITS:,}", "digits")


def text_of(value: Value) -> str | None:
    """The exact text, if it is of printable size."""
    return None if value.exact is None else exact_text(value.exact)


def short_text(value: Value) -> str | None:
    """The exact text, if it fits in a sentence."""
    text = text_of(value)
    return text if text and len(text) <= _SHORT else None


def short_latex(value: Value) -> str | None:
    return exact_latex(value.exact) if value.exact is not None and short_text(value) else None


def decimal_latex(value: Value, digits: int) -> str:
    mantissa, _, exponent = value.decimal(digits).partition("e")
    return rf"{mantissa} \times 10^{{{exponent.lstrip('+')}}}" if exponent else mantissa


def _quotient_of(numerator: PowerSum, denominator: PowerSum) -> Value:
    ratio = numerator.ratio_to(denominator)
    return Value((numerator, denominator) if ratio is None else ratio)
