"""The equations that define a model's quantities, for any level, straight from its moves.

Nothing here knows of zones or roots: these are what the formulas that were found are held to.
"""

from __future__ import annotations

from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, Move, Step, level_term
from symclear.queues.model.service import Service, first_phases
from symclear.terms.term import INFINITY, ONE, ZERO, Statement, Term, call, joined

# Names with a space in them are no parameter's.
LAW, TRANSFORM, MEAN = "the law", "the transform", "the mean"
STAY, TIME_LEFT = "the stay", "the time left"
INDEX = Term("the level")

ARGUMENT = Term("z")
"""That of a generating function."""


def p(n: Term, e: int) -> Term:
    return call(LAW, n, e)


def flow(move: Move, n: Term) -> Term:
    """How often the move is made from level n."""
    lower = (call(">=", n, level_term(end)) for end in move.lower)
    upper = (call("<=", n, level_term(end)) for end in move.upper)
    return call("cases", call("and", *lower, *upper), move.rate_from(n) * p(n, move.source), ZERO)


def summed(summand: Term, first: Term = ZERO) -> Term:
    return call("sum", INDEX, first, INFINITY, summand)


def imbalance(model: Model, n: Term, e: int) -> Term:
    """The flow out of (n,e), less the flow into it."""
    flows = [flow(move, n) for move in model.moves if move.source == e]
    for move in (move for move in model.moves if move.target == e):
        if move.step is Step.CLEAR:
            flows.append(-call("cases", call("=", n, 0), summed(flow(move, INDEX)), ZERO))
        else:
            origin = {Step.UP: n - 1, Step.STAY: n, Step.DOWN: n + 1}[move.step]
            flows.append(-flow(move, origin))
    return _total(flows)


def balance(model: Model, n: Term, e: int) -> Term:
    return call("=", imbalance(model, n, e), 0)


def transformed(model: Model, e: int, z: Term, moment: int = 0) -> Term:
    """The balance equations of a phase, times nᵐᵒᵐᵉⁿᵗ zⁿ and added up."""

    def weight(level: Term) -> Term:
        return level**moment * z**level if moment else z**level

    after = {Step.UP: INDEX + 1, Step.STAY: INDEX, Step.DOWN: INDEX - 1, Step.CLEAR: ZERO}
    flows = [summed(weight(INDEX) * flow(move, INDEX)) for move in model.moves if move.source == e]
    for move in (move for move in model.moves if move.target == e):
        first = ONE if move.step is Step.DOWN else ZERO
        flows.append(-summed(weight(after[move.step]) * flow(move, INDEX), first))
    return call("=", _total(flows), 0)


def cut(model: Model, n: Term) -> Term:
    """As many pass from n and below to above it as pass back."""
    flows = [flow(move, n) for move in model.moves if move.step is Step.UP]
    flows += [-flow(move, n + 1) for move in model.moves if move.step is Step.DOWN]
    flows += [-summed(flow(move, INDEX), n + 1) for move in model.moves if move.step is Step.CLEAR]
    return call("=", call("cases", call(">=", n, 0), _total(flows), ZERO), 0)


def series(e: int, z: Term) -> Term:
    return summed(p(INDEX, e) * z**INDEX)


def total_probability(model: Model) -> Term:
    return call("=", _total([summed(p(INDEX, e)) for e in model.phases]), 1)


def mean_level(model: Model) -> Term:
    return _total([summed(INDEX * p(INDEX, e)) for e in model.phases])


def first_step(model: Model, service: Service) -> list[Statement]:
    """For the time left to a customer with n ahead, and for the stay of one who has just come."""

    def left(n: Term, e: int) -> Term:
        return call(TIME_LEFT, n, e)

    statements = []
    for e in service.phases:
        changes = [service.leaves[e] * left(LEVEL, e)] if e in service.leaves else []
        for moves, ahead in ((service.serves, LEVEL - 1), (service.switches, LEVEL)):
            changes += [
                rate * (left(LEVEL, e) - left(ahead, f)) for (d, f), rate in moves.items() if d == e
            ]
        statements.append(Statement(call("=", _total(changes), 1)))
        statements.append(
            Statement(call("=", call(STAY, LEVEL, e), left(LEVEL, e)), (call(">=", LEVEL, 1),))
        )
    for e in model.phases:
        arrivals = first_phases(model, e).items()
        if all(f in service.phases for f, _ in arrivals):
            gaps = [rate * (call(STAY, 0, e) - left(ZERO, f)) for f, rate in arrivals]
            statements.append(Statement(call("=", _total(gaps), 0)))
    return statements


def _total(terms: list[Term]) -> Term:
    return joined("+", terms) if terms else ZERO
