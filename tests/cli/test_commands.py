import json
import os
import subprocess
import sys

import pytest

import symclear
from symclear.clearing.claims import audit
from symclear.clearing.claims.claims import Claim, equation

RATES = "--lambda1 4 --lambda2 2 --mu1 1 --mu2 2 --q12 1 --q21 1".split()
SOLVE = ["solve", *RATES, "--reward", "0.76"]
PROGRAM = [sys.executable, "-m", "symclear"]


def test_solve_prints_the_documented_json(cli):
    document = json.loads(cli(*SOLVE, "--json", "--digits", 10).out)
    assert document == symclear.solve(symclear.Station(4, 2, 1, 2, 1, 1), "0.76").to_dict(10)
    assert document["schema"] == 1
    assert document["fully_unobservable"] == {
        "critical_value": {"exact": "11/15", "decimal": "0.7333333333"},
        "decision": "join",
    }
    assert document["almost_observable"] == {
        "case": "A",
        "subcase": "II",
        "kind": "threshold",
        "thresholds": {"n_L": "4", "n_L_plus": "4", "n_U_minus": "5", "n_U": "5"},
        "pure": {"first": "4", "last": "5"},
        "mixed": {"first": "4", "last": "4"},
        "theta": [{"n": "4", "value": {"exact": "355/2366", "decimal": "0.1500422654"}}],
    }


@pytest.mark.parametrize(
    ("more", "phrase"),
    [
        (["--reward", "94/129"], "ties:  F(1,1) = 0"),
        (["--reward", "3/5+sqrt(6)/15"], "arbitrarily close"),
        (["--reward", "4/5"], "ties:  R/C = E[S₁]"),
        (["--reward", "0"], "Nobody joins"),
        (["--reward", "4/5", "--lambda2", "0"], "every strategy is an equilibrium"),
        (["--lambda1", "4e30", "--lambda2", "2e30"], "n_U = 3035610680620746499777009214789"),
        (["--reward", "0." + "7" * 10_000], "Everybody joins"),
        (["--latex"], r"\lceil n_{0}\rceil"),
    ],
    ids=range(8),
)
def test_solve_reads_as_an_answer(cli, more, phrase):
    done = cli(*SOLVE, *more)
    assert (done.code, done.err) == (0, "")
    assert phrase in done.out


def test_the_answer_does_not_depend_on_digits(cli):
    def thresholds(digits):
        done = cli(*SOLVE, "--lambda1", 3, "--reward", "3/4-1e-50", "--json", "--digits", digits)
        return json.loads(done.out)["almost_observable"]["thresholds"]

    assert thresholds(1) == thresholds(5000)


@pytest.mark.parametrize(
    ("more", "named"),
    [
        (["--mu1", "-1"], "--mu1"),
        (["--reward", "-1"], "--reward"),
        (["--reward", "nan"], "--reward"),
        (["--lambda1", "inf"], "--lambda1"),
        (["--cost", "0"], "--cost"),
        (["--q12", "0"], "--q12"),
        (["--mu1", "0", "--mu2", "0"], "--mu1 and --mu2"),
        (["--lambda1", "0", "--lambda2", "0"], "--lambda1 and --lambda2"),
        (["--reward", "1/0"], "--reward"),
        (["--reward", "1e999999999"], "--reward"),
        (["--reward", "9^9^9"], "--reward"),
        (["--q21", "__import__('os').system('true')\n"], "--q21"),
        (["--digits", "0"], "--digits"),
        (["--digits", "many"], "--digits"),
        (["--reward"], "--reward"),
        (["--json", "--latex"], "--json and --latex"),
        (["--plot", "no/such/folder/a.png"], "cannot write"),
    ],
    ids=repr,
)
def test_bad_input_gets_one_line_that_names_the_option(cli, more, named):
    done = cli(*SOLVE, *more)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert named in done.err


def test_boundaries(cli):
    rows = json.loads(cli("boundaries", *RATES, "--count", 2, "--json").out)["boundaries"]
    assert [(row["kind"], row["n"], row["ratio"]["exact"]) for row in rows[1:3]] == [
        ("upper", "0", "19/27"),
        ("upper", "1", "94/129"),
    ]
    assert "F(1,1) = 0: thresholds 0, 1, 2; mixed at 0" in cli("boundaries", *RATES).out


def test_verify_fits_a_screen(cli, report, monkeypatch):
    monkeypatch.setattr(audit, "verify", lambda *_, **__: report)
    done = cli("verify")
    assert done.code == 0
    assert len(done.out.splitlines()) <= 36
    assert all(claim.id in done.out for claim in report.errors)
    assert cli("verify", "--strict").code == 1
    assert json.loads(cli("verify", "--json").out) == report.to_dict()


def test_verify_explains(cli):
    done = cli("verify", "PropG2", "--explain", "--strict")
    assert done.code == 0
    assert all(word in done.out for word in ("5.9", "assuming", "steps", "√Δ > 0, since"))
    assert "did you mean" in cli("verify", "4.88").err


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        (equation("4.1", None, "z_1 = z_2"), 1),
        (equation("4.1", None, "z_1 = z_2", correction=equation("c", None, "z_1 = 0")), 1),
        (equation("4.1", None, "z_1 = z_2", correction=equation("c", None, "z_1 > z_2")), 0),
        (equation("4.1", None, r"\mu_1 < 1001"), 3),
        (Claim("4.1", words="A name."), 0),
    ],
)
def test_exit_codes_of_verify(cli, monkeypatch, claim, code):
    monkeypatch.setattr(audit, "CLAIMS", (claim,))
    assert cli("verify").code == code


@pytest.mark.parametrize(
    ("formula", "code"), [("z_1 > z_2", 0), ("z_1 = z_2", 1), (" ", 2), (r"\mu_1 = \mu_2", 3)]
)
def test_exit_codes_of_check(cli, formula, code):
    assert cli("check", "--formula", formula).code == code


def test_check_prints_file_and_line_and_keeps_text_as_text(cli, tmp_path):
    path = tmp_path / "a.tex"
    path.write_text("\n\\[ p_E(1) = 1 \\label{[red]\x1b[2J} \\]\n\\[ x^2 = 2 \\]")
    first, _, summary = cli("check", path).out.splitlines()
    assert first.startswith(f"{path}:2: refuted [[red]\\x1b[2J]: at ")
    assert summary.startswith("2 rows: 0 proved, 1 refuted, 1 skipped")


def test_latex_writes_whole_files_or_says_why_not(cli, tmp_path):
    assert cli("latex", "z1", "-o", tmp_path / "z.tex").code == 0
    assert cli("latex", "nonsense", "-o", tmp_path / "z.tex").code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == [symclear.latex("z1")]
    assert "cannot write" in cli("latex", "z1", "-o", tmp_path).err
    assert len(cli("latex", "--list").out.splitlines()) == len(symclear.latex_names())


def test_version_and_help(cli):
    assert cli("--version").out == f"symclear {symclear.__version__}\n"
    assert "--reward" in cli("solve", "--help").out
    assert "boundaries" in cli().out


def test_solve_does_not_import_sympy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], *SOLVE], capture_output=True
    )
    assert b"mpmath" in done.stderr and b"sympy" not in done.stderr


def test_a_terminal_without_utf8_and_without_colour():
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "NO_COLOR": "1"}
    output = subprocess.check_output([*PROGRAM, *SOLVE], env=environment).decode("ascii")
    assert "theta(4) = 355/2366" in output
    assert "\\" not in output and "\x1b" not in output


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*PROGRAM, *SOLVE], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
