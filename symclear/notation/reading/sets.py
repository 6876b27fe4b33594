"""Conditions that give a set of values: x ∈ (0,1], n ∈ ℕ, or n = 0, 1, …."""

from __future__ import annotations

from itertools import pairwise

from symclear.notation.reading.context import Context
from symclear.notation.reading.grammar import DOTS, parse_list
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.vocabulary import Word
from symclear.terms.term import INFINITY, Term, call, integer_value, joined

_NOT_WHOLE = ("/", "decimal", "sqrt", "^", "log", "exp", "pi")
_FROM_ZERO, _FROM_ONE = ("N_0",), ("N^+", "N_+", "N^*", "N^ast")


def membership(x: Term, where: list[Word], context: Context) -> Term:
    if [word.kind for word in where] == ["NUMBERS"]:
        return _in_numbers(x, where[0].text, context)
    opening, parts, closing = parse_list(where)
    if (opening, closing) == (r"\{", r"\}"):
        return one_of(x, list(parts))
    if len(parts) != 2 or DOTS in parts or opening not in "([" or closing not in ")]":
        raise Unreadable("∈ must be followed by an interval or a set of values")
    low, high = parts
    bounds = []
    if low is not -INFINITY:
        bounds.append(call("<=" if opening == "[" else "<", low, x))
    if high is not INFINITY:
        bounds.append(call("<=" if closing == "]" else "<", x, high))
    return call("and", call("real", x), *bounds)


def one_of(x: Term, values: list[Term]) -> Term:
    """The condition x = a, b, c, or x = a, a+1, …, or x = a, …, z."""
    if DOTS not in values:
        listed = joined("or", [call("=", x, value) for value in values])
        # Even k is not taken to be whole if the list says otherwise.
        are_whole = all(part.head not in _NOT_WHOLE for value in values for part in value.walk())
        return listed if are_whole else call("and", call("real", x), listed)
    at = values.index(DOTS)
    before, after = values[:at], values[at + 1 :]
    counts_up = all(_is_next(*pair) for run in (before, after) for pair in pairwise(run))
    starts_whole = before and before[0].head not in ("/", "decimal")
    if not (starts_whole and counts_up) or DOTS in after:
        raise Unreadable("a list with dots must count up in steps of one")
    ends = [call("<=", x, last) for last in after[-1:] if last is not INFINITY]
    return call("and", call("integer", x), call(">=", x, before[0]), *ends)


def _is_next(first: Term, second: Term) -> bool:
    """As c is after c − 1."""
    (rest, offset), (next_rest, next_offset) = _with_offset(first), _with_offset(second)
    return rest == next_rest and next_offset == offset + 1


def _with_offset(term: Term) -> tuple[list[Term], int]:
    """Its summands that are no integers, and the sum of those that are."""
    summands = term.args if term.head == "+" else (term,)
    rest = [x for x in summands if integer_value(x) is None]
    return rest, sum(integer_value(x) or 0 for x in summands)


def _in_numbers(x: Term, name: str, context: Context) -> Term:
    if name in ("R", "Z"):
        return call("real" if name == "R" else "integer", x)
    if name in ("R^+", "R_+"):
        has_zero = context.either("ℝ₊ with 0", "ℝ₊ without 0")
        return call("and", call("real", x), call(">=" if has_zero else ">", x, 0))
    if name in ("N", "Z_+", "Z^+"):
        has_zero = context.either("the natural numbers from 0", "the natural numbers from 1")
    elif name in (*_FROM_ZERO, *_FROM_ONE):
        has_zero = name in _FROM_ZERO
    else:
        raise Unreadable("that set of numbers is not read")
    return call("and", call("integer", x), call(">=", x, 0 if has_zero else 1))
