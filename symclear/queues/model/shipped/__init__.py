"""The models that come with the package. Each is a file of rates in this folder."""

from __future__ import annotations

from importlib.resources import files

from symclear.errors import printable


def shipped_texts() -> dict[str, str]:
    found = sorted((x for x in files(__name__).iterdir() if x.name.endswith(".tex")), key=str)
    return {file.name.removesuffix(".tex"): file.read_text(encoding="utf-8") for file in found}


def shipped_names() -> dict[str, str]:
    """Each name, with one line on its model."""
    return {name: description_of(text) for name, text in shipped_texts().items()}


def description_of(text: str) -> str:
    """The comment that a file of rates starts with, unless that is a directive."""
    line = text.lstrip().partition("\n")[0]
    is_description = line.startswith("%") and "symclear:" not in line.lower()
    return printable(" ".join(line.lstrip("%").split())) if is_description else ""
