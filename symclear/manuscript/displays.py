"""Finding the displayed mathematics, and the prose that may set a case for it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, spelled

_DISPLAYS = frozenset(
    [
        "equation",
        "eqnarray",
        "align",
        "alignat",
        "flalign",
        "gather",
        "multline",
        "displaymath",
        "dmath",
    ]
)
_HEADINGS = (r"\section", r"\subsection", r"\subsubsection", r"\chapter")
_CLOSING = {r"\[": r"\]", "$$": "$$", "$": "$", r"\(": r"\)"}
_SETS_A_CASE = re.compile(r"(\\(lambda|mu|rho|theta|[lg]eq?|q?quad)|[nq\d\s_{}()=<>+\-.,/]){1,80}")
_UNSEEN = re.compile(r"\\(label|tag)\s*\{[^}]*\}|\\(nonumber|notag|\\)")
_ENDS_A_SENTENCE = re.compile(r"\.|^\s*[A-Z][a-z]")
_INTRODUCES_NAMES = re.compile(r"\b(where|with|here)\b", re.IGNORECASE)


@dataclass
class Display:
    """`prose` is the inline mathematics of its heading, paragraph and sentence.

    `after_where` means that the text before it suggests it defines the last display's symbols.
    """

    environment: str
    opening: Token
    tokens: list[Token] = field(default_factory=list)
    prose: tuple[str, ...] = ()
    after_where: bool = False
    last_line: int = 0


def find_displays(tokens: Iterable[Token]) -> list[Display | Token]:
    """Displays, and between them the tokens that are directives, problems or warnings."""
    stream, found = Stream(tokens), list[Display | Token]()
    heading, paragraph, after_where = list[str](), list[str](), False
    unfinished: Display | None = None  # a display whose sentence goes on
    for token in stream:
        if _starts_display(token) or token.text == "$$":
            prose = (*heading, *paragraph[-12:])
            display = Display(token.text.rstrip("*"), token, [], prose, after_where)
            _read_display(display, stream)
            found.append(display)
            text = _UNSEEN.sub("", spelled(display.tokens)).strip()
            unfinished, after_where = None if text.endswith(".") else display, False
            if _SETS_A_CASE.fullmatch(text):
                paragraph.append(text)
        elif token.kind == "math" and token.text in _CLOSING:
            inline = _read_inline(token, stream)
            paragraph.append(spelled(inline))
            found += (t for t in inline if t.kind == "directive")
            if unfinished:
                unfinished.prose = (*unfinished.prose[-24:], paragraph[-1])
        elif token.text in _HEADINGS:
            stream.take("*")
            stream.optional()
            heading, paragraph = spelled(stream.argument() or []).split("$")[1::2], []
        elif token.kind == "paragraph" or (token.kind == "end" and token.text != "subequations"):
            paragraph, unfinished = [], None
        elif token.kind in ("directive", "problem", "warning"):
            found.append(token)
        elif token.kind == "text":
            after_where |= bool(_INTRODUCES_NAMES.search(token.text))
            unfinished = None if _ENDS_A_SENTENCE.search(token.text) else unfinished
    return found


def _read_inline(opening: Token, stream: Stream) -> list[Token]:
    found = []
    for token in stream:
        if token.text == "$$" and opening.text == "$":  # $a$$b$
            stream.push([token._replace(text="$")])
            break
        if token.text == _CLOSING[opening.text]:
            break
        if token.kind == "paragraph" or _starts_display(token):  # A stray $ hides nothing.
            stream.push([token])
            break
        found.append(token)
    return found


def _starts_display(token: Token) -> bool:
    return token.text == r"\[" or (token.kind == "begin" and token.text.rstrip("*") in _DISPLAYS)


def _read_display(display: Display, stream: Stream) -> None:
    opening = display.opening
    closing = ("end", opening.text) if opening.kind == "begin" else ("math", _CLOSING[opening.text])
    if display.environment == "alignat":
        stream.argument()
    display.last_line = opening.line
    for token in stream:
        display.last_line = token.line
        if token[:2] == closing:
            return
        if _starts_display(token) or (token.kind == "paragraph" and opening.text == "$$"):
            stream.push([token])
            break
        display.tokens.append(token)
    problem = next((t.text for t in display.tokens if t.kind == "problem"), "it is never closed")
    display.tokens = [opening._replace(kind="problem", text=problem)]
