"""Exact numbers as Python numbers, against float, Fraction, decimal and mpmath."""

import decimal
import math
import numbers
import operator
import pickle
import random
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from mpmath import libmp

from symclear import (
    InputError,
    LimitError,
    RoundedFloatWarning,
    Station,
    Value,
    solve,
    stationary,
)
from symclear.numbers.algebraic import value_at
from symclear.numbers.closed_form import ClosedForm
from symclear.numbers.roots import X, roots_between
from symclear.numbers.surd import sqrt
from symclear.numbers.value import unevaluated_power

STATION = Station(4, 2, 1, 2, 1, 1)
HAIR = Fraction(1, 10**60)
ROUNDINGS = [math.floor, math.ceil, math.trunc, int, round]
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]

# One number of each form, between 1 and 3, and how mpmath computes it.
FORMS = {
    "fraction": (Value(Fraction(11, 7)), lambda: mpmath.mpf(11) / 7),
    "surd": (Value(sqrt(2)), lambda: mpmath.sqrt(2)),
    "bare surd": (sqrt(3), lambda: mpmath.sqrt(3)),
    "nested surd": (Value(sqrt(1 + sqrt(2))), lambda: mpmath.sqrt(1 + mpmath.sqrt(2))),
    "powers": (
        unevaluated_power(Fraction(10**6 + 1, 10**6), 10**6),
        lambda: (1 + mpmath.mpf(10) ** -6) ** 10**6,
    ),
    "root": (value_at(*roots_between(X**3 - 2, 0, 2)), lambda: mpmath.cbrt(2)),
    "closed form": (Value(ClosedForm("log", (Fraction(5),))), lambda: mpmath.log(5)),
}
each_form = pytest.mark.parametrize("form", FORMS)
fractions = st.fractions(-1000, 1000, max_denominator=1000)


def disguises(x):
    """The fraction x, plainly and in two forms that do not show it to be rational."""
    hidden_zero = unevaluated_power(Fraction(2, 3), 40) - Fraction(2, 3) ** 40
    return Value(x), hidden_zero + x, Value(sqrt(3 + 2 * sqrt(2)) - sqrt(2) - 1 + x)


def nearly(form, digits=200):
    with mpmath.workdps(digits):
        return Fraction(*map(int, libmp.to_rational(FORMS[form][1]()._mpf_)))


def test_the_floor_of_a_reward_just_below_one():
    assert math.floor(solve(STATION, "1-1e-30").reward) == 0


@each_form
def test_it_is_a_real_number(form):
    x, _ = FORMS[form]
    assert isinstance(x, numbers.Real) and not isinstance(x, numbers.Rational)
    assert all(hasattr(x, name) for name in numbers.Real.__abstractmethods__ - {"__rpow__"})
    assert x.real is x.conjugate() is +x and x.imag == 0 and x
    assert complex(x) == float(x) == float(nearly(form)) == float(abs(-x))


@each_form
@pytest.mark.parametrize("centre", ["0", "1", "-1", "1/2", "-5/2", "7/2", "0.125", "-0.135", "25"])
@pytest.mark.parametrize("side", [-1, 1])
def test_rounding_a_hair_from_a_tie(form, centre, side):
    x, near = (Fraction(centre) + side * HAIR * y for y in (FORMS[form][0], nearly(form)))
    for rounding in ROUNDINGS:
        assert (type(rounding(x)), rounding(x)) == (int, rounding(near))
    for places in (-1, 0, 2, 70):
        assert round(x, places) == round(near, places)
    with decimal.localcontext(prec=300):
        true = Decimal(near.numerator) / near.denominator
    for specification in (".0f", ".2f", ".1%", ".80f"):
        assert format(x, specification) == format(true, specification)
    for specification in (".0e", ".1e", ".2g", ".80e"):
        assert Decimal(format(x, specification)) == Decimal(format(true, specification))


@pytest.mark.parametrize("tie", ["0", "3", "-3", "1/2", "3/2", "-5/2", "0.125", "0.135", "-25"])
def test_a_tie_goes_to_the_even_however_it_is_written(tie):
    true = Fraction(tie)
    for x in disguises(true):
        assert [rounding(x) for rounding in ROUNDINGS] == [rounding(true) for rounding in ROUNDINGS]
        assert (round(x, 2), round(x, -1)) == (round(true, 2), round(true, -1))
        assert Fraction(f"{x:.2f}") == round(true, 2)
        assert Decimal(f"{x:.1e}") == decimal.Context(2).divide(*true.as_integer_ratio())
        assert divmod(x, Fraction(-1, 8)) == divmod(true, Fraction(-1, 8)) and x**3 == true**3
        assert (hash(x), bool(x), float(x)) == (hash(true), bool(true), float(true))


def test_rounding_sees_a_power_too_small_to_write():
    tiny = solve(STATION, 1).p(10**30, 1)
    assert (math.ceil(tiny), math.floor(-tiny), int(1 - tiny), float(tiny)) == (1, -1, 0, 0.0)
    assert (round(tiny + Fraction(1, 2)), f"{tiny:.2f}", float(1 / tiny)) == (1, "0.00", math.inf)
    assert f"{tiny:.4e}" == tiny.decimal(5)
    assert 0 < tiny < Decimal("1e-999999999")
    with pytest.raises(LimitError, match="whole part"):
        int(1 / tiny)


@given(fractions, fractions.filter(bool), st.integers(-4, 4))
def test_division_and_powers_are_those_of_fractions(a, b, n):
    for x, y in (Value(a), b), (a, Value(b)), (Value(a), Value(b)):
        assert (x // y, x % y, divmod(x, y)) == (a // b, a % b, divmod(a, b))
    assert Value(b) ** n == b**n
    assert 2 ** Value(Fraction(n)) == Fraction(2) ** n


@each_form
def test_division_and_powers_of_each_form(form):
    x, near, step = FORMS[form][0], nearly(form), Fraction(-1, 10**40)
    assert (x // step, 10**40 // x) == (near // step, 10**40 // near)
    pairs = [(x % step, near % step), (100 % x, 100 % near)]
    for ours, theirs in pairs + [((-x) ** n, (-near) ** n) for n in (-3, 0, 1, 6)]:
        assert abs(ours - theirs) < HAIR**2


def test_powers_that_are_huge_or_refused():
    assert (Value(Fraction(-1, 10)) ** (10**30 + 1)).decimal() == f"-1e-{10**30 + 1}"
    with pytest.raises(InputError, match="whole"):
        Value(Fraction(2)) ** Fraction(1, 3)
    for x in FORMS["root"][0], solve(STATION, 1).p(10**6, 1):
        with pytest.raises(LimitError):
            x**10**9
    for divide in operator.truediv, operator.floordiv, operator.mod, lambda _, zero: zero**-1:
        with pytest.raises(ZeroDivisionError):
            divide(Value(sqrt(2)), Value(Fraction(0)))


def test_equal_numbers_hash_alike():
    far = unevaluated_power(1 + sqrt(2), 50)
    groups = [
        [Value(Fraction(-1)), -1, -1.0, Decimal(-1), Value(sqrt(2) * sqrt(3) / -sqrt(6))],
        [Value(Fraction(3, 4)), 0.75, Fraction(3, 4), Decimal("0.75")],
        [Value(sqrt(6)), sqrt(6), sqrt(2) * sqrt(3)],
        [far, (1 + sqrt(2)) ** 50],
        [-far - unevaluated_power(sqrt(2) - 1, 50), -((1 + sqrt(2)) ** 50) - (1 - sqrt(2)) ** 50],
        [unevaluated_power(Fraction(3), -7), Fraction(1, 3**7)],
    ]
    for first, *rest in groups:
        assert all(first == x and x == first and hash(x) == hash(first) for x in rest)
    assert len({x for group in groups for x in group}) == len(groups)


def test_a_long_probability_hashes_as_its_fraction(monkeypatch):
    monkeypatch.setattr("symclear.clearing.solver.recurrences.MAX_EXACT_BITS", 0)
    long = solve(STATION, 1).p(30, 2)
    assert long.exact is None
    assert (
        hash(long) == hash(pickle.loads(pickle.dumps(long))) == hash(stationary(STATION, 30)[30][1])
    )


@pytest.mark.parametrize(
    "other",
    [
        0.7,
        Decimal("0.7"),
        np.float32(0.7),
        np.longdouble("0.7"),
        mpmath.mpf("0.7"),
        sympy.Float("0.7", 10),
        sympy.QQ(7, 10),
        flint.fmpq(7, 10),
    ],
    ids=lambda x: type(x).__name__,
)
def test_comparisons_take_a_float_as_it_prints(other):
    true = Fraction(7, 10)
    for near in true - HAIR, true, true + HAIR:
        assert [f(Value(near), other) for f in COMPARISONS] == [f(near, true) for f in COMPARISONS]


def test_numpy_on_the_left():
    x = Value(Fraction(7, 10))
    assert np.float32(0.7) == x and np.float16(0.7) <= x and not np.float32(0.7) < x
    assert list(np.array([10, 20]) * x) == [7, 14]


@each_form
def test_comparisons_with_what_is_no_finite_real(form):
    x, _ = FORMS[form]
    for other in math.inf, -math.inf, math.nan:
        assert [f(x, other) for f in COMPARISONS] == [f(1, other) for f in COMPARISONS]
    assert x != "1" and x != 1j and Value(Fraction(2)) == 2 + 0j
    with pytest.raises(TypeError):
        assert x < "1"


@pytest.mark.parametrize(
    "other", [0.7, Decimal("0.7"), np.float32(0.7), flint.fmpq(7, 10)], ids=repr
)
def test_arithmetic_with_other_numbers_stays_exact(other):
    for f in operator.add, operator.sub, operator.mul, operator.truediv, operator.mod:
        assert f(Value(HAIR), other).exact == f(HAIR, Fraction(7, 10))
        assert f(other, Value(HAIR)).exact == f(Fraction(7, 10), HAIR)


def test_a_doubtful_operand_is_warned_of_or_refused():
    one = Value(Fraction(1))
    with pytest.warns(RoundedFloatWarning) as caught:
        assert one - 1 / 3 == Decimal("0.6666666666666667")
    assert caught[0].filename == __file__
    with pytest.raises(InputError, match="finite"):
        one + math.inf
    with pytest.raises(LimitError):
        one + Decimal("1e999999999")


def test_formats_are_laid_out_as_a_floats_are():
    chance = random.Random(0)
    parts = [
        ["", "", "<", ">", "^", "=", "*^", "0=", "0<", "{>"],
        ["", "+", "-", " "],
        ["", "z"],
        ["", "", "#"],
        ["", "0"],
        ["", "1", "12", "13", "14", "15", "40"],
        ["", ",", "_"],
        ["f", ".0f", ".3F", "e", ".0e", ".20E", "g", ".0g", ".3g", ".25G", ".1", ".4", "%", ".0%"],
    ]
    for _ in range(3000):
        # Few bits, so that the float's own multiplication by 100 is exact.
        x = chance.choice([0, 1, -1, 5, 999_999, chance.randint(-9999, 9999)])
        x *= 2.0 ** chance.choice([0, 0, -1, -3, chance.randint(-40, 60)])
        specification = "".join(map(chance.choice, parts))
        assert format(Value(Fraction(x)), specification) == format(x, specification), specification


def test_a_format_without_a_type_lays_out_the_exact_text():
    x = Value(Fraction(-12345, 7))
    assert f"{x}|{x:>10}|{x:,}|{-x:*<+10}" == "-12345/7|  -12345/7|-12,345/7|+12345/7**"
    assert f"{sqrt(2) - 1}" == f"{Value(sqrt(2) - 1)}" == "-1 + sqrt(2)"
    for bad in "d", "s", ".f", ".999999f":
        with pytest.raises(InputError, match="format"):
            format(x, bad)


@pytest.mark.parametrize(
    "tie",
    [1 + Fraction(1, 2**53), 1 + Fraction(3, 2**53), Fraction(1, 2**1075), Fraction(-3, 2**1075)],
    ids=["down", "up", "least", "subnormal"],
)
def test_the_float_is_the_nearest(tie):
    for near in tie * (1 - HAIR), tie, tie * (1 + HAIR):
        assert [float(x) for x in disguises(near)] == [float(near)] * 3


def test_the_float_is_infinite_only_past_the_largest():
    edge = Fraction(2**1024 - 2**970)
    assert (float(Value(edge - 1)), float(Value(-edge))) == (sys.float_info.max, -math.inf)


@each_form
@pytest.mark.parametrize("digits", [1, 15, 5000])
def test_mpmath_gets_the_nearest_at_any_precision(form, digits):
    near = nearly(form, digits + 50)
    with mpmath.workdps(digits):
        expected = libmp.from_rational(*near.as_integer_ratio(), mpmath.mp.prec, "n")
        assert mpmath.mpf(FORMS[form][0])._mpf_ == expected


@pytest.mark.parametrize("direction", "nfcdu")
def test_mpmath_gets_its_own_rounding_beside_a_tie(direction):
    for centre in Fraction(1), Fraction(-33, 32), Fraction(35, 32):
        for near in centre - HAIR, centre, centre + HAIR:
            expected = libmp.from_rational(*near.as_integer_ratio(), 5, direction)
            for x in disguises(near):
                assert mpmath.mpf(x, prec=5, rounding=direction)._mpf_ == expected


def test_mpmath_takes_more_digits_than_decimal_gives():
    with mpmath.workdps(101_000):
        assert mpmath.mpf(Value(Fraction(1, 3))) == mpmath.mpf(1) / 3


def test_sympy_gets_no_float():
    assert sympy.sympify(sqrt(2) - 1) == sympy.sqrt(2) - 1
    assert sympy.sympify(2 * FORMS["closed form"][0]) == 2 * sympy.log(5)


def test_pythons_limit_on_long_integers_stops_nothing():
    long = Fraction(10**5000 + 1, 3)
    assert f"{Value(long):.1f}" == "3" * 5000 + ".7"
    assert f"{Value(long):,.0f}".count(",") == 1666
    assert "0" * 4999 in str(Value(long)) and "0" * 4999 in repr(long * sqrt(2))


def test_a_table_of_probabilities_is_of_full_numbers():
    station = Station("4e300", 2, 1, 2, 1, 1)
    p, _ = stationary(station, 20)[-1]
    single = solve(station, 1).p(20, 1)
    assert isinstance(p, Fraction) and p.denominator > 10**4300
    assert (str(p), f"{p:.40e}", mpmath.mpf(p)) == (
        str(single),
        f"{single:.40e}",
        mpmath.mpf(single),
    )
    assert repr(p).startswith("Fraction(") and pickle.loads(pickle.dumps(p)) == p
