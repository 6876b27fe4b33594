"""From conditions on a letter to the ranges of whole numbers in which they hold."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.limits import MAX_LEVEL, require_few
from symclear.queues.model.moves import Level, Span
from symclear.queues.model.rational import RationalFunctions
from symclear.terms.term import INFINITY, RELATIONS, Term, call, rational_value
from symclear.terms.verdicts import TooLarge


class Linear(NamedTuple):
    """The constant, plus each name times its factor."""

    constant: Fraction
    factors: dict[str, Fraction]


@lru_cache(maxsize=1_000)
def linear(term: Term) -> Linear | None:
    if (value := rational_value(term)) is not None:
        return Linear(value, {})
    functions = RationalFunctions(term.symbols())
    try:
        x = functions.value(term)
    except Unreadable:
        return None
    if x.a.total_degree() > 1 or x.d.total_degree() > 0:
        return None
    names, unit = functions.field.names, int(x.d.leading_coefficient())
    terms = {names[k.index(1)] if any(k) else "": Fraction(int(c), unit) for k, c in x.a.terms()}
    return Linear(terms.pop("", Fraction(0)), terms)


def level_of(term: Term) -> Level | None:
    """The term as a whole number, or as a letter plus one."""
    form = linear(term)
    if not form or form.constant.denominator > 1 or list(form.factors.values()) not in ([], [1]):
        return None
    if abs(form.constant) > MAX_LEVEL:
        raise TooLarge(f"a number in a state or a range may be at most {MAX_LEVEL:,}")
    return Level(int(form.constant), next(iter(form.factors), None))


def spans_of(conditions: Iterable[Term], letter: str) -> list[Span]:
    """Where all the conditions on that letter hold, as spans that do not overlap."""
    return _spans(call("and", *conditions), letter, holds=True)


def outside(spans: list[Span], conditions: Iterable[Term], letter: str) -> list[Span]:
    """The parts of the spans where the conditions do not all hold."""
    return _common(spans, _spans(call("and", *conditions), letter, holds=False))


def _spans(condition: Term, letter: str, *, holds: bool) -> list[Span]:
    if condition.head in RELATIONS:
        signs = RELATIONS[condition.head]
        return _solved(condition, letter, signs if holds else {-1, 0, 1} - signs)
    if condition.head not in ("and", "or"):  # It says that the letter is a number.
        return [Span()] if holds else []
    # Each part is tried only where those before it have not settled the matter.
    decisive = condition.head == "or"
    settled, unsettled = list[Span](), [Span()]
    for part in condition.args:
        settled += _common(unsettled, _spans(part, letter, holds=decisive))
        unsettled = _common(unsettled, _spans(part, letter, holds=not decisive))
        require_few("pieces in a range", len(settled))
    return settled if holds == decisive else unsettled


def _solved(relation: Term, letter: str, signs: set[int]) -> list[Span]:
    """Where its left side less its right has one of these signs."""
    left, right = relation.args
    if INFINITY in relation.args and left is not right:
        return [Span()] if (1 if left is INFINITY else -1) in signs else []
    form = linear(left - right)
    if form and not form.factors:
        return [Span()] if (form.constant > 0) - (form.constant < 0) in signs else []
    factor = form.factors.get(letter) if form else None
    if factor == -1:
        left, right, signs = right, left, {-sign for sign in signs}
    end = level_of(Term(letter) - left + right) if factor in (1, -1) else None
    if end is None:
        reason = "must be a whole number, or a letter plus or minus one"
        raise Unreadable(f"the end of the range {plain(relation)} {reason}")
    if signs == {-1, 1}:
        return [Span(upper=(end.shifted(-1),)), Span(lower=(end.shifted(1),))]
    lower = () if -1 in signs else (end.shifted(min(signs)),)
    upper = () if 1 in signs else (end.shifted(max(signs)),)
    return [Span(lower, upper)]


def _common(first: list[Span], second: list[Span]) -> list[Span]:
    found = [span for a in first for b in second if not (span := a.within(b)).is_empty]
    require_few("pieces in a range", len(found))
    return found
