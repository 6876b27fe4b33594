"""The matrix R with p(n + 1) = p(n) R at the high levels of a stable chain.

There p(n − 1) up + p(n) stay + p(n + 1) down = 0. So R's eigenvalues are the roots inside the unit
disc of χ(x) = det(up + x stay + x² down), and the pairs (p, p R) are the invariant subspace of
those roots. Finding that subspace as a kernel needs no eigenvector, so repeated roots, zero roots
and singular blocks are ordinary.
"""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq_mat, fmpq_poly

from symclear.errors import InputError
from symclear.numbers.surd import Surd, sign, sqrt
from symclear.queues.numeric.matrices import above, beside, identity, to_fraction
from symclear.queues.numeric.radicals import Radicals, independent
from symclear.queues.numeric.recurrences import has_all_roots_inside


class NotExact(InputError):
    """The law at these values needs a root of degree 3 or more."""


class RisingTail:
    """With no move down the equation is linear, so R is rational and χ need not be factored."""

    def __init__(self, up: fmpq_mat, stay: fmpq_mat) -> None:
        self._up, self._stay = up, stay

    def solved(self) -> tuple[Radicals, fmpq_mat]:
        return Radicals(), -self._up * self._stay.inv()


class Tail:
    """Building one only factors χ. `stay` has minus the total rates out on its diagonal."""

    def __init__(self, up: fmpq_mat, stay: fmpq_mat, down: fmpq_mat) -> None:
        self._size = size = up.nrows()
        one, zero = identity(size), fmpq_mat(size, size)
        # A root x has a pair y = (p, x p) with y A = x y B. As B may be singular, both sides are
        # divided by A − shift B, for a shift that is no root: then y top = x y bottom.
        A = above(beside(zero, -up), beside(one, -stay))
        B = above(beside(one, zero), beside(zero, down))
        shift = next(x for x in range(1, 2 * size + 2) if (A - B * x).det())
        self._bottom = B * (A - B * shift).inv()
        self._top = identity(2 * size) + self._bottom * shift
        chi = fmpq_poly(self._bottom.charpoly().coeffs()[::-1])(fmpq_poly([-shift, 1]))

        self._factors: list[fmpq_poly] = []  # those wholly inside the disc
        self._roots: list[Surd] = []  # the inner root of each quadratic with one outside
        for factor, multiplicity in chi.factor()[1]:
            coefficients = [to_fraction(c) for c in factor.coeffs()]
            if has_all_roots_inside(coefficients):
                self._factors += [factor] * multiplicity
            elif not _has_no_root_inside(factor, coefficients):
                self._roots += [_inner_root(coefficients)] * multiplicity
        self._radicands = independent(d for x in self._roots if isinstance(d := x.d, Fraction))

    def solved(self) -> tuple[Radicals, fmpq_mat]:
        """R's field, and R."""
        field, vanishing = Radicals(self._radicands), identity(2 * self._size)
        for factor in self._factors:
            vanishing *= self._at_pencil(factor)
        vanishing = field.lifted(vanishing)
        for root in self._roots:
            vanishing *= field.lifted(self._top) - field.scaled(self._bottom, root)
        # (I, R) vanishing = 0. Transposed and reduced, that is (I, −Rᵀ) above rows of zeros.
        size, rows = self._size * field.degree, vanishing.tolist()
        reduced, rank = fmpq_mat(rows[size:] + rows[:size]).transpose().rref()
        assert rank == size, "a stable chain has as many roots inside the disc as phases"
        return field, -fmpq_mat([row[size:] for row in reduced.tolist()[:size]]).transpose()

    def _at_pencil(self, factor: fmpq_poly) -> fmpq_mat:
        """factor(top / bottom), cleared of its denominator."""
        total, scale = fmpq_mat(2 * self._size, 2 * self._size), identity(2 * self._size)
        for c in reversed(factor.coeffs()):
            total, scale = total * self._top + scale * c, scale * self._bottom
        return total


def _has_no_root_inside(factor: fmpq_poly, coefficients: list[Fraction]) -> bool:
    # By Perron and Frobenius, the only roots on the circle are roots of unity.
    return has_all_roots_inside(coefficients[::-1]) or bool(factor.numer().is_cyclotomic())


def _inner_root(coefficients: list[Fraction]) -> Surd:
    if (degree := len(coefficients) - 1) > 2:
        raise NotExact(
            f"the law at these values needs a root of degree {degree}; "
            "it is exact only where square roots suffice"
        )
    c, b, a = coefficients
    root = (sign(b) * sqrt(b * b - 4 * a * c) - b) / (2 * a)
    assert isinstance(root, Surd)
    return root
