"""Writing to the terminal: results to standard output, and all else to standard error."""

from __future__ import annotations

import codecs
import io
import json
import re
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.text import Text

from symclear.errors import printable
from symclear.render.lines import Line

_ASCII = {
    "⌈": "ceil[", "⌉": "]", "⌊": "floor[", "⌋": "]", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=",
    "−": "-", "×": "*", "·": ".", "∞": "inf", "√": "sqrt", "′": "'", "⇔": "<=>", "→": "->",
    "Σ": "sum", "∈": "in", "±": "+/-", "…": "...",
}  # fmt: skip


def prepare_streams() -> None:
    """Spell out what the terminal's encoding lacks, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="symclear")


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


codecs.register_error("symclear", _spelled_out)


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        word = greek[2].lower().replace("lamda", "lambda")
        return _ASCII.get(character) or (word if greek[1] == "SMALL" else word.capitalize())
    plain = unicodedata.normalize("NFKC", character).replace("−", "-")
    if plain.isascii():
        return "^" * ("SUPERSCRIPT" in name or "MODIFIER" in name) + plain
    return _ASCII.get(character) or ascii(character)[1:-1]


def show(lines: Iterable[Line]) -> None:
    """Lines wrap only on a terminal, and never inside a number."""
    console = Console(highlight=False, soft_wrap=True)
    for line in lines:
        lead, text = printable(line.lead), printable(line.text)
        if not console.is_terminal:
            print(lead + text)
            continue
        if line.wraps:
            # Measure it as it will be spelled, and keep short formulas on one line.
            lead, text = (
                x.encode(console.encoding, "symclear").decode(console.encoding)
                for x in (lead, text)
            )
            text = re.sub(r"(?<=\S) ([=−+<>≤≥]) (?=\S{1,12}( |$))", "\0\\1\0", text)
            indent = " " * (len(lead) if len(lead) <= 20 and lead[:1] == " " else 4)
            wrapped = textwrap.wrap(
                text,
                console.width,
                initial_indent=" " * len(lead),
                subsequent_indent=indent,
                break_long_words=False,
                break_on_hyphens=False,
            )
            text = "\n".join(wrapped)[len(lead) :].replace("\0", " ")
        console.print(Text.assemble((lead, line.style), text))


def show_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=2))


def notify(message: str) -> None:
    print(f"symclear: {printable(message)}", file=sys.stderr)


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
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    with bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
