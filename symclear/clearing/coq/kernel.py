"""Building the development with Coq, and reading off what its kernel accepts."""

from __future__ import annotations

import asyncio
import re
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL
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
        faults = asyncio.run(_Build(development, Path(folder), progress).faults())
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


class _Build:
    """Each module is a task, which waits for those that it imports."""

    def __init__(self, development: Development, folder: Path, progress: Progress) -> None:
        self._development, self._folder, self._progress = development, folder, progress
        self._compiler: list[str] = []
        self._slots = asyncio.Semaphore(JOBS)
        self._errors: dict[str, asyncio.Task[str | None]] = {}

    async def faults(self) -> dict[str, str]:
        """Why the kernel does not accept a statement, for each that it does not."""
        modules, statements = self._development.modules, self._development.statements
        steps = len(modules) + 1
        self._progress(0, steps)
        await self._find_compiler()
        self._errors = {name: asyncio.create_task(self._error_of(name)) for name in modules}
        for done, task in enumerate(asyncio.as_completed(self._errors.values()), start=1):
            await task
            self._progress(done, steps)
        errors = {x: await self._errors[self._development.home_of(x)] for x in statements}
        faults = {x: error for x, error in errors.items() if error}
        faults |= await self._gate([x for x in statements if x not in faults])
        self._progress(steps, steps)
        return faults

    async def _find_compiler(self) -> None:
        """The first of Coq and Rocq that is installed with Coquelicot."""
        lack = "neither coqc nor rocq is on the PATH"
        for program, *arguments in COMPILERS:
            if path := shutil.which(program):
                self._compiler = [str(Path(path).absolute()), *arguments]
                _, error = await self._compile("Probe", "From Coquelicot Require Rcomplements.\n")
                if not error:
                    return
                lack = "Coq cannot load Coquelicot"
        raise SymclearError(
            f"--check needs Coq and Coquelicot, and {lack}. Install them with "
            "`apt install coq libcoq-coquelicot` or `opam install coq-coquelicot`"
        )

    async def _error_of(self, module: str) -> str | None:
        """Its own, or that of a module that it imports."""
        for name in sorted(self._development.imports(module) & self._errors.keys()):
            if inherited := await self._errors[name]:
                return inherited
        async with self._slots:
            _, error = await self._compile(module, self._development.modules[module])
        return error

    async def _compile(self, module: str, text: str) -> tuple[str, str | None]:
        """Coq's output, and the error if there is one. Coq does not outlive an interruption."""
        (self._folder / f"{module}.v").write_text(text, encoding="utf-8")
        options = "-q", "-noglob", "-w", "-all", "-Q", ".", LIBRARY, f"{module}.v"
        with (log := self._folder / f"{module}.log").open("wb") as sink:
            process = await asyncio.create_subprocess_exec(
                *self._compiler, *options, cwd=self._folder, stdin=DEVNULL, stdout=sink, stderr=sink
            )
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(process.wait(), SECONDS_PER_FILE)
        finally:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()
        output = log.read_text(encoding="utf-8", errors="replace")
        message = " ".join(output.split()) or "Coq was stopped"
        if len(message) > 400:
            message = f"{message[:100]} … {message[-300:]}"
        return output, f"{module}.v does not compile: {message}" if process.returncode else None

    async def _gate(self, statements: Sequence[str]) -> dict[str, str]:
        """`Print Assumptions` is slow, so it is asked of each statement only after a fault."""
        if not statements:
            return {}
        output, error = await self._compile("Check", self._development.gate(statements))
        if error:  # Some proof is of another statement. Halving finds which.
            if len(statements) == 1:
                return {statements[0]: error}
            half = len(statements) // 2
            return await self._gate(statements[:half]) | await self._gate(statements[half:])
        if not (objection := objection_to(output)):
            return {}
        one_by_one = self._development.gate(*([x] for x in statements))
        output, error = await self._compile("Check", one_by_one)
        _, *answers = re.split(r"^(?=Axioms:|Closed under)", output, flags=re.MULTILINE)
        faults = dict(zip(statements, map(objection_to, answers), strict=False))
        if error or len(answers) != len(statements) or not any(faults.values()):
            return dict.fromkeys(statements, objection)
        return {name: fault for name, fault in faults.items() if fault}
