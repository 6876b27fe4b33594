"""Exact numbers of any size as floats for drawing. The floats decide nothing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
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
            symbol = f"({symbol} - {decimal_latex(self.offset, 6)}\\ldots)"
        return f"${symbol}\\ /\\ 10^{{{self.power}}}$" if self.power else f"${symbol}$"


def scale_for(values: Iterable[Real], *, may_shift: bool = False) -> Scale:
    exact = sorted(map(as_value, values))
    size, width = max(abs(exact[0]), abs(exact[-1])), exact[-1] - exact[0]
    offset = exact[0] if may_shift and width and width * 10**5 < size else None
    mantissa, _, exponent = (size if offset is None else width).decimal(5).partition("e")
    return Scale(int(exponent or 0) if mantissa != "0" else 0, offset)
