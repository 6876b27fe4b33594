"""The files of a manuscript, as \\input and \\include find them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from symclear.errors import InputError, quoted
from symclear.manuscript.tokens import Token, read_source, tokenize

MAX_INCLUDED_FILES = 1_000


class Files:
    """`folder` is the main file's. `open` has the files that are being read, outermost first."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.open, self._included = folder, list[str](), 0

    def tokens(self, path: Path) -> Iterator[Token]:
        return self._while_open(path, read_source(path))

    def included(self, name: str, command: Token) -> Iterator[Token]:
        places = (self.folder, Path(command.file).parent)
        paths = (folder / (name + ending) for folder in places for ending in (".tex", ""))
        path = next((path for path in paths if os.path.isfile(path)), None)
        self._included += 1
        if path is None:
            raise InputError(f"the included file {quoted(name)} is not found")
        if os.path.realpath(path) in self.open:
            raise InputError(f"the file {quoted(name)} includes itself, in a loop")
        if self._included > MAX_INCLUDED_FILES:
            raise InputError(f"more than {MAX_INCLUDED_FILES:,} files are included")
        return self.tokens(path)

    def _while_open(self, path: Path, text: str) -> Iterator[Token]:
        self.open.append(os.path.realpath(path))
        yield from tokenize(text, str(path))
        self.open.pop()
