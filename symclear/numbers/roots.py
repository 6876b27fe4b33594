"""Real roots of rational polynomials, and exact signs at them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq, fmpq_poly

Interval = tuple[fmpq, fmpq]

X = fmpq_poly([0, 1])


def sign_of(x: fmpq) -> int:
    return int(x > 0) - int(x < 0)


class Root:
    """The one root of an irreducible polynomial in an interval, which narrows as it is used."""

    def __init__(self, polynomial: fmpq_poly, interval: Interval) -> None:
        self.polynomial, self.interval = polynomial, interval
        if polynomial.degree() == 1:
            self.interval = (-polynomial[0] / polynomial[1],) * 2

    @classmethod
    def rational(cls, x: fmpq | int) -> Root:
        return cls(X - x, (fmpq(x), fmpq(x)))

    def is_same(self, other: Root) -> bool:
        if self.polynomial != other.polynomial:
            return False
        (a, b), (c, d) = self.interval, other.interval
        low, high = max(a, c), min(b, d)
        return low <= high and sign_of(self.polynomial(low)) * sign_of(self.polynomial(high)) <= 0

    def sign(self, polynomial: fmpq_poly) -> int:
        """That of a polynomial at this root. No remainder vanishes there, so narrowing ends."""
        remainder = polynomial % self.polynomial
        if remainder.degree() < 1:
            return sign_of(remainder[0])
        return next(sign_of(low) for low, high in self.enclosures(remainder) if low > 0 or high < 0)

    def enclosures(self, polynomial: fmpq_poly, bits: int = 32) -> Iterator[Interval]:
        """Intervals around the polynomial's value at this root, which shrink to it."""
        steepness = fmpq_poly([abs(c) for c in polynomial.derivative().coeffs()])
        while True:
            low, high = self._narrowed(bits)
            if low < high:  # Ends no longer than needed are quicker to work with.
                low, high = (
                    fmpq(x, 2**bits) for x in ((low * 2**bits).floor(), (high * 2**bits).ceil())
                )
            near, error = polynomial(low), (high - low) * steepness(max(abs(low), abs(high)))
            yield near - error, near + error
            bits *= 2

    def _narrowed(self, bits: int) -> Interval:
        """Abbott's quadratic refinement: the secant picks a cell, and the signs confirm it."""
        f, (low, high), cells = self.polynomial, self.interval, 4
        while (excess := (high - low) * 2**bits) > 1:
            cells = min(cells, 2 ** int(excess.ceil()).bit_length())
            at_low, at_high, width = f(low), f(high), (high - low) / cells
            start = low + width * (cells * at_low / (at_low - at_high)).floor()
            if sign_of(f(start)) != sign_of(f(start + width)):
                low, high, cells = start, start + width, cells * cells
                continue
            middle, cells = (low + high) / 2, max(4, 1 << cells.bit_length() // 2)
            low, high = (middle, high) if sign_of(f(middle)) == sign_of(at_low) else (low, middle)
        self.interval = low, high
        return low, high


def roots_between(polynomial: fmpq_poly, low: fmpq | int, high: fmpq | int) -> list[Root]:
    """The distinct roots strictly between, in no particular order. The polynomial is not 0."""
    ends = fmpq(low), fmpq(high)
    if not _most_roots(polynomial, ends):
        return []
    roots = []
    for factor, _ in polynomial.factor()[1]:
        pending = [ends]
        while pending:
            a, b = pending.pop()
            if (most := _most_roots(factor, (a, b))) == 1:
                roots.append(Root(factor, (a, b)))
            elif most:  # The factor is not linear, so the midpoint is no root.
                pending += [(a, (a + b) / 2), ((a + b) / 2, b)]
    return roots


def _most_roots(polynomial: fmpq_poly, interval: Interval) -> int:
    """Descartes' bound on the roots strictly inside. If it is 0 or 1, it is their number."""
    low, high = interval
    on_unit_interval = polynomial(low + (high - low) * X)
    on_half_line = fmpq_poly(on_unit_interval.numer().coeffs()[::-1])(X + 1)
    signs = [c > 0 for c in on_half_line.numer().coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))
