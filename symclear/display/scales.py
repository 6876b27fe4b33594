"""Exact numbers of any size as floats for drawing. The floats decide nothing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from symclear.numbers.value import Real, Value, as_value, decimal_latex, unevaluated_power


@dataclass(frozen=True)
class Scale:
    """Draws x at (x − offset)/10ᵖᵒʷᵉʳ."""

    power: int = 0
    offset: Value | None = None

    def __call__(self, x: Real) -> float:
        shifted = as_value(x) if self.offset is None else as_value(x) - self.offset
        return float(shifted * unevaluated_power(Fraction(10), -self.power))

    def label(self, symbol: str) -> str:
        if self.offset is not None:
            symbol = f"({symbol} - {decimal_latex(self.offset, 2_000)})"
        return f"${symbol}\\ /\\ 10^{{{self.power}}}$" if self.power else f"${symbol}$"


def scale_for(values: Iterable[Real], *, may_shift: bool = False) -> Scale:
    low, *_, high = sorted(map(as_value, [*values] * 2))
    size, width = max(abs(low), abs(high)), high - low
    offset = None
    if may_shift and width and width * 10**5 < size:
        offset, size = short_decimal_between(low - 5 * width, high), width
    return Scale(int(size.decimal(5).partition("e")[2] or 0), offset)


def short_decimal_between(a: Value, b: Value) -> Value:
    digits = 1
    while not a < (middle := as_value(Fraction(Decimal(((a + b) / 2).decimal(digits))))) < b:
        digits += 1 + digits // 8
    return middle
