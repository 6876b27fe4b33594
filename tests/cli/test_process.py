"""The program in any setting: odd variables, broken streams, and failures of its own."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest
import typer

from symclear.cli.program import app

RATES = "--lambda1 4 --lambda2 2 --mu1 1 --mu2 2 --q12 1 --q21 1".split()
SOLVE = ["solve", *RATES, "--reward", "0.76"]
PROGRAM = [sys.executable, "-m", "symclear"]
PLOTTING = [
    SOLVE,
    ["boundaries", *RATES, "--count", "1"],
    ["model", "breakdowns"],
    ["equilibria", "breakdowns", "--at", "λ=1, μ=2, ζ=1/2, η=1", "--reward", "3", "--search", "4"],
]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX streams or signals")


def environment(**variables):
    kept = {name: x for name, x in os.environ.items() if not name.endswith("_COLOR")}
    return kept | {"TERM": "xterm"} | variables


def finished(command, given=None, **variables):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120}
    return subprocess.run(command, input=given, env=environment(**variables), **options)


def on_a_terminal(arguments, stream, **variables):
    """What a terminal on `stream` shows."""
    terminal, device = os.openpty()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: device}
    with subprocess.Popen([*PROGRAM, *arguments], env=environment(**variables), **streams):
        os.close(device)
        shown = b""
        with suppress(OSError), open(terminal, "rb", buffering=0) as reader:
            while more := reader.read(4096):
                shown += more
    return shown.decode()


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        ("ZeroDivisionError('a\\nb')", 4, "internal error: ZeroDivisionError"),
        ("MemoryError", 4, "out of memory"),
        ("KeyboardInterrupt", 130, "interrupted"),
    ],
)
def test_a_failure_is_one_line_and_no_refutation(error, code, message):
    script = f"import symclear.cli\ndef fail(*_): raise {error}\n"
    script += "symclear.solve = fail\nsymclear.cli.main()"
    done = finished([sys.executable, "-c", script, *SOLVE])
    assert (done.returncode, done.stderr.count("\n")) == (code, 1)
    assert message in done.stderr
    in_development = finished([sys.executable, "-X", "dev", "-c", script, *SOLVE])
    assert ("Traceback" in in_development.stderr) == (code == 4)


def test_a_broken_installation_is_no_refutation():
    script = "import sys; sys.modules['typer'] = None; import symclear.cli; symclear.cli.main()"
    done = finished([sys.executable, "-c", script, *SOLVE])
    assert (done.returncode, done.stderr.count("\n")) == (4, 1)


@posix
def test_a_dead_worker():
    script = "import multiprocessing, os, symclear.cli, symclear.tables.solving as solving\n"
    script += "def rows(*_): os.kill(os.getpid(), 9)\nsolving.RowSolver.rows = rows\n"
    script += "multiprocessing.set_start_method('fork'); symclear.cli.main()"
    table = "lambda1,lambda2,mu1,mu2,q12,q21,R" + "\n4,2,1,2,1,1,1" * 900
    done = finished([sys.executable, "-c", script, "sweep", "-", "--jobs", "2"], table)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "worker process was stopped" in done.stderr


@posix
def test_a_second_interrupt_while_the_workers_finish():
    script = """
import multiprocessing, os, signal, time, symclear.cli, symclear.tables.solving as solving
def rows(*_):
    for _ in range(2):
        time.sleep(0.3)
        os.kill(os.getppid(), signal.SIGINT)
    time.sleep(0.3)
    return []
solving.RowSolver.rows = rows
signal.signal(signal.SIGINT, signal.default_int_handler)
multiprocessing.set_start_method('fork')
symclear.cli.main()
"""
    table = "lambda1,lambda2,mu1,mu2,q12,q21,R\n4,2,1,2,1,1,1"
    done = finished([sys.executable, "-c", script, "sweep", "-", "--jobs", "2"], table)
    assert (done.returncode, done.stderr) == (130, "symclear: interrupted\n")


@posix
def test_a_dead_coq(cli, tmp_path, monkeypatch):
    coqc = tmp_path / "coqc"
    coqc.write_text('#!/bin/sh\ncase "$*" in *Probe.v) exit 0;; esac\nkill -9 $$\n')
    coqc.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    done = cli("export", tmp_path / "coq", "--check")
    assert (done.code, done.err) == (2, "symclear: Coq was stopped before it finished\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("tail", "code"), [(">&-", 0), (">/dev/full", 2), ("--mu1 x 2>/dev/full", 2), ("-x 2>&-", 2)]
)
def test_streams_that_take_nothing(tail, code):
    done = finished(["sh", "-c", f'"$@" {tail}', "sh", *PROGRAM, *SOLVE])
    assert (done.returncode, done.stdout) == (code, "")
    assert "Traceback" not in done.stderr


def test_a_closed_pipe_in_colour():
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": writer, "stderr": subprocess.PIPE}
    done = subprocess.run([*PROGRAM, *SOLVE], env=environment(FORCE_COLOR="1"), **streams)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix
@pytest.mark.parametrize(
    ("variables", "pipe", "terminal"),
    [
        ({}, False, True),
        ({"FORCE_COLOR": "0"}, False, False),
        ({"FORCE_COLOR": "1"}, True, True),
        ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, False, False),
        ({"TERM": "dumb"}, False, False),
    ],
    ids=repr,
)
def test_colour(variables, pipe, terminal):
    assert ("\x1b" in finished([*PROGRAM, *SOLVE], **variables).stdout) == pipe
    assert ("\x1b" in on_a_terminal(SOLVE, "stdout", **variables)) == terminal


@posix
def test_boundaries_show_progress_on_a_terminal_alone():
    arguments = ["boundaries", *RATES, "--count", "3"]
    assert re.search(r"Finding boundaries.*\D(\d\d)/\1", on_a_terminal(arguments, "stderr"))
    done = finished([*PROGRAM, *arguments], FORCE_COLOR="1")
    assert done.stderr == "" and "Finding" not in done.stdout


@pytest.mark.parametrize("arguments", PLOTTING, ids=lambda x: x[0])
def test_plots_under_foreign_settings(arguments, tmp_path):
    settings, image = tmp_path / "matplotlibrc", tmp_path / "a.png"
    settings.write_text("text.usetex: True\nfont.family: No Such Font\nbackend: module://nothing\n")
    command = [*PROGRAM, *arguments, "--plot", image]
    done = finished(command, MPLBACKEND="elsewhere", MATPLOTLIBRC=str(settings), PATH="")
    assert (done.returncode, done.stderr.count("\n"), image.read_bytes()[:4]) == (0, 1, b"\x89PNG")
    assert "No Such Font" in done.stderr and "default style" in done.stderr


@pytest.mark.parametrize("arguments", PLOTTING, ids=lambda x: x[0])
def test_plots_to_a_bad_path(cli, arguments, tmp_path):
    for name, cause in ("no/a.png", "cannot write"), ("a.bmp", "--plot: "):
        done = cli(*arguments, "--plot", tmp_path / name)
        assert (done.code, done.out) == (2, "") and cause in done.err


def test_help_reads_as_the_manual(cli):
    assert "..." not in cli("--help").out.partition("Commands:")[2]
    for name in typer.main.get_command(app).commands:
        assert not re.search(r"[{<]\w|\[\[", cli(name, "--help").out)
    assert cli("check", "-h").out.startswith("Usage: symclear check [OPTIONS] [FILE]...\n")
