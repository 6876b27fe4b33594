"""Real roots of rational polynomials, and exact signs at them."""

from __future__ import annotations

from itertools import pairwise

from flint import fmpq, fmpq_poly

from symclear.numbers.enclosure import Enclosure, enclose_between, precisions

Interval = tuple[fmpq, fmpq]

X = fmpq_poly([0, 1])


def _sign(x: fmpq) -> int:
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
        return low <= high and _sign(self.polynomial(low)) * _sign(self.polynomial(high)) <= 0

    def sign(self, polynomial: fmpq_poly) -> int:
        """That of a polynomial at this root. No remainder vanishes there, so narrowing ends."""
        remainder = polynomial % self.polynomial
        if remainder.degree() < 1:
            return _sign(remainder[0])
        return next(filter(None, (self.enclose(remainder, bits).sign() for bits in precisions(32))))

    def enclose(self, polynomial: fmpq_poly, bits: int) -> Enclosure:
        """The polynomial's value at this root, by the mean value theorem."""
        (low, high), scale = self._narrowed(bits), 2**bits
        if low < high:  # Ends no longer than needed are quicker to work with.
            low, high = fmpq((low * scale).floor(), scale), fmpq((high * scale).ceil(), scale)
        steepness = fmpq_poly([abs(c) for c in polynomial.derivative().coeffs()])
        near, error = polynomial(low), (high - low) * steepness(max(abs(low), abs(high)))
        return enclose_between(near - error, near + error, bits)

    def _narrowed(self, bits: int) -> Interval:
        """Abbott's quadratic refinement: the secant picks a cell, and the signs confirm it."""
        f, (low, high), cells = self.polynomial, self.interval, 4
        while (excess := (high - low) * 2**bits) > 1:
            cells = min(cells, 2 ** int(excess.ceil()).bit_length())
            at_low, at_high, width = f(low), f(high), (high - low) / cells
            start = low + width * (cells * at_low / (at_low - at_high)).floor()
            if _sign(f(start)) != _sign(f(start + width)):
                low, high, cells = start, start + width, cells * cells
                continue
            middle, cells = (low + high) / 2, max(4, 1 << cells.bit_length() // 2)
            low, high = (middle, high) if _sign(f(middle)) == _sign(at_low) else (low, middle)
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
