"""How far an operator reaches that has no bracket: ∫ to its dx, a bar back, and log to the right.

These passes leave words that the grammar can take without looking ahead.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from symclear.notation.names import letters_in, name_of, verbatim
from symclear.notation.printing.typeset import name_tex
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.punctuation import OPENERS, RELATIONS, units
from symclear.notation.reading.vocabulary import (
    COMMA,
    DIFFERENTIAL,
    OPERAND_STARTS,
    PLAIN,
    UNITY,
    Word,
    braced,
    bracketed,
)

Units: TypeAlias = list[list[Word]]

_LAWS = (*"BFGHMNPQUWXYZ", "Phi", "Lambda")
_SIDE_ENDS = (*RELATIONS, "SEPARATOR", "_COMMA", "WHEN", "MID")
_BINDERS = ("RANGED", "_LIMIT")
_OPEN_INTEGRAL = Word("RANGED", "integral")


def with_integrals(words: list[Word]) -> list[Word]:
    """With the variable and the body of each integral and each evaluation in braces."""
    if not any(word.kind in ("INTEGRAL", "AT") for word in words):
        return words
    words = _inside_out(words, _integrals)
    signs = (at for at, word in enumerate(words) if word in (Word("_INTEGRAL"), _OPEN_INTEGRAL))
    variables = {words[at + 1] for at in signs}
    return _inside_out(words, lambda side: _evaluations(side, variables))


def with_arguments(words: list[Word]) -> list[Word]:
    """With log x and sin² x written as calls."""
    has_any = any(word.kind == "STANDARD" for word in words)
    return _inside_out(words, _standard_functions) if has_any else words


def _inside_out(words: list[Word], change: Callable[[Units], Units]) -> list[Word]:
    """With `change` made to each side and each entry of a list, the innermost first."""
    found, side = list[Word](), Units()
    for unit in (*units(words), []):
        if unit and unit[0].kind not in _SIDE_ENDS:
            if unit[0].kind in OPENERS:
                unit[1:-1] = _inside_out(unit[1:-1], change)
            side.append(unit)
            continue
        try:
            found += _flat(change(side))
        except Unreadable as error:
            found += [Word("UNREAD", str(error)), *(x for x in _flat(side) if x.kind == "WORDS")]
        found, side = found + unit, []
    return found


def _flat(parts: Units) -> list[Word]:
    return [word for unit in parts for word in unit]


def _kinds(parts: Units) -> list[str]:
    return [unit[0].kind for unit in parts]


def _last(parts: Units, kind: str) -> int | None:
    return max((at for at, unit in enumerate(parts) if unit[0].kind == kind), default=None)


def _integrals(side: Units) -> Units:
    has_one = "INTEGRAL" in _kinds(side)
    while (at := _last(side, "INTEGRAL")) is not None:
        low, high, *rest = side[at + 1 :]
        rest = _with_differential_lowered(rest)
        start = next((k for k in range(len(rest)) if _measure(rest[k:])), 0)
        if (measure := _measure(rest[start:])) is None:
            raise Unreadable("an integral needs its dx")
        variable, weight, length = measure
        body, after = [*_flat(rest[:start]), *weight], rest[start + length :]
        ends = [*_without_variable(low, variable), *_without_variable(high, variable)]
        if not start and after and after[0][0].kind in (*OPERAND_STARTS, "TIMES"):  # dx first
            words = [_OPEN_INTEGRAL, variable, *ends, *weight]
            after = after[1:] if after[0][0].kind == "TIMES" else after
        else:
            body = body[:-1] if body and body[-1].kind == "TIMES" else body
            words = [Word("_INTEGRAL"), variable, *ends, *braced(body or [UNITY])]
        side = [*side[:at], *units(words), *after]
    if has_one and any(_measure(side[at:]) for at in range(len(side))):
        raise Unreadable("it has a dx that belongs to no integral")
    return side


def _with_differential_lowered(body: Units) -> Units:
    """dx/x as (1/x) dx."""
    if _kinds(body[:3]) != ["_FRACTION", "_BEGIN", "_BEGIN"]:
        return body
    fraction, top, bottom, *rest = body
    parts = units(top[1:-1])
    above, differential = parts[:-2], parts[-2:]
    is_differential = differential[:1] == [[DIFFERENTIAL]] and _kinds(differential[1:]) == ["NAME"]
    if not is_differential or "SIGN" in _kinds(above[1:]):
        return body
    if rest and rest[0][0].kind in OPERAND_STARTS:
        raise Unreadable("an integral may end at the dx in its fraction, or go on")
    return [fraction, braced(_flat(above) or [UNITY]), bottom, *differential, *rest]


def _measure(parts: Units) -> tuple[Word, list[Word], int] | None:
    """If dx, dF(x) or F(dx) comes first: x, the unknown weight of the last two, and the length."""
    match parts[:3]:
        case [[sign], [Word("NAME") as law], [Word("OPEN", "("), Word("NAME") as x, _]] if (
            sign == DIFFERENTIAL and x != law
        ):
            return x, [_weight(law, x)], 3
        case [[Word("NAME") as law], [Word("OPEN", "("), sign, Word("NAME") as x, _], *_] if (
            sign == DIFFERENTIAL
        ):
            return x, [_weight(law, x)], 2
        case [[sign], [Word("NAME") as x], *rest] if sign == DIFFERENTIAL:
            is_plain = x != sign and not name_of(x.text).is_verbatim
            if not is_plain or _kinds(rest) == ["_RAISED"] or _may_be_a_law(x, rest):
                raise Unreadable("what it is integrated against is not read")
            return x, [], 2
    return None


def _may_be_a_law(word: Word, rest: Units) -> bool:
    """Like the F of dF, the Sₜ of dSₜ, and the m of dm(t − s)."""
    name = name_of(word.text)
    letter = name.letter.rpartition(":")[2]
    has_bracket = bool(rest) and rest[0][0] == PLAIN["("]
    is_process = letter in _LAWS or (letter[0].isupper() and word.text != letter)
    return is_process or (has_bracket and letter not in tuple("rstuvwxyz"))


def _weight(law: Word, variable: Word) -> Word:
    return Word("NAME", verbatim(f"d{name_tex(law.text).tex}({name_tex(variable.text).tex})"))


def _without_variable(end: list[Word], variable: Word) -> list[Word]:
    """The 0 of x = 0."""
    return [end[0], *end[3:]] if end[1:3] == [variable, PLAIN["="]] else end


def _evaluations(side: Units, integrated: set[Word]) -> Units:
    while "AT" in (kinds := _kinds(side)):
        at = kinds.index("AT")
        low, high = side[at + 1 : at + 3]
        is_bracket = side[at][0].text == "]"
        start = at - 1 if is_bracket else (_last(side[:at], "SIGN") or 0)
        start += _kinds(side[start : start + 1]) == ["SIGN"]
        body = side[at - 1][1:-1] if is_bracket else _flat(side[start:at])
        variable = _evaluated_variable(low, body, integrated)
        if not is_bracket:
            earlier, has_two_ends = _flat(side[: max(start - 1, 0)]), len(high) > 2
            is_binding = any(kind in _BINDERS for kind in kinds[start:at])
            if is_binding or (earlier and (has_two_ends or _mentions(earlier, variable))):
                raise Unreadable("it is not clear how much the bar takes in: add brackets")
        ends = [_without_variable(end, variable) for end in (low, high) if len(end) > 2]
        words = [Word("_AT"), variable, *braced(body), *_flat(ends)]
        side = [*side[:start], bracketed(words), *side[at + 3 :]]
    return side


def _evaluated_variable(low: list[Word], body: list[Word], integrated: set[Word]) -> Word:
    """The one that is named, or that the row integrates over, or the only one."""
    if low[1].kind == "NAME" and low[2:3] == [PLAIN["="]]:
        return low[1]
    names = {word for word in body if word.kind == "NAME" and word.text != "e"}
    if len(candidates := names & integrated or names) != 1:
        raise Unreadable("it does not say which variable runs between the ends of its bracket")
    return candidates.pop()


def _mentions(words: list[Word], variable: Word) -> bool:
    letter = name_of(variable.text).letter
    names = (word.text for word in words if word.kind == "NAME")
    return any(x == variable.text or letter in letters_in(x) for x in names)


def _standard_functions(side: Units) -> Units:
    while (at := _last(side, "STANDARD")) is not None:
        [function], base, power, *rest = side[at:]
        length = _length_of_argument(rest, function)
        argument = _flat(rest[:length])
        if length == 1 and argument[0].text in ("(", "[", r"\{", "{"):
            argument = argument[1:-1]
        below = [COMMA, *base[1:-1]] if len(base) > 2 else []
        words = [Word("FUNCTION", function.text), *bracketed([*argument, *below])]
        if len(power) > 2:
            if [word.kind for word in power[1:-1]] != ["NUMBER"]:
                raise Unreadable("a superscript on a function may be a power or an inverse")
            words += [Word("_RAISED", "^"), *power]
        side = [*side[:at], *units(words), *rest[length:]]
    return side


def _length_of_argument(rest: Units, function: Word) -> int:
    """How many units it is. Without a bracket, only one factor that no other follows is clear."""
    kinds, shown = [*_kinds(rest), "", ""], function.text.rpartition(":")[2]
    unclear = Unreadable(f"it is not clear how far {shown} reaches: add brackets")
    if kinds[0] == "_BEGIN" or (kinds[0] == "OPEN" and rest[0][0].text != "|"):
        if kinds[1] in ("_RAISED", "_FACTORIAL"):
            raise unclear
        return 1
    lengths = {"NUMBER": 1, "NAME": 1, "OPEN": 1, "FUNCTION": 2, "_SQRT": 2}
    length = (lengths | {"_FRACTION": 3, "_BINOMIAL": 3}).get(kinds[0])
    if length is None:
        raise unclear
    length += 2 * (kinds[length] == "_RAISED")
    length += kinds[length] == "_FACTORIAL"
    following = rest[length][0] if length < len(rest) else Word("")
    is_standard = following.kind == "FUNCTION" and (
        following.text in ("exp", "log") or name_of(following.text).is_standard_function
    )
    if following.kind in (*OPERAND_STARTS, "OVER") and not is_standard:
        raise unclear
    return length
