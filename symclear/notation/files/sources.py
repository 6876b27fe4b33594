"""The text of a manuscript's files, and of a notebook's cells."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import NamedTuple

from symclear.errors import InputError, LimitError, printable
from symclear.files import cannot, repaired, unicode_encoding

MAX_FILE_BYTES = 20_000_000

_LINE_END = re.compile(r"(?<!\r)\r+\n|\r")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Cell(NamedTuple):
    kind: str
    text: str


def is_markdown(path: Path) -> bool:
    return path.suffix.lower() in (".md", ".markdown", ".rmd", ".qmd")


def is_notebook(path: Path) -> bool:
    return path.suffix.lower() == ".ipynb"


def with_plain_line_ends(text: str) -> str:
    return _LINE_END.sub("\n", text)


def read_source(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise cannot("read", path, error) from None
    name = printable(str(path))
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{name} is larger than {MAX_FILE_BYTES // 10**6} MB")
    encoding = unicode_encoding(data[:400])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise InputError(f"{name} is damaged: it is not valid {encoding.upper()}") from None
        lines = data.decode(encoding, "surrogateescape").splitlines(keepends=True)
        text = "".join(repaired(line, "latin-1") for line in lines)
    if "\0" in text.rstrip("\0") or text.startswith("%PDF-"):
        raise InputError(f"{name} is not a text file; give the LaTeX or Markdown source")
    return with_plain_line_ends(text.rstrip("\0\x1a").lstrip("\ufeff"))


def cells_of(notebook: str, file: str) -> list[Cell]:
    """The cells of a notebook in Jupyter's format 4."""
    complaint = f"{printable(file)} is not a Jupyter notebook"
    try:
        content = json.loads(notebook)
    except json.JSONDecodeError as error:
        raise InputError(f"{complaint}: its JSON is damaged at line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise LimitError(f"{complaint}: its JSON is too deep, or a number too long") from None
    match content:
        case {"cells": list(cells)}:
            return [_cell(cell, f"{complaint}: cell {at}") for at, cell in enumerate(cells, 1)]
        case {"worksheets": _}:
            raise InputError(f"{complaint} of format 4; open it in Jupyter and save it again")
    raise InputError(f"{complaint}: it has no list of cells")


def _cell(content: object, complaint: str) -> Cell:
    match content:
        case {"cell_type": str(kind), "source": str(source) | list(source)} if all(
            isinstance(part, str) for part in source
        ):
            return Cell(kind, with_plain_line_ends(_SURROGATE.sub("\ufffd", "".join(source))))
    raise InputError(f"{complaint} lacks its type or its text")
