"""Each rule for functions, sums, products and calculus, beside the false claims nearest to it."""

import pickle
from fractions import Fraction

import mpmath
import pytest

from symclear.numbers.closed_form import bounds
from symclear.numbers.value import Value
from symclear.prover.proving.sampling import Sampler
from symclear.terms.term import call, leaf, number
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import Undecided, Undefined, Witness
from tests.prover.formulas import *  # noqa: F403

# ruff: noqa: E501, F405


def poisson(rate, i):
    return rate**i / factorial(i)


def erlang_b(servers):
    return poisson(a, servers) / Sum(k, 0, servers, poisson(a, k))


def mmc(i):
    """p(i)/p(0), for c servers and the load a."""
    return cases(le(i, c), poisson(a, i), a**i / (factorial(c) * c ** (i - c)))


def slope(body, at=x):
    return derivative(t, at, body)


WAITING = poisson(a, c) / (1 - a / c)
TOTAL = Sum(k, 0, c - 1, poisson(a, k)) + WAITING
STABLE = [ge(c, 1), lt(a, c)]
UNIT = [gt(x, 0), lt(x, 1)]
z = leaf(Variable("z", Kind.INTERVAL, Scope.BOUND, ends=(Fraction(-1), Fraction(1))))

# The left side; the right side; a wrong right side; and the conditions.
IDENTITIES = {
    "exp of a sum": (exp(x + y), exp(x) * exp(y), exp(x) + exp(y)),
    "exp of a quotient": (exp(x / (1 + a)) * exp(a * x / (1 + a)), exp(x), exp(a * x)),
    "power of exp": (exp(x) ** n, exp(n * x), exp(x**n)),
    "root of exp": (sqrt(exp(x)), exp(x / 2), exp(x) / 2),
    "exp in a denominator": (1 / (1 + exp(-x)), exp(x) / (1 + exp(x)), 1 / (1 + exp(x))),
    "log of a product": (log(x * y), log(x) + log(y), log(x) * log(y), gt(x, 0), gt(y, 0)),
    "log of two negatives": (log(x * y), log(-x) + log(-y), log(-x - y), lt(x, 0), lt(y, 0)),
    "log of a square": (log(x**2), 2 * log(size(x)), log(size(x)) ** 2, ne(x, 0)),
    "log of numbers": (log(number(12)), 2 * log(2) + log(3), log(2) * log(6)),
    "log of factors": (log(1 - x**2), log(1 - x) + log(1 + x), 2 * log(1 - x), *UNIT),
    "log of exp": (log(a * exp(x)), log(a) + x, a + x),
    "log of a power": (log(a**n), n * log(a), log(a) ** n),
    "log of a factorial": (log(factorial(n + 1)), log(factorial(n)) + log(n + 1), log(n + 1)),
    "exp of log": (exp(n * log(a + b)), (a + b) ** n, n * (a + b)),
    "real power": (a ** (x + 1), a * a**x, a + a**x),
    "real power of a parameter": (b ** (a + 1), b * b**a, b**a),
    "power of a product": ((a * b) ** x, a**x * b**x, a * b**x),
    "power of a power": ((a**x) ** y, a ** (x * y), a ** (x + y)),
    "whole power of a power": ((a**n) ** m, a ** (n * m), a ** (n + m)),
    "thirds": (a ** (one / 3) * a ** (one / 6), sqrt(a), a ** (one / 18)),
    "cube root": (number(8) ** (one / 3), two, number(3)),
    "base and exponent": ((n + 1) ** (n + 1), (n + 1) * (n + 1) ** n, n * (n + 1) ** n),
    "factorial": (factorial(n + 1), (n + 1) * factorial(n), n * factorial(n)),
    "falling": (factorial(n) / factorial(n - 2), n * (n - 1), n * (n - 2), ge(n, 2)),
    "double": (factorial(2 * n + 2) / factorial(2 * n), (2 * n + 2) * (2 * n + 1), 2 * n + 2),
    "Pascal": (binomial(n + 1, m), binomial(n, m) + binomial(n, m - 1), binomial(n, m) + binomial(n, m + 1)),
    "symmetry": (binomial(n, m), binomial(n, n - m), binomial(n, n - m + 1)),
    "absorption": (m * binomial(n, m), n * binomial(n - 1, m - 1), n * binomial(n - 1, m), ge(n, 1)),
    "pairs": (binomial(n, 2), n * (n - 1) / 2, n * (n + 1) / 2),
    "outside": (binomial(n, n + m + 1), number(0), one),
    "constant product": (Product(k, 1, n, x), x**n, x ** (n + 1)),
    "product to a factorial": (Product(k, 1, n, x / k), poisson(x, n), x**n / n),
    "falling product": (Product(k, 0, m - 1, n - k), binomial(n, m) * factorial(m), binomial(n, m)),
    "negative factors": (Product(k, 1, n, -k), (-one) ** n * factorial(n), -factorial(n)),
    "telescoping product": (Product(k, 1, n, (k + 1) / k), n + 1, n),
    "shifted product": (Product(k, 1, n, (k + a + 1) / (k + a)), (n + a + 1) / (a + 1), (n + a) / a),
    "peeled product": (Product(k, 1, n + 1, k**2 + x), ((n + 1) ** 2 + x) * Product(k, 1, n, k**2 + x), (n**2 + x) * Product(k, 1, n, k**2 + x)),
    "birth and death": (Product(k, 1, n, f(k - 1) * a), a**n * Product(j, 0, n - 1, f(j)), a**n * Product(j, 1, n, f(j))),
    "triangular power": (Product(k, 1, n, two**k), two ** (n * (n + 1) / 2), two ** (n * (n - 1) / 2)),
    "product of exp": (Product(k, 1, n, exp(f(k))), exp(Sum(k, 1, n, f(k))), exp(Sum(k, 0, n, f(k)))),
    "reversed product": (Product(k, n + 3, n, k), one, number(0)),
    "exponential series": (Sum(k, 0, oo, poisson(x, k)), exp(x), exp(x) - 1),
    "from 1": (Sum(k, 1, oo, poisson(x, k)), exp(x) - 1, exp(x)),
    "second moment": (Sum(k, 0, oo, k**2 * poisson(x, k)), x * (x + 1) * exp(x), x**2 * exp(x)),
    "transform": (Sum(k, 0, oo, exp(-x) * poisson(x * y, k)), exp(x * (y - 1)), exp(x * y)),
    "from n": (Sum(k, n, oo, x**k / factorial(k - n)), x**n * exp(x), exp(x)),
    "two ahead": (Sum(k, 0, oo, a**k / factorial(k + 2)), (exp(a) - 1 - a) / a**2, (exp(a) - 1) / a**2),
    "tail": (Sum(k, n, oo, poisson(x, k)), exp(x) - Sum(k, 0, n - 1, poisson(x, k)), exp(x) - Sum(k, 0, n, poisson(x, k))),
    "binomial theorem": (Sum(k, 0, n, binomial(n, k) * a**k * b ** (n - k)), (a + b) ** n, a**n + b**n),
    "alternating": (Sum(k, 0, n, binomial(n, k) * (-one) ** k), number(0), one, ge(n, 1)),
    "binomial mean": (Sum(k, 0, n, k * binomial(n, k) * x**k * (1 - x) ** (n - k)), n * x, n * (1 - x), ge(x, 0), le(x, 1)),
    "without the ends": (Sum(k, 1, n - 1, binomial(n, k)), two**n - 2, two**n - 1, ge(n, 1)),
    "over k + 1": (Sum(k, 0, n, binomial(n, k) / (k + 1)), (two ** (n + 1) - 1) / (n + 1), two ** (n + 1) / (n + 1)),
    "Poisson convolution": (Sum(k, 0, n, poisson(a, k) * poisson(b, n - k)), poisson(a + b, n), poisson(a * b, n)),
    "negative binomial": (Sum(k, 0, oo, binomial(n + k, k) * x**k), 1 / (1 - x) ** (n + 1), 1 / (1 - x) ** n, lt(size(x), 1)),
    "its mean": (Sum(k, 1, oo, k * binomial(n + k, k) * x**k), (n + 1) * x / (1 - x) ** (n + 2), n * x / (1 - x) ** (n + 2), *UNIT),
    "in the upper index": (Sum(k, n, oo, binomial(k, n) * x**k), x**n / (1 - x) ** (n + 1), 1 / (1 - x) ** (n + 1), *UNIT),
    "logarithmic series": (Sum(k, 1, oo, x**k / k), -log(1 - x), log(1 + x), *UNIT),
    "geometric in exp": (Sum(k, 0, oo, exp(-a * k)), 1 / (1 - exp(-a)), 1 / (exp(a) - 1)),
    "telescoping": (Sum(k, 1, n, 1 / (k * (k + 1))), n / (n + 1), 1 / (n + 1)),
    "odd denominators": (Sum(k, 1, n, 1 / (4 * k**2 - 1)), n / (2 * n + 1), n / (2 * n - 1)),
    "telescoping series": (Sum(k, 1, oo, 1 / k - 1 / (k + 2)), 3 * half, one),
    "terms that stay": (Sum(k, 0, oo, (k + 1) / (k + 2) - k / (k + 1)), one, number(0)),
    "with a parameter": (Sum(k, 0, n, 1 / (k + a) - 1 / (k + 1 + a)), 1 / a - 1 / (n + 1 + a), 1 / a - 1 / (n + a)),
    "quadratic": (Sum(k, m, n, 1 / ((k + 1) ** 2 + a) - 1 / (k**2 + a)), 1 / ((n + 1) ** 2 + a) - 1 / (m**2 + a), 1 / (n**2 + a) - 1 / (m**2 + a), le(m, n)),
    "long": (Sum(k, 1, 10**6, 1 / (k * (k + 1))), 1 - one / (10**6 + 1), 1 - one / 10**6),
    "k times k!": (Sum(k, 1, n, k * factorial(k)), factorial(n + 1) - 1, factorial(n + 1)),
    "k over (k + 1)!": (Sum(k, 1, n, k / factorial(k + 1)), 1 - 1 / factorial(n + 1), 1 - 1 / factorial(n)),
    "hockey stick": (Sum(k, 0, n, binomial(m + k, k)), binomial(m + n + 1, n), binomial(m + n, n)),
    "logarithms": (Sum(k, 1, n, log((k + 1) / k)), log(n + 1), log(n + 2)),
    "roots": (Sum(k, 0, n, sqrt(k + 1) - sqrt(k)), sqrt(n + 1), sqrt(n)),
    "harmonic": (Sum(k, 1, n + 1, 1 / k), 1 + Sum(j, 1, n, 1 / (j + 1)), Sum(j, 1, n, 1 / (j + 1))),
    "backwards": (Sum(k, 0, n - 1, 1 / (n - k)), Sum(k, 1, n, 1 / k), Sum(k, 1, n + 1, 1 / k)),
    "split range": (Sum(k, 1, m, 1 / k) + Sum(k, m + 1, n, 1 / k), Sum(k, 1, n, 1 / k), Sum(k, 0, n, 1 / (k + 1)), le(m, n)),
    "convolution": (Sum(k, 0, n, f(k) * g(n - k)), Sum(k, 0, n, f(n - k) * g(k)), Sum(k, 0, n, f(k) * g(k))),
    "unknown and factorial": (Sum(k, 0, n + 1, k * f(k) * poisson(a, k)), a * Sum(k, 0, n, f(k + 1) * poisson(a, k)), a * Sum(k, 0, n, f(k) * poisson(a, k))),
    "Erlang B": (erlang_b(c), a * erlang_b(c - 1) / (c + a * erlang_b(c - 1)), a * erlang_b(c - 1) / (c + erlang_b(c - 1)), ge(c, 1)),
    "carried load": (Sum(k, 0, c, k * poisson(a, k)) / Sum(k, 0, c, poisson(a, k)), a * (1 - erlang_b(c)), a * erlang_b(c)),
    "Erlang C": (WAITING / TOTAL, c * erlang_b(c) / (c - a + a * erlang_b(c)), c * erlang_b(c) / (c - a), *STABLE),
    "M/M/c sums to 1": (Sum(k, 0, oo, mmc(k) / TOTAL), one, 1 - 1 / TOTAL, *STABLE),
    "M/M/c balance": (a * mmc(n), call("min", n + 1, c) * mmc(n + 1), call("min", n, c) * mmc(n + 1), *STABLE),
    "M/M/c queue": (Sum(k, c, oo, (k - c) * mmc(k)), WAITING * a / (c - a), WAITING * c / (c - a), *STABLE),
    "M/M/c busy": (Sum(k, 0, oo, call("min", k, c) * mmc(k)), a * TOTAL, c * TOTAL, *STABLE),
    "M/M/c mean": (slope(Sum(k, 0, oo, mmc(k) * t**k), 1), a * TOTAL + WAITING * a / (c - a), a * TOTAL, *STABLE),
    "product rule": (slope(t * exp(-y * t)), (1 - x * y) * exp(-y * x), (1 + x * y) * exp(-y * x)),
    "derivative of log": (slope(log(t**2 + a)), 2 * x / (x**2 + a), 1 / (x**2 + a)),
    "derivative of a power": (slope(t**n), n * x ** (n - 1), n * x**n, ge(n, 1)),
    "of a real power": (slope(t**y, a), y * a ** (y - 1), y * a**y),
    "in the exponent": (slope(a**t), a**x * log(a), x * a ** (x - 1)),
    "of a root": (slope(sqrt(t), a), 1 / (2 * sqrt(a)), 1 / sqrt(a)),
    "of abs": (slope(size(t), -a), -one, one),
    "second": (derivative(s, 1, slope(exp(a * (t - 1)), s)), a**2, a**2 + a),
    "mean of a series": (slope(Sum(k, 0, oo, (1 - x) * (x * t) ** k), 1), x / (1 - x), 1 / (1 - x), *UNIT),
    "of a finite sum": (slope(Sum(k, 0, n, t**k), 1), n * (n + 1) / 2, n * (n - 1) / 2),
    "of 0/0": (slope((1 - t**3) / (1 - t), 1), number(3), two),
    "of a partial sum": (slope(Sum(k, 0, n, poisson(t, k)), a), Sum(k, 0, n - 1, poisson(a, k)), Sum(k, 0, n, poisson(a, k))),
    "cancelling": (limit(t, y, (t**2 - y**2) / (t - y)), 2 * y, y),
    "l'Hôpital": (limit(t, 1, (1 - t**n) / (1 - t)), n, n - 1),
    "twice": (limit(t, 0, (exp(y * t) - 1 - y * t) / t**2), y**2 / 2, y**2),
    "compound": (limit(t, 0, (1 + a * t) ** (1 / t)), exp(a), one),
    "at an end": (limit(z, 1, size(1 - z) * Sum(k, 0, oo, z**k)), one, -one),
    "exp at infinity": (lim(k, k * exp(-a * k) + 1), one, number(0)),
    "Poisson limit": (lim(k, (1 - a / k) ** k), exp(-a), exp(a)),
    "polynomial": (integral(t, x, y, 2 * t), y**2 - x**2, x**2 - y**2),
    "density": (integral(t, 0, x, y * exp(-y * t)), 1 - exp(-y * x), exp(-y * x)),
    "gamma": (integral(t, 0, oo, t**n * exp(-a * t)), factorial(n) / a ** (n + 1), factorial(n) / a**n),
    "excess": (integral(t, x, oo, (t - x) * exp(-a * t)), exp(-a * x) / a**2, exp(-a * x) / a),
    "from the left": (integral(t, -oo, x, t * exp(t)), (x - 1) * exp(x), (x + 1) * exp(x)),
    "Erlang law": (integral(t, b, oo, a * poisson(a * t, n) * exp(-a * t)), Sum(k, 0, n, poisson(a * b, k) * exp(-a * b)), Sum(k, 1, n, poisson(a * b, k) * exp(-a * b))),
    "power integral": (integral(t, 0, x, t**n), x ** (n + 1) / (n + 1), x**n / (n + 1)),
    "reciprocal": (integral(t, 1, a, 1 / t), log(a), -log(a)),
    "logarithm": (integral(t, 1, a, log(t)), a * log(a) - a + 1, a * log(a) - a),
    "power and logarithm": (integral(t, 1, a, (n + 1) * t**n * log(t)), a ** (n + 1) * log(a) - (a ** (n + 1) - 1) / (n + 1), a ** (n + 1) * log(a) - a ** (n + 1) + 1),
    "logarithm from 0": (integral(t, 0, 1, t**n * log(2 * t)), log(2) / (n + 1) - 1 / (n + 1) ** 2, log(2) - 1 / (n + 1) ** 2),
    "double integral": (integral(s, 0, oo, integral(t, s, oo, exp(-a * t - b * s))), 1 / (a * (a + b)), 1 / (a * b)),
}  # fmt: skip


@pytest.mark.parametrize("name", IDENTITIES)
def test_identities_are_proved_outright_and_their_twins_refuted(name):
    left, right, wrong, *conditions = IDENTITIES[name]
    outcome = decide(eq(left, right), *conditions)
    assert (outcome.verdict, outcome.reason, outcome.provisos) == ("proved", "", ())
    assert decide(eq(left, wrong), *conditions).verdict == "refuted"


# As above, with a part of the proviso in place of the conditions. A twin may have no witness.
CONDITIONAL = {
    "free logarithms": (log(x * y), log(x) + log(y), log(x + y), ">(x, 0)"),
    "free base": (x**y * x**w, x ** (y + w), x ** (y * w), "real value"),
    "free factorial": (factorial(n), n * factorial(n - 1), factorial(n - 1), "negative"),
    "free rate": (integral(t, 0, oo, x * exp(-x * t)), one, x, ">(x, 0)"),
    "free limit": (limit(t, 0, y / (y + t)), one, y, "!=(y, 0)"),
    "free ratio": (Sum(k, 0, oo, binomial(k + n, n) * x**k), (1 - x) ** (-n - 1), x, "abs(x)"),
    "entropy": (Sum(k, 0, n, log(a * f(k))), (n + 1) * log(a) + Sum(k, 0, n, log(f(k))), n * log(a) + Sum(k, 0, n, log(f(k))), "logarithm"),
    "chain rule": (slope(f(g(t))), slope(f(t), g(x)) * slope(g(t)), slope(f(t), g(x)), "smooth"),
    "unknown product": (slope(f(t) * g(t)), slope(f(t)) * g(x) + f(x) * slope(g(t)), slope(f(t)) * slope(g(t)), "smooth"),
    "difference quotient": (limit(t, 0, (f(x + t) - f(x)) / t), slope(f(t)), f(x), "smooth"),
    "unknown mean": (slope(Sum(k, 0, oo, f(k) * t**k), 1), Sum(k, 0, oo, k * f(k)), Sum(k, 0, oo, f(k)), "inside"),
    "linearity": (integral(t, 0, oo, (t + x) * f(t)), integral(s, 0, oo, s * f(s)) + x * integral(s, 0, oo, f(s)), integral(s, 0, oo, s * f(s)) + x, "convergent"),
    "joined ranges": (integral(t, 0, x, f(t)) + integral(t, x, oo, f(t)), integral(t, 0, oo, f(t)), integral(t, -oo, oo, f(t)), "convergent"),
    "survival": (integral(t, 0, oo, 2 * (1 - f(t))), 2 * integral(s, 0, oo, 1 - f(s)), integral(s, 0, oo, 1 - f(s)), "convergent"),
    "Leibniz": (derivative(s, x, integral(t, 0, s, f(t))), f(x), f(x) - f(0), "smooth"),
    "transform": (derivative(s, 0, integral(t, 0, oo, exp(-s * t) * f(t))), -integral(t, 0, oo, t * f(t)), integral(t, 0, oo, t * f(t)), "inside"),
}  # fmt: skip


@pytest.mark.parametrize("name", CONDITIONAL)
def test_what_is_taken_for_granted_is_said(name):
    left, right, wrong, proviso = CONDITIONAL[name]
    outcome = decide(eq(left, right))
    assert outcome.verdict == "proved"
    assert proviso in str(outcome.provisos)
    assert decide(eq(left, right), strict=True).verdict != "proved"
    assert decide(eq(left, wrong)).verdict != "proved"


def test_integrals_and_series_with_no_formula_are_linear_where_they_are_shown_to_converge():
    bell = integral(t, -oo, oo, exp(-(t**2)))
    assert decide(eq(integral(s, -oo, oo, exp(x - s**2)), exp(x) * bell), strict=True).cases
    assert decide(eq(integral(s, 0, oo, exp(-(s**2))), bell)).verdict == "unknown"
    squares = Sum(k, 1, oo, 1 / k**2)
    assert decide(eq(1 + Sum(k, 2, oo, 1 / k**2), squares), strict=True).cases
    assert decide(eq(Sum(k, 2, oo, 1 / k**2), squares)).verdict == "unknown"


@pytest.mark.parametrize(
    ("claim", "wrong", "conditions"),
    [
        (gt(exp(x), 1), gt(exp(x), 2), [gt(x, 0)]),
        (ge(exp(x), 1 + x), gt(exp(x), 1 + x), [ge(x, 0)]),
        (lt(log(1 + a), a), lt(log(1 + a), a / 2), []),
        (lt(log(x), 0), gt(log(x), 0), UNIT),
        (lt(exp(one), 3), lt(exp(one), number(Fraction(2718281828459045, 10**15))), []),
        (gt(Sum(k, 1, n, poisson(a, k)), 0), gt(Sum(k, 2, n, poisson(a, k)), 0), [ge(n, 1)]),
        (gt(1 / TOTAL, 0), gt(1 / TOTAL, 1), STABLE),
        (le(erlang_b(c), 1), lt(erlang_b(c), 1), []),
    ],
)
def test_signs(claim, wrong, conditions):
    assert decide(claim, *conditions, strict=True).verdict == "proved"
    assert decide(wrong, *conditions).verdict == "refuted"


TRAPS = {
    "log of two negatives": (eq(log(x * y), log(x) + log(y)), lt(x, 0), lt(y, 0)),
    "log within a range": (eq(log(x**2), 2 * log(x)), gt(x, -1), lt(x, 1)),
    "log off zero": (eq(log(x**2), 2 * log(x)), ne(x, 0)),
    "exp of log of a size": (eq(exp(log(x**2) / 2), x), ne(x, 0)),
    "power of a power": (eq((x**y) ** w, x ** (y * w)),),
    "power of a square": (eq((x**2) ** y, x ** (2 * y)),),
    "root of a power": (eq(sqrt(x ** (2 * y)), x**y),),
    "power of a product": (eq((x * y) ** w, x**w * y**w), lt(x, 0), lt(y, 0)),
    "sign of a power": (gt(x**y, 0),),
    "zero to zero": (eq(number(0) ** x, 0), ge(x, 0)),
    "k to the k": (eq(Sum(k, 0, n, k**k), Sum(k, 1, n, k**k)),),
    "factorial within a range": (eq(factorial(n), n * factorial(n - 1)), ge(n, 0)),
    "negative factorial in a sum": (eq(Sum(k, 0, oo, x**k / factorial(k - 1)), 1 + x * exp(x)),),
    "negative binomial top": (eq(binomial(-one, 2), 0),),
    "alternating at 0": (eq(Sum(k, 0, n, binomial(n, k) * (-one) ** k), 0),),
    "empty product": (eq(Product(k, 1, n - 1, a), a ** (n - 1)),),
    "zero factor": (eq(Product(k, 0, n, k), factorial(n)),),
    "reversed telescoping": (eq(Sum(k, m + 1, n, 1 / (k * (k + 1))), 1 / (m + 1) - 1 / (n + 1)),),
    "pole in the range": (eq(Sum(k, 0, n, 1 / (k - 5) - 1 / (k - 4)), -one / 5 - 1 / (n - 4)),),
    "pole in a series": (eq(Sum(k, 0, oo, 1 / ((k - 5) * (k - 4))), -one / 5),),
    "hidden pole": (eq(Sum(k, 0, oo, 1 / (k**2 - 9 * k + 20)), -one / 5),),
    "cancelled pole": (eq(Sum(k, 0, oo, k * poisson(x, k) / k), exp(x)),),
    "pole in a product": (eq(Product(k, 0, n, (k - 2) / (k - 3)), (2 - n) / 3),),
    "harmonic series": (eq(Sum(k, 1, oo, 1 / k), 1 + Sum(k, 2, oo, 1 / k)),),
    "divergent factorials": (eq(Sum(k, 1, oo, k * factorial(k)), -1),),
    "divergent binomials": (eq(Sum(k, 0, oo, binomial(n + k, k) * x**k), (1 - x) ** (-n - 1)), gt(x, 1)),
    "divergent logarithm": (eq(Sum(k, 1, oo, (-x) ** k / k), -log(1 + x)), gt(x, 0)),
    "index in a base": (eq(Sum(k, 0, m, (k + 1) ** n), (m + 1) * (m + 1) ** n),),
    "limit of a varying base": (eq(lim(k, (1 + 1 / k) ** k), 1),),
    "one-sided": (eq(limit(t, 0, size(t) / t), 1),),
    "essential": (eq(limit(t, 0, exp(-1 / t)), 0),),
    "pole": (eq(limit(t, 0, x / t), 0),),
    "another leading term": (eq(limit(t, 0, y / (y + t)), 1), gt(y, -1), lt(y, 1)),
    "series on one side": (eq(limit(t, 1, (1 - t) * Sum(k, 0, oo, t**k)), 1),),
    "not uniform": (eq(limit(t, 0, Sum(k, 0, oo, cases(lt(k * t**2, 1), 0, 1))), 0),),
    "corner": (eq(slope(size(t), 0), 1),),
    "corner of a root": (eq(slope(sqrt(t**2), 0), 0),),
    "corner anywhere": (eq(slope(size(t)), 1), ge(x, 0)),
    "jump": (eq(slope(cases(eq(t, 0), 1, t), 0), 1),),
    "unknown as a constant": (eq(slope(t * f(t)), f(x)),),
    "divergent integral": (eq(integral(t, 0, oo, x * exp(-x * t)), 1), ge(x, 0)),
    "whole line": (eq(integral(t, -oo, oo, t), 0),),
    "across a pole": (eq(integral(t, -1, 1, 1 / t**2), -2),),
    "up to a pole": (eq(integral(t, 0, 1, 2 / t), 2 * integral(s, 0, 1, 1 / s)),),
    "divergent parts": (eq(integral(t, 0, oo, (exp(-t) - exp(-2 * t)) / t), integral(t, 0, oo, exp(-t) / t) - integral(t, 0, oo, exp(-2 * t) / t)),),
    "growing": (eq(integral(t, 0, oo, 2 * exp(t**2)), 2 * integral(t, 0, oo, exp(t**2))),),
    "logarithm below 0": (eq(integral(t, -1, 1, log(t)), -2),),
    "logarithm over t": (eq(integral(t, 0, 1, log(t) / t), 0),),
    "logarithm without end": (eq(integral(t, 1, oo, log(t)), 1),),
    "shifted logarithm": (eq(integral(t, 1, a, log(t + 1)), a * log(a) - a + 1),),
    "abs in an integrand": (eq(integral(t, -1, 1, size(t)), 0),),
}  # fmt: skip


@pytest.mark.parametrize("name", TRAPS)
def test_claims_that_fail_somewhere_are_not_proved(name):
    assert decide(*TRAPS[name]).verdict != "proved"


@pytest.mark.parametrize(
    "claim",
    [
        eq(Sum(k, 0, oo, 1 - f(k)), x),
        eq(integral(t, 0, oo, 1 - f(t)), x),
        eq(Sum(k, 1, oo, (-one) ** k / k), -log(2)),
        eq((-number(8)) ** (one / 3), -2),
        eq(binomial(-one, 2), 1),
        eq(log(1 + sqrt(2)) + log(sqrt(2) - 1), 0),
    ],
)
def test_claims_that_may_be_true_are_not_refuted(claim):
    assert decide(claim).verdict != "refuted"


def many_derivatives():
    term = exp(t) / (1 + t**2)
    for _ in range(100):
        term = derivative(t, t, term)
    return derivative(t, x, term)


@pytest.mark.parametrize(
    "term",
    [
        factorial(10**6),
        binomial(10**9, 10**8),
        binomial(x, 10**6),
        many_derivatives(),
        limit(t, 0, (exp(t) - 1) / t**500),
        integral(t, 0, 1, t**5000 * exp(t)),
        Sum(k, 0, oo, k**500 / factorial(k)),
    ],
    ids=range(7),
)
def test_huge_input_is_refused(term):
    assert decide(eq(term, term)).too_large


def test_a_witness_shows_correct_digits_and_can_be_stored():
    sample = decide(eq(exp(-a) + log(3), number(Fraction(14665, 10000)))).counterexample
    with mpmath.workdps(80):
        digits = mpmath.nstr(
            mpmath.exp(-mpmath.mpf(1) * sample.point[a].numerator / sample.point[a].denominator)
            + mpmath.log(3),
            30,
        )
    witness = Witness((), Value(sample.left), Value(sample.right))
    assert witness.to_dict()["left"] == {"exact": None, "decimal": digits}
    assert repr(witness.left).startswith("≈" + digits[:14])
    assert witness.left != witness.right
    assert 1 < witness.left < 2
    assert pickle.loads(pickle.dumps(witness)) == witness


def test_a_hypothesis_may_give_a_variable_a_value_that_is_not_algebraic():
    assert decide(eq(log(y), x), eq(y, exp(x))).verdict == "proved"
    assert decide(eq(log(y), 2 * x), eq(y, exp(x))).verdict == "refuted"


def bounds_of(term, bits):
    return bounds(Sampler(Theory()).value_at({}, term), bits)


@pytest.mark.parametrize("bits", [10, 100, 3000])
def test_a_closed_term_is_enclosed(bits):
    low, high = bounds_of(exp(-one) * sqrt(2) + integral(t, 1, 3, 1 / t), bits)
    with mpmath.workprec(2 * bits + 500):
        mantissa, exponent = (mpmath.exp(-1) * mpmath.sqrt(2) + mpmath.log(3)).man_exp
    assert low < int(mantissa) * Fraction(2) ** exponent < high < low * (1 + Fraction(1, 2**bits))


def test_an_enclosure_is_exact_where_it_can_be_and_says_when_there_is_none():
    assert bounds_of(exp(log(3)) / 8, 10) == (Fraction(3, 8), Fraction(3, 8))
    with pytest.raises(Undefined, match="logarithm"):
        bounds_of(log(0), 10)
    for term in (x, exp(exp(exp(number(10))))):
        with pytest.raises(Undecided):
            bounds_of(term, 10)


def test_the_ratio_test_sees_through_a_product():
    def series(factor):
        return Sum(k, 0, oo, Product(j, 1, k, factor))

    falling = series(a / (b + a * j))
    outcome = decide(gt(falling, 0), strict=True)
    assert (outcome.verdict, outcome.provisos) == ("proved", ())
    for factor in (b + a * j, (b + 2 * a * j) / (b + a * j), (b + a * j + a) / (b + a * j)):
        assert decide(gt(series(factor), 0), strict=True).verdict != "proved"


def test_a_geometric_sum_may_have_a_whole_number_in_its_ratio():
    ratio = a / (b * c)
    total = Sum(k, 0, n, ratio**k)
    assert decide(eq(Sum(k, 0, n, 2 * ratio**k), 2 * total), ge(c, 1)).verdict == "proved"
    assert decide(eq(total, n + 1), ge(c, 1)).verdict == "refuted"


def test_a_hypothesis_keeps_the_square_of_a_divisor_from_zero():
    square = (1 - a / (b * c)) ** 2
    outcome = decide(eq(square / square, 1), ge(c, 1), lt(a, b * c))
    assert (outcome.verdict, outcome.provisos) == ("proved", ())
    assert decide(eq(square / square, 1), ge(c, 1), le(a, b * c), strict=True).verdict != "proved"
