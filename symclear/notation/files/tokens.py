"""LaTeX as tokens that remember their place, without its comments and verbatim text.

No tree is built: which macros open an environment is not known until they have been expanded.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from symclear.notation.files.events import Place

UNREAD = r"\unread "


class Kind(Enum):
    TEXT = auto()
    WORDS = auto()  # text that is not LaTeX
    COMMAND = auto()
    FROZEN = auto()  # a command with the meaning that it had before any macro took its name
    PARAMETER = auto()
    OPEN = auto()
    CLOSE = auto()
    MATH = auto()  # $, $$, \(, \), \[ or \]
    PARAGRAPH = auto()
    BEGIN = auto()  # The text of these two is the name of the environment.
    END = auto()
    START_DISPLAY = auto()  # a display whose bounds are known, as in Markdown; the text is a label
    END_DISPLAY = auto()
    HEADING = auto()  # The text is its level. Its title runs to the next PARAGRAPH.
    LABEL = auto()
    INTERTEXT = auto()
    DIRECTIVE = auto()
    PROBLEM = auto()
    BAD_MACRO = auto()  # a problem in a formula, and worth one notice in prose
    NOTICE = auto()


DEEPER = {Kind.OPEN: 1, Kind.BEGIN: 1, Kind.CLOSE: -1, Kind.END: -1}
_SOURCE = (Kind.TEXT, Kind.WORDS, Kind.PARAMETER, Kind.OPEN, Kind.CLOSE, Kind.MATH, Kind.PARAGRAPH)

# @ is always a letter: without \makeatletter no formula has it straight after a command's name.
# Text comes in short runs, since an argument may be taken from it one character at a time.
_TOKEN = re.compile(
    r"""
      (?P<TEXT> [^\\{}$%&\#\[\]()]{1,200} | [&\[\]()] )
    | (?P<verbatim> \\begin\s*\{(?P<environment>
        (?: [BL]?[Vv]erbatim | lstlisting | minted | comment | filecontents | luacode
          | sage(?:silent|block|verbatim) | py(?:code|block) | Sinput | Soutput )\*? )\} )
    | (?P<hidden>
          \\(?:lstinline|url)(?P<mark>[|!+$/"'~]).{0,500}?(?P=mark)
        | \\verb\*?(?P<any_mark>[^A-Za-z\s]).{0,500}?(?P=any_mark)
        | \\(?:url|nolinkurl|href|path|doi|lstinline(?:\[[^\]]{0,200}\])?|mintinline\{\w+\})
            \s*\{(?:[^{}]|\{[^{}]*\}){0,2000}\} )
    | (?P<MATH> \$\$? | \\[\[\]()] )
    | (?P<COMMAND> \\(?:[A-Za-z@]+|.) )
    | (?P<PARAMETER> \#+[1-9]? )
    | (?P<OPEN> \{ ) | (?P<CLOSE> \} )
    | (?P<comment> %.* )
    """,
    re.VERBOSE,
)
_DIRECTIVE = re.compile(r"[%\s]*symclear\s*:(.*)", re.IGNORECASE)
_LINE = re.compile(r"^.*$", re.MULTILINE)


class Token(NamedTuple):
    kind: Kind
    text: str
    place: Place

    @property
    def is_space(self) -> bool:
        return self.kind is Kind.TEXT and not self.text.strip()

    @property
    def is_problem(self) -> bool:
        return self.kind in (Kind.PROBLEM, Kind.BAD_MACRO)

    @property
    def latex(self) -> str:
        if self.kind in _SOURCE:
            return self.text
        if self.kind in (Kind.COMMAND, Kind.FROZEN):
            return self.text + " " if self.text[-1].isalpha() else self.text
        if self.kind in (Kind.BEGIN, Kind.END):
            return f"\\{self.kind.name.lower()}{{{self.text}}}"
        return UNREAD if self.is_problem else ""

    def turned(self, kind: Kind, text: str) -> Token:
        """Another token at the same place."""
        return Token(kind, text, self.place)

    def around(self, inside: Iterable[Token]) -> list[Token]:
        """`inside` in braces that stand at this place."""
        return [self.turned(Kind.OPEN, "{"), *inside, self.turned(Kind.CLOSE, "}")]


def tokenize(text: str, start: Place) -> Iterator[Token]:
    """`start` is the place of the first line."""
    closing, opened_at = "", start  # of the verbatim text at hand
    for number, found in enumerate(_LINE.finditer(text), start.line):
        line, place, at = found[0] + " ", Place(start.file, number, start.cell), 0
        if not closing and line.isspace():
            yield Token(Kind.PARAGRAPH, " ", place)
            continue
        while at < len(line):
            if closing:
                if (end := line.find(closing, at)) < 0:
                    break
                closing, at = "", end + len(closing)
                continue
            match = _TOKEN.match(line, at)
            assert match and match.lastgroup
            at = match.end()
            if match.lastgroup == "verbatim":
                closing, opened_at = rf"\end{{{match['environment']}}}", place
            elif match.lastgroup == "comment":
                if directive := _DIRECTIVE.match(match[0]):
                    yield Token(Kind.DIRECTIVE, directive[1].strip(), place)
            elif match.lastgroup != "hidden":
                yield Token(Kind[match.lastgroup], match[0], place)
    if closing:
        yield Token(Kind.PROBLEM, f"{closing} is missing, so the rest is not read", opened_at)


def snippet(latex: str, place: Place) -> list[Token]:
    """A piece of LaTeX, with no space for the end of its line."""
    tokens = list(tokenize(latex + "%", place))
    return [token for token in tokens if token.kind is not Kind.PARAGRAPH]


def spelled(tokens: Iterable[Token]) -> str:
    """The tokens as LaTeX again."""
    return "".join(token.latex for token in tokens)
