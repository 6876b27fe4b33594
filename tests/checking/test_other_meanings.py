"""Rows in which a letter or a function may not be what the prover would take it for."""

import pytest

from symclear import check

BASE_2 = r"Throughout, $\log$ is to base 2. "

NOT_JUDGED = [
    ("mm1", r"\[ \lim_{\rho\to 1} p(0) = 0 \]"),
    ("mm1", r"\[ \int_0^1 p(0)\,d\rho = \frac12 \]"),
    ("mm1", r"\[ \int_0^1 p(0)\,d\rho = p(0) \]"),
    ("none", r"Let $\rho=\lambda/\mu$. \[ \int_0^1 \frac{\lambda}{\mu} d\rho = \lambda/\mu \]"),
    ("none", BASE_2 + r"\[ \frac{d}{dx}\log x = \frac1x \]"),
    ("none", BASE_2 + r"\[ \frac{d}{dx}(x\log x) = \log x + \log e \]"),
    ("none", r"Logarithms are to base 3. \[ \log 9 = 2 \]"),
    ("none", r"Let $i$ be the imaginary unit. \[ e^{ix} > 0 \]"),
    ("none", r"\[ |e^{itx}| = e^{itx} \]"),
    ("none", r"\[ |e^{it}|^2 = e^{it}e^{-it} \]"),
    ("none", r"\[ 1+\frac12+\dots+\frac{1}{16} = \frac{31}{16} \]"),
    ("none", r"\[ 1+3+\dots+27 = 40 \]"),
    ("none", r"\[ 1+2+\dots+64 = 127 \]"),
    ("none", r"Let $e$ be the error. \[ e^2 \le 0.01 \]"),
    ("none", r"Let $e$ be the number of edges. \[ e^2 \geq 7 \]"),
    ("none", r"\[ \frac{d}{dx}(x+y)^2 = 2(x+y)(1+y') \]"),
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
        r"Logarithms are to base $e$. \[ \frac{d}{dx}\log x = \frac1x \]",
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
