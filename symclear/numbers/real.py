"""What makes an exact number a full Python number."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any, ClassVar, Self, TypeVar, cast

from mpmath import mp, mpf

from symclear.errors import InputError, LimitError
from symclear.numbers import foreign, rounding
from symclear.numbers.enclosure import MAX_PRECISION_BITS, Enclosure
from symclear.numbers.formatting import formatted
from symclear.numbers.printing import decimal_text

DEFAULT_DIGITS = 30
MAX_DIGITS = 100_000

_Number = TypeVar("_Number", bound="ExactReal")
_Result = TypeVar("_Result")


def coercing(method: Callable[[_Number, Any], _Result]) -> Callable[[_Number, Any], _Result]:
    """An operator that takes its class's `_operands`, made to take any other kind of number."""

    @wraps(method)
    def operator(self: _Number, other: Any) -> Any:
        if not isinstance(other, self._operands):
            other = None if isinstance(other, ExactReal) else foreign.operand(other)
        return NotImplemented if other is None else method(self, other)

    return operator


@numbers.Real.register
class ExactReal:
    """A subclass gives +, ×, the reciprocal, whole powers, a sign and enclosures. The rest follows.

    An enclosure only ever narrows the choice to two neighbours; an exact sign picks between them.
    """

    __slots__ = ("_hash",)
    # Above NumPy's scalars, which would pass a float32 on as a double, and below its arrays.
    __array_priority__ = -1.0

    _hash: int
    _operands: ClassVar[tuple[type, ...]]

    def sign(self) -> int:
        """−1, 0 or 1."""
        raise NotImplementedError

    def __add__(self, other: Self | int | Fraction) -> ExactReal | Fraction:
        raise NotImplementedError

    def __mul__(self, other: Self | int | Fraction) -> ExactReal | Fraction:
        raise NotImplementedError

    def _power(self, n: int) -> ExactReal | Fraction:
        raise NotImplementedError

    def _enclosure(self, bits: int) -> Enclosure:
        """One that shrinks to the number as `bits` grows."""
        raise NotImplementedError

    def _rational_hash(self) -> int | None:
        """The hash of the fraction that this number equals, if there is one."""
        return None

    def _side_of(self, other: Any) -> int:
        """The sign of self − other, for one of the `_operands`."""
        raise NotImplementedError

    def _side_of_scaled(self, mantissa: Fraction, base: int, exponent: int) -> int:
        """The sign of self − mantissa × base^exponent."""
        if abs(exponent) > MAX_PRECISION_BITS:
            raise LimitError(f"an exponent here may be at most {MAX_PRECISION_BITS:,}")
        return self._side_of(mantissa * Fraction(base) ** exponent)

    # Arithmetic

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> Self:
        return cast("Self", self * -1)

    def __abs__(self) -> Self:
        return -self if self.sign() < 0 else self

    @coercing
    def __floordiv__(self, other: Any) -> int:
        return _floor(self * (Fraction(1) / other))

    @coercing
    def __rfloordiv__(self, other: Any) -> int:
        return _floor(other / self)

    @coercing
    def __mod__(self, other: Any) -> Any:
        return divmod(self, other)[1]

    @coercing
    def __rmod__(self, other: Any) -> Any:
        return divmod(other, self)[1]

    @coercing
    def __divmod__(self, other: Any) -> tuple[int, Any]:
        return (times := self // other), self + other * -times

    @coercing
    def __rdivmod__(self, other: Any) -> tuple[int, Any]:
        return (times := other // self), self * -times + other

    @coercing
    def __pow__(self, exponent: Self | int | Fraction) -> Any:
        if exponent != (n := _floor(exponent)):
            raise InputError("an exponent must be a whole number")
        return self._power(n)

    # Comparisons

    def __eq__(self, other: object) -> bool:
        return self._is_on(other, (0,))

    def __lt__(self, other: object) -> bool:
        return self._is_on(other, (-1,))

    def __le__(self, other: object) -> bool:
        return self._is_on(other, (-1, 0))

    def __gt__(self, other: object) -> bool:
        return self._is_on(other, (1,))

    def __ge__(self, other: object) -> bool:
        return self._is_on(other, (0, 1))

    def _is_on(self, other: Any, sides: tuple[int, ...]) -> bool:
        if isinstance(other, self._operands):
            return self._side_of(other) in sides
        if isinstance(other, complex) and sides == (0,):
            return not other.imag and self == other.real
        if (fraction := foreign.rational(other)) is not None:
            return self._side_of(fraction) in sides
        if isinstance(other, ExactReal) or (printed := foreign.printed(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        mantissa, exponent = printed.parts()
        if mantissa.is_finite():
            return self._side_of_scaled(Fraction(mantissa), 10, exponent) in sides
        return mantissa.is_infinite() and (1 if mantissa < 0 else -1) in sides

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            # Equal numbers may be written very differently, but they round alike.
            found = self._rational_hash()
            found = hash(rounding.to_mpf(self, 64, "n")) if found is None else found
            object.__setattr__(self, "_hash", found)
        return self._hash

    # Rounding and conversion

    def __floor__(self) -> int:
        return _floor(self)

    def __ceil__(self) -> int:
        return -_floor(-self)

    def __trunc__(self) -> int:
        return self.sign() * _floor(abs(self))

    __int__ = __trunc__

    def __round__(self, ndigits: int | None = None) -> Any:
        if ndigits is None:
            return rounding.to_places(self, 0)
        places = read_count(ndigits, "ndigits", -MAX_DIGITS, MAX_DIGITS)
        return rounding.to_places(self, places) / Fraction(10) ** places

    def decimal(self, digits: int = DEFAULT_DIGITS) -> str:
        """Correctly rounded to `digits` significant digits, with trailing zeros left off."""
        return decimal_text(*rounding.to_significant(self, check_digits(digits)))

    def __format__(self, specification: str) -> str:
        return formatted(self, specification, MAX_DIGITS)

    def __float__(self) -> float:
        return rounding.to_float(self)

    def __complex__(self) -> complex:
        return complex(float(self))

    def _mpmath_(self, bits: int, direction: str) -> mpf:
        return mp.make_mpf(rounding.to_mpf(self, bits, direction))

    @property
    def real(self) -> Self:
        return self

    @property
    def imag(self) -> int:
        return 0

    def conjugate(self) -> Self:
        return self


def check_digits(digits: object) -> int:
    return read_count(digits, "digits", 1, MAX_DIGITS)


def read_count(given: object, name: str, least: int, most: int) -> int:
    """An integer of any library, within its limits."""
    count = foreign.integer(given)
    if count is None or not least <= count <= most:
        raise InputError(f"must be a whole number from {least:,} to {most:,}", name)
    return count


def _floor(x: int | Fraction | ExactReal) -> int:
    return rounding.floor(x)[0] if isinstance(x, ExactReal) else x.numerator // x.denominator
