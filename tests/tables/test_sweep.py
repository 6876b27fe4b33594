import os
import signal
import subprocess
import sys

import pytest

HEADER = "lambda1,lambda2,mu1,mu2,q12,q21,reward"
CLEAN = f"{HEADER},name\n4,2,1,2,1,1,0.76,café\n3,0.5,1,0.5,0.5,0.25,1.4,b\n"


def test_results_follow_the_inputs_columns(sweep):
    done, (first, second) = sweep(CLEAN, "--digits", 5)
    assert done.code == 0
    assert list(first)[7:13] == ["name", "case", "subcase", "kind", "n_L", "n_L_plus"]
    assert [first[k] for k in ("name", "n_U", "theta", "error")] == ["café", "5", "0.15004", ""]
    assert (second["kind"], second["m_U"], second["n_U"]) == ("reverse_threshold", "1", "")
    assert sweep(CLEAN, "--exact")[1][0]["theta"] == "355/2366"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Cases, for 2024\n\n" + CLEAN.replace("\n", ",,\n,,,\n\n"),
        CLEAN.replace(HEADER, " LAMBDA 1,lambda_2,μ₁,$\\mu_2$,Q12,q_{21},R"),
        CLEAN.replace("lambda", "λ").replace("é", "e").encode("cp1253"),
        CLEAN.replace("0.76", '"0,76"'),
        CLEAN.replace("0.76", "０．７６"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("name", '"my\nname"'),
        'A 12" title\n' + CLEAN.replace("reward", "reward (EUR)"),
    ],
    ids=range(17),
)
def test_tables_as_people_save_them(sweep, content):
    def values(rows):
        return [[x.replace("é", "e") for x in row.values()] for row in rows]

    done, rows = sweep(content)
    assert (done.code, values(rows)) == (0, values(sweep(CLEAN)[1]))


def test_cells_never_pass_through_a_float(sweep):
    _, rows = sweep(f"{HEADER},C\n3,2,1,2,1,1,0.74{'9' * 48},\n4,2,1,2,1,1,94/43,3\n")
    assert (rows[0]["n_U"], rows[1]["ties"]) == ("196", "upper:1")


def test_an_ambiguous_number_is_not_guessed(sweep):
    table = HEADER.replace(",", ";") + "\n4.000;2;1;2;1;1;1\n"
    done, [row] = sweep(table)
    assert done.code == 2
    assert row["error"] == "line 2: lambda1: '4.000' may be 4.000 or 4000; say which with --decimal"
    assert sweep(table, "--decimal", "comma")[1][0]["lambda1"] == "4000"
    assert sweep(table, "--decimal", "point")[1][0]["lambda1"] == "4.000"
    assert sweep(table + "4;2;1;2;1;1;0,76\n")[1][0]["lambda1"] == "4000"


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("4,2,-1,2,1,1,1", "mu1: must not be negative"),
        ("4,2,1,2,1,1,", "reward: is empty"),
        ("4,2,1,2,1,1", "only 6 of the header's 7 cells"),
        ("4,2,1,2,1,1,0,76", "more cells than the header has ('76')"),
        ("4,2,1,2,1,1,01/02/2024", "looks like a date"),
        ("4,2,1,2,1,1,9^9^9", "digits"),
        ('4,2,1,2,1,1,"1', "quotation mark"),
    ],
)
def test_a_bad_row_gets_its_reason_and_the_others_are_solved(sweep, bad, cause):
    done, rows = sweep(f"{HEADER}\n4,2,1,2,1,1,0\n\n{bad}\n4,2,1,2,1,1,9\n")
    assert done.code == 2
    assert [row["kind"] for row in rows] == ["always_balk", "", "always_join"]
    assert rows[1]["error"].startswith("line 4: ") and cause in rows[1]["error"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        (CLEAN.replace("q21", "q22"), "no column for q21"),
        ("lambda,mu,reward\n1,2,5\n", "sweep solves only the paper's queue"),
        (CLEAN.replace("name", "R"), "both mean reward"),
        (b"PK\x03\x04", "save it as CSV"),
        ("1,4,2,1,2,1,1,0.76\n", "no header"),
    ],
)
def test_a_bad_table_is_refused(sweep, content, cause):
    done, rows = sweep(content)
    assert (done.code, rows) == (2, [])
    assert cause in done.err


def test_separators_are_never_dropped_in_silence(sweep):
    semicolons = HEADER.replace(",", ";")
    assert "read as 4000" in sweep(f"{semicolons}\n4.000;2;1;2;1;1;0,76\n")[0].err
    _, rows = sweep(f'{HEADER}\n4,2,1,2,1,1,"0,76"\n1.125,2,1,2,1,1,1\n')
    assert "may be 1.125 or 1125" in rows[1]["error"]
    _, [row] = sweep(f"{semicolons}\n1.500E+03;1,500E+03;1;2;1;1;0,76\n")
    assert row["lambda1"] == row["lambda2"] == "1.500E+03"


def test_a_restricted_optimum_is_said_to_be_one(sweep):
    assert sweep(f"{HEADER}\n4,2,1,2,1,1,0.76\n")[0].err == ""
    done, rows = sweep(CLEAN)
    assert "where case is B" in done.err and "reverse-threshold strategies" in done.err
    assert list(rows[0])[-2:] == ["price_of_anarchy", "error"]


def test_text_stays_text(sweep):
    cells = ["=1+1", "@SUM(A1)", "+cmd", "\t-x", "-5", "two\nlines"]
    lines = "".join(f'4,2,1,2,1,1,1,"{cell}",x\n' for cell in cells)
    _, rows = sweep(f"{HEADER},=note,error\n{lines}")
    assert [row["'=note"] for row in rows] == [*(f"'{c}" for c in cells[:4]), *cells[4:]]
    assert {(row["input_error"], row["error"]) for row in rows} == {("x", "")}


def test_jobs_and_standard_input_give_the_same_table(sweep):
    table = HEADER + "".join(f"\n4,2,1,2,1,1,{k}/1000" for k in range(500, 950))
    command = [sys.executable, "-m", "symclear", "sweep", "-", "--jobs", "2"]
    assert subprocess.check_output(command, input=table.encode()).decode() == sweep(table)[0].out


@pytest.mark.parametrize(("name", "cause"), [("a.xlsx", "is CSV"), ("new/", "names a folder")])
def test_odd_output_names_are_refused(sweep, tmp_path, name, cause):
    assert cause in sweep(CLEAN, "--output", f"{tmp_path}/{name}")[0].err
    assert [path.name for path in tmp_path.iterdir()] == ["table.csv"]


def test_a_table_can_be_its_own_output(sweep, tmp_path):
    expected = sweep(CLEAN)[0].out
    sweep(CLEAN, "--output", tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_bytes().decode() == expected


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize(("how", "jobs"), [(signal.SIGINT, "2"), (signal.SIGTERM, "1")])
def test_an_interrupt_leaves_the_old_output(tmp_path, how, jobs):
    output = tmp_path / "out.csv"
    output.write_text("precious")
    command = [sys.executable, "-m", "symclear", "sweep", "-", "-o", output, "--jobs", jobs]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command, **pipes, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        # More than a pipe holds, so the write returns only once the sweep is under way.
        process.stdin.write((HEADER + ",pad" + f"\n4,2,1,2,1,1,1,{'x' * 200}" * 2000).encode())
        process.stdin.flush()
        process.send_signal(how)
        assert (process.stderr.read(), process.wait()) == (b"symclear: interrupted\n", 130)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]
