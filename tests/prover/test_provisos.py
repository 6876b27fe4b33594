"""Nothing is proved under provisos that cannot hold, and those that can are easy to read."""

import pytest

import symclear

# ruff: noqa: E501


@pytest.fixture
def judged(tmp_path):
    def judge(row):
        path = tmp_path / "row.tex"
        path.write_text(rf"\begin{{equation}} {row} \end{{equation}}", encoding="utf-8")
        [result] = symclear.check(path)
        return result

    return judge


def telescoping(function):
    after, before, first = (function.replace("@", at) for at in ("k+1", "k", "1"))
    return rf"\sum_{{k=1}}^\infty ({after} - {before}) = -{first}"


@pytest.mark.parametrize(
    "function",
    [r"\lfloor @ \rfloor", r"\lceil @ \rceil", r"\sin(@)", r"\Gamma(@)", r"\sqrt{\lceil @ \rceil}"],
)
def test_the_series_of_a_standard_function_is_not_taken_to_converge(judged, function):
    assert judged(telescoping(function)).verdict not in ("proved", "refuted")


@pytest.mark.parametrize("function", ["f(@)", r"\lfloor @ \rfloor f(@)", r"\sin(f(@))"])
def test_the_series_of_an_authors_own_function_is(judged, function):
    result = judged(telescoping(function))
    assert result.verdict == "proved"
    assert "convergent series" in result.reason


BELL = r"\int_0^1 e^{-t^2} dt"


@pytest.mark.parametrize(
    ("row", "possible", "impossible"),
    [
        (r"\int_0^\infty (@(t+1) - @(t)) dt = \int_0^\infty @(t+1) dt - \int_0^1 @(t) dt - \int_1^\infty @(t) dt", "f", r"\cos"),
        (r"\frac{d}{dx} (x @) = @ + x \frac{d}{dx} @", r"\sin(x)", r"\lfloor x \rfloor"),
        (r"\frac{d}{dx} (x @) = @ + x \frac{d}{dx} @", "f(x)", "(x-1)^+"),
        (rf"\int_0^\infty a e^{{-at}} dt + \int_0^\infty @ e^{{-@ t}} dt + {BELL} = 2 + {BELL}", "(2a)", "(-a)"),
        (r"\sum_{n=0}^\infty (f(n) + x^n + @^n) = \sum_{n=0}^\infty f(n) + \frac{1}{1-x} + \frac{1}{1-@}", "(x/2)", "(1/x)"),
        (r"\sum_{n=0}^\infty (f(n) + g(x)^n + @^n) = \sum_{n=0}^\infty f(n) + \frac{1}{1-g(x)} + \frac{1}{1-@}", "(1/g(y))", "(1/g(x))"),
    ],
)  # fmt: skip
def test_provisos_must_be_able_to_hold_together(judged, row, possible, impossible):
    assert judged(row.replace("@", possible)).verdict == "proved"
    assert judged(row.replace("@", impossible)).verdict != "proved"


def test_a_ratio_is_stated_in_lowest_terms(judged):
    ratio = r"\frac{\lambda}{k\mu}"
    row = rf"\sum_{{n=0}}^\infty \left({ratio}\right)^n = \frac{{1}}{{1-{ratio}}}, k = 1,2,\ldots"
    assert judged(row).reason.endswith("provided that |λ/(k μ)| < 1")


@pytest.mark.parametrize(
    ("binder", "end", "words"),
    [
        (r"\sum_x", "", {"series"}),
        (r"\sum_{x \in A} \sum_y", "", {"series"}),
        (r"\int_A", "dx", {"integral"}),
        (r"\int_0^1 \sum_y", "dx", {"series", "integral"}),
        (r"\sum_x \int_0^1", "dy", {"series", "integral"}),
    ],
)
def test_a_sum_over_a_set_is_not_called_an_integral(judged, binder, end, words):
    row = rf"{binder} 2 f(x,y) {end} = @ {binder} f(x,y) {end}"
    result = judged(row.replace("@", "2"))
    assert result.verdict == "proved"
    assert {word for word in ("series", "integral") if word in result.reason} == words
    assert judged(row.replace("@", "3")).verdict != "proved"
