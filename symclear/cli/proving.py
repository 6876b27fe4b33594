"""The commands that work with formulas. Each imports SymPy only when it runs."""

from __future__ import annotations

import os
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import symclear
from symclear.cli import options as o
from symclear.cli.exit_codes import REFUTED, UNDECIDED
from symclear.cli.output import progress, show, show_json
from symclear.files import cannot, replacing, write_text


def verify(
    ids: Annotated[
        list[str] | None,
        Argument(
            metavar="[ID]...", help="Such as 4.8, z12, theorem-5.1 or figure-1. Default: all."
        ),
    ] = None,
    explain: Annotated[bool, Option("--explain", help="Show the steps and certificates.")] = False,
    strict: Annotated[bool, Option("--strict", help="Exit with 1 if anything is refuted.")] = False,
    json: o.Json = False,
    latex: o.Latex = False,
) -> None:
    """Give a verdict on each claim of the preprint."""
    from symclear.clearing.render.verdict_text import claim_lines, overview_lines

    o.one_format(json, latex)
    with progress("Verifying claims") as advance:
        report = symclear.verify(*ids or (), progress=advance)
    if json:
        show_json(report.to_dict())
    elif latex:
        print(symclear.latex(report), end="")
    elif ids or explain:
        for at, claim in enumerate(report):
            if at:
                print()
            show(claim_lines(claim, explain=explain))
    else:
        show(overview_lines(report))
    mended = [c.correction and c.correction.verdict in ("proved", "tested") for c in report.errors]
    if mended and (strict or not all(mended)):
        raise Exit(REFUTED)
    if "unknown" in report.counts:
        raise Exit(UNDECIDED)


def latex(
    names: Annotated[
        list[str] | None, Argument(metavar="[NAME]...", help="A quantity that --list names.")
    ] = None,
    listing: Annotated[bool, Option("--list", help="List the names.")] = False,
    expand: Annotated[bool, Option("--expand", help="Write named parts out.")] = False,
    document: Annotated[
        bool,
        Option("--document", help="Write the article; into a folder, one file for each topic."),
    ] = False,
    output: o.Output = None,
    model: Annotated[
        str | None, Option(metavar="MODEL", help=f"{o.MODELS}. Default: clearing.")
    ] = None,
) -> None:
    """Print derived formulas, or the whole derivation, as LaTeX."""
    if listing:
        known = symclear.latex_names(model)
        text = "".join(f"{name:<22}{about}\n" for name, about in known.items())
    elif document and output and not (names or expand) and _is_folder(output):
        _write_article(Path(output), model)
        return
    else:
        text = symclear.latex(*names or (), expand=expand, document=document, model=model)
    if output:
        write_text(output, text)
    else:
        print(text, end="")


def _is_folder(path: str) -> bool:
    return path.endswith(("/", os.sep)) or os.path.isdir(path)


def _write_article(folder: Path, model: str | None) -> None:
    from symclear.clearing.render.article import article_files

    if model in (None, "clearing"):
        texts = article_files()
    else:
        texts = {"main.tex": symclear.latex(document=True, model=model)}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise cannot("write", folder, error) from None
    with ExitStack() as stack:  # No file is replaced until all have been written.
        for name, text in texts.items():
            stack.enter_context(replacing(folder / name)).write(text.encode())
