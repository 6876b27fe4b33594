from dataclasses import replace
from pathlib import Path

import pytest

from symclear import (
    InputError,
    Model,
    Station,
    check,
    derive,
    equilibria,
    latex,
    latex_names,
    solve,
)
from symclear.clearing.render.article import article_files
from symclear.display.prose import math_latex, sentence_latex, text_latex
from symclear.render.equilibria import equilibria_lines
from tests.queues.symbolic.test_derive import POINT, at

DERIVATIONS = Path(__file__).parents[2] / "derivations"
SOLUTIONS = [
    ((4, 2, 1, 2, 1, 1), "0.76"),
    ((4, 2, 1, 2, 1, 1), "3/5 + sqrt(6)/15"),
    (("4e100", "2e100", 1, 2, 1, 1), "0.76"),
    ((3, "1/2", 1, "1/2", "1/2", "1/4"), "7/5"),
    ((1, 1, 1, 1, 1, 1), 1),
    ((3, 2, 1, 2, 1, 1), "3/4 - 1e-50"),
    (("4e30", "2e30", 1, 2, 1, 1), "0.76"),
    (("4e38", "2e38", 1, 2, 1, 1), "0.76"),
    (("4 + 1/(10^38 + 7)", 2, 1, 2, 1, 1), "3/4 + 1e-38"),
    ((4, 2, 1, 2, 1, 1), "0.76 * sqrt(10^100 + 7) / 10^50"),
]


def document(body, size=11):
    preamble = rf"\documentclass[{size}pt]{{article}}\usepackage{{amsmath,amssymb}}"
    return f"{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


@pytest.fixture(scope="module")
def files():
    return article_files()


@pytest.mark.parametrize("expand", [False, True])
@pytest.mark.parametrize("name", latex_names())
def test_each_display_reads_back_as_the_derived_quantity(name, expand):
    report = check(formula=latex(name, expand=expand))
    is_our_own = name in ("kappa", "r1", "r2", "alpha", "beta")
    assert report[0].verdict == ("definition" if is_our_own else "proved")
    assert report.counts.keys() <= {"proved", "definition"}


@pytest.mark.parametrize("expand", [False, True])
@pytest.mark.parametrize("name", ["kappa", "r1", "beta", "z2", "B1", "V_fu", "theta", "W_reverse"])
def test_a_display_has_the_value_of_the_sympy_expression(name, expand):
    values = {"R": 2, "C": 3, "n0": 2, "theta": "1/3"}
    text = latex(name, expand=expand)
    left = text.split("\n")[1 + text.startswith(r"\begingroup")].partition("&")[0]
    point = r"\lambda_1=3, \lambda_2=2, \mu_1=1, \mu_2=2, q_{12}=1, q_{21}=1, "
    point += r"R=2, C=3, n_0=2, \theta=1/3"
    claim = rf"{text} \[ {left} = {at(derive()[name], POINT, **values)} \text{{ if }} {point} \]"
    assert check(formula=claim)[-1].verdict == "proved"


def test_the_form_is_a_mathematicians():
    assert r"(\mu_1 - \mu_2) (\rho_1 - \rho_2)" in latex("AE - BD")
    assert r"G_1(z) &= \frac{" in latex("G_e(z)")
    assert "where" in latex("z_1") and "where" not in latex("z_1", expand=True)
    assert r"\Delta" not in latex("z_1", expand=True)


@pytest.mark.parametrize("size", [10, 11])
@pytest.mark.parametrize("expand", [False, True])
def test_every_display_compiles_with_no_overfull_line(compile_tex, expand, size):
    body = "\n\n".join(f"So\n{latex(name, expand=expand)}" for name in latex_names())
    compile_tex(document(body, size))


def test_results_compile(compile_tex, report):
    solutions = [latex(solve(Station(*rates), reward)) for rates, reward in SOLUTIONS]
    assert r"\frac{355}{2366}" in solutions[0]
    compile_tex(document("\n".join([*solutions, latex(report)])))


def test_the_derivations_folder_is_current(files):
    stored = {path.name: path.read_text(encoding="utf-8") for path in DERIVATIONS.glob("*.tex")}
    assert stored == files, "regenerate it: symclear latex --document --output derivations/"


def test_the_article_compiles_from_the_folder_and_as_one_file(compile_tex, files):
    compile_tex(files["main.tex"], DERIVATIONS)
    whole = latex(document=True)
    assert r"\input" not in whole
    compile_tex(whole)


def test_the_articles_own_formulas_check():
    report = check(DERIVATIONS / "main.tex")
    assert report.counts.keys() == {"proved", "definition"}


def test_results_show_in_jupyter(compile_tex, report):
    from symclear import Threshold, boundaries

    station = Station(4, 2, 1, 2, 1, 1)
    solution = solve(station, "0.76")
    shown = [solution, solution.almost_observable, solution.H_U(10**30), Threshold(2, "1/2")]
    shown += [boundaries(station, 1), report, report["4.8"], check(formula="p_E(1) = 1")]
    compile_tex(document("\n\n".join(x._repr_latex_() for x in shown)))
    assert r"\Delta" in derive()._repr_latex_()


def test_a_stay_that_the_rates_contradict_says_so(compile_tex):
    rates = r"n \to n+1 : \lambda \\ n \to n-1 : \mu \\ T(n) = "
    wrong, right = Model(rates + r"\frac{n}{\mu}"), Model(rates + r"\frac{n+1}{\mu}")
    assert "contradict" not in latex("T", model=right) + latex("p", model=wrong)
    text = latex("T", model=wrong)
    assert r"but the rates give $T(n) = (n + 1)/\mu$" in text
    compile_tex(document(text))


def test_text_stays_text():
    assert text_latex(r"50% \input{x}") == r"50\% \textbackslash{}input\{x\}"
    assert sentence_latex("when F(n_U − 1,1) = 0, stop.") == "when $F(n_U - 1,1) = 0$, stop."


@pytest.mark.parametrize(
    "name", ["my_q$é%.tex:3", r"a_\input{x}", "(a_ b__c d_e_f", "^^5cbad 中 #1&", "(λ $x$"]
)
def test_a_files_name_in_a_note_stays_text(compile_tex, name):
    note = f"{name}: λ is large."
    found = replace(equilibria("mm1", "λ=1, μ=2", 1), notes=(note,))
    assert note in [line.text for line in equilibria_lines(found, 5)]
    assert r"$\lambda$ is large." in latex(found)
    compile_tex(document(f"{latex(found)}\n\\makebox[0pt][l]{{{found._repr_latex_()}}}"))


def test_a_long_formula_may_break_but_says_the_same():
    assert math_latex("3*sqrt(2)/4, 5") == r"3\sqrt{2}/4, 5"
    broken = math_latex(f"3*sqrt({'7' * 45})/4")
    assert broken.replace(r"\allowbreak ", "") == rf"3 \cdot {'7' * 45}^{{1/2}}/4" != broken


def test_a_wrong_name_gets_suggestions():
    with pytest.raises(InputError, match="did you mean theta"):
        latex("thetta")
