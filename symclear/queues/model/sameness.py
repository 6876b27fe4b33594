"""When two statements of a model are the same chain."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.moves import LEVEL, Level, Move, Span, Step
from symclear.queues.model.rational import RationalFunctions
from symclear.queues.model.specification import Specification
from symclear.queues.model.thresholds import EndOrder
from symclear.terms.term import ZERO, Term, joined, unbracketed
from symclear.terms.verdicts import TooLarge

_TURNED = {">": "<", ">=": "<="}


def normal_form(model: Specification) -> Hashable:
    """Equal forms mean equal chains.

    A rate on a range is kept as a rise at the range's start and a fall after its end, so it does
    not matter how ranges are cut. One that the thresholds can turn inside out is kept whole.
    """
    functions = RationalFunctions((LEVEL.head, *model.names))
    order = EndOrder(model)
    changes: dict[Hashable, list[Term]] = {}
    for move in model.moves:
        for step, span in _by_step(move):
            for where, rate in _changes(span, move.rate, order):
                changes.setdefault((move.source, move.target, step, where), []).append(rate)
    zero = functions.key(ZERO)
    sums = {where: _key(joined("+", rates), functions) for where, rates in changes.items()}
    relations = (x for x in model.restrictions if not x.symbols() & set(model.thresholds))
    return (
        model.phases,
        model.has_phases,
        frozenset(model.parameters),
        frozenset((where, rate) for where, rate in sums.items() if rate != zero),
        frozenset(order.gaps),
        frozenset(_relation_key(relation, functions) for relation in relations),
        frozenset(
            (x.phase, _key(x.value, functions), frozenset(x.conditions)) for x in model.stay_rows
        ),
    )


def _changes(span: Span, rate: Term, order: EndOrder) -> Iterator[tuple[Hashable, Term]]:
    if any(order.at_most(high.shifted(1), low) for low in span.lower for high in span.upper):
        return
    lower = [a for a in span.lower if not any(a != b and order.at_most(a, b) for b in span.lower)]
    upper = [a for a in span.upper if not any(a != b and order.at_most(b, a) for b in span.upper)]
    is_simple = len(lower) == 1 and len(upper) <= 1
    if is_simple and all(order.at_most(lower[0], end.shifted(1)) for end in upper):
        yield lower[0], rate
        yield from ((end.shifted(1), -rate) for end in upper)
    else:
        yield span, rate


def _by_step(move: Move) -> Iterator[tuple[Step, Span]]:
    """A move to level 0 stays at level 0, and goes down from level 1."""
    span = move.span
    if move.step is not Step.CLEAR:
        yield move.step, span
        return
    if move.source != move.target:
        yield Step.STAY, span.within(Span(upper=(Level(0),)))
    yield Step.DOWN, span.within(Span((Level(1),), (Level(1),)))
    yield Step.CLEAR, span.within(Span((Level(2),)))


def _relation_key(relation: Term, functions: RationalFunctions) -> Hashable:
    left, right = relation.args
    if relation.head == "!=":
        return frozenset({_key(left - right, functions), _key(right - left, functions)})
    if relation.head in _TURNED:
        return _TURNED[relation.head], _key(right - left, functions)
    return relation.head, _key(left - right, functions)


def _key(term: Term, functions: RationalFunctions) -> Hashable:
    try:
        return functions.key(term)
    except (Unreadable, TooLarge):  # T may hold max or a power of n, and is then taken as written.
        return _without_brackets(term)


def _without_brackets(term: Term) -> Term:
    return unbracketed(term).mapped(_without_brackets)
