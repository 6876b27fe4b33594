"""Whose notation a manuscript is taken to be in, and how long its definitions last."""

import pytest

from symclear import InputError, check

WAIT = r"\[ E[S_1] = 1/\mu_1 \]"


@pytest.fixture
def judged(tmp_path):
    def run(text, **options):
        (tmp_path / "a.tex").write_text(text, encoding="utf-8")
        return check(tmp_path / "a.tex", **options)

    return run


def verdicts(report):
    return " ".join(row.verdict for row in report)


@pytest.mark.parametrize(
    ("text", "model"),
    [
        (r"\[ p_E(1) = 2 \]", "clearing"),
        (r"\[ H^U(n) > H^L(n) \]", "clearing"),
        (r"\[ \lambda = \lambda_1 p_E(1) + \lambda_2 p_E(2) \]", "clearing"),
        (r"\[ H^U(n) = n + 1 \]", None),
        (r"\[ E[S_1] = 1/\mu_1 \] \[ q_{12} = 1 - q_{21} \]", None),
        (r"\[ p_E(1) = 1/2 \] \[ \lambda_1 p(n,1) = \mu_1 p(n+1,1) \]", None),
        ("% symclear: assume \\rho_1 < 1\n" + WAIT, None),
        (r"\[ E[S_1] = 1/(\mu_1 + q_{12}) \]", "clearing"),
        (r"\[ \lambda_1\lambda_2 z_1z_2 = \mu_1\mu_2+\mu_1q_{21}+\mu_2q_{12} \]", "clearing"),
        ("% symclear: let w = E[S_1]\n\\[ w > 0 \\]", "clearing"),
        (WAIT + r"\[ \rho_1 = \lambda_1/\mu_1 \]", None),
        (r"\[ A + B = 0 \] \[ p(n) = \lim_{t\to\infty} p(n,t) \]", None),
        (r"\[ S_{fu} = R - C/(\mu - \lambda) \]", None),
        (r"\[ (\lambda_1+\mu_1+q_{12}) p(n,1) = \mu_1 p(n+1,1) + q_{21} p(n,2) \]", None),
    ],
)
def test_the_notation_is_recognised(judged, text, model):
    report = judged(text)
    assert report.model == report.to_dict()["model"] == model
    assert model or "refuted" not in report.counts


def test_the_option_and_the_directive_choose(judged):
    assert verdicts(judged(WAIT, model="clearing")) == "refuted"
    assert verdicts(check(formula=WAIT, model="none")) == "definition"
    text = f"% symclear: model clearing\n{WAIT}\n% symclear: model none\n{WAIT}"
    assert (verdicts(judged(text)), judged(text).model) == ("refuted definition", "clearing")


def test_a_model_that_is_asked_for_must_exist(judged):
    with pytest.raises(InputError, match="did you mean clearing"):
        judged(WAIT, model="claering")


@pytest.mark.parametrize(
    ("declaration", "cause"),
    [
        ("% symclear: model claering\n", "did you mean clearing"),
        ("% symclear: model\n\\[ n \\to n+1 : \\lambda + \\]\n", "a.tex:2"),
    ],
)
def test_a_bad_model_costs_what_rests_on_it(judged, declaration, cause):
    rows = r"\[ E[N] = 1 \] \[ 2 p_0 = 1 \] \[ 2 + 3 = 6 \]"
    report = judged(f"{declaration}{rows}\n% symclear: model mm1\n{rows}")
    assert verdicts(report) == "unknown skipped skipped refuted refuted refuted refuted"
    assert cause in report[0].reason
    assert "rests on a model that is not read" in report[1].reason


def test_a_row_for_the_stay_that_the_rates_contradict_decides_nothing(judged):
    rates = r"n \to n+1 : \lambda \\ n \to n-1 : \mu \\" + "\n" + r"T(n) = %s/\mu"
    rows = r"\[ T(0) = 0 \] \[ T(n) = (n+1)/\mu \] \[ p(0) = 1 - \lambda/\mu \]"
    text = "%% symclear: model\n" + rf"\begin{{gather}} {rates} \end{{gather}} {rows}"
    wrong, right = judged(text % "n"), judged(text % "(n+1)")
    assert verdicts(wrong) == "definition definition skipped skipped skipped proved"
    assert [row.line for row in wrong.suspects] == [3]
    assert verdicts(right) == "definition definition definition refuted proved proved"


def test_the_report_says_which_model_and_how_to_change_it(cli):
    summary = cli("check", "--formula", "1 = 1", "--model", "none").err
    assert "model none" in summary and "--model" in summary


@pytest.mark.parametrize(
    ("between", "verdict"),
    [
        (r"\section{More}", "proved"),
        (r"\chapter{Next}", "skipped"),
        (r"Let $K$ be the capacity.", "skipped"),
        (r"Now let $K = 3a$.", "skipped"),
        (r"If $K = 3a$, nothing follows.", "proved"),
        (r"\[ K = \int_0^1 f \]", "skipped"),
        (r"\[ a = b \] \[ a = 2b \]", "skipped"),
    ],
)
def test_how_long_a_definition_lasts(judged, between, verdict):
    last = r"K^2 = 4b^2" if "2b" in between else r"K^2 = 4a^2"
    assert judged(rf"\[ K = 2a \] {between} \[ {last} \]")[-1].verdict == verdict


def test_a_reason_names_the_file_and_the_line(judged):
    report = judged("With $u = a/s$,\n\\[ K = 2u \\]\n\\[ sK = 2a \\]")
    assert "a.tex:2" in report[-1].reason and "the prose at" in report[-1].reason


def test_a_value_that_the_prose_sets_in_passing_proves_nothing(judged):
    assert verdicts(judged(r"Set $z = 0$. Later, \[ 1 + z = 1 - z \]")) == "skipped"


def test_two_readings_are_both_named():
    [row] = check(formula=r"\lambda(a+b) + \lambda(a-b) = \lambda(a+a)")
    assert "as a function" in row.reason and "as a product" in row.reason


def test_a_proviso_says_what_is_needed():
    [row] = check(formula=r"\sum_{k=0}^\infty (2x)^k = \frac{1}{1-2x}")
    assert "provided that |2 x| < 1" in row.reason


def test_an_abbreviation_of_the_parameters_outlasts_a_change_of_model(tmp_path):
    (tmp_path / "draft.tex").write_text(
        r"""% symclear: model mm1
\[ \rho = \lambda/\mu \]
\[ L = E[N] \]
% symclear: model setup
\[ G_1(1) = \rho \]
\[ L = \frac{\rho}{1-\rho} \]
"""
    )
    *_, busy, mean = check(tmp_path / "draft.tex")
    assert (busy.verdict, mean.verdict) == ("proved", "definition")


@pytest.mark.parametrize(
    "own", [r"Here $q_0 = 1/(b+1)$.", r"\[ q_k = r^k q_0, \quad k = 1, \dots, b \]"]
)
def test_a_new_section_that_starts_its_own_law_ends_the_old_one(judged, own):
    text = r"\[ q_k = r^k (1-r) \] \subsection{Next} %s \[ q_1 + q_2 = r - r^3 \]"
    assert judged(text % "")[-1].verdict == "proved"
    assert judged(text % own)[-1].verdict == "skipped"
