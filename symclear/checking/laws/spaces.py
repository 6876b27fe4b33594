"""Values for the probabilities and moments of a step that one probability space gives them all.

A fair coin picks one of two worlds. In each, the events are independent and the variables constant.
"""

from __future__ import annotations

from fractions import Fraction
from math import prod

from symclear.checking.laws.events import parts_of
from symclear.checking.laws.moments import Moments
from symclear.checking.laws.operands import operator_of
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import INDEX_LETTERS, name_of, variables_of_binders
from symclear.notation.reading.groups import Unreadable
from symclear.terms.term import Statement, Term, call, number


def possible_values(statement: Statement, names: Names) -> list[Term]:
    """As conditions. `names` has the laws, so that only intersections and products are left."""
    parts = [x for x in names.names_behind(statement.relation) if not names.definition_of(x)]
    bound = variables_of_binders(statement.relation)
    serials: dict[object, int] = {}
    conditions = []
    for part in dict.fromkeys(parts):
        name = name_of(part.head)
        letters = {x for index in name.indices for x in index.symbols()}
        for index in (Term(x) for x in sorted(letters & INDEX_LETTERS - bound)):
            conditions += [call("integer", index), call(">=", index, 1)]
        is_fixed = name.is_operator and not (name.letters | letters) & bound
        if is_fixed and not names.is_given(part) and (factors := _factors(part, names)):
            places = [serials.setdefault(factor, len(serials)) for factor in factors]
            first, second = _chances(places) if isinstance(factors[0], str) else _values(places)
            conditions.append(call("=", part, number((first + second) / 2)))
    return list(dict.fromkeys(conditions))


def _factors(part: Term, names: Names) -> list[str] | list[Term]:
    """The events of an intersection, or the variables of a product."""
    name, operator = name_of(part.head), operator_of(part.head)
    if name.prefix:
        return [Term(part.head.removeprefix(name.prefix).removesuffix("]"))]
    if operator and operator.letter == "P" and not operator.given:
        return parts_of(operator)
    try:
        is_a_mean = operator and operator.letter == "E"
        return Moments(operator, names, frozenset()).factors() if operator and is_a_mean else []
    except Unreadable:
        return []


def _chances(places: list[int]) -> tuple[Fraction, Fraction]:
    """Small ones, since some of the events may exclude each other."""
    first, second = (Fraction(1, prod(k + shift for k in places)) for shift in (3, 5))
    return first, second


def _values(places: list[int]) -> tuple[Fraction, Fraction]:
    return Fraction(prod(k + 1 for k in places)), Fraction(prod(2 * k + 3 for k in places))
