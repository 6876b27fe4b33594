import pickle
import random
from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_poly

from symclear import Value
from symclear.numbers.algebraic import polynomial_text, value_at
from symclear.numbers.roots import X, roots_between
from symclear.numbers.surd import sqrt


def root(polynomial, low=0, high=10):
    [found] = roots_between(polynomial, low, high)
    return found


@pytest.mark.parametrize("seed", range(20))
def test_roots_against_sympy(seed):
    chance, x = random.Random(seed), sympy.Symbol("x")
    factors = [
        [chance.randint(-9, 9) for _ in range(k)] + [chance.randint(1, 9)] for k in (1, 2, 5)
    ]
    ours, theirs = fmpq_poly([1]), sympy.Poly(1, x)
    for factor in [*factors, factors[seed % 3]]:
        ours, theirs = ours * fmpq_poly(factor), theirs * sympy.Poly(factor[::-1], x)
    expected = sorted({r.evalf(50) for r in theirs.real_roots() if -1 < r < 2})
    found = sorted(map(value_at, roots_between(ours, -1, 2)))
    assert len(found) == len(expected)
    for a, b in zip(found, expected, strict=True):
        assert abs(sympy.Float(a.decimal(40), 50) - b) < 1e-38
        assert abs(sympy.sympify(a).evalf(50) - b) < 1e-45


def test_roots_and_signs_a_hair_apart():
    hair = fmpq(1, 10**300)
    low, high = sorted(roots_between((X**3 - 2) * (X**3 - 2 - hair), 0, 2), key=value_at)
    assert [x.sign(X**3 - 2 - hair) for x in (low, high)] == [-1, 0]
    assert [x.sign(X**6 - 4) for x in (low, high)] == [0, 1]
    assert len(roots_between((3 * X - 1) ** 2 - 2 * hair, 0, 1)) == 2
    assert not roots_between((3 * X - 1) ** 2 + hair, 0, 1) + roots_between(X * (X - 1), 0, 1)


def test_arithmetic_is_exact():
    a, b = value_at(root(X**3 - 2)), value_at(root(X**3 - 4))
    assert (a.exact, a.polynomial, a.decimal(12)) == (None, (-2, 0, 0, 1), "1.25992104989")
    assert (a * a * a).exact == (a * b).exact == 2 and a * a == b and (b / a - a).exact == 0
    assert (1 / a).polynomial == (-1, 0, 0, 2) and Fraction(5, 4) < a < Value(sqrt(2)) < b
    assert ((a + sqrt(2)) - a).exact == sqrt(2) and (-a).sign() == -1
    assert value_at(root(X**4 - 2), X**2).exact == sqrt(2)
    assert pickle.loads(pickle.dumps(a)) == a and len({b, a * a}) == 1


def test_many_digits_are_correct():
    digits = int(value_at(root(X**3 - 2)).decimal(2001).replace(".", "").ljust(2001, "0"))
    assert (2 * digits - 1) ** 3 < 16 * 10**6000 < (2 * digits + 1) ** 3


def test_polynomial_text():
    assert polynomial_text((1, -1, 0, 12), "q") == "12*q^3 - q + 1"
    assert polynomial_text((0, 1), "q") == "q"
