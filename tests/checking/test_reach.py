"""Provisos that authors leave unsaid, and facts that have ended. Each case has a false twin."""

import pytest

from symclear import check

CONSTANT = r"\[\sum_{k=1}^m N = mN\]"
MEAN = r"\[\int_0^1 ax\,dx = a/2\]"
MATRIX = r"\[A=\begin{pmatrix}1\\2\end{pmatrix}\]"
COMMUTES = r"\[|2A|=2|A|\]"
LOAD = r"Let $\rho=a/b$ and let $q=1-a/b$."


def last(text):
    return check(formula=text, model="none")[-1]


@pytest.mark.parametrize(
    ("left", "right", "wrong", "proviso"),
    [
        (r"\int_a^b \frac{x}{b-a}dx", r"\frac{a+b}{2}", r"\frac{b-a}{2}", "no denominator"),
        (r"\left[-e^{-at}\right]_{t=0}^\infty", "1", "-1", "a > 0"),
        (r"\lim_{t\to\infty} (2+te^{-at})", "2", "0", "a > 0"),
        (
            r"\frac{1}{k!}\sum_{j=0}^\infty (a/k)^j",
            r"\frac{1}{k!\,(1-a/k)}",
            r"\frac{1}{k!\,(1-a)}",
            "< 1",
        ),
        (
            r"\sum_{i=k}^\infty \frac{a^i}{k^{i-k}}",
            r"\frac{a^k}{1-a/k}",
            r"\frac{a}{1-a/k}",
            "no denominator",
        ),
        (r"\sum_{n=0}^\infty \frac{x^n}{(n-1)!}", "xe^x", "1+xe^x", "taken as 0"),
    ],
)
def test_a_proviso_is_stated(left, right, wrong, proviso):
    row = last(rf"\[{left} = {right}\]")
    assert row.verdict == "proved"
    assert proviso in row.reason
    assert last(rf"\[{left} = {wrong}\]").verdict != "proved"


@pytest.mark.parametrize(
    "formula",
    [
        r"\lim_{t\to\infty} e^{-at} = 0, \quad a\ge0",
        r"\lim_{t\to\infty} e^{-at} = 0, \quad a<0",
        r"\lim_{t\to\infty} e^{-at} = \lim_{t\to\infty} e^{at}",
        r"\lim_{t\to\infty} (t+e^{-at}) = 0",
        r"\sum_{j=0}^\infty (a/k)^j = \frac{k}{k-a}, \quad a>0, \quad k\in\mathbb{N}",
        r"\frac{1}{k!}\sum_{j=0}^\infty (k/2)^j = \frac{1}{k!\,(1-k/2)}",
        r"\sum_{i=0}^n \frac{1}{k^i} = \frac{k^{n+1}-1}{k^n(k-1)}, \quad 0\le k<1",
        r"\sum_{n=0}^3 \frac{(n-1)!}{(n-1)!} = 3",
        r"\frac{1}{(-1)!} = 0",
    ],
)
def test_a_proviso_takes_back_no_range_and_hides_no_fault(formula):
    assert last(rf"\[{formula}\]").verdict != "proved"


@pytest.mark.parametrize(
    ("before", "ending", "row"),
    [
        (r"Let $N=n_1+\dots+n_k$ in all, so $N=\sup_j k$.", r"\section{Next}", CONSTANT),
        ("Let $x=2a$.", r"\section{Next}", MEAN),
        (MATRIX, r"Take $A\in\mathbb{R}$.", COMMUTES),
    ],
)
def test_a_fact_holds_until_it_is_ended(before, ending, row):
    assert last(f"{before} {row}").verdict == "skipped"
    assert last(f"{before} {ending} {row}").verdict == "proved"


def test_what_does_not_end_a_fact():
    assert last(rf"{MATRIX} Take $A\in\mathbb{{R}}^n$. {COMMUTES}").verdict == "skipped"
    derivative = r"\[\frac{d}{da}(ax)=x\]"
    assert last(rf"Let $x=2a$. {derivative}").verdict == "skipped"
    assert last(rf"Let $x=2a$. \section{{Next}} {derivative}").verdict == "skipped"


@pytest.mark.parametrize(("said", "verdict"), [("1-q", "proved"), ("1+q", "skipped")])
def test_a_true_restatement_keeps_a_definition(said, verdict):
    assert last(rf"{LOAD} The load is ${said}=\rho$. \[b\rho=a\]").verdict == verdict


@pytest.mark.parametrize(("letter", "verdict"), [("i", "proved"), ("K", "skipped")])
def test_a_range_of_the_index_is_no_condition_on_the_sum(letter, verdict):
    text = rf"As ${letter} \ge -2$ and $i \le K$, we get \[\sum_{{i=1}}^K 2i = K^2+K\]"
    assert last(text).verdict == verdict
