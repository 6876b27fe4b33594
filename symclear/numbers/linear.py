"""Linear algebra over a field of rational functions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache, reduce
from operator import add
from typing import TypeAlias

from flint import fmpq_mat

from symclear.errors import LimitError
from symclear.numbers.quotients import FunctionField, Quotient, Scalar

MAX_DETERMINANT = 10

Form: TypeAlias = dict[Hashable, Quotient]
"""Σ coefficient · unknown, without its zero terms."""


def combined(parts: Iterable[tuple[Scalar, Form]]) -> Form:
    total: Form = {}
    for weight, form in parts:
        for unknown, c in form.items():
            total[unknown] = c * weight + total.get(unknown, 0)
    return {unknown: c for unknown, c in total.items() if c}


def value_of(form: Form, values: Mapping[Hashable, Quotient], field: FunctionField) -> Quotient:
    return sum((c * values[unknown] for unknown, c in form.items()), field.zero)


def null_vector(
    equations: Iterable[Form], unknowns: Sequence[Hashable], field: FunctionField, avoid: set[str]
) -> dict[Hashable, Quotient] | None:
    """The solution of a sparse system, if there is one and no more up to scale.

    It never divides by what holds a variable in `avoid`, so the solution is polynomial in those.
    """
    rows, solved = [row for row in equations if row], list[tuple[Hashable, Form]]()
    while pivot := _pivot(rows, avoid):
        row, unknown = pivot
        rows.remove(row)
        row = combined([(-(row[unknown] ** -1), row)])
        rows = [combined([(1, x), (x[unknown], row)]) if unknown in x else x for x in rows]
        rows = [x for x in rows if x]
        solved.append((unknown, {other: c for other, c in row.items() if other != unknown}))
    free = [unknown for unknown in unknowns if unknown not in dict(solved)]
    if len(rows) != len(free) - 1:
        return None
    values = {}
    for at, unknown in enumerate(free):  # Cramer's rule
        minor = Matrix(field, ([row.get(x, 0) for x in free if x != unknown] for row in rows))
        values[unknown] = minor.determinant() * (-1) ** at
    if not any(values.values()):
        return None
    for unknown, value in reversed(solved):
        values[unknown] = value_of(value, values, field)
    return values


def _pivot(rows: list[Form], avoid: set[str]) -> tuple[Form, Hashable] | None:
    """A short entry in a short row, which keeps the others short."""
    for row in sorted(rows, key=lambda row: (len(row), sum(c.length for c in row.values()))):
        usable = [unknown for unknown, c in row.items() if len(row) == 1 or not c.names & avoid]
        if usable:
            return row, min(usable, key=lambda x: (not row[x].is_rational, row[x].length))
    return None


class Matrix:
    def __init__(self, field: FunctionField, rows: Iterable[Iterable[Scalar]] | fmpq_mat) -> None:
        entries = rows.tolist() if isinstance(rows, fmpq_mat) else rows
        self.field, self.rows = field, [list(map(field.of, row)) for row in entries]

    def __add__(self, other: Matrix) -> Matrix:
        pairs = zip(self.rows, other.rows, strict=True)
        return Matrix(self.field, (map(add, *pair) for pair in pairs))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + other * -1

    def __mul__(self, factor: Scalar) -> Matrix:
        return Matrix(self.field, ((x * factor for x in row) for row in self.rows))

    def __matmul__(self, other: Matrix) -> Matrix:
        def dot(row: list[Quotient], column: list[Quotient]) -> Quotient:
            return sum((x * y for x, y in zip(row, column, strict=True) if x), self.field.zero)

        columns = other.transposed().rows
        return Matrix(self.field, ((dot(row, x) for x in columns) for row in self.rows))

    def identity(self) -> Matrix:
        places = range(len(self.rows))
        return Matrix(self.field, ([int(i == j) for j in places] for i in places))

    def transposed(self) -> Matrix:
        return Matrix(self.field, zip(*self.rows, strict=True))

    def beside(self, other: Matrix) -> Matrix:
        return Matrix(self.field, (a + b for a, b in zip(self.rows, other.rows, strict=True)))

    def determinant(self) -> Quotient:
        """By minors, which never divides."""
        if len(self.rows) > MAX_DETERMINANT:
            raise LimitError(f"it needs a determinant of order more than {MAX_DETERMINANT}")

        @cache
        def minor(columns: tuple[int, ...]) -> Quotient:
            if not columns:
                return self.field.one
            total, row = self.field.zero, self.rows[-len(columns)]
            for at, column in enumerate(columns):
                if row[column]:
                    total += row[column] * (-1) ** at * minor(columns[:at] + columns[at + 1 :])
            return total

        return minor(tuple(range(len(self.rows))))

    def adjugate(self) -> Matrix:
        """By Faddeev and LeVerrier's rule, which divides only by whole numbers."""
        found = one = self.identity()
        for k in range(1, len(self.rows)):
            power = self @ found
            found = one * (reduce(add, (row[i] for i, row in enumerate(power.rows))) / k) - power
        return found

    def solve(self, right: Matrix) -> Matrix:
        """The one X with self · X = right. Equations beyond those that fix it are not read."""
        size, pivots = len(self.rows[0]), dict[int, list[Quotient]]()
        for row in self.beside(right).rows:
            for column, pivot in pivots.items():
                row = _eliminated(row, pivot, column)
            if (new := next((k for k in range(size) if row[k]), None)) is not None:
                inverse = row[new] ** -1
                row = [x * inverse for x in row]
                pivots = {k: _eliminated(old, row, new) for k, old in pivots.items()} | {new: row}
            if len(pivots) == size:
                return Matrix(self.field, (pivots[k][size:] for k in range(size)))
        raise ZeroDivisionError("the equations have more than one solution")

    def null_row(self, weights: Iterable[Scalar]) -> Matrix:
        """The row x with x · self = 0 and x · weights = 1, for a generator."""
        equations = Matrix(self.field, [weights, *self.transposed().rows])
        right = Matrix(self.field, ([int(k == 0)] for k in range(len(equations.rows))))
        return equations.solve(right).transposed()


def _eliminated(row: list[Quotient], pivot: list[Quotient], column: int) -> list[Quotient]:
    factor = -row[column]
    return [x + factor * y for x, y in zip(row, pivot, strict=True)] if factor else row
