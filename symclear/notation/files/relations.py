"""What a piece of LaTeX shows, as far as is needed to tell where rows start and end."""

from __future__ import annotations

import re

from symclear.notation.reading.vocabulary import PLAIN, STACKED

IMPLICATIONS = {text for text, word in PLAIN.items() if word.kind == "ARROW"}
ANY_RELATION = {text for text, word in PLAIN.items() if word.kind in ("RELATION", "_IN", "ARROW")}
ANY_RELATION |= {*"≤≥≠≡∈≈→", *r":= \subset \subseteq \xrightarrow \mapsto".split()}
_DEEPER = {"OPEN": 1, "CLOSE": -1}
BRACKETS = {text: _DEEPER[word.kind] for text, word in PLAIN.items() if word.kind in _DEEPER}
STATES_A_CONDITION = re.compile(
    r"\b(if|for|when(ever)?|while|unless|provided|given|case|even|odd|only|let(ting)?"
    r"|assum\w+|suppos\w+|(set|put)(ting)?|tak(e|ing))\b",
    re.IGNORECASE,
)

_PIECE = re.compile(r"\\(?:begin|end)\{cases\}|\\[A-Za-z]+|\\.|:=|\S", re.DOTALL)
_INVISIBLE = re.compile(
    r"[&~{}]|\\(q?quad|enskip|[ ,;:!]|left|right|[bB]igg?[lrm]?|displaystyle|lefteqn|mathrel)"
)
_OPENING, _CLOSING = ("{", r"\begin{cases}"), ("}", r"\end{cases}")


def visible(text: str) -> list[str]:
    """The commands and characters that show. A whole `cases` is one piece."""
    return [piece for piece in _outer(text, scripts=True) if not _INVISIBLE.fullmatch(piece)]


def has_relation(text: str) -> bool:
    """Outside the limits of sums, and outside `cases`."""
    return not ANY_RELATION.isdisjoint(_outer(text, scripts=False))


def is_formula(text: str) -> bool:
    """Whether it has a relation outside all brackets, which P(X = 1) has not."""
    depth = 0
    for piece in _outer(text, scripts=False):
        if not depth and piece in ANY_RELATION:
            return True
        depth = max(0, depth + BRACKETS.get(piece, 0))
    return False


def _outer(text: str, *, scripts: bool) -> list[str]:
    """The pieces that are in no `cases`, no note on a sign and, unless wanted, no subscript."""
    found, depth = list[str](), 0
    for piece in _PIECE.findall(text):
        if found and found[-1] in STACKED:
            found.pop()
            depth = int(piece == "{")
        elif depth:
            depth += (piece in _OPENING) - (piece in _CLOSING)
        else:
            is_subscript = piece == "{" and found[-1:] == ["_"]
            depth = int(piece == r"\begin{cases}" or (is_subscript and not scripts))
            found.append(piece)
    return found
