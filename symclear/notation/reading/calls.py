"""Telling F(n,1) and f(x), which are calls, from B(1−θ) and a(b+c), which are products.

Where the evidence is mixed or there is none, both are readings of the row.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from symclear.notation.names import INDEX_LETTERS, name_of
from symclear.notation.printing.plain import plain_name
from symclear.notation.reading.context import Context, Usage
from symclear.notation.reading.punctuation import partners, units
from symclear.notation.reading.vocabulary import OPERAND_STARTS, Word

_FUNCTION_LETTERS = {"f", "g", "h", "phi", "varphi", "psi", "Phi", "Gamma"}
_BEFORE_A_COUNTER = (Word("RANGED", "sum"), Word("RANGED", "prod"))
_BEFORE_AN_INDEX = (Word("_AT"), Word("_INTEGRAL"), Word("RANGED", "integral"))


def usage_in(words: list[Word]) -> Usage:
    """The names with no bracket after them, and those before one that only a call has."""
    uses = _uses(words).values()
    numbers = frozenset(name for name, bracket in uses if bracket is None)
    return Usage(numbers, frozenset(name for name, x in uses if x and _only_a_call_has(x)))


def with_calls(words: list[Word], context: Context) -> list[Word]:
    """With each name that is called marked as a FUNCTION, and its power moved after the call."""
    closing, found, usage = partners(words), list(words), usage_in(words) | context.usage
    for at, (name, inside) in reversed(_uses(words).items()):
        start = _after_power(words, at, closing)
        if inside is None:
            following = words[start].kind if start < len(words) else ""
            if _is_operator(name, context) and following in OPERAND_STARTS:
                found[at] = Word("UNREAD", "an operator without brackets is not read")
            elif following == "NAME" and start == at + 1 and _acts_on(name, words[start], context):
                found[at] = Word("UNREAD", f"{plain_name(name)} may be an operator, not a factor")
        elif _is_a_factor(words, at, inside, usage, context):
            continue
        elif _opens_a_definition(words, at, inside) or _is_call(name, inside, usage, context):
            power, end = words[at + 1 : start], closing[start] + 1
            is_power = [x.kind for x in power[2:-1]] == ["NUMBER"]  # as in G²(1)
            if name_of(name).letter in ("o", "O", "mathcal:O"):
                found[at] = Word("UNREAD", "an order of magnitude is no number")
            elif power and not (is_power and context.known.is_function(name)):
                found[at] = replace(words[at], kind="RAISED_FUNCTION")
            else:
                found[at:end] = [replace(words[at], kind="FUNCTION"), *found[start:end], *power]
    return _without_convolutions(found)


def _without_convolutions(words: list[Word]) -> list[Word]:
    """Between numbers a star is a product; beside F or g it is more likely a convolution."""
    letters = {name_of(word.text).letter for word in words if word.kind in ("NAME", "FUNCTION")}
    if letters.isdisjoint({*_FUNCTION_LETTERS, *"FGHU"}):
        return words
    unread = Word("UNREAD", "a star may be a product or a convolution")
    return [unread if word == Word("TIMES", "*") else word for word in words]


def _uses(words: list[Word]) -> dict[int, tuple[str, list[Word] | None]]:
    """Each name by its position, with the bracket that follows it, if one does."""
    closing = partners(words)
    found: dict[int, tuple[str, list[Word] | None]] = {}
    for at, word in enumerate(words):
        is_euler = word.text == "e" and [x.kind for x in words[at + 1 : at + 2]] == ["_RAISED"]
        is_index = at and words[at - 1] in _BEFORE_AN_INDEX
        if word.kind == "NAME" and not (is_euler or is_index):
            start = _after_power(words, at, closing)
            has_bracket = words[start : start + 1] in ([Word("OPEN", "(")], [Word("OPEN", "[")])
            found[at] = word.text, words[start : closing[start] + 1] if has_bracket else None
    return found


def _after_power(words: list[Word], at: int, closing: dict[int, int]) -> int:
    is_raised = at + 1 < len(words) and words[at + 1].kind == "_RAISED"
    return closing[at + 2] + 1 if is_raised else at + 1


def _only_a_call_has(bracket: list[Word]) -> bool:
    """A list, or a bracket that a product would not need, as in (t) or (2x)."""
    inside = [unit[0] for unit in units(bracket[1:-1])]
    if any(word.kind in ("_COMMA", "MID") for word in inside):
        return True
    if any(word.kind == "NAME" and name_of(word.text).suffix for word in inside):
        return False  # (θ′)² does need it.
    is_plain = all(word.kind in ("NAME", "NUMBER", "INFINITY") for word in inside)
    return is_plain and len(inside) <= 2


def _opens_a_definition(words: list[Word], at: int, bracket: list[Word]) -> bool:
    """D(z) = … is about a function, even where D is a number."""
    is_first = not at or words[at - 1].kind == "SEPARATOR"
    following = words[at + 1 + len(bracket) :][:1]
    is_alone = words[at + 1] is bracket[0] and [x.kind for x in following] == ["RELATION"]
    return is_first and is_alone and _only_a_call_has(bracket)


def _is_a_factor(
    words: list[Word], at: int, bracket: list[Word], usage: Usage, context: Context
) -> bool:
    """As in n(n−1)! and pᵏ(1−p), unless the name shows signs of being a function."""
    name, is_raised = words[at].text, words[at + 1] is not bracket[0]
    letter, inside = name_of(name).letter, [unit[0].kind for unit in units(bracket[1:-1])]
    if name in usage_in(bracket).numbers and not {"_COMMA", "MID"} & {*inside}:
        return True  # In p(1−p) it would be its own argument.
    if any(a in _BEFORE_A_COUNTER and b.text == name for a, b in pairwise(words[:at])):
        return True  # The index of a sum is no function.
    if context.known.is_function(name) or name in usage.functions or _is_operator(name, context):
        return False
    if letter in _FUNCTION_LETTERS or not letter.islower() or {"_COMMA", "MID"} & {*inside}:
        return False
    after = at + 1 + len(bracket)
    return is_raised or [word.kind for word in words[after : after + 1]] == ["_FACTORIAL"]


def _is_call(name: str, bracket: list[Word], usage: Usage, context: Context) -> bool:
    is_number, is_function = context.known.is_number(name), context.known.is_function(name)
    inside = bracket[1:-1]
    if any(unit[0].kind in ("_COMMA", "MID") for unit in units(inside)):
        return True
    if name_of(name).is_operator:
        return False  # An expectation has had its argument.
    if _is_operator(name, context) or (is_function and _only_a_call_has(bracket)):
        return True
    if is_number and is_function:  # θ(1 − r) is a product, but θ(n + 1) need not be.
        letters = [name_of(word.text).letter for word in inside if word.kind == "NAME"]
        if bracket[0].text != "(" or not INDEX_LETTERS.issuperset(letters):
            return False
    elif is_number and not _only_a_call_has(bracket):
        return False
    elif not is_number:
        looks_called = name in usage.functions or name_of(name).letter in _FUNCTION_LETTERS
        seems_function, seems_number = is_function or looks_called, name in usage.numbers
        if seems_function != seems_number:
            return seems_function
    shown = plain_name(name)
    return context.either(f"{shown}(…) as a function", f"{shown}(…) as a product")


def _is_operator(name: str, context: Context) -> bool:
    is_upright = name.startswith(("mathrm:", "mathbb:", "mathbf:"))
    return is_upright and not context.known.is_number(name)


def _acts_on(name: str, operand: Word, context: Context) -> bool:
    """Whether the name may be an operator, as in EX and Δy."""
    if name not in ("E", "Delta"):
        return False
    if not context.known.is_number(name):
        return True
    may_be_difference = name == "Delta" and not context.known.is_number(operand.text)
    return may_be_difference and not context.either("Δ as a factor", "Δ as a difference")
