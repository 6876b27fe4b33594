"""Enclosures, surds and rounding, against python-flint's ball arithmetic."""

import decimal
from fractions import Fraction

import flint
import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symclear import InputError, Station, Value, solve
from symclear.numbers.enclosure import enclose
from symclear.numbers.reading import read_number
from symclear.numbers.surd import Surd, sign, sqrt
from symclear.numbers.value import unevaluated_power

fractions = st.fractions(-1000, 1000, max_denominator=10**6)
surds = st.builds(lambda a, b, d: a + b * sqrt(d), fractions, fractions, st.integers(0, 50))


@pytest.fixture(autouse=True)
def precise_balls():
    with flint.ctx.workprec(3000):
        yield


def ball(x):
    if isinstance(x, Surd):
        return ball(x.a) + ball(x.b) * ball(x.d).sqrt()
    return flint.arb(flint.fmpq(x.numerator, x.denominator))


def holds(enclosure, true):
    low, high = (
        flint.arb((-1) ** negative * int(mantissa)) * flint.arb(2) ** int(exponent)
        for negative, mantissa, exponent, _ in enclosure.ends
    )
    return not low > true and not high < true and low <= high


@given(surds, surds, st.sampled_from([10, 53, 200]))
def test_arithmetic_encloses(x, y, bits):
    a, b = enclose(x, bits), enclose(y, bits)
    assert holds(a, ball(x))
    assert holds(a + b, ball(x) + ball(y))
    assert holds(a - b, ball(x) - ball(y))
    assert holds(a * b, ball(x) * ball(y))
    assert not y or holds(a / b, ball(x) / ball(y))


@given(surds.filter(bool), st.integers(-(10**30), 10**30))
def test_huge_powers_enclose_tightly(x, n):
    power = enclose(abs(x), 200) ** n
    assert holds(power, ball(abs(x)) ** n)
    assert power.is_tight(80)


def test_the_test_for_enclosing_can_fail():
    assert not holds(enclose(sqrt(2), 53), ball(sqrt(2)) + flint.arb(2) ** -50)


def test_a_surd_that_nearly_cancels_is_enclosed_tightly():
    assert enclose((sqrt(2) - 1) ** 400, 64).is_tight(50)


@given(surds, surds, surds)
def test_surds_in_different_roots_form_a_field_with_exact_signs(x, y, z):
    assert (x + y) * z == x * z + y * z
    assert not y or x / y * y == x
    total = x * y - z
    assert sign(total) == (ball(total) > 0) - (ball(total) < 0) or total == 0


def test_equal_surds_are_equal_however_they_are_written():
    large = 1009**2 * 2
    assert sqrt(large) == 1009 * sqrt(2)
    assert hash(sqrt(large)) == hash(1009 * sqrt(2))
    assert sqrt(2) * sqrt(3) == sqrt(6)
    assert sqrt(3 + 2 * sqrt(2)) == 1 + sqrt(2)


@given(fractions, st.integers(1, 12))
def test_fractions_round_as_the_decimal_module_does(x, digits):
    expected = decimal.Context(digits).divide(x.numerator, x.denominator)
    assert decimal.Decimal(Value(x).decimal(digits)) == expected


@given(surds.filter(bool), st.integers(1, 60))
def test_surds_round_to_within_half_a_unit(x, digits):
    text = decimal.Decimal(Value(x).decimal(digits))
    half = Fraction(10) ** (text.adjusted() - digits + 1) / 2
    assert not abs(ball(x) - ball(Fraction(text))) > ball(half)


@given(surds)
def test_exact_text_reads_back(x):
    assert read_number(Value(x).to_dict()["exact"], "x") == x


def test_rounding_sees_a_term_of_size_ten_to_the_minus_ten_to_the_thirty():
    tiny = unevaluated_power(Fraction(1, 7), 10**30)
    assert (Fraction(1, 8) + tiny).decimal(2) == "0.13"
    assert (Fraction(3, 8) - tiny).decimal(2) == "0.37"
    assert Value(Fraction(1, 8)).decimal(2) == "0.12"


def test_a_rounding_tie_at_a_huge_exponent_is_decided():
    x = unevaluated_power(Fraction(1, 100), 10**30) * Fraction(45, 10)
    assert x.decimal(1) == f"4e-{2 * 10**30}"


def test_a_tie_between_powers_is_decided_exactly():
    power = unevaluated_power(Fraction(2, 3), 5000)
    assert power == Fraction(2, 3) ** 5000
    assert power > Fraction(2, 3) ** 5000 * (1 - Fraction(1, 10**3000))


def test_theta_at_a_huge_threshold_has_the_digits_that_flint_gives():
    scale, n = 10**30, 2 * 10**30
    theta = solve(Station(4 * scale, 2 * scale, 1, 2, 1, 1), "0.76").almost_observable.theta(n)
    M = flint.arb_mat([[4 * scale + 2, -1], [-1, 2 * scale + 3]])
    T = flint.arb_mat([[4 * scale, 0], [0, 2 * scale]]) * M.inv()
    gains = flint.arb_mat([[4 * (ball(Fraction(-1, 25)))], [2 * ball(Fraction(4, 25))]])
    p = flint.arb_mat([[1, 2]]) * M.inv() * (T ** (10**15)) ** (2 * 10**15)

    def F(theta):
        return (p * (flint.arb_mat([[1, 0], [0, 1]]) - T * (1 - ball(theta))).inv() * gains)[0, 0]

    found = Fraction(decimal.Decimal(theta.decimal(100)))
    assert theta.exact is None
    assert F(found * (1 - Fraction(1, 10**98))) < 0 < F(found * (1 + Fraction(1, 10**98)))


def test_values_meet_other_kinds_of_number():
    x = Value(Fraction(19, 25))
    assert x == 0.76 == float(x)
    assert x == decimal.Decimal("0.76")
    assert 0.75 < x < float("inf")
    assert mpmath.mpf(x) == mpmath.mpf("0.76")


def test_the_users_precision_is_neither_read_nor_changed():
    def answer():
        return solve(Station("4e30", "2e30", 1, 2, 1, 1), "0.76").welfare.optimum.decimal(40)

    expected = answer()
    with mpmath.workdps(3):
        assert answer() == expected
        assert mpmath.mp.dps == 3


@pytest.mark.parametrize("digits", [0, -1, 10**6, 2.5])
def test_bad_digits_are_refused(digits):
    with pytest.raises(InputError, match="digits"):
        Value(Fraction(1)).decimal(digits)
