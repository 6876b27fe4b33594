"""The macros that a chapter has from its book: one of bookdown, Quarto, Jupyter Book or MyST."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

from symclear.errors import InputError, printable
from symclear.notation.files.defining import DEFINING
from symclear.notation.files.sources import is_markdown, is_notebook, read_source

_SETTINGS = ("_config.yml", "_toc.yml", "myst.yml", "_quarto.yml", "_bookdown.yml", "_output.yml")
_ENDINGS = ("", ".md", ".ipynb")  # which _toc.yml leaves out
_DEFINES = re.compile("|".join(map(re.escape, [*DEFINING, r"\input", "{{< include"])))
_COMMAND = re.compile(r"\\?([A-Za-z]+)")


def book_folder(start: Path) -> Path | None:
    """The nearest folder, from this one up, that has a book's settings."""
    for folder in folders_up_from(start):
        if any(os.path.isfile(folder / name) for name in (*_SETTINGS, "index.Rmd")):
            return folder
    return None


def folders_up_from(start: Path) -> Iterator[Path]:
    """As far as the top of its repository, and relative if it is."""
    for _ in range(len(start.resolve().parts)):
        yield start
        if os.path.exists(start / ".git"):
            return
        start = Path(os.path.normpath(start / ".."))


def shared_with(chapter: Path) -> tuple[str, list[Path]]:
    """The settings' macros as LaTeX, and the preambles and earlier chapters that define any."""
    is_a_chapter = is_markdown(chapter) or is_notebook(chapter)
    if not is_a_chapter or (folder := book_folder(chapter.parent)) is None:
        return "", []
    settings = (folder / name for name in _SETTINGS)
    entries = [entry for file in settings if file.is_file() for entry in _entries(file)]
    named = (folder / (value + ending) for _, value in entries for ending in _ENDINGS)
    files = [file for file in named if os.path.isfile(file)]
    chapters = [file for file in files if is_markdown(file) or is_notebook(file)]
    if not chapters and (folder / "index.Rmd").is_file():  # bookdown's own order
        chapters = [folder / "index.Rmd", *sorted(folder.glob("[!_]*.Rmd"))]
    at = next((at for at, file in enumerate(chapters) if file.resolve() == chapter.resolve()), 0)
    shared = dict.fromkeys([*(file for file in files if file.suffix == ".tex"), *chapters[:at]])
    return _definitions(entries), [file for file in shared if _DEFINES.search(read_source(file))]


def _definitions(entries: list[tuple[tuple[str, ...], str]]) -> str:
    """MathJax has `macros: {name: body}` or `[body, count, default]`; MyST has `math: {…}`."""
    macros: dict[str, list[str]] = {}
    for keys, value in entries:
        match [key for key in keys if key != "macro"]:
            case [*_, "macros" | "Macros" | "math", key] if name := _COMMAND.fullmatch(key):
                macros.setdefault(name[1], []).append(value)
    lines = []
    for command, (body, *more) in macros.items():
        count = max(re.findall(r"#(\d)", body), default="0")
        options = "".join(f"[{option}]" for option in more[:2] or [count])
        lines.append(rf"\newcommand\{command}{options}{{{body}}}")
    return "\n".join(lines)


def _entries(file: Path) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each text in a YAML file, in order, with the keys that lead to it."""
    import yaml  # It is slow to import, and most manuscripts are no books.

    try:
        pending = [(tuple[str, ...](), yaml.load(read_source(file), yaml.BaseLoader))]
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{printable(str(file))} is not valid YAML") from None
    seen = set()  # An alias may repeat a part without end.
    while pending:
        keys, value = pending.pop()
        if isinstance(value, str):
            yield keys, value
        elif value and id(value) not in seen:
            seen.add(id(value))
            if isinstance(value, dict):
                pending += [((*keys, key), inner) for key, inner in reversed(value.items())]
            else:
                pending += [(keys, inner) for inner in reversed(value)]
