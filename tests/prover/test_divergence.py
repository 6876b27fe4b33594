"""That a series exists is a proviso only where it has an unknown function, or is shown to."""

import pytest

import symclear

# ruff: noqa: E501

SERIES, TO_INFINITY, UNIT = r"\sum_{k=2}^\infty @", r"\int_2^\infty @ \, dx", r"\int_0^1 @ \, dx"
ACROSS, LINE = r"\int_{-1}^3 @ \, dx", r"\int_{-\infty}^\infty @ \, dx"

# A place for a body; one with which it diverges; and a like one that the prover shows to converge.
TWINS = [
    (SERIES, r"\frac{1}{k}", r"\frac{1}{k^2}"),
    (SERIES, r"\frac{k^2+1}{k^3+k+5}", r"\frac{k+1}{k^3+k+5}"),
    (SERIES, r"\frac{k}{k+1}", r"\frac{1}{k^2+1}"),
    (SERIES, r"\frac{1}{\sqrt{k}}", None),
    (SERIES, r"\frac{1}{k \ln k}", None),
    (SERIES, r"\frac{\ln k}{k}", None),
    (SERIES, r"\frac{2^k}{k^2}", r"\frac{1}{2^k k^2}"),
    (SERIES, r"\frac{k!}{10^k}", None),
    (SERIES, r"\binom{2k}{k} \frac{1}{4^k}", None),
    (SERIES, r"\frac{(-1)^k k}{k+1}", None),
    (SERIES, r"\frac{1+(-1)^k}{k}", None),
    (SERIES, r"\sin(k)", None),
    (SERIES, r"\sin(1/k)", None),
    (SERIES, r"\ln(1+1/k)", None),
    (SERIES, r"\frac{1}{\lfloor k/2 \rfloor}", None),
    (SERIES, r"2^{2^k}", None),
    (SERIES, r"\frac{c}{k}", r"\frac{1}{k^c}"),
    (SERIES, r"\frac{k! x^k}{k^2}", r"\frac{x^k}{k^2}"),
    (SERIES, r"\frac{x-1}{k}", r"\frac{x-1}{k^2}"),
    (SERIES, r"\frac{\sqrt{x}}{k}", None),
    (SERIES, r"\frac{1}{k (x-2)}", None),
    (SERIES, r"\frac{f(x)}{k}", r"\frac{f(k)}{k}"),
    (SERIES, r"\sum_{j=1}^\infty \frac{1}{k j^2}", None),
    (SERIES, r"f(k) \sum_{j=1}^\infty \frac{1}{j+k}", r"f(k) \sum_{j=1}^\infty \frac{1}{j^2+k}"),
    (TO_INFINITY, r"\frac{1}{x}", r"\frac{1}{x^2+1}"),
    (TO_INFINITY, r"\frac{x}{x^2+1}", None),
    (TO_INFINITY, r"e^{x^2}", r"e^{-x^2}"),
    (TO_INFINITY, r"\cos(x)", None),
    (TO_INFINITY, r"x \sin(x^2)", None),
    (UNIT, r"\frac{1}{x}", None),
    (UNIT, r"\frac{1}{1-x^2}", None),
    (UNIT, r"\frac{e^x}{x}", None),
    (UNIT, r"\frac{\cos(x)}{x}", None),
    (ACROSS, r"\frac{1}{x^2}", None),
    (ACROSS, r"\frac{1}{x^2-2}", None),
    (ACROSS, r"\frac{1}{\ln(x+2)}", None),
    (LINE, r"\frac{x}{1+x^2}", None),
    (ACROSS, r"\tan(x)", r"\cos(x)"),
    (LINE, r"e^{-x^3}", r"e^{-x^4}"),
    (r"\prod_{k=1}^\infty @", r"(1+\frac{1}{k})", None),
    (r"\lim_{n \to \infty} @", r"\sin(n)", None),
    (r"\lim_{n \to \infty} @", r"\ln(\ln(n))", None),
    (r"\lim_{n \to \infty} @", r"\sqrt{n!}", None),
    (r"\lim_{x \to 0} @", r"\sin(1/x)", None),
]  # fmt: skip


def judged(row):
    [result] = symclear.check(formula=row, model="none")
    return result


def doubled(place, body):
    x = place.replace("@", body)
    return rf"\left({x}\right) + \left({x}\right) = 2 \left({x}\right)"


@pytest.mark.parametrize(("place", "divergent", "convergent"), TWINS)
def test_only_what_may_exist_is_taken_to(place, divergent, convergent):
    assert judged(doubled(place, divergent)).verdict != "proved"
    assert convergent is None or judged(doubled(place, convergent)).verdict == "proved"


@pytest.mark.parametrize(
    "row",
    [
        r"\sum_{k=1}^\infty \frac{1}{@} + \sum_{k=1}^\infty \frac{1}{@} = \sum_{k=1}^\infty \frac{2}{@}",
        r"\sum_{k=1}^\infty (f(k) + \frac{1}{@}) = \sum_{k=1}^\infty f(k) + \sum_{k=1}^\infty \frac{1}{@}",
    ],
)  # fmt: skip
def test_nor_is_linearity_used_on_a_divergent_series(row):
    result = judged(row.replace("@", "k"))
    assert result.verdict not in ("proved", "refuted")
    assert judged(row.replace("@", "k^2")).verdict == "proved"
    assert judged(row.replace("@", "k^2") + " + 1").verdict != "proved"


@pytest.mark.parametrize(("condition", "is_proved"), [("0 < s < 1", False), ("s > 1", True)])
def test_it_must_exist_within_the_stated_range(condition, is_proved):
    row = doubled(SERIES, r"\frac{1}{k^s}") + rf", \quad {condition}"
    assert (judged(row).verdict == "proved") == is_proved
