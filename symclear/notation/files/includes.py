"""The files of a manuscript, as \\input, \\import, \\usepackage and their kin find them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from symclear.errors import InputError, LimitError, quoted
from symclear.notation.files.books import book_folder
from symclear.notation.files.events import Place
from symclear.notation.files.sources import is_markdown, is_notebook, read_source
from symclear.notation.files.stream import Budget, Stream
from symclear.notation.files.tokens import Kind, Token, tokenize

MAX_INCLUDED_FILES = 1_000
CHARACTERS_IN_A_STEP = 20
STEPS_TO_SEEK_A_FILE = 50


class Files:
    """`folder` is the main file's. `open` has the files that are being read, outermost first.

    `parts` has each file that was read, with itself and all that it includes. These are real paths.
    """

    def __init__(self, folder: Path, budget: Budget) -> None:
        self.open: list[str] = []
        self.parts: dict[str, set[str]] = {}
        self._folder, self._budget, self._included = folder, budget, 0
        self._imported_from: dict[str, Path] = {}  # where each file looks first for others

    def find(self, name: str, command: Token, ending: str = ".tex") -> Path | None:
        self._budget.spend(STEPS_TO_SEEK_A_FILE)
        file = command.place.file
        folders = [self._imported_from.get(file, self._folder), self._folder, Path(file).parent]
        names = [name + ending, name] if ending == ".tex" else [name + ending]
        if is_markdown(Path(file)) and name.startswith("/"):  # as Quarto has it
            folders, names = [book_folder(self._folder) or self._folder], [name[1:]]
        paths = (folder / name for folder in folders for name in names)
        return next((path for path in paths if os.path.isfile(path)), None)

    def included(
        self, name: str, command: Token, *, imports: bool, is_subfile: bool = False
    ) -> Iterator[Token]:
        """With `imports`, the file looks for others in its own folder, as after \\import.

        Of a subfile only the body is read, in a group of its own.
        """
        if (path := self.find(name, command)) is None:
            raise InputError(f"the included file {quoted(name)} is not found")
        if os.path.realpath(path) in self.open:
            raise InputError(f"the file {quoted(name)} includes itself, in a loop")
        inherited = self._imported_from.get(command.place.file, self._folder)
        self._imported_from[str(path)] = path.parent if imports else inherited
        if not is_subfile:
            return self.tokens(path)
        preamble, body = split_at_document(self.tokens(path), self._budget)
        return self._while_open(path, iter(command.around(preamble if body is None else body)))

    def tokens(self, path: Path) -> Iterator[Token]:
        self._included += 1
        if self._included > MAX_INCLUDED_FILES + 1:
            raise LimitError(f"more than {MAX_INCLUDED_FILES:,} files are included")
        text = read_source(path)
        self._budget.spend(len(text) // CHARACTERS_IN_A_STEP + text.count("\n"))
        return self._while_open(path, self._tokenized(path, text))

    def _tokenized(self, path: Path, text: str) -> Iterator[Token]:
        if not is_markdown(path) and not is_notebook(path):
            return tokenize(text, Place(str(path), 1))
        from symclear.notation.files import markdown  # Its library is slow to import.

        read = markdown.notebook_tokens if is_notebook(path) else markdown.file_tokens
        return read(text, str(path), self._budget)

    def _while_open(self, path: Path, tokens: Iterator[Token]) -> Iterator[Token]:
        real = os.path.realpath(path)
        self.open.append(real)
        for outer in self.open:
            self.parts.setdefault(outer, set()).add(real)
        try:
            yield from tokens
        finally:
            self.open.remove(real)


def split_at_document(
    tokens: Iterator[Token], budget: Budget
) -> tuple[list[Token], list[Token] | None]:
    """A file's preamble and its body, which is None if it has no \\begin{document}."""
    stream, parts = Stream(tokens, budget), [list[Token]()]
    for token in stream:
        if token.text not in (r"\begin", r"\end") or (name := stream.argument()) is None:
            parts[-1].append(token)
        elif [part.text for part in name if part.kind is Kind.TEXT] == ["document"]:
            parts.append([])
        else:
            parts[-1] += [token, *token.around(name)]
    preamble, *rest = parts
    return preamble, rest[0] if rest else None
