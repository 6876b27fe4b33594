"""Lines of terminal output, before they are wrapped and coloured."""

from __future__ import annotations

from typing import NamedTuple


class Line(NamedTuple):
    """`lead` is set in `style`, and `text` wraps beneath itself unless it must stay on one line."""

    text: str = ""
    lead: str = ""
    style: str = ""
    wraps: bool = True


VERDICT_STYLES = {
    "proved": "green",
    "tested": "yellow",
    "refuted": "bold red",
    "unknown": "bold yellow",
    "suspect": "bold magenta",
    "skipped": "yellow",
    "definition": "cyan",
}


def heading(text: str) -> list[Line]:
    return [Line(), Line(lead=text, style="bold")]


def indented(text: str, lead: str = "") -> Line:
    return Line(text, f"  {lead}")
