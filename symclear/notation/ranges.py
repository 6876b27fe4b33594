"""The index and the ends of a sum, from what stands below and above its sign."""

from __future__ import annotations

from symclear.notation.groups import Unreadable
from symclear.notation.vocabulary import PLAIN, Word

_ZERO, _ONE, _TWO = (Word("NUMBER", digit) for digit in "012")
_INFINITY = PLAIN[r"\infty"]


def sum_range(below: list[Word], above: list[Word] | None) -> tuple[Word, list[Word], list[Word]]:
    """(index, first, last)."""
    marks = [at for at, word in enumerate(below) if word.kind in ("RELATION", "_IN")]
    rest = below[2:]
    values = [word for word in rest if word.kind not in ("OPEN", "CLOSE", "_COMMA")]
    match [below[at].text for at in marks], marks, above:
        case ["="], [1], [_, *_]:
            return below[0], rest, above or []
        case [], _, None if below == [Word("NAME", "e")]:
            return below[0], [_ONE], [_TWO]
        case ["=" | "∈"], [1], None if values == [_ONE, _TWO]:
            return below[0], [_ONE], [_TWO]
        case ["∈"], [1], None if rest == [Word("NATURALS", "0")]:
            return below[0], [_ZERO], [_INFINITY]
        case [">=" | ">" as relation], [1], None:
            return below[0], _stepped(rest, "+", relation), [_INFINITY]
        case ["<" | "<=" as left, "<" | "<=" as right], [at, then], None if then == at + 2:
            first, last = below[:at], below[then + 1 :]
            return below[at + 1], _stepped(first, "+", left), _stepped(last, "-", right)
    raise Unreadable("a sum needs its index and both ends")


def _stepped(end: list[Word], sign: str, relation: str) -> list[Word]:
    """One further in, if the inequality is strict."""
    return end if relation.endswith("=") else [*end, PLAIN[sign], _ONE]
