"""Rational functions of one variable, and linear algebra over them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly

from symclear.numbers.algebraic import value_at
from symclear.numbers.roots import Root
from symclear.numbers.value import Value

Operand: TypeAlias = "Ratio | fmpq | int"


class Ratio:
    """top / bottom in lowest terms, with a monic bottom."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpq_poly | fmpq | int, bottom: fmpq_poly | int = 1) -> None:
        above, below = fmpq_poly([1]) * top, fmpq_poly([1]) * bottom
        if not below.is_one():
            common = above.gcd(below) * below.leading_coefficient()
            above, below = above // common, below // common
        self.top: fmpq_poly = above
        self.bottom: fmpq_poly = below

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: Operand) -> Ratio:
        other = _ratio(other)
        if not (self and other):
            return self or other
        if self.bottom == other.bottom:
            return Ratio(self.top + other.top, self.bottom)
        return Ratio(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __sub__(self, other: Operand) -> Ratio:
        return self + _ratio(other) * -1

    def __mul__(self, other: Operand) -> Ratio:
        other = _ratio(other)
        if not (self and other):
            return ZERO
        return Ratio(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Operand) -> Ratio:
        other = _ratio(other)
        return Ratio(self.top * other.bottom, self.bottom * other.top)

    def at(self, root: Root) -> Value:
        return value_at(root, self.top, self.bottom)

    @property
    def slope(self) -> fmpq_poly:
        """The numerator of the derivative."""
        return self.top.derivative() * self.bottom - self.top * self.bottom.derivative()


ZERO = Ratio(0)


def _ratio(x: Operand) -> Ratio:
    return x if isinstance(x, Ratio) else Ratio(x)


class Matrix:
    def __init__(self, rows: Iterable[Iterable[Operand]]) -> None:
        self.rows = [[_ratio(x) for x in row] for row in rows]

    @classmethod
    def of(cls, rational: fmpq_mat) -> Matrix:
        return cls(rational.tolist())

    def __add__(self, other: Matrix) -> Matrix:
        pairs = zip(self.rows, other.rows, strict=True)
        return Matrix((x + y for x, y in zip(*pair, strict=True)) for pair in pairs)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + other * -1

    def __mul__(self, factor: Operand) -> Matrix:
        return Matrix((x * factor for x in row) for row in self.rows)

    def __matmul__(self, other: Matrix) -> Matrix:
        columns = other.transposed().rows
        return Matrix((_dot(row, column) for column in columns) for row in self.rows)

    def transposed(self) -> Matrix:
        return Matrix(zip(*self.rows, strict=True))

    def beside(self, other: Matrix) -> Matrix:
        return Matrix(a + b for a, b in zip(self.rows, other.rows, strict=True))

    def solve(self, right: Matrix) -> Matrix:
        """The one X with self · X = right. Equations beyond those that fix it are not read."""
        size, pivots = len(self.rows[0]), dict[int, list[Ratio]]()
        for row in self.beside(right).rows:
            for column, pivot in pivots.items():
                row = _eliminated(row, pivot, column)
            if (new := next((k for k in range(size) if row[k]), None)) is not None:
                row = [x / row[new] for x in row]
                pivots = {k: _eliminated(old, row, new) for k, old in pivots.items()} | {new: row}
            if len(pivots) == size:
                return Matrix(pivots[k][size:] for k in range(size))
        raise ZeroDivisionError("the equations have more than one solution")

    def null_row(self, weights: Matrix) -> Matrix:
        """The row x with x · self = 0 and x · weights = 1, for a generator and a column."""
        equations = weights.beside(self).transposed()
        right = Matrix([int(k == 0)] for k in range(len(equations.rows)))
        return equations.solve(right).transposed()


def _dot(row: Sequence[Ratio], column: Sequence[Ratio]) -> Ratio:
    return sum((x * y for x, y in zip(row, column, strict=True)), ZERO)


def _eliminated(row: list[Ratio], pivot: list[Ratio], column: int) -> list[Ratio]:
    factor = row[column] * -1
    return [x + factor * y for x, y in zip(row, pivot, strict=True)] if factor else row
