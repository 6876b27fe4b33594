from dataclasses import replace

from symclear import equilibria, latex
from symclear.render.equilibria import equilibria_lines


def test_a_move_from_one_state_names_it(cli):
    assert "  (1,1) → (0,0)    at μ\n" in cli("model", "setup").out


def test_a_move_from_a_threshold_keeps_its_condition(cli, tmp_path):
    rows = [r"q_{n,n+1} = \lambda, n < K", r"q_{n,n-1} = \mu", r"q_{K,K-1} = \nu"]
    (tmp_path / "rates.tex").write_text("\n".join(rows))
    assert "  n → n−1  at ν  for n = K, n ≥ 1\n" in cli("model", tmp_path / "rates.tex").out


def test_both_ends_of_a_range_make_one_chain(cli):
    out = cli("model", "mmc").out
    assert "at n μ  for 1 ≤ n ≤ c\n" in out
    assert "p(n + 1)  for 1 ≤ n ≤ c − 1\n" in out


def test_a_stated_stay_is_not_called_proved(cli):
    assert "is not proved" in cli("model", "mmc").out
    assert "is not proved" in latex(document=True, model="mmc")
    assert "is not proved" not in cli("model", "mm1").out


def test_a_repair_that_is_the_derived_formula_is_shown_once(cli):
    out = cli("check", "--brief", "--formula", r"p_E(1) = \frac{q_{12}}{q_{12} + q_{21}}").out
    assert out.count(r"\frac{q_{21}}{q_{12} + q_{21}}") == 1


def test_an_unfinished_search_claims_no_more_than_it_found(cli):
    out = cli("equilibria", "mminf", "--at", "λ=1, μ=2", "--reward", 1, "--search", 5).out
    assert "social optimum: ⌈5⌉, among those tried" in out
    assert "the welfare of ⌈∞⌉, as" in out


def test_a_lone_threshold_is_named(cli):
    out = cli("equilibria", "mm1", "--at", "λ=1, μ=2", "--reward", 4).out
    assert "⌈n₀⌉ for n₀ = 7, 8\n" in out
    assert "mixed equilibria: ⌈7,θ(7)⌉\n" in out


def test_every_medium_shows_a_note_with_mathematics_in_it():
    found = replace(equilibria("mm1", "λ=1, μ=2", 4), notes=("It takes λ < μ as given.",))
    assert "It takes λ < μ as given." in [line.text for line in equilibria_lines(found, 5)]
    assert r"It takes $\lambda  < \mu$ as given." in latex(found)
    assert r"\text{It takes }\lambda  < \mu\text{ as given.}" in found._repr_latex_()


def test_a_long_note_is_broken_into_rows_in_jupyter():
    found = replace(equilibria("mm1", "λ=1, μ=2", 4), notes=("Very " * 50 + "long.",))
    rows = found._repr_latex_().partition("Scope")[2].split(r"\\")
    assert sum(row.count("Very") for row in rows) == 50 and max(map(len, rows)) < 130
