"""The index and the ends of a sum, from what stands below and above its sign."""

from __future__ import annotations

from itertools import pairwise

from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.vocabulary import COMMA, PLAIN, UNSTATED, Word

_ONE = Word("NUMBER", "1")
_INFINITY = PLAIN[r"\infty"]


def sum_range(
    below: list[Word], above: list[Word] | None
) -> tuple[Word, list[Word], list[Word]] | None:
    """(index, first, last), with dots for ends that are not stated; None for any other range."""
    marks = [at for at, word in enumerate(below) if word.kind in ("RELATION", "_IN")]
    rest = below[2:]
    match [below[at].text for at in marks], marks, above:
        case ["=" | ">="], [1], [_, *_] if COMMA not in rest and above:
            return below[0], rest, above[2:] if above[:2] == below[:2] else above
        case [], _, None if len(below) == 1:
            return below[0], [UNSTATED], [UNSTATED]
        case ["∈"], [1], None if rest == [Word("NUMBERS", "N_0")]:
            return below[0], [Word("NUMBER", "0")], [_INFINITY]
        case ["=" | "∈"], [1], None if values := _consecutive(rest):
            return below[0], values[:1], values[-1:]
        case [">=" | ">" as relation], [1], None if COMMA not in rest:
            return below[0], _stepped(rest, "+", relation), [_INFINITY]
        case ["<" | "<=" as left, "<" | "<=" as right], [at, then], None if (
            then == at + 2 and COMMA not in below
        ):
            first, last = below[:at], below[then + 1 :]
            return below[at + 1], _stepped(first, "+", left), _stepped(last, "-", right)
    return None


def indices_in(below: list[Word]) -> list[Word]:
    """The letters that a range such as "j ≠ i" or "x, y ∈ S" starts with."""
    found: list[Word] = []
    for name, following in zip(below[::2], [*below[1::2], COMMA], strict=False):
        if name.kind != "NAME" or following.kind in ("SIGN", "NAME", "OPEN", "_RAISED"):
            raise Unreadable("a sum or a product needs its index")
        found.append(name)
        if following != COMMA:
            break
    if not found:
        raise Unreadable("a sum or a product needs its index")
    return list(dict.fromkeys(found))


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
