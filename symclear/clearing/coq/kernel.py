"""Building the development with Coq, and reading off what its kernel accepts."""

from __future__ import annotations

import re
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from symclear.clearing.coq.development import LIBRARY, Development, Entry
from symclear.errors import SymclearError

COMPILERS = (("coqc",), ("rocq", "compile"))
JOBS = 2
SECONDS_PER_FILE = 1800
AXIOMS_OF_THE_REALS = frozenset({"sig_forall_dec", "sig_not_dec", "functional_extensionality_dep"})

Status = Literal["accepted", "definition", "not exported", "failed"]
Progress = Callable[[int, int], None]


class CoqMissing(SymclearError):
    def __init__(self, what: str) -> None:
        super().__init__(
            f"--check needs Coq and Coquelicot, and {what}. Install them with "
            "`apt install coq libcoq-coquelicot` or `opam install coq-coquelicot`"
        )


@dataclass(frozen=True)
class Result:
    """If `is_refuted`, what the kernel was asked to accept is a witness against the claim."""

    id: str
    status: Status
    is_refuted: bool = False
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        refuted = self.is_refuted
        return {"id": self.id, "status": self.status, "refuted": refuted, "reason": self.reason}


def check(development: Development, progress: Progress = lambda done, total: None) -> list[Result]:
    """Builds from nothing in a folder of its own, so that no earlier build has a say."""
    with TemporaryDirectory(prefix="symclear-") as folder:
        faults = _Build(development, Path(folder), progress).faults()
    return [_result(entry, faults) for entry in development.entries]


def _result(entry: Entry, faults: dict[str, str]) -> Result:
    if reason := next((faults[x] for x in entry.statements if x in faults), None):
        return Result(entry.id, "failed", entry.is_refuted, reason)
    if entry.is_definition:
        return Result(entry.id, "definition")
    return Result(entry.id, "accepted" if entry.statements else "not exported", entry.is_refuted)


def objection_to(assumptions: str) -> str | None:
    """What is wrong with the output of `Print Assumptions`. Anything unfamiliar is."""
    heading, *lines = assumptions.strip().splitlines() or [""]
    if (heading, lines) == ("Closed under the global context", []):
        return None
    if heading != "Axioms:":
        return "Coq did not list its assumptions"
    # A type that is too long for its line goes on, indented.
    entries = (line.partition(" :")[0] for line in lines if not line.startswith(" "))
    others = [x for x in entries if x not in AXIOMS_OF_THE_REALS]
    return f"it rests on what is admitted or assumed: {', '.join(others)}" if others else None


class _Job:
    """One run of the compiler."""

    def __init__(self, compiler: Sequence[str], folder: Path, module: str, text: str) -> None:
        self.module, self._log = module, folder / f"{module}.log"
        self._deadline = time.monotonic() + SECONDS_PER_FILE
        (folder / f"{module}.v").write_text(text, encoding="utf-8")
        command = [*compiler, "-q", "-noglob", "-w", "-all", "-Q", ".", LIBRARY, f"{module}.v"]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def has_ended(self) -> bool:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0.05)
        if time.monotonic() > self._deadline:
            self.stop()
        return self._process.returncode is not None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    @property
    def output(self) -> str:
        return self._log.read_text(encoding="utf-8", errors="replace")

    @property
    def error(self) -> str | None:
        if self._process.returncode == 0:
            return None
        message = " ".join(self.output.split()) or "Coq was stopped"
        if len(message) > 400:
            message = f"{message[:100]} … {message[-300:]}"
        return f"{self.module}.v does not compile: {message}"


@contextmanager
def _jobs() -> Iterator[list[_Job]]:
    """The running jobs, which do not outlive an interruption."""
    running: list[_Job] = []
    try:
        yield running
    finally:
        for job in running:
            job.stop()


def _run(compiler: Sequence[str], folder: Path, module: str, text: str) -> _Job:
    with _jobs() as running:
        running.append(job := _Job(compiler, folder, module, text))
        while not job.has_ended():
            pass
    return job


def _compiler(folder: Path) -> list[str]:
    """The first of Coq and Rocq that is installed with Coquelicot."""
    installed = [
        [str(Path(path).absolute()), *arguments]
        for program, *arguments in COMPILERS
        if (path := shutil.which(program))
    ]
    for compiler in installed:
        if not _run(compiler, folder, "Probe", "From Coquelicot Require Rcomplements.\n").error:
            return compiler
    raise CoqMissing(
        "Coq cannot load Coquelicot" if installed else "neither coqc nor rocq is on the PATH"
    )


class _Build:
    def __init__(self, development: Development, folder: Path, progress: Progress) -> None:
        self._development, self._folder, self._progress = development, folder, progress
        self._compiler = _compiler(folder)

    def faults(self) -> dict[str, str]:
        """Why the kernel does not accept a statement, for each that it does not."""
        steps = len(self._development.modules) + 1
        self._progress(0, steps)
        errors = self._compile(lambda done: self._progress(done, steps))
        faults, compiled = {}, []
        for name in self._development.statements:
            if error := errors.get(self._development.home_of(name) or ""):
                faults[name] = error
            else:
                compiled.append(name)
        faults |= self._gate(compiled)
        self._progress(steps, steps)
        return faults

    def _compile(self, advance: Callable[[int], None]) -> dict[str, str | None]:
        """For each module, its own error or that of a module that it imports."""
        modules = self._development.modules
        imports = {name: sorted(self._development.imports(name) & set(modules)) for name in modules}
        order = TopologicalSorter(imports)
        order.prepare()
        errors: dict[str, str | None] = {}
        ready: list[str] = []

        def finish(module: str, error: str | None) -> None:
            errors[module] = error
            order.done(module)
            advance(len(errors))

        with _jobs() as running:
            while order.is_active():
                ready += order.get_ready()
                while ready and len(running) < JOBS:
                    name = ready.pop(0)
                    if inherited := next(filter(None, map(errors.get, imports[name])), None):
                        finish(name, inherited)
                    else:
                        running.append(_Job(self._compiler, self._folder, name, modules[name]))
                for job in [job for job in running if job.has_ended()]:
                    running.remove(job)
                    finish(job.module, job.error)
        return errors

    def _checked(self, *groups: Sequence[str]) -> _Job:
        return _run(self._compiler, self._folder, "Check", self._development.gate(*groups))

    def _gate(self, statements: Sequence[str]) -> dict[str, str]:
        """`Print Assumptions` is slow, so it is asked of each statement only after a fault."""
        if not statements:
            return {}
        job = self._checked(statements)
        if job.error:  # Some proof is of another statement. Halving finds which.
            if len(statements) == 1:
                return {statements[0]: job.error}
            half = len(statements) // 2
            return self._gate(statements[:half]) | self._gate(statements[half:])
        objection = objection_to(job.output)
        if not objection:
            return {}
        job = self._checked(*([x] for x in statements))
        _, *answers = re.split(r"^(?=Axioms:|Closed under)", job.output, flags=re.MULTILINE)
        faults = dict(zip(statements, map(objection_to, answers), strict=False))
        if job.error or len(answers) != len(statements) or not any(faults.values()):
            return dict.fromkeys(statements, objection)
        return {name: fault for name, fault in faults.items() if fault}
