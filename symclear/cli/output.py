"""Writing to the terminal: results to standard output, and all else to standard error."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from symclear.cli.streams import notify
from symclear.display.lines import Line
from symclear.errors import printable

if TYPE_CHECKING:
    from rich.console import Console

    from symclear.render.plots import Drawable

__all__ = ["draw", "notify", "progress", "show", "show_json"]


def show(lines: Iterable[Line]) -> None:
    """Lines wrap only on a terminal, and never inside a number."""
    is_terminal = sys.stdout.isatty()
    console = _console(sys.stdout) if _has_colour(sys.stdout) else None
    for line in lines:
        lead, text = printable(line.lead), printable(line.text)
        if is_terminal and line.wraps:
            lead, text = _wrapped(lead, text)
        # Rich does not write it, since it would exit with 1 on a closed pipe.
        print((_styled(lead, line.style, console) if console and line.style else lead) + text)


def _wrapped(lead: str, text: str) -> tuple[str, str]:
    # Measure it as it will be spelled, and keep short formulas on one line.
    encoding = sys.stdout.encoding
    lead, text = (x.encode(encoding, "symclear").decode(encoding) for x in (lead, text))
    text = re.sub(r"(?<=\S) ([=−+<>≤≥]) (?=\S{1,12}( |$))", "\0\\1\0", text)
    wrapped = textwrap.wrap(
        text,
        shutil.get_terminal_size().columns,
        initial_indent=" " * len(lead),
        subsequent_indent=" " * (len(lead) if len(lead) <= 24 and lead[:1] == " " else 4),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lead, "\n".join(wrapped)[len(lead) :].replace("\0", " ")


def _has_colour(stream: TextIO) -> bool:
    forced = os.environ.get("FORCE_COLOR", "").lower()
    if os.environ.get("NO_COLOR") or forced in ("0", "false", "no", "off"):
        return False
    return bool(forced) or stream.isatty()


def _console(stream: TextIO) -> Console:
    from rich.console import Console

    return Console(
        file=stream, force_terminal=True, color_system="auto" if _has_colour(stream) else None
    )


def _styled(text: str, style: str, console: Console) -> str:
    if console.legacy_windows or not console.color_system:  # It would show the codes.
        return text
    return console.get_style(style).render(text)


def draw(result: Drawable, path: Path) -> None:
    from symclear.render.plot_files import save_plot

    for notice in save_plot(result, path):
        notify(notice)


def show_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=2))


@contextmanager
def progress(
    description: str, *, wanted: bool = True
) -> Iterator[Callable[[int, int | None], None]]:
    """A bar on standard error, if that is a terminal; call it with (done, total)."""
    if not wanted or not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=_console(sys.stderr), transient=True, redirect_stdout=False)
    with bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
