"""The command that writes the paper for Coq, and has Coq check it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from symclear.cli import options as o
from symclear.cli.exit_codes import UNDECIDED
from symclear.cli.output import progress, show, show_json
from symclear.display.lines import Line
from symclear.errors import InputError, SymclearError

if TYPE_CHECKING:
    from symclear.clearing.coq.kernel import Result, Status

_STYLES: dict[Status, str] = {
    "accepted": "green",
    "definition": "cyan",
    "not exported": "yellow",
    "failed": "bold red",
}


def export(
    directory: Annotated[str, Argument(metavar="DIR", help="The folder to write into.")],
    check: Annotated[
        bool, Option("--check", help="Build it with Coq, and give each claim's status.")
    ] = False,
    json: o.Json = False,
) -> None:
    """Write the preprint's claims and their proofs for Coq."""
    from symclear.clearing.claims.catalogue import CLAIMS
    from symclear.clearing.coq import folder, kernel
    from symclear.clearing.coq.development import develop, theories

    if not directory:
        raise InputError("the folder's name is empty")
    development = develop(CLAIMS, theories())
    files = development.files()
    folder.write(Path(directory), files)
    document = {"schema": 1, "files": list(files)}
    if not json:
        show([Line(f"Wrote {len(files)} files to {directory}. Start with Definitions.v.")])
    if not check:
        if json:
            show_json(document)
        return
    with progress("Building with Coq") as advance:
        results = kernel.check(development, advance)
    if json:
        show_json({**document, "claims": [result.to_dict() for result in results]})
    else:
        show(_lines(results))
    reasons = [str(result.reason) for result in results if result.status == "failed"]
    if reasons and all(reason.endswith("Coq was stopped") for reason in reasons):
        raise SymclearError("Coq was stopped before it finished")
    if reasons:
        raise Exit(UNDECIDED)


def _lines(results: Sequence[Result]) -> Iterator[Line]:
    for result in results:
        note = " (a witness against it)" if result.is_refuted else ""
        yield Line(result.id + note, f"{result.status:<14}", _STYLES[result.status])
    for reason in dict.fromkeys(result.reason for result in results if result.reason):
        ids = [result.id for result in results if result.reason == reason]
        others = f" and {len(ids) - 1} more" if ids[1:] else ""
        yield Line(reason, f"{ids[0]}{others}: ", _STYLES["failed"])
    counts = Counter(result.status for result in results)
    tally = ", ".join(f"{counts[status]} {status}" for status in _STYLES)
    yield Line(f"{len(results)} claims: {tally}")
