"""The index and the ends of a sum, from what stands below and above its sign."""

from __future__ import annotations

from itertools import pairwise

from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.vocabulary import PLAIN, Word

_ONE = Word("NUMBER", "1")
_INFINITY = PLAIN[r"\infty"]
_UNSTATED = Word("DOTS", "…")


def sum_range(below: list[Word], above: list[Word] | None) -> tuple[Word, list[Word], list[Word]]:
    """(index, first, last). An end that is not stated is given as dots."""
    marks = [at for at, word in enumerate(below) if word.kind in ("RELATION", "_IN")]
    rest = below[2:]
    match [below[at].text for at in marks], marks, above:
        case ["="], [1], [_, *_]:
            return below[0], rest, above or []
        case [], _, None if len(below) == 1:
            return below[0], [_UNSTATED], [_UNSTATED]
        case ["∈"], [1], None if rest == [Word("NUMBERS", "N_0")]:
            return below[0], [Word("NUMBER", "0")], [_INFINITY]
        case ["=" | "∈"], [1], None if values := _consecutive(rest):
            return below[0], values[:1], values[-1:]
        case [">=" | ">" as relation], [1], None:
            return below[0], _stepped(rest, "+", relation), [_INFINITY]
        case ["<" | "<=" as left, "<" | "<=" as right], [at, then], None if then == at + 2:
            first, last = below[:at], below[then + 1 :]
            return below[at + 1], _stepped(first, "+", left), _stepped(last, "-", right)
    raise Unreadable("a sum needs its index and both ends")


def _consecutive(words: list[Word]) -> list[Word]:
    """The numbers of a list such as 1, 2 or {0, 1, 2}; or none."""
    if words[:1] == [PLAIN[r"\{"]] and words[-1:] == [PLAIN[r"\}"]]:
        words = words[1:-1]
    values, commas = words[::2], words[1::2]
    if not commas or {word.kind for word in commas} != {"_COMMA"}:
        return []
    if not all(word.kind == "NUMBER" and word.text.isdigit() for word in values):
        return []
    is_run = all(
        len(b.text) < 9 and b.text == str(int(a.text[:9]) + 1) for a, b in pairwise(values)
    )
    return values if is_run else []


def _stepped(end: list[Word], sign: str, relation: str) -> list[Word]:
    """One further in, if the inequality is strict."""
    return end if relation.endswith("=") or end == [_INFINITY] else [*end, PLAIN[sign], _ONE]
