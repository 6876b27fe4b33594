"""The values of `--at`."""

from fractions import Fraction

import pytest

from symclear.errors import InputError, LimitError
from symclear.queues.model.model import Model
from symclear.queues.model.values import check_values, read_values

KNOWN = ["lambda", "mu_0", "q_12", "q_2,1", "bar:p", "n"]


@pytest.mark.parametrize(
    ("spellings", "name"),
    [
        (["lambda", r"\lambda", "λ"], "lambda"),
        (["mu_0", "mu0", "μ₀", "µ0", r"\mu_{0}", r"$\mu_0$"], "mu_0"),
        (["q12", "q_{12}", "q₁₂"], "q_12"),
        (["q21", "q_{2,1}", "q_2,1"], "q_2,1"),
        ([r"\bar{p}", r"\bar p"], "bar:p"),
    ],
)
def test_spellings(spellings, name):
    expected = {name: Fraction(1, 10), "n": 3}
    for spelling in spellings:
        assert read_values(f"n=3, {spelling} = 0.1,", KNOWN) == expected
        assert read_values([f"{spelling}=1/10", "n=3"], KNOWN) == expected
        assert read_values({spelling: "1/10", "n": 3}, KNOWN) == expected


@pytest.mark.parametrize(
    ("at", "cause"),
    [
        ("lamda=1", "did you mean lambda"),
        ("zz=1", "there are λ"),
        ("lambda=1, λ=1", "lambda: is given twice"),
        ("lambda=1,5", "must be like"),
        ("lambda=1,5, n=2", "must be like"),
        ("lambda=1 n=2", "must be like"),
        ("lambda", "must be like"),
        ("lambda=x", "lambda: "),
        ("lambda=", "lambda: "),
        (3, "must be like"),
        ([3], "must be like"),
    ],
)
def test_bad_text(at, cause):
    with pytest.raises(InputError, match=cause):
        read_values(at, KNOWN)


def checked(**changes):
    queue = Model(
        r"q_{n,n+1} = \lambda q, n < K \\ q_{n,n-1} = \mu/q \\ 0 \le q \le 1 \\"
        r"\lambda < \mu \\ K \ge 2"
    )
    values = {"lambda": 1, "mu": 2, "q": 1, "K": 2} | changes
    return check_values(queue, read_values({x: y for x, y in values.items() if y != ""}, values))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mu": "", "K": ""}, "no value is given for mu, K"),
        ({"lambda": 0}, "lambda: must be positive"),
        ({"mu": "sqrt(5)"}, "mu: must be rational"),
        ({"q": 2}, "q: must be between 0 and 1"),
        ({"q": 0}, "divides by zero"),
        ({"K": "5/2"}, "K: must be a whole number"),
        ({"K": 1}, "K ≥ 2"),
        ({"lambda": 2}, "λ < μ"),
    ],
)
def test_bad_values(changes, cause):
    with pytest.raises(InputError, match=cause):
        checked(**changes)


def test_the_limit_on_thresholds():
    assert checked(K=100_000, n=3) is None
    with pytest.raises(LimitError):
        checked(K=100_001)
