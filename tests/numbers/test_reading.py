from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from symclear import InputError, LimitError, RoundedFloatWarning, Value
from symclear.numbers.reading import read_number
from symclear.numbers.surd import sqrt


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("0.76", Fraction(19, 25)),
        (" 19/25 ", Fraction(19, 25)),
        ("3/4 - 1e-50", Fraction(3, 4) - Fraction(1, 10**50)),
        ("2^3^2", 512),
        ("-2**2 + 5", 1),
        ("1/2/4", Fraction(1, 8)),
        ("4×10^-1 − .1", Fraction(3, 10)),
        ("sqrt(9/4)", Fraction(3, 2)),
        ("3/5 + sqrt(6)/15", Fraction(3, 5) + sqrt(Fraction(6, 225))),
        ("sqrt(8) - sqrt(2)", sqrt(2)),
        (0.76, Fraction(19, 25)),
        (1e-30, Fraction(1, 10**30)),
        (Decimal("0.1"), Fraction(1, 10)),
        (np.int64(7), 7),
        (np.float32(0.76), Fraction(19, 25)),
        (np.float64(0.76), Fraction(19, 25)),
        (mpmath.mpf("0.76"), Fraction(19, 25)),
        (sympy.Rational(19, 25), Fraction(19, 25)),
        (sympy.Float("0.76", 50), Fraction(19, 25)),
        (sympy.Rational(3, 5) + sympy.sqrt(6) / 15, Fraction(3, 5) + sqrt(6) / 15),
        (Value(Fraction(1, 3)), Fraction(1, 3)),
    ],
    ids=lambda x: type(x).__name__,
)
def test_numbers_are_read_exactly(given, expected):
    assert read_number(given, "x") == expected


def test_ten_thousand_digits_are_read():
    assert read_number("0." + "3" * 10_000, "x") == Fraction(10**10_000 // 3, 10**10_000)


@pytest.mark.parametrize("given", [1 / 3, 0.1 + 0.2, np.float32(1 / 3), mpmath.mpf(1) / 3])
def test_a_rounded_float_is_warned_of_at_the_callers_line(given):
    with pytest.warns(RoundedFloatWarning, match="reward") as caught:
        read_number(given, "reward")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("", "empty"),
        (None, "missing"),
        (True, "must be a number"),
        (1j, "must be a number"),
        ("nan", "finite"),
        (float("inf"), "finite"),
        (Decimal("NaN"), "finite"),
        (mpmath.inf, "finite"),
        (sympy.pi, "rational"),
        (sympy.Symbol("x") + 1, "rational"),
        ("1/0", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("0,76", "comma"),
        ("1 2", "not a number"),
        ("(1", "ends too soon"),
        ("2^(1/3)", "exponent"),
        ("sqrt(-1)", "negative"),
        ("sqrt(2) + sqrt(3)", "only one square root"),
        ("__import__('os').getcwd()", "not a number"),
        ("\x1b[2J", r"\\x1b"),
    ],
    ids=repr,
)
def test_bad_numbers_name_the_argument_and_the_cause(given, cause):
    with pytest.raises(InputError, match=f"^x: .*{cause}"):
        read_number(given, "x")


@pytest.mark.parametrize(
    "given",
    [
        "1e999999999",
        "9^9^9",
        "1e-30000",
        "(" * 200 + "1" + ")" * 200,
        "1+" * 600 + "1",
        "1" * 10**6,
    ],
    ids=lambda text: text[:12],
)
def test_limits_refuse(given):
    with pytest.raises(LimitError):
        read_number(given, "x")
