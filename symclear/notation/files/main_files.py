"""Finding the main file of a chapter, which has the macros and the model that the chapter uses."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from symclear.errors import InputError
from symclear.notation.files.books import folders_up_from
from symclear.notation.files.document import Document
from symclear.notation.files.sources import is_markdown, is_notebook, read_source

MAX_FOLDERS_UP = 3

_ROOT = re.compile(r"^% *! *TEX +root *= *(.*\S)", re.IGNORECASE | re.MULTILINE)
_BODY = re.compile(r"^[^%\n]*\\begin *\{document\}", re.MULTILINE)
_INCLUDES = re.compile(r"\\(input|include\b|subfile|\w*import)|\{\{< ?include")


def by_main_file(files: list[str]) -> dict[str, set[str] | None]:
    """Each file to read, once, with the real paths of the parts that are meant; None for all."""
    given = {os.path.realpath(file): file for file in reversed(files)}
    found, parts_of = dict[str, set[str] | None](), cache(_parts_of)
    for file in files:
        real = os.path.realpath(file)
        main = next((x for x in _candidates(Path(file)) if real in parts_of(x)), None)
        if main is None:
            found[given[real]] = None
        elif (name := given.setdefault(os.path.realpath(main), str(main))) not in files:
            found[name] = (found.get(name) or set()) | parts_of(main)[real]
    return found


def _candidates(file: Path) -> Iterator[Path]:
    """The files that may include this one: its !TEX root, then those in its folder and above."""
    text = _text_of(file)
    if not text or _is_whole(file, text):
        return
    if root := _ROOT.search(text):
        yield Path(os.path.normpath(file.parent / root[1]))
    for folder in islice(folders_up_from(file.parent), MAX_FOLDERS_UP + 1):
        for other in sorted(folder.glob("*.qmd" if is_markdown(file) else "*.tex")):
            if _INCLUDES.search(text := _text_of(other)) and _is_whole(other, text):
                yield other


def _is_whole(file: Path, text: str) -> bool:
    if is_markdown(file) or is_notebook(file):
        return not file.name.startswith("_")  # as Quarto marks a file that is only included
    return bool(_BODY.search(text))


def _text_of(file: Path) -> str:
    try:
        return read_source(file) if os.path.isfile(file) else ""  # A pipe can be read only once.
    except InputError:
        return ""


def _parts_of(main: Path) -> dict[str, set[str]]:
    document = Document(main.parent, {})
    try:
        for _ in document.of_file(main) if os.path.isfile(main) else ():
            pass
    except InputError:
        return {}
    return document.parts
