"""The exact value of a model's row for T, at given numbers.

Unlike a rate, it may hold sums, square roots, min and max, and powers of any size.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod

from symclear.errors import InputError, LimitError, quoted
from symclear.numbers.arithmetic import checked, raised
from symclear.numbers.surd import Exact, Surd, sign
from symclear.queues.model.moves import StayRow
from symclear.terms.term import RELATIONS, Term

MAX_SUMMANDS = 10_000


def stated_stay(rows: Iterable[StayRow], values: Mapping[str, Exact]) -> Exact | None:
    """By the first of the rows that applies, if any does."""
    row = row_at(rows, values)
    return None if row is None else exact_value(row.value, values)


def row_at(rows: Iterable[StayRow], values: Mapping[str, Exact]) -> StayRow | None:
    return next((row for row in rows if all(_holds(x, values) for x in row.conditions)), None)


def exact_value(term: Term, values: Mapping[str, Exact], repeats: int = 1) -> Exact:
    """`repeats` is the number of terms in the sums around it."""
    if term.head in ("number", "decimal"):
        return term.value
    if term.is_symbol and term.head in values:
        return values[term.head]
    if term.head == "sum":
        return _sum(term, values, repeats)
    match term.head, [exact_value(arg, values, repeats) for arg in term.args]:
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
        case "sgn", [x]:
            return Fraction(sign(x))
        case "min", parts:
            return min(parts)
        case "max", parts:
            return max(parts)
    raise InputError(f"{quoted(term.head)} has no exact value here")


def _sum(term: Term, values: Mapping[str, Exact], repeats: int) -> Exact:
    index, *ends, body = term.args
    low, high = (_whole(exact_value(end, values, repeats)) for end in ends)
    if (count := max(1, high - low + 1) * repeats) > MAX_SUMMANDS:
        raise LimitError(f"has a sum of more than {MAX_SUMMANDS:,} terms")
    total: Exact = Fraction(0)
    for k in range(low, high + 1):
        total = checked(total + exact_value(body, {**values, index.head: Fraction(k)}, count))
    return total


def _whole(x: Exact) -> int:
    if isinstance(x, Surd) or x.denominator > 1:
        raise InputError("the ends of a sum must be whole numbers")
    return x.numerator


def _holds(condition: Term, values: Mapping[str, Exact]) -> bool:
    left, right = (exact_value(side, values) for side in condition.args)
    return sign(left - right) in RELATIONS[condition.head]
