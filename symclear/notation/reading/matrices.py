"""Transposes, which show that letters are no numbers, and must not be read as powers."""

from __future__ import annotations

import re

from symclear.notation.names import letters_in
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Group, Unreadable, flattened
from symclear.notation.reading.vocabulary import NO_MATRICES, PLAIN, Word, braced

_SIGN = r"\\(?:top|intercal|dagger)|\\(?:math|text|rm|sf|tt)[a-z]* ?\{? ?[TtH](?![A-Za-z])"
_SCRIPT = re.compile(rf"(?:[-\s]|\\[!,]|\\script\w+)*(?:{_SIGN}) ?")
_SUBSCRIPT = r"\}?(?:_\w|_\{[^{}]*\})?"
_TRANSPOSED = re.compile(
    rf"(\([^()]*\)|\\[A-Za-z]+ ?|[A-Za-z]){_SUBSCRIPT}\^[{{\s-]*(?:{_SIGN})"
    rf"|(\([A-Z\s+-]*\)|[A-Z]){_SUBSCRIPT}\^ ?(?:T|\{{T\}})"
)
_T, _RAISED = Word("NAME", "T"), Word("_RAISED", "^")
_RAISED_TO_T = ([_RAISED, *braced([_T])], [_RAISED, *braced([PLAIN["-"], _T])])


def matrices_in(text: str) -> frozenset[str]:
    """The letters that a piece of LaTeX transposes. A plain T counts only after capitals."""
    return letters_in(" ".join(x[1] or x[2] for x in _TRANSPOSED.finditer(text)))


def require_no_transpose(power: Group) -> None:
    if _SCRIPT.fullmatch("".join(flattened(power))):
        raise Unreadable(NO_MATRICES)


def without_plain_transposes(words: list[Word], context: Context) -> list[Word]:
    """An italic T is an exponent only where it is also a number, and never in Aᵀ or xᵢᵀ."""
    if _T not in words:
        return words
    marks = [
        at for at in range(1, len(words)) for x in _RAISED_TO_T if words[at : at + len(x)] == x
    ]
    is_number = words.count(_T) > len(marks) or context.known.is_number("T")
    found = list(words)
    for at in marks:
        base = words[at - 1]
        may_be_matrix = base.kind == "NAME" and re.fullmatch(r"[A-Z].*|[a-z]_.*", base.text)
        if may_be_matrix or not (is_number or base.kind == "NUMBER"):
            found[at] = Word("UNREAD", f"T may be a transpose, and {NO_MATRICES}")
    return found
