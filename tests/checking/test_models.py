"""Whose notation a manuscript is taken to be in, and how long its definitions last."""

from pathlib import Path

import pytest

from symclear import InputError, check

FAULTS = Path(__file__).parents[3] / "shared" / "faults"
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


def test_an_unknown_model_is_named(judged):
    with pytest.raises(InputError, match=r"a\.tex:1.*did you mean clearing"):
        judged("% symclear: model claering\n" + WAIT)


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


def test_what_is_only_supposed_is_not_refuted(judged):
    text = r"Suppose that \[ 3 p_E(1) = 1. \] So \[ 0 = 1, \] a contradiction. But \[ 0 = 2. \]"
    assert verdicts(judged(text)) == "skipped skipped refuted"


def test_two_readings_are_both_named():
    [row] = check(formula=r"\lambda(a+b) + \lambda(a-b) = \lambda(a+a)")
    assert "as a function" in row.reason and "as a product" in row.reason


def test_a_proviso_says_what_is_needed():
    [row] = check(formula=r"\sum_{k=0}^\infty (2x)^k = \frac{1}{1-2x}")
    assert "provided that |2 x| < 1" in row.reason


@pytest.mark.skipif(not FAULTS.is_dir(), reason="the inputs are not beside the checkout")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("at_macros.tex", "proved"),
        ("capital_bound.tex", "proved proved"),
        ("expectation_as_function.tex", "definition skipped definition"),
        ("imported.tex", "proved refuted"),
        ("local_package.tex", "proved"),
        ("nested_over.tex", "proved"),
        ("one_argument_p.tex", "definition skipped"),
        ("own_bernoulli.tex", "skipped"),
        ("own_constants.tex", "skipped"),
        ("own_duration.tex", "definition definition"),
        ("own_sets.tex", "definition"),
        ("prose.md", "refuted refuted refuted skipped"),
        ("restated_claim.tex", "definition definition"),
        ("rounded_decimal.tex", "skipped"),
        ("row_half_checked.tex", "definition definition"),
        ("stale_definition.tex", "definition proved"),
        ("two_class_queue.tex", "definition definition"),
        ("unknown_display.tex", "proved refuted"),
    ],
)
def test_inputs_that_once_failed(name, expected):
    assert verdicts(check(FAULTS / "check" / name)) == expected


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
