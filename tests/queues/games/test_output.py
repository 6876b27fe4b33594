import json
import pickle
import subprocess
import sys

import pytest
from matplotlib.figure import Figure

from symclear import Model, equilibria, latex, plot
from tests.game_oracle import latex_of
from tests.queues.games.test_edges import erlang_setup, with_stay
from tests.render.test_latex import document

SETUP = ["equilibria", "setup", "--at", "lambda=1, mu=2", "--at", "gamma=1/2", "--reward", "4"]
CASE_B = "lambda1=3, lambda2=1/2, mu1=1, mu2=1/2, q12=1/2, q21=1/4"


@pytest.fixture(scope="module")
def results():
    return [
        equilibria("setup", "lambda=1/2, mu=1, gamma=1/40", 45),
        equilibria("mm1", "lambda=5, mu=4", "5/2"),
        equilibria("mm1", "lambda=5, mu=4", "5/2 - 1e-300"),
        equilibria("working-vacations", "lambda=1, mu=2, eta=1/2, gamma=1/4", 3),
        equilibria("clearing", CASE_B, "7/5"),
        equilibria("clearing", "λ1=1, λ2=1, μ1=1, μ2=1, q12=1, q21=1", 1, search=6),
        equilibria(Model(latex_of(erlang_setup(3))), reward="17/4"),
        equilibria(with_stay("T(n) = 1"), "lambda=3, mu=2", 2, search=8),
        equilibria(with_stay(r"T(n) = \frac{40 n}{n^2 + 100}"), "lambda=1, mu=2", "8/5"),
    ]


def test_json(cli):
    found = json.loads(cli(*SETUP, "--json", "--digits", 5).out)
    assert found == equilibria("setup", "lambda=1, mu=2, gamma=1/2", 4).to_dict(5)
    assert found["fully_observable"]["thresholds"] == {"0": "4", "1": "8"}
    assert found["fully_observable"]["ties"] == [{"phase": 0, "n": "3"}, {"phase": 1, "n": "7"}]
    [mixed] = found["almost_observable"]["mixed"]
    assert mixed["theta"] == {"exact": "243/1562", "decimal": "0.15557"}
    assert mixed["polynomial"] == "1562*theta - 243"
    assert found["fully_unobservable"]["equilibria"] == [{"exact": "1", "decimal": "1"}]


def test_case_b_points_to_solve(cli):
    out = cli("equilibria", "clearing", "--at", CASE_B, "--reward", "7/5").out
    assert "No threshold is an equilibrium." in out
    assert "reverse thresholds, which symclear solve finds" in out


def test_an_incomplete_list_says_so(cli, tmp_path):
    (tmp_path / "sum.tex").write_text(with_stay(r"T(n) = \sum_{k=0}^{n} 1").text)
    out = cli(
        "equilibria", tmp_path / "sum.tex", "--at", "λ=1, μ=1", "--reward", 30, "--search", 9
    ).out
    assert "There may be others: the finite thresholds were searched up to 9." in out
    assert "No threshold is" not in out and "--search" in out


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--json", "--latex"], "cannot be used together"),
        (["--search", "1e9"], "--search: is past the limit"),
        (["--cost", "x"], "--cost: 'x' is not a number"),
        (["--plot", "a.gif"], "--plot"),
    ],
)
def test_errors(cli, more, words):
    done = cli(*SETUP, *more)
    assert (done.code, done.out) == (2, "") and words in done.err


def test_latex_compiles(cli, results, compile_tex):
    assert cli(*SETUP, "--latex").out == latex(equilibria("setup", SETUP[3:6:2], 4))
    compile_tex(document("\n".join(map(latex, results))))


def test_the_notebook_form_compiles(results, compile_tex):
    assert r"\theta (9)" in results[1]._repr_latex_()
    compile_tex(
        document("\n".join(rf"\makebox[0pt][l]{{{x._repr_latex_()}}}\newpage" for x in results))
    )


def test_results_are_picklable(results):
    for result in results:
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_plots(results):
    for result in results:
        figure = Figure()
        plot(result, figure.add_subplot())
        figure.canvas.draw()
    figure = Figure()
    benefit = plot(results[1], figure.add_subplot())
    lines = {line.get_label(): line for ax in figure.axes for line in ax.lines}
    assert list(lines["pure equilibria, at $n_0$"].get_xdata()) == [9, 10]
    assert list(lines["optimum"].get_xdata()) == [3]
    assert list(lines["on seeing $n_0$"].get_ydata()) == [(9 - n) / 4 for n in range(11)]
    assert benefit.get_legend()


def test_the_command_needs_no_sympy():
    code = f"import sys; from symclear.cli.program import run; assert run({SETUP}) == 0;"
    subprocess.run([sys.executable, "-c", code + "assert 'sympy' not in sys.modules"], check=True)
