"""Linear algebra over ℚ(√d₁, …, √dₖ), done in rational matrices.

A number is the row of its coordinates in the basis of products of the roots. Multiplying by a
number is then a rational matrix, so a matrix over the field is a rational matrix of such blocks.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq_mat

from symclear.errors import LimitError
from symclear.numbers.surd import Exact, Surd, sqrt
from symclear.queues.numeric.matrices import identity, kronecker, to_flint, to_fraction

MAX_SQUARE_ROOTS = 4


def independent(radicands: Iterable[Fraction]) -> list[Fraction]:
    """Enough of the radicands to give all their roots, with no product of some a square."""
    kept: list[Fraction] = []
    products = [Fraction(1)]
    for d in radicands:
        if all(isinstance(sqrt(d / product), Surd) for product in products):
            if len(kept) == MAX_SQUARE_ROOTS:
                raise LimitError(f"the law needs more than {MAX_SQUARE_ROOTS} square roots")
            kept.append(d)
            products += [product * d for product in products]
    return kept


class Radicals:
    """The field of the roots of `independent` radicands. With none, it is ℚ."""

    def __init__(self, radicands: Iterable[Fraction] = ()) -> None:
        self._basis: list[Exact] = [Fraction(1)]
        self._by_square = {Fraction(1): identity(1)}  # multiplication by each of the basis
        for d in radicands:
            self._basis += [x * sqrt(d) for x in self._basis]
            root = fmpq_mat([[0, 1], [to_flint(d), 0]])
            self._by_square = {
                square * factor: kronecker(outer, inner)
                for factor, outer in ((Fraction(1), identity(2)), (d, root))
                for square, inner in self._by_square.items()
            }
        self.degree = len(self._basis)
        self._one = identity(self.degree)

    def lifted(self, rational: fmpq_mat) -> fmpq_mat:
        return rational if self.degree == 1 else kronecker(rational, self._one)

    def scaled(self, rational: fmpq_mat, by: Surd) -> fmpq_mat:
        """The matrix times a + b√d, for rational a, b and d."""
        assert isinstance(by.a, Fraction)
        for square, times_root in self._by_square.items():
            if not isinstance(ratio := sqrt(by.d / square), Surd):
                b = by.b * ratio
                assert isinstance(b, Fraction)
                return kronecker(rational, self._one * to_flint(by.a) + times_root * to_flint(b))
        raise ValueError(f"√{by.d} is not in this field")

    def number(self, row: fmpq_mat, index: int) -> Exact:
        """One entry of a row over the field."""
        if self.degree == 1:
            return to_fraction(row[0, index])
        first = index * self.degree
        parts = (x * to_fraction(row[0, first + i]) for i, x in enumerate(self._basis))
        return sum(parts, Fraction(0))
