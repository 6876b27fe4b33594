"""Functions, calculus, dots, cases and opaque quantities, each beside a false twin."""

from pathlib import Path

import pytest

from symclear import check
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.statements import read_conditions, read_expression
from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex
from symclear.notation.reading.matrices import matrices_in

LINES = (Path(__file__).parent / "readings.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", [line for line in LINES if line and not line.startswith("#")])
def test_verdicts(line):
    verdicts, _, text = line.partition(" | ")
    formula, _, model = text.partition(" @ ")
    report = check(formula=formula, model=model or "none")
    assert "".join(row.verdict[0] for row in report) == verdicts, [row.reason for row in report]


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (r"\log_2 x", "ln(x)/ln(2)"),
        (r"\mathrm{e}^{-x} \ln x", "exp(−x) ln(x)"),
        (r"(n+1)!\,n!^2 \binom{n}{k}", "(n + 1)! (n!)² binomial(n, k)"),
        (r"\left(\prod_{k=1}^n (2k x)\right) y", "(Π[k=1..n] 2 k x) y"),
        (r"\int_0^\infty (x+1)\,dx", "∫[0..∞] (x + 1) dx"),
        (r"\int_A x\,dx", "∫_{A} x dx"),
        (r"\sum_{j\ne i} a_j", "Σ_{j≠i} a_j"),
        (r"\frac{d^2}{dx^2} x^3", "d/dx (d/dx (x³))"),
        (r"\lim_{z\to1^-} z", "lim[z↑1] z"),
        (r"\lim_{z\to-\infty} z", "lim[z→−∞] z"),
        (r"[x^2]_{x=a}", "(x²) at x = a"),
        (r"\begin{cases} x & x>0 \\ 0 & \text{else} \end{cases}", "{x if x > 0; 0 otherwise}"),
        (r"(\sin x)^2 (a-b)^+", "sin(x)² (a − b)⁺"),
        (r"\lambda^{(n+1)} x^{n+1} y^{n-1}", "λ^(n+1) x^(n+1) y^(n−1)"),
        (r"x^{(n+1)/2} y^{(a+b)(a-b)}", "x^((n+1)/2) y^((a+b)(a−b))"),
        (r"P^n(i,j)", "P^{n}(i,j)"),
        (r"a_1+\dots+a_n", "Σ[ι=1..n] a_ι"),
    ],
)
def test_what_is_printed_reads_back(written, shown):
    term = read_expression(written, Names())
    assert plain(read_expression(tex(term), Names())) == plain(term) == shown


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("n < K, e < 2", ["n < K", "e < 2"]),
        ("0 < x, y < 1", ["0 < x, x < 1", "0 < y, y < 1"]),
        (r"n \geq K, i,j = 0,1", ["n ≥ K", "i = 0 or i = 1", "j = 0 or j = 1"]),
    ],
)
def test_which_letters_a_bound_is_for(written, shown):
    assert list(map(plain, read_conditions(rf"\forall {written}", Names()))) == shown


def test_other_steps_are_judged_around_one_that_is_not():
    chain = r"2x = x + x \approx y = \frac{2y}{2} \text{ (by symmetry)}"
    [row] = check(formula=chain, model="none")
    assert [step.verdict for step in row.steps][:3] == ["proved", "skipped", "proved"]


def test_a_wrong_decimal_is_shown_beside_the_value():
    [row] = check(formula=r"\frac14 \approx 0.27")
    assert (4 * row.witness.left, 100 * row.witness.right) == (1, 27)


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        (r"A^T b + x_i^{\top} \pi^\mathrm{T}", "A x pi"),
        (r"(F G)^{\mathsf T} + \mathbf{v}^\intercal + B_{1}^{T} + (C D)^T", "F G v B C D"),
        (r"\rho^T + (1-p)^T + e^{T} + A^{T+1} + \sum_{t=1}^T a_t", ""),
    ],
)
def test_the_letters_that_are_transposed(text, letters):
    assert matrices_in(text) == set(letters.split())
