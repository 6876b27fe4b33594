"""Rational functions and their matrices, against fractions and FLINT's matrices at a point."""

import random
from fractions import Fraction
from operator import add, mul, sub, truediv

import pytest
from flint import fmpq, fmpq_mat

from symclear import LimitError
from symclear.numbers.linear import Matrix, null_vector
from symclear.numbers.quotients import FunctionField, Quotient, divided, evaluated

POINT = {"x": Fraction(101, 7), "y": Fraction(-13, 29)}


def drawn(field, chance, leaves):
    x, y = map(field.variable, "xy")
    return chance.choice([x, y, x + y, x * x - y * y, 1 - x, field.of(Fraction(2, 3)), *leaves])


@pytest.mark.parametrize("seed", range(10))
def test_arithmetic_is_right_and_stays_in_lowest_terms(seed):
    chance, field = random.Random(seed), FunctionField("xy")
    field.radicand = (field.variable("x") + 3).a
    found = [field.root] * 2
    for _ in range(12):
        a, b = (drawn(field, chance, found) for _ in range(2))
        operation = chance.choice([add, sub, mul, truediv] if b else [add])
        found.append(c := operation(a, b))
        assert c.at(POINT) == operation(a.at(POINT), b.at(POINT))
        assert c == Quotient(field, -c.a, -c.b, -c.d)


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_matrices(size):
    chance, field = random.Random(size), FunctionField("xy")
    rows = [[drawn(field, chance, []) + i * j for j in range(size)] for i in range(size)]
    matrix = Matrix(field, rows)
    values = fmpq_mat([[fmpq(*x.at(POINT).as_integer_ratio()) for x in row] for row in rows])
    determinant = matrix.determinant()
    assert fmpq(*determinant.at(POINT).as_integer_ratio()) == values.det() != 0
    assert (matrix @ matrix.adjugate()).rows == (matrix.identity() * determinant).rows
    assert (matrix @ matrix.solve(matrix.identity())).rows == matrix.identity().rows


def test_a_null_vector_is_polynomial_in_what_is_avoided():
    field = FunctionField("xy")
    x, y = map(field.variable, "xy")
    rows = [{0: x, 1: x + y, 2: x * x}, {0: x + 1, 1: x - y, 2: x}]
    values = null_vector(rows, [0, 1, 2], field, {"x"})
    assert not any(sum((c * values[k] for k, c in row.items()), field.zero) for row in rows)
    assert all(value and value.d.is_one() for value in values.values())
    assert null_vector(rows[:1], [0, 1, 2], field, set()) is None


def test_division_with_remainder():
    x, y = map(FunctionField("xy").variable, "xy")
    dividend, divisor = x**4 + y, x * x * y - 1
    quotient, rest = divided(dividend.coefficients("x"), divisor.coefficients("x"))
    assert len(rest) == 2
    assert evaluated(quotient, x) * divisor + evaluated(rest, x) == dividend


def test_a_field_may_limit_its_terms():
    with pytest.raises(LimitError, match="more than 10 terms"):
        (FunctionField("x", most_terms=10).variable("x") + 1) ** 10
