"""Intervals that are certain to hold a real number.

Every kind of number gives its digits through one. They rest on mpmath's directed rounding of
+ − × ÷ and square roots. Its interval logarithm does not always enclose, so logarithms appear only
in the functions named `guess_`, whose results the caller must certify. Every call passes its
precision to `mpmath.libmp`, so no context, the user's or ours, is read or changed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from mpmath import libmp

from symclear.errors import LimitError

if TYPE_CHECKING:
    from flint import arb, fmpq

    from symclear.numbers.surd import Exact, Operand

MAX_PRECISION_BITS = 2**21

Rational: TypeAlias = "int | Fraction | fmpq"
Binary: TypeAlias = tuple[int, int, int, int]
"""mpmath's raw float: its sign bit, mantissa and exponent, and the length of the mantissa."""


@dataclass(frozen=True, slots=True)
class Enclosure:
    """A closed interval with binary ends; arithmetic on it rounds outwards to `bits` bits."""

    ends: tuple[Binary, Binary]
    bits: int

    def __add__(self, other: Enclosure) -> Enclosure:
        return Enclosure(libmp.mpi_add(self.ends, other.ends, self.bits), self.bits)

    def __sub__(self, other: Enclosure) -> Enclosure:
        return Enclosure(libmp.mpi_sub(self.ends, other.ends, self.bits), self.bits)

    def __mul__(self, other: Enclosure) -> Enclosure:
        return Enclosure(libmp.mpi_mul(self.ends, other.ends, self.bits), self.bits)

    def __truediv__(self, other: Enclosure) -> Enclosure:
        return Enclosure(libmp.mpi_div(self.ends, other.ends, self.bits), self.bits)

    def __pow__(self, n: int) -> Enclosure:
        """Of a positive interval. mpmath's own power adds four guard bits for each bit of n."""
        ends = []
        for end, rounding in zip(self.ends, (libmp.round_floor, libmp.round_ceiling), strict=True):
            result = libmp.fone
            for bit in f"{abs(n):b}":
                result = libmp.mpf_mul(result, result, self.bits, rounding)
                if bit == "1":
                    result = libmp.mpf_mul(result, end, self.bits, rounding)
            ends.append(result)
        raised = Enclosure((ends[0], ends[1]), self.bits)
        return raised if n >= 0 else enclose(1, self.bits) / raised

    def sqrt(self) -> Enclosure:
        return Enclosure(libmp.mpi_sqrt(self.ends, self.bits), self.bits)

    def sign(self) -> int | None:
        """The sign of every number inside, or None if 0 is inside: that never proves a tie."""
        lower, upper = (libmp.mpf_sign(end) for end in self.ends)
        return int(lower) if lower == upper != 0 else None

    def is_tight(self, bits: int) -> bool:
        """Whether the ends agree in sign and in their first `bits` bits."""
        if self.sign() is None:
            return False
        width = libmp.mpf_sub(self.ends[1], self.ends[0], 10, libmp.round_up)
        return bool(libmp.mpf_lt(libmp.mpf_shift(width, bits), libmp.mpf_abs(self.ends[0])))

    def fractions(self) -> tuple[Fraction, Fraction]:
        """The ends, exactly. Only for numbers of moderate exponent."""
        lower, upper = (Fraction(*map(int, libmp.to_rational(end))) for end in self.ends)
        return lower, upper

    def magnitude(self) -> int:
        """The k with 2ᵏ⁻¹ ≤ |x| < 2ᵏ at the lower end x."""
        _, _, exponent, length = self.ends[0]
        return int(exponent + length)

    def guess_log10(self) -> int:
        """About ⌊log₁₀|x|⌋, however large the exponent."""
        log2 = self.magnitude() - 1
        bits = log2.bit_length() + 20
        log2_of_ten = libmp.mpf_div(libmp.mpf_ln10(bits), libmp.mpf_ln2(bits), bits)
        return int(libmp.to_int(libmp.mpf_div(libmp.from_int(log2), log2_of_ten, bits), "f"))


def enclose(x: Operand, bits: int) -> Enclosure:
    """An enclosure of x with a relative width near 2⁻ᵇⁱᵗˢ."""
    return enclose_between(x, x, bits) if isinstance(x, int | Fraction) else x._enclosure(bits)


def enclose_between(low: Rational, high: Rational, bits: int) -> Enclosure:
    lower = libmp.from_rational(int(low.numerator), int(low.denominator), bits, libmp.round_floor)
    upper = libmp.from_rational(
        int(high.numerator), int(high.denominator), bits, libmp.round_ceiling
    )
    return Enclosure((lower, upper), bits)


def enclose_ball(ball: arb, bits: int) -> Enclosure:
    """Of one of Arb's finite balls."""
    middle, radius = (libmp.from_man_exp(*map(int, x.man_exp())) for x in (ball.mid(), ball.rad()))
    ends = libmp.mpi_add((middle, middle), (libmp.mpf_neg(radius), radius), bits)
    return Enclosure(ends, bits)


def precisions(bits: int) -> Iterator[int]:
    """`bits`, doubled again and again up to the limit."""
    while bits <= MAX_PRECISION_BITS:
        yield bits
        bits *= 2
    raise LimitError(f"this number needs more than {MAX_PRECISION_BITS:,} bits of precision")


def guess_logarithm(x: Exact, base: Exact) -> int:
    """About ⌊log x / log base⌋, for x > 0 and 0 < base < 1 however near to 1."""
    bits = 80 + 2 * abs(enclose(1 - base, 20).magnitude())
    log_x, log_base = (libmp.mpf_log(enclose(y, bits).ends[0], bits) for y in (x, base))
    return int(libmp.to_int(libmp.mpf_div(log_x, log_base, bits), "f"))
