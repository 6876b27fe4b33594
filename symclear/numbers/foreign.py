"""Other libraries' numbers, known by their attributes so that none of them need be imported.

Any float means the decimal that it prints as.
"""

from __future__ import annotations

import inspect
import numbers
import re
import warnings
from decimal import Decimal
from fractions import Fraction
from operator import index
from pathlib import Path
from typing import Any, NamedTuple

from mpmath import libmp

from symclear.errors import InputError, LimitError, RoundedFloatWarning, quoted
from symclear.numbers.enclosure import Binary

MAX_EXPONENT = 100_000

_DIGITS_OF_A_ROUNDED_DOUBLE = 15
_DIGITS_OF_A_ROUNDED_FLOAT = {2: 4, 4: 7}  # NumPy's short ones, by size in bytes
_FEWEST_ROUNDED_DIGITS = 4
_BITS_THAT_A_BALL_MAY_LOSE = 8


class Printed(NamedTuple):
    """A float as a decimal, and whether another number was probably meant."""

    text: str
    looks_rounded: bool = False

    def parts(self) -> tuple[Decimal, int]:
        """The mantissa and the power of ten."""
        mantissa, _, exponent = self.text.lower().partition("e")
        return Decimal(mantissa), int(Decimal(exponent or 0))

    def warn_if_rounded(self, name: str) -> None:
        if not self.looks_rounded:
            return
        # Point at the user's line, however many of our own calls lie between.
        package, level, frame = str(Path(__file__).parents[1]), 1, inspect.currentframe()
        while frame and frame.f_code.co_filename.startswith(package):
            level, frame = level + 1, frame.f_back
        shown = self.text if len(self.text) <= 80 else f"{self.text[:40]}…{self.text[-20:]}"
        warnings.warn(
            f"{name} looks like a rounded float and is read as exactly {shown}; "
            "pass text such as '1/3', or a Fraction, to be exact",
            RoundedFloatWarning,
            stacklevel=level,
        )


def integer(given: Any) -> int | None:
    try:
        return index(given)
    except TypeError:
        return None


def rational(given: Any) -> Fraction | None:
    """An integer or a fraction. FLINT's, and SymPy's own QQ, are no `numbers.Rational`."""
    try:
        return Fraction(index(given.numerator), index(given.denominator))
    except (AttributeError, TypeError):
        return None


def printed(given: Any) -> Printed | None:
    """A float or a `Decimal`; None for anything else."""
    if isinstance(given, Decimal):
        return Printed(str(given))
    if hasattr(given, "is_Atom"):  # SymPy
        return _of_binary(given._mpf_, given._prec) if given.is_Float else None
    if type(given).__name__ in ("arb", "arf"):
        return _of_ball(given)
    if type(given).__name__ == "mpfr":
        return _of_mpfr(given)
    if hasattr(given, "_mpf_") and hasattr(given, "context"):  # mpmath
        # The number may have been made at a higher precision than the present one.
        *_, length = given._mpf_
        return _of_binary(given._mpf_, max(given.context.prec, int(length)))
    if isinstance(given, numbers.Real) and hasattr(given, "as_integer_ratio"):
        size = getattr(given, "itemsize", 8)
        most = _DIGITS_OF_A_ROUNDED_FLOAT.get(size, _DIGITS_OF_A_ROUNDED_DOUBLE)
        return Printed(str(given), _count_digits(str(given)) >= most)
    return None


def operand(given: object) -> Fraction | None:
    """What `given` stands for in arithmetic. SymPy and mpmath are left to do their own."""
    if hasattr(given, "is_Atom") or hasattr(given, "context"):
        return None
    if (fraction := rational(given)) is not None or (found := printed(given)) is None:
        return fraction
    mantissa, exponent = found.parts()
    if not mantissa.is_finite():
        raise InputError(f"exact arithmetic needs a finite number, not {quoted(found.text)}")
    if abs(exponent) > MAX_EXPONENT:
        raise LimitError(f"a float's exponent may be at most {MAX_EXPONENT:,}")
    found.warn_if_rounded("an operand")
    return Fraction(mantissa) * Fraction(10) ** exponent


def _of_binary(raw: Binary, bits: int) -> Printed:
    """mpmath's raw number, as mpmath and SymPy print one of this precision."""
    digits = libmp.prec_to_dps(bits)
    found = Printed(str(libmp.to_str(raw, digits)))
    mantissa, exponent = found.parts()
    if not mantissa.is_finite() or abs(exponent) > MAX_EXPONENT:
        return found
    # mpmath reads no text of more than 4,300 digits, so go back through a fraction.
    decimal = Fraction(mantissa) * Fraction(10) ** exponent
    if libmp.from_rational(decimal.numerator, decimal.denominator, bits, "n") != raw:
        return Printed(found.text, looks_rounded=True)
    # A double that was given more precision prints as its binary value, in full.
    is_binary = decimal.denominator > 1 and decimal.denominator.bit_count() == 1
    most = min(digits, _DIGITS_OF_A_ROUNDED_DOUBLE) if is_binary else digits
    return Printed(found.text, _count_digits(found.text) >= max(most, _FEWEST_ROUNDED_DIGITS))


def _of_mpfr(given: Any) -> Printed:
    """gmpy2 prints guard digits: 0.7 as 0.69999999999999996. They count only if they are needed."""
    if not given.is_regular():
        return Printed(str(given))
    found = _of_binary(libmp.from_man_exp(*map(int, given.as_mantissa_exp())), given.precision)
    return Printed(str(given), looks_rounded=True) if found.looks_rounded else found


def _of_ball(given: Any) -> Printed:
    """FLINT's ball, or its bare midpoint, at FLINT's present precision."""
    from flint import arb, ctx

    ball = arb(given)
    if not ball.is_finite():
        raise InputError("must be a finite number")
    if ball.rel_accuracy_bits() < ctx.prec - _BITS_THAT_A_BALL_MAY_LOSE:
        raise InputError(f"must be one number, not the interval {quoted(str(ball))}")
    bits = max(ctx.prec, ball.bits())
    found = _of_binary(libmp.from_man_exp(*map(int, ball.mid().man_exp())), bits)
    if ball.is_exact():
        return found
    # The midpoint need not be the nearest to the decimal that the ball was made from.
    is_full = _count_digits(found.text) >= libmp.prec_to_dps(bits)
    return Printed(found.text, is_full or not ball.overlaps(arb(found.text)))


def _count_digits(text: str) -> int:
    return len(re.sub(r"\D", "", text.partition("e")[0]).strip("0"))
