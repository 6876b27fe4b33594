"""The words for an operator that has scripts: sums, limits, integrals, derivatives and logarithms.

Each is one word, followed by a fixed number of braced groups, any of which may be empty.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import TypeAlias

from symclear.notation.names import verbatim
from symclear.notation.reading.groups import Cursor, Group, Unreadable, flattened
from symclear.notation.reading.spelling import latex_of, take_bracket
from symclear.notation.reading.vocabulary import (
    ARROWS_OF_A_LIMIT,
    BEGIN,
    CLOSING,
    COMMA,
    DIFFERENTIAL,
    END,
    PARTIAL,
    PLAIN,
    SIZES,
    SPACES,
    UNITY,
    UNSTATED,
    Word,
    braced,
    bracketed,
    ready,
)
from symclear.terms.term import number

Read: TypeAlias = Callable[[Group], list[Word]]

_HIGHEST_ORDER = 9
_INFINITY = PLAIN[r"\infty"]
_SMALL = re.compile(r"0|[1-9]\d{0,7}")
_FROM_A_SIDE = re.compile(r"(.+?)(?:\^?([+-])|\^\{([+-])\})")
_AFTER_A_TERM = ("RELATION", "SIGN", "_COMMA", "STOP", "GAP")


def scripts_of(cursor: Cursor) -> dict[str, Group]:
    """What stands below and above, under the keys _ and ^."""
    scripts: dict[str, Group] = {}
    cursor.take(r"\limits", r"\nolimits")
    while (mark := cursor.peek()) in ("_", "^") and str(mark) not in scripts:
        cursor.next()
        scripts[str(mark)] = cursor.script()
    return scripts


def sum_or_product(command: str, cursor: Cursor, read: Read) -> list[Word]:
    """A range that has no two ends, such as j ≠ i, is kept as a name in place of the upper one."""
    scripts, sign = scripts_of(cursor), Word("RANGED", command[1:])
    below = _unstacked(scripts.get("_", []))
    start = _unspaced(read(below))
    above = _unspaced(read(scripts["^"])) if "^" in scripts else None
    if ends := _sum_range(start, above):
        index, low, high = ends
        return [sign, index, *braced(low), *braced(high)]
    where = Word("NAME", verbatim(_with_scripts("", scripts | {"_": below})))
    groups = *braced([UNSTATED]), *braced([where])
    return [word for index in _indices_in(start) for word in (sign, index, *groups)]


def _sum_range(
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


def _indices_in(below: list[Word]) -> list[Word]:
    """The letters that a range such as "j ≠ i" or "x, y ∈ S" starts with."""
    count = 1 + len(list(takewhile(lambda word: word == COMMA, below[1::2])))
    names, following = below[: 2 * count : 2], below[2 * count - 1 : 2 * count]
    goes_on = any(word.kind in ("SIGN", "NAME", "OPEN", "_RAISED") for word in following)
    if goes_on or {word.kind for word in names} != {"NAME"}:
        raise Unreadable("a sum or a product needs its index")
    return list(dict.fromkeys(names))


def _consecutive(words: list[Word]) -> list[Word]:
    """The numbers of a list such as 1, 2 or {0, 1, 2}; or none."""
    if words[:1] == [PLAIN[r"\{"]] and words[-1:] == [PLAIN[r"\}"]]:
        words = words[1:-1]
    values, commas = words[::2], words[1::2]
    numbers = [int(x.text) for x in values if x.kind == "NUMBER" and _SMALL.fullmatch(x.text)]
    is_list = {word.kind for word in commas} == {"_COMMA"} and len(numbers) == len(values)
    return values if is_list and all(b == a + 1 for a, b in pairwise(numbers)) else []


def _stepped(end: list[Word], sign: str, relation: str) -> list[Word]:
    """One further in, if the inequality is strict."""
    return end if relation.endswith("=") or end == [_INFINITY] else [*end, PLAIN[sign], UNITY]


def limit(cursor: Cursor, read: Read) -> list[Word]:
    """Its groups are the variable, the point, and the side as −1, 0 or 1."""
    below = scripts_of(cursor).get("_", [])
    arrow = next((piece for piece in ARROWS_OF_A_LIMIT if piece in below), None)
    if arrow is None:
        raise Unreadable("a limit needs its variable and where that goes")
    at, side = below.index(arrow), ARROWS_OF_A_LIMIT[arrow]
    point = [piece for piece in below[at + 1 :] if piece != " "]
    if marked := _FROM_A_SIDE.fullmatch(latex_of(point)):
        side = 1 if "+" in marked.groups() else -1
        point = point[:-2] if point[-2:-1] == ["^"] else point[:-1]
    groups = read(below[:at]), read(point), [ready(number(side))]
    return [Word("_LIMIT"), *(word for group in groups for word in braced(group))]


def integral(cursor: Cursor, read: Read) -> list[Word]:
    scripts = scripts_of(cursor)
    if len(scripts) < 2:
        where = Word("NAME", verbatim(_with_scripts("", scripts))) if scripts else UNSTATED
        return [Word("INTEGRAL"), *braced([UNSTATED]), *braced([where])]
    return [Word("INTEGRAL"), *braced(read(scripts["_"])), *braced(read(scripts["^"]))]


def evaluation(cursor: Cursor, read: Read) -> list[Word] | None:
    """For the scripts after a bar or a bracket, as in |_{z=1} and ]_a^b. None for any others."""
    if cursor.peek() not in ("_", "^"):
        return None
    scripts = scripts_of(cursor)
    if len(scripts) < 2 and "=" not in scripts.get("_", []):
        cursor.push([piece for mark, script in scripts.items() for piece in (mark, script)])
        return None
    return [Word("AT"), *braced(read(scripts["_"])), *braced(read(scripts.get("^", [])))]


def with_evaluation_bracketed(cursor: Cursor) -> None:
    """After \\left. : if a \\right| with scripts ends the group, make it a square bracket."""
    taken: Group = []
    depth = 1
    while depth and cursor.peek() is not None:
        taken.append(piece := cursor.next())
        depth += (piece == r"\left") - (piece == r"\right")
    if not depth and cursor.peek() in ("|", r"\vert", r"\rvert"):
        bar = cursor.next()
        taken = ["[", *taken, "]"] if cursor.peek() in ("_", "^") else [*taken, bar]
    cursor.push(taken)


def derivative(top: list[Word], bottom: list[Word]) -> list[Word] | None:
    """The words for a fraction such as d/dx or ∂²f/∂x∂y. None if it has another shape."""
    top, bottom = _unspaced(top), _unspaced(bottom)
    if not top or top[0] not in (DIFFERENTIAL, PARTIAL) or bottom[:1] != top[:1]:
        return None
    sign, variables = top[0], list[Word]()
    order, body = _order(top[1:])
    while bottom:
        if bottom[0] != sign or [word.kind for word in bottom[1:2]] != ["NAME"]:
            return None
        variable, (times, bottom) = bottom[1], _order(bottom[2:])
        variables += [variable] * times
    if len(variables) != order:
        return None
    signs = [word for x in variables for word in (Word("_DERIVATIVE"), *braced([x]))]
    return bracketed([*signs, *bracketed(body)]) if body else signs


def unevaluated(command: str, cursor: Cursor) -> list[Word]:
    """Such as sup{…}: a name, spelled as it is, if a bracket shows where it ends."""
    text, inside = _with_scripts(command + " ", scripts_of(cursor)), take_bracket(cursor)
    following = cursor.peek()
    ends = following is None or (
        isinstance(following, str)
        and (following in (*CLOSING, *SIZES) or PLAIN.get(following, BEGIN).kind in _AFTER_A_TERM)
    )
    if inside is None or not ends:
        cursor.push(inside or [])
        raise Unreadable(f"it is not clear how far {command} reaches: add brackets")
    return [Word("NAME", verbatim(text + latex_of(inside)))]


def norm(cursor: Cursor) -> list[Word]:
    """After an opening ‖."""
    inside: Group = []
    while cursor.peek() not in (None, r"\|", r"\Vert", r"\rVert"):
        inside.append(cursor.next())
    if cursor.peek() is None or not latex_of(inside):
        cursor.push(inside)
        raise Unreadable("it leaves a norm open")
    cursor.next()
    scripts = scripts_of(cursor)
    cursor.push(["^", scripts.pop("^")] if "^" in scripts else [])
    return [Word("NAME", verbatim(_with_scripts(rf"\|{latex_of(inside)}\|", scripts)))]


def _with_scripts(text: str, scripts: dict[str, Group]) -> str:
    return text + "".join(f"{x}{{{latex_of(scripts[x])}}}" for x in "_^" if x in scripts)


def _order(words: list[Word]) -> tuple[int, list[Word]]:
    """The small number that is raised at the start, or else 1; and the words after it."""
    for order in range(1, _HIGHEST_ORDER + 1):
        power = [Word("_RAISED", "^"), BEGIN, Word("NUMBER", str(order)), END]
        if words[: len(power)] == power:
            return order, words[len(power) :]
    return 1, words


def _unstacked(below: Group) -> Group:
    """The lines of a \\substack, with commas between them."""
    shown = [piece for piece in below if piece != " " and piece not in tuple(SPACES)]
    if len(shown) != 2 or shown[0] != r"\substack" or isinstance(lines := shown[1], str):
        return below
    while lines and flattened(lines[-1]) in ([" "], ["\\\\"]):
        lines = lines[:-1]
    return ["," if piece == "\\\\" else piece for piece in lines]


def _unspaced(words: list[Word]) -> list[Word]:
    return [word for word in words if word.kind != "SPACE"]
