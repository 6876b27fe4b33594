"""Other libraries' numbers, at every place where a number goes in."""

from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from sympy.external.pythonmpq import PythonMPQ

import symclear
from symclear import InputError, LimitError, RoundedFloatWarning, Station, Threshold, solve
from symclear.numbers.reading import read_number


def gmpy2():
    return pytest.importorskip("gmpy2")


def mpf_of(digits):
    def made(text):
        with mpmath.workdps(digits):
            return mpmath.mpf(text)

    return made


FLOATS = {
    "float": float,
    "float16": np.float16,
    "float32": np.float32,
    "float64": np.float64,
    "longdouble": np.longdouble,
    **{f"Float {n}": lambda text, n=n: sympy.Float(text, n) for n in (3, 10, 15, 50, 5000)},
    "RR": lambda text: sympy.RR(float(text)),
    **{f"mpf {n}": mpf_of(n) for n in (15, 50, 5000)},
    **{f"mpfr {n}": lambda text, n=n: gmpy2().mpfr(text, n) for n in (20, 53, 300)},
    "arb": flint.arb,
    "arf": lambda text: flint.arf(float(text)),
}
RATIONALS = {
    "QQ": sympy.QQ,
    "PythonMPQ": PythonMPQ,
    "Rational": sympy.Rational,
    "fmpq": flint.fmpq,
    "mpq": lambda top, bottom: gmpy2().mpq(top, bottom),
}
INTEGERS = {
    "ZZ": sympy.ZZ,
    "Integer": sympy.Integer,
    "fmpz": flint.fmpz,
    "uint8": np.uint8,
    "mpz": lambda n: gmpy2().mpz(n),
    "xmpz": lambda n: gmpy2().xmpz(n),
}


def answers(x):
    """What each entry point makes of x."""
    at = {"lambda": x, "mu": 2}
    found = symclear.equilibria("mm1", at, reward=x, cost=x)
    result = solve(Station(x, x, x, x, x, x), x, x)
    return [
        *result.station.rates,
        *(y.exact for y in (result.reward, result.cost, Threshold(1, x).theta)),
        *(y.exact for y in (found.at["lambda"], found.reward, found.cost)),
        symclear.value(r"\lambda", at, "mm1").exact,
    ]


@pytest.mark.parametrize("kind", [*FLOATS, *RATIONALS])
def test_seven_tenths_at_every_entry_point(kind):
    x = FLOATS[kind]("0.7") if kind in FLOATS else RATIONALS[kind](7, 10)
    assert {(type(y), type(y.numerator), y) for y in answers(x)} == {
        (Fraction, int, Fraction(7, 10))
    }
    assert (
        solve(Station(1, 1, "10/7", "10/7", 1, 1), x).fully_unobservable.decision == "indifferent"
    )


@pytest.mark.parametrize("kind", INTEGERS)
def test_an_integer_at_every_entry_point(kind):
    def counted(one):
        station = Station(4, 2, 1, 2, 1, 1)
        return (
            solve(station, 1).p(one, one).decimal(one),
            symclear.stationary(station, one),
            symclear.boundaries(station, one).to_dict(one),
            Threshold(one),
        )

    one = INTEGERS[kind](1)
    assert {(type(y.numerator), y) for y in answers(one)} == {(int, 1)}
    assert counted(one) == counted(1)


@pytest.mark.parametrize("kind", FLOATS)
def test_short_decimals_are_read_as_typed_and_without_a_warning(kind):
    for text in "0", "-0.76", "0.1", "12.5", "300", "1e-3", "0.999":
        assert read_number(FLOATS[kind](text), "x") == Fraction(text)


@pytest.mark.parametrize("kind", FLOATS)
def test_a_third_is_warned_of(kind):
    text = "0." + "3" * (6000 if "5000" in kind else 100)
    with mpmath.workdps(15), pytest.warns(RoundedFloatWarning, match="x looks like"):
        third = FLOATS[kind](text) if "5000" not in kind else FLOATS[kind](1) / 3
        assert abs(read_number(third, "x") - Fraction(1, 3)) < Fraction(1, 1000)


@pytest.mark.parametrize(
    "given",
    [
        sympy.Float(1 / 3, 5),
        sympy.Float(0.1 + 0.2),
        sympy.Float(0.7, 30),
        sympy.Float(0.7, 100),
        mpmath.mpf(2) ** -100,
        mpmath.mpf(0.1) + 0.2,
        np.longdouble(1) / 3,
    ],
    ids=lambda x: str(x)[:20],
)
def test_a_rounded_float_is_still_the_decimal_that_it_prints_as(given):
    with pytest.warns(RoundedFloatWarning):
        assert read_number(given, "x") == Fraction(Decimal(str(given)))


def test_an_mpf_keeps_the_digits_that_it_was_made_with():
    text = "0.75000000000000000001"
    assert read_number(mpf_of(50)(text), "x") == Fraction(text)
    with mpmath.workdps(4):
        assert read_number(mpmath.mpf("0.7"), "x") == Fraction(7, 10)


@pytest.mark.parametrize("kind", [kind for kind in FLOATS if kind != "RR"])
@pytest.mark.parametrize("text", ["inf", "-inf", "nan"])
def test_what_is_not_finite_is_refused(kind, text):
    with pytest.raises(InputError, match=r"^x: .*finite"):
        read_number(FLOATS[kind](text), "x")


@pytest.mark.parametrize(
    "given",
    [flint.arb("0.7 +/- 0.01"), flint.acb(1), flint.nmod(2, 5), mpmath.iv.mpf([1, 2]), np.True_],
    ids=lambda x: type(x).__name__,
)
def test_what_is_not_one_real_number_is_refused(given):
    with pytest.raises(InputError, match=r"^x: must be"):
        read_number(given, "x")


def test_a_float_with_a_huge_exponent_is_refused_at_once():
    for given in mpmath.mpf(10) ** 10**12, sympy.Float(10) ** -(10**12), flint.arb(10) ** 10**6:
        with pytest.raises(InputError, match=r"^x: ") as caught:
            read_number(given, "x")
        assert caught.type is LimitError


def test_gmpy2_takes_the_fractions_of_a_table():
    [(p, _)] = symclear.stationary(Station(4, 2, 1, 2, 1, 1), 0)
    assert gmpy2().mpq(p) == gmpy2().mpq(7, 58)
