"""Rational matrices, and the way from python-flint's numbers to ours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat

from symclear.errors import LimitError

MAX_DIGITS = 100_000
MAX_BITS = MAX_DIGITS * 10 // 3

PhaseRates: TypeAlias = Mapping[tuple[int, int], Fraction]
"""The positive rates from one phase to another."""


def to_flint(x: Fraction | int) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def to_fraction(x: fmpq) -> Fraction:
    # The constructor would take the gcd again, which costs more than solving the chain.
    reduced: Any = object.__new__(Fraction)
    reduced._numerator, reduced._denominator = int(x.p), int(x.q)
    fraction: Fraction = reduced
    return fraction


def too_long() -> LimitError:
    return LimitError(f"the exact value needs more than {MAX_DIGITS:,} digits to write out")


def matrix_of(rates: PhaseRates, sources: Sequence[int], targets: Sequence[int]) -> fmpq_mat:
    entries = [to_flint(rates.get((e, f), 0)) for e in sources for f in targets]
    return fmpq_mat(len(sources), len(targets), entries)


def identity(size: int) -> fmpq_mat:
    return fmpq_mat(size, size, [int(i == j) for i in range(size) for j in range(size)])


def ones(size: int) -> fmpq_mat:
    """A column of them."""
    return fmpq_mat(size, 1, [1] * size)


def beside(left: fmpq_mat, right: fmpq_mat) -> fmpq_mat:
    return fmpq_mat([a + b for a, b in zip(left.tolist(), right.tolist(), strict=True)])


def above(top: fmpq_mat, bottom: fmpq_mat) -> fmpq_mat:
    return fmpq_mat(top.tolist() + bottom.tolist())


def kronecker(a: fmpq_mat, b: fmpq_mat) -> fmpq_mat:
    inner = b.tolist()
    return fmpq_mat([[x * y for x in xs for y in ys] for xs in a.tolist() for ys in inner])


def length_in_bits(matrix: fmpq_mat) -> int:
    """The length of its longest integer."""
    return max(int(x.height_bits()) for x in matrix.entries())


def checked(matrix: fmpq_mat) -> fmpq_mat:
    if length_in_bits(matrix) > MAX_BITS:
        raise too_long()
    return matrix


def advanced(row: fmpq_mat, step: fmpq_mat, count: int) -> fmpq_mat:
    """row · step^count, by squaring. It stops as soon as the numbers grow too long."""
    while count:
        if count % 2:
            row = checked(row * step)
        if count := count // 2:
            step = checked(step * step)
    return row


def iterated(factor: fmpq_mat, term: fmpq_mat, start: fmpq_mat, count: int) -> fmpq_mat:
    """x ↦ term + factor · x, applied `count` times to `start`, by squaring."""
    while count:
        if count % 2:
            start = term + factor * start
        if count := count // 2:
            factor, term = factor * factor, term + factor * term
    return start


def null_row(singular: fmpq_mat, weights: fmpq_mat) -> fmpq_mat:
    """The row x with x · singular = 0 and x · weights = (1, 0, …, 0).

    The weights replace as many of the last columns, which must follow from the others.
    """
    size, kept = singular.nrows(), singular.ncols() - weights.ncols()
    equations = singular.transpose().tolist()[:kept] + weights.transpose().tolist()
    right_side = fmpq_mat(size, 1, [int(i == kept) for i in range(size)])
    return fmpq_mat(equations).solve(right_side).transpose()


def edges_of(matrix: fmpq_mat) -> list[tuple[int, int]]:
    """The places of its entries other than 0."""
    return [(i, j) for i, row in enumerate(matrix.tolist()) for j, x in enumerate(row) if x]


def selection(chosen: Iterable[int], among: Sequence[int]) -> fmpq_mat:
    """The rows of the identity that belong to the chosen."""
    return fmpq_mat([[int(e == f) for f in among] for e in chosen])
