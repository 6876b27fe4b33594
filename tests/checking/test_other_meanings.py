"""Rows in which a letter or a function may not be what the prover would take it for."""

import re
from fractions import Fraction

import pytest

from symclear import check

NOT_JUDGED = [
    ("mm1", r"\[ \lim_{\rho\to 1} p(0) = 0 \]"),
    ("mm1", r"\[ \int_0^1 p(0)\,d\rho = \frac12 \]"),
    ("mm1", r"\[ \int_0^1 p(0)\,d\rho = p(0) \]"),
    ("none", r"Let $\rho=\lambda/\mu$. \[ \int_0^1 \frac{\lambda}{\mu} d\rho = \lambda/\mu \]"),
    ("none", r"Let $i$ be the imaginary unit. \[ e^{ix} > 0 \]"),
    ("none", r"\[ |e^{itx}| = e^{itx} \]"),
    ("none", r"\[ |e^{it}|^2 = e^{it}e^{-it} \]"),
    ("none", r"\[ 1+\frac12+\dots+\frac{1}{16} = \frac{31}{16} \]"),
    ("none", r"\[ 1+3+\dots+27 = 40 \]"),
    ("none", r"\[ 1+2+\dots+64 = 127 \]"),
    ("none", r"\[ \lim_{x\to0}x^n = 0 \]"),
]


def judged(tmp_path, text, model="none"):
    (tmp_path / "draft.tex").write_text(text)
    return check(tmp_path / "draft.tex", model=model)[-1]


@pytest.mark.parametrize(("model", "text"), NOT_JUDGED)
def test_neither_proved_nor_flagged(model, text, tmp_path):
    row = judged(tmp_path, text, model)
    assert (row.verdict, row.suspect) == ("skipped", None)


@pytest.mark.parametrize(
    "text",
    [
        r"\[ e^{it}e^{is} = e^{i(t+s)} \]",
        r"\[ 1+2+\dots+100 = 5050 \]",
    ],
)
def test_their_plain_neighbours_are_proved(text, tmp_path):
    assert judged(tmp_path, text).verdict == "proved"


@pytest.mark.parametrize("formula", [r"\int_0^1 xy\,dx = y/2", r"\sum_{k=1}^n E[X] = nE[X]"])
def test_a_proof_says_what_it_held_fixed(formula):
    assert "held fixed" in check(formula=formula, model="none")[0].reason


def test_a_wrong_decimal_gets_no_repair():
    [row] = check(formula=r"\frac{22}{7} \approx 3.1416", model="none")
    assert (row.verdict, row.repair) == ("refuted", None)


def test_the_end_of_a_sum_does_not_vary_with_its_index(tmp_path):
    tied = r"\[ k + 1 = N \] Then \[ \sum_{k=1}^N N = N^2 \]"
    assert judged(tmp_path, tied).verdict == "proved"
    assert judged(tmp_path, tied.replace("^N N", "^n N").replace("N^2", "nN")).verdict == "skipped"


def test_a_definition_varies_with_a_name_that_shares_its_parameters_letter(tmp_path):
    text = r"\[ Q(x_2) = x_2 + x_2/x_1 \] Then \[ \lim_{x_1 \to \infty} Q(t) = %s \]"
    assert judged(tmp_path, text % "Q(t)").verdict != "proved"
    assert judged(tmp_path, text % "t").verdict == "proved"


SQUARE = r"\[ (A + B)^2 = A^2 + 2AB + B^2 \]"


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        r"\[ e^A e^B = e^{A+B} \]",
        r"\[ C = AB \] \[ C + 1 = BA + 1 \]",
        r"\[ A(s) B = B A(s) \]",
    ],
)
def test_a_proof_that_swaps_capitals_says_so(text, tmp_path):
    row = judged(tmp_path, text)
    assert row.verdict == "proved"
    assert "A and B taken for numbers, which commute" in row.reason


@pytest.mark.parametrize(
    "sign",
    [
        r"\[ A^\top x = 0 \]",
        r"Note that $B^T B = I$.",
        r"Take $\mathsf{A}$.",
        r"\[ B = \begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix} \]",
        r"Let $A \in \mathbb{R}^{n \times n}$.",
        "Let $A$ be a random matrix.",
    ],
)
def test_it_is_withheld_where_they_are_shown_to_be_matrices(sign, tmp_path):
    row = judged(tmp_path, f"{sign} Then {SQUARE}")
    assert (row.verdict, row.suspect) == ("skipped", None)
    assert judged(tmp_path, rf"{sign} \chapter{{Next}} {SQUARE}").verdict == "proved"


@pytest.mark.parametrize(
    "formula", ["A(B + C) - AC = AB", "(a + b)^2 = a^2 + 2ab + b^2", "AB/A = BA/A"]
)
def test_a_proof_that_swaps_none_does_not(formula):
    row = check(formula=formula.replace("A(", "A \\cdot ("), model="none")[0]
    assert row.verdict == "proved"
    assert "commute" not in (row.reason or "")


@pytest.mark.parametrize(
    "identity",
    [
        r"\lfloor x+1\rfloor=\lfloor x\rfloor+1",
        r"\Gamma(n+1)=n!",
        r"2\gcd(a,b)=2\gcd(b,a)",
        r"4\pi = 4\pi + \sin\pi",
        r"E[E[X|Y]] + 1 = E[X] + 1",
    ],
)
def test_an_identity_is_not_said_to_be_none(identity):
    assert "no identity" not in (check(formula=identity, model="none")[0].reason or "")


def test_what_is_no_identity_has_a_witness():
    reason = check(formula="x^2 + 1 = 5x^3", model="none")[0].reason
    assert reason.startswith("it is no identity")
    x, left, right = map(Fraction, re.findall(r"(?<==|s) (-?[\d/]+)", reason))
    assert x**2 + 1 == left != right == 5 * x**3


@pytest.mark.parametrize(
    ("verdict", "formula"),
    [
        ("proved", r"P(X>1\wedge A) = 1-P(X\le1\wedge A)"),
        ("proved", r"x^{2k}\ge0, \quad k\ge0.5"),
        ("proved", r"\sum_{j<0} |j| 2^j = \sum_{j<0} j 2^j"),
        ("proved", r"\lim_{x\to\infty} (-1)^{2x} = 1"),
        ("refuted", r"\left.\frac{1-z^3}{1-z}\right|_{z=1} = 3"),
        ("refuted", r"\left[x\ln x - x\right]_{x=0}^1 = -1"),
    ],
)
def test_a_verdict_that_would_be_wrong(verdict, formula):
    assert check(formula=formula, model="none")[0].verdict != verdict
