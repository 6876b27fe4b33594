"""When a queue is stable, by the drift of its high levels."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from symclear.errors import InputError
from symclear.prover.arithmetic.field import is_positive
from symclear.queues.model.moves import Move, Step
from symclear.queues.model.reachability import closed_classes
from symclear.queues.symbolic.field import Field, NoClosedForm, Number
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.linear import Form, combined, null_vector
from symclear.terms.term import Term, number
from symclear.terms.variables import Kind


class Drift(NamedTuple):
    """It is stable only if up < down, where the parameters in `ends` have these values."""

    up: Number
    down: Number
    ends: dict[str, Fraction]


def drift_conditions(levels: Levels, field: Field) -> list[Drift]:
    """The queue is stable exactly if all of them hold.

    At high levels the phase moves on its own. Each class of phases that it never leaves must be
    cleared now and then, or drift down (Neuts).
    """
    if levels.support.top is not None:
        return []
    high = levels.support.settled + 1
    moves = [move for move in levels.moves if levels.applies(move, high)]
    classes, found = _uncleared_classes(moves), list(_drifts(moves, field, {}))
    if any(all(c <= 0 for c in (x.down - x.up).a.coeffs()) for x in found):
        raise InputError("the queue is unstable at all rates: it grows and is never cleared")
    is_unconditional = not found
    for ends in _ends_of_ranges(levels):
        # A rate that vanishes there may have been all that cleared the queue, or joined its phases.
        values = {Term(name): number(x) for name, x in ends.items()}
        with suppress(ZeroDivisionError):
            there = [x._replace(rate=x.rate.replaced(values)) for x in moves]
            there = [x for x in there if field.of_term(x.rate)]
            if is_unconditional or _uncleared_classes(there) != classes:
                new = _drifts(there, field, ends)
                found += [x for x in new if not any(_implies(old, x) for old in found)]
    return found


def _implies(first: Drift, second: Drift) -> bool:
    return first[:2] == second[:2] and first.ends.items() <= second.ends.items()


def _ends_of_ranges(levels: Levels) -> Iterator[dict[str, Fraction]]:
    """Each way for some parameters to be at an end of their ranges, the fewest first."""
    ranged = [x for x in levels.model.parameters if x.kind is Kind.INTERVAL]
    for count in range(1, len(ranged) + 1):
        for chosen in combinations(ranged, count):
            for ends in product(*(x.ends for x in chosen)):
                yield {x.name: end for x, end in zip(chosen, ends, strict=True)}


def _uncleared_classes(moves: list[Move]) -> list[list[int]]:
    cleared = {move.source for move in moves if move.step is Step.CLEAR}
    classes = closed_classes((x.source for x in moves), [(x.source, x.target) for x in moves])
    return [phases for phases in classes if cleared.isdisjoint(phases)]


def _drifts(moves: list[Move], field: Field, ends: dict[str, Fraction]) -> Iterator[Drift]:
    """Except those that plainly hold."""
    for phases in _uncleared_classes(moves):
        inside = [move for move in moves if move.source in phases]
        up, down = (_mean_rate(inside, phases, step, field) for step in (Step.UP, Step.DOWN))
        if up and not down:
            yield Drift(field.one, field.zero, ends)
        elif up and not is_positive((ratio := up / down).d - ratio.a):
            yield Drift(field.of_polynomial(ratio.a), field.of_polynomial(ratio.d), ends)


def _mean_rate(moves: list[Move], phases: list[int], step: Step, field: Field) -> Number:
    """Up to a factor that is the same for each step."""

    def net_flow(move: Move, e: int) -> tuple[Number, Form]:
        direction = (move.target == e) - (move.source == e)
        return field.of_term(move.rate), {move.source: field.constant(direction)}

    flows = [combined(net_flow(move, e) for move in moves) for e in phases[1:]]
    if (shares := null_vector(flows, list(phases), field.one, set())) is None:
        raise NoClosedForm("its phases have no one stationary law")
    return sum(
        (shares[x.source] * field.of_term(x.rate) for x in moves if x.step is step), field.zero
    )
