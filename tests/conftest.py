import io
import os
import shutil
import subprocess
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

# Both are read on import, so they come first.
# NumPy's threads only slow down tests that already run side by side.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# gmpy2 is here only to supply numbers. mpmath should run as it does for most users, without it.
os.environ.setdefault("MPMATH_NOGMPY", "1")

import pytest
from hypothesis import HealthCheck, settings

import symclear
from symclear.cli.program import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

PAPER = Path(__file__).parents[2] / "shared" / "paper"


def pytest_configure(config):
    # Named in pyproject.toml, the warning makes pytest import mpmath before this file runs.
    config.addinivalue_line("filterwarnings", "error::symclear.RoundedFloatWarning")


class Finished(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session")
def cli():
    """Runs a command line in this process."""

    def command(*arguments):
        out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            code = run(list(map(str, arguments)))
        return Finished(code, out.buffer.getvalue().decode(), err.getvalue())

    return command


@pytest.fixture(scope="session")
def report():
    return symclear.verify()


@pytest.fixture(scope="session")
def paper():
    if not PAPER.is_dir():
        pytest.skip("the preprint's source is not beside the checkout")
    return PAPER


@pytest.fixture
def compile_tex(tmp_path):
    """Compiles a document, and fails on any error, overfull line or missing character."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")

    def compiled(source, folder=tmp_path):
        (tmp_path / "job.tex").write_text(source, encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", f"-output-directory={tmp_path}"]
        done = subprocess.run([*command, tmp_path / "job.tex"], cwd=folder, capture_output=True)
        log = (tmp_path / "job.log").read_text(errors="replace")
        faults = [x for x in log.splitlines() if x.startswith(("!", "Overfull", "Missing char"))]
        assert (done.returncode, faults) == (0, [])
        assert (tmp_path / "job.pdf").stat().st_size > 0

    return compiled
