"""Small linear systems, and the tidying of their solutions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sympy import Add, Dummy, Expr, Mul, Poly, expand, factor, linear_eq_to_matrix

from symclear.queues.symbolic.steps import Equation


def as_matrix(equations: Sequence[Equation], unknowns: Sequence[Expr]) -> tuple[Expr, Expr]:
    """(M, b) with M · unknowns = b."""
    dummies = {unknown: Dummy() for unknown in unknowns}
    rows = [(equation.left - equation.right).xreplace(dummies) for equation in equations]
    matrix, constants = linear_eq_to_matrix(rows, list(dummies.values()))
    return matrix, constants


def solve_linear(equations: Sequence[Equation], unknowns: Sequence[Expr]) -> list[Expr]:
    """By Cramer's rule, factored."""
    matrix, constants = as_matrix(equations, unknowns)
    determinant = matrix.det(method="berkowitz")
    return [factor(x / determinant) for x in matrix.adjugate() * constants]


def in_powers_of(variable: Expr, polynomial: Expr, names: Mapping[Expr, Expr]) -> Expr:
    """The polynomial by powers of one variable, with any of `names` among its coefficients."""
    terms = []
    for (k,), coefficient in Poly(expand(polynomial), variable).terms():
        parts = (names.get(part, part) for part in Mul.make_args(factor(coefficient)))
        terms.append(Mul(*parts, variable**k))
    return Add(*terms)
