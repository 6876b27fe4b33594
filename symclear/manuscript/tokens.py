"""A LaTeX file as tokens that remember their line, without its comments and verbatim text.

pylatexenc does the tokenising. Its tree builder is not used: it recurses on braces, and cannot
know which macros open an environment until they have been expanded.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker
from pylatexenc.macrospec import LatexContextDb

from symclear.errors import InputError, LimitError, printable
from symclear.files import cannot, repaired, unicode_encoding

MAX_FILE_BYTES = 20_000_000

_NO_MACROS = LatexContextDb()
_PLAIN = re.compile(r"[^\\{}$%&#\[\]]+|#[1-9#]?|[&\[\]]")
_VERBATIM = re.compile(r"\\begin\s*\{((?:[Vv]erbatim|lstlisting|minted|comment)\*?)\}")
_INLINE_VERBATIM = re.compile(
    r"\\(?:verb\*?|lstinline)([^A-Za-z\s{\[]).*?\1|\\(?:url|href|lstinline)\{[^}]*\}"
)
_DIRECTIVE = re.compile(r"[%\s]*symclear\s*:(.*)", re.IGNORECASE)


class Token(NamedTuple):
    """`kind` is command, text, {, }, math, paragraph, directive or problem."""

    kind: str
    text: str
    file: str
    line: int

    @property
    def is_space(self) -> bool:
        return self.kind == "text" and not self.text.strip()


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
        raise InputError(f"{name} is not a text file; give the LaTeX source")
    return text.rstrip("\0\x1a")


def tokenize(text: str, file: str) -> Iterator[Token]:
    closing, opened_at = "", 0
    for number, line in enumerate(re.split(r"\r*\n|\r", text), 1):
        if not closing and not line.strip():
            yield Token("paragraph", " ", file, number)
            continue
        walker, at = LatexWalker(line + "\n", latex_context=_NO_MACROS), 0
        while at <= len(line):
            if closing:
                if (end := line.find(closing, at)) < 0:
                    break
                closing, at = "", end + len(closing)
            elif plain := _PLAIN.match(walker.s, at):
                yield Token("text", plain[0].replace("\n", " "), file, number)
                at = plain.end()
            elif verbatim := _VERBATIM.match(line, at):
                closing, opened_at, at = rf"\end{{{verbatim[1]}}}", number, verbatim.end()
            elif verbatim := _INLINE_VERBATIM.match(line, at):
                at = verbatim.end()
            else:
                token = walker.get_token(at, environments=False)
                if token.tok == "comment":
                    if directive := _DIRECTIVE.match(token.arg):
                        yield Token("directive", directive[1].strip(), file, number)
                    break
                kind, spelled = _classified(token.tok, token.arg)
                yield Token(kind, spelled, file, number)
                at += len(spelled)
    if closing:
        yield Token("problem", f"{closing} is missing, so the rest is not read", file, opened_at)


def _classified(kind: str, arg: str) -> tuple[str, str]:
    if kind == "macro":
        # pylatexenc takes any letter for part of a name; TeX stops at the first outside ASCII.
        name = re.match(r"[A-Za-z]+|.", arg, re.DOTALL)
        return "command", "\\" + (name[0].replace("\n", " ") if name else " ")
    return ("math", arg) if kind.startswith("mathmode") else (arg, arg)


def spelled(tokens: list[Token]) -> str:
    """The tokens as LaTeX again."""
    return "".join(t.text + " " * (t.kind == "command" and t.text[-1].isalpha()) for t in tokens)
