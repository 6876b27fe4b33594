"""The exact value of a model's formula, such as a rate or a row for T, at given numbers."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import prod

from symclear.algebra.terms import RELATIONS, Term
from symclear.errors import InputError, quoted
from symclear.numbers.arithmetic import raised
from symclear.numbers.surd import Exact, sign


def value_at(term: Term, values: Mapping[str, Exact]) -> Exact:
    if term.head in ("number", "decimal"):
        return term.value
    if term.is_symbol and term.head in values:
        return values[term.head]
    if term.head == "cases":
        branches = zip(term.args[:-1:2], term.args[1::2], strict=True)
        chosen = next((x for when, x in branches if holds_at(when, values)), term.args[-1])
        return value_at(chosen, values)
    match term.head, [value_at(arg, values) for arg in term.args]:
        case "+", parts:
            return sum(parts, Fraction(0))
        case "*", parts:
            return prod(parts, start=Fraction(1))
        case "neg", [x]:
            return -x
        case "/", [x, y]:
            return x * raised(y, Fraction(-1))
        case "^", [x, y]:
            return raised(x, y)
        case "sqrt", [x]:
            return raised(x, Fraction(1, 2))
        case "abs", [x]:
            return x * sign(x)
        case "min", parts:
            return min(parts)
        case "max", parts:
            return max(parts)
    raise InputError(f"{quoted(term.head)} has no exact value here")


def holds_at(condition: Term, values: Mapping[str, Exact]) -> bool:
    if condition.head == "and":
        return all(holds_at(part, values) for part in condition.args)
    if condition.head == "or":
        return any(holds_at(part, values) for part in condition.args)
    if condition.head not in RELATIONS:
        raise InputError(f"the condition {quoted(condition.head)} cannot be decided here")
    left, right = (value_at(side, values) for side in condition.args)
    return sign(left - right) in RELATIONS[condition.head]
