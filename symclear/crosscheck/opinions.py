"""The second evaluator's opinion of a proof, of a witness, and of a condition for stability."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import islice, starmap
from typing import NamedTuple, TypeAlias, TypeVar

from flint import fmpq

from symclear.crosscheck.chain import Queue, TruncatedChain
from symclear.crosscheck.evaluation import Evaluator, Frame, Unknowns
from symclear.crosscheck.functions import made_up
from symclear.crosscheck.points import Point, descent, is_in_range, points
from symclear.crosscheck.reals import (
    NoValue,
    OutOfReach,
    Real,
    ZeroDenominator,
    agree,
    clear_sign,
    size,
    working_precision,
)
from symclear.terms.term import RELATIONS, Statement, Term, call, leaf
from symclear.terms.variables import Variable

T = TypeVar("T")
Quantity: TypeAlias = Callable[..., Real]
"""A method of `TruncatedChain`."""

# A false equation fails almost everywhere, but a false inequality may hold at many points.
_FEWEST_POINTS, _FEWEST_FOR_AN_INEQUALITY, _MOST_POINTS = 4, 10, 40
_ENOUGH_WORK, _AMPLE_WORK = 500, 10_000  # operations, to stop at the fewest points, and at one
_WORK_OF_A_CHAIN = 500
_POINTS_ON_A_SIDE = 4  # of a condition for stability
_KEPT = 200  # chains, and frames of parameters


class Opinion(NamedTuple):
    """With neither a confirmation nor an `objection`, the result stands alone."""

    is_confirmed: bool = False
    objection: str = ""
    point: tuple[tuple[Variable, str], ...] = ()  # where the objection holds


class QueueQuantities(NamedTuple):
    """The functions that stand for a queue's p, G, E[N] and T.

    Each takes its own arguments, and then the queue's parameters.
    """

    queue: Queue
    methods: Mapping[Variable, Quantity]


class SecondEvaluator:
    """What depends only on the `parameters` is computed once for all statements."""

    def __init__(
        self, parameters: Sequence[Variable] = (), quantities: QueueQuantities | None = None
    ) -> None:
        self._parameters, self._quantities = frozenset(parameters), quantities
        self._frames: dict[object, Frame] = {}
        self._chains: dict[object, TruncatedChain] = {}

    @working_precision()
    def on_proof(
        self, statement: Statement, *, may_lack_a_value: bool, most_points: int | None = None
    ) -> Opinion:
        """The statement is to hold wherever its hypotheses do, and to have a value somewhere.

        With `most_points`, those are all that is tried.
        """
        relation, evaluator = statement.relation, self._evaluator(made_up)
        held, out_of_reach, why_no_value = list[Point](), 0, ""
        fewest = _FEWEST_POINTS if relation.head == "=" else _FEWEST_FOR_AN_INEQUALITY
        for point, frame in points(statement.whole, statement.hypotheses, evaluator, self._frame):
            try:
                holds = _truth(relation, *(evaluator.value(x, frame) for x in relation.args))
            except OutOfReach:
                holds = None
            except NoValue as error:
                # Otherwise a function that we made up may be the cause, as in √(f(x) − 1).
                if isinstance(error, ZeroDenominator) or not self._has_an_unknown(relation):
                    if not may_lack_a_value:
                        return Opinion(objection=str(error), point=_shown(point))
                    why_no_value = why_no_value or str(error)
                    continue
                holds = None
            if holds is False:
                return Opinion(objection="its two sides disagree", point=_shown(point))
            held += [point] if holds else []
            out_of_reach += holds is None
            enough = _ENOUGH_WORK if len(held) >= fewest else _AMPLE_WORK
            if len(held) == (most_points or _MOST_POINTS) or (held and evaluator.work > enough):
                break
            if out_of_reach > 1 and evaluator.work > _AMPLE_WORK:
                break
        if why_no_value and not held and not out_of_reach:
            return Opinion(objection=f"it has a value at no point that was tried ({why_no_value})")
        if held and not most_points and (failure := self._thin_failure(statement, held)):
            return Opinion(objection="its two sides disagree", point=_shown(failure))
        return Opinion(is_confirmed=bool(held))

    def _thin_failure(self, statement: Statement, held: list[Point]) -> Point | None:
        """Of an inequality: by descent from the point at which it had the least to spare."""
        relation, hypotheses = statement.relation, _all(statement.hypotheses)
        if relation.head in ("=", "!="):
            return None
        lesser, greater = relation.args if -1 in RELATIONS[relation.head] else relation.args[::-1]
        evaluator = self._evaluator(made_up)

        def margin(point: Point) -> Real | None:
            frame = Frame(point, near_a_limit=True)
            with suppress(OutOfReach, NoValue):
                if evaluator.work < _AMPLE_WORK and evaluator.holds(hypotheses, frame):
                    return evaluator.value(greater - lesser, frame)
            return None

        def fails(point: Point) -> bool:
            found = margin(point)
            is_a_tie = found is not None and found == 0 and 0 not in RELATIONS[relation.head]
            return is_a_tie or (found is not None and found < 0)

        start = min(
            held[:_FEWEST_FOR_AN_INEQUALITY], key=lambda point: size(margin(point) or fmpq(0))
        )
        return next(filter(fails, descent(margin, start)), None)

    @working_precision()
    def on_witness(
        self, statement: Statement, values: Mapping[Term, Term], sides: Sequence[Term | None]
    ) -> Opinion:
        """The statement is to fail where variables and calls have these values, with these sides.

        A side that is None is to have no value.
        """

        def number(term: Term) -> Real:
            return evaluator.value(term, nowhere)

        def tabled(function: Variable, args: Sequence[Real]) -> Real:
            for term in (x for x in values if x.variable == function and len(x.args) == len(args)):
                if all(map(agree, map(number, term.args), args)):
                    return number(values[term])
            return made_up(function, args)  # Where the witness gives no value, any must do.

        evaluator, relation, nowhere = self._evaluator(tabled), statement.relation, Frame({})
        if any(leaf(x) not in values for x in statement.whole.free):
            return Opinion()
        try:
            point = {x: number(values[leaf(x)]) for x in statement.whole.free}
            frame, hypotheses = self._frame(point), _all(statement.hypotheses)
            is_admitted = all(starmap(is_in_range, point.items()))
            if not (is_admitted and evaluator.holds(hypotheses, frame)):
                return Opinion(objection="the conditions do not hold", point=_shown(point))
            left, right = (evaluator.value_if_any(side, frame) for side in relation.args)
            said = [None if side is None else number(side) for side in sides]
        except (OutOfReach, NoValue):
            return Opinion()
        matches = list(map(_same, (left, right), said))
        if False in matches:
            return Opinion(objection="a side has another value", point=_shown(point))
        if left is None or right is None:
            return Opinion(is_confirmed=all(matches))
        if clear_sign(left - right) in RELATIONS[relation.head]:
            return Opinion(objection="it holds", point=_shown(point))
        return Opinion(is_confirmed=all(matches) and _truth(relation, left, right) is False)

    @working_precision()
    def on_stability(
        self, conditions: Sequence[Statement], given: Sequence[Term], *, is_exact: bool
    ) -> Opinion:
        """The queue is to be stable where the conditions hold, and if `is_exact` nowhere else.

        Each is up < down, where its hypotheses hold. Points are sought on both sides of each.
        """
        assert self._quantities
        parameters, evaluator = self._quantities.queue.parameters, self._evaluator(made_up)
        whole = call("and", *(x.whole for x in conditions), *given, *map(leaf, parameters))
        sides = [(*x.hypotheses, call(y, *x.relation.args)) for x in conditions for y in "<>"]
        is_confirmed = False
        for side in sides or [()]:
            found = points(whole, [*given, *side], evaluator, self._frame)
            for point, frame in islice(found, _POINTS_ON_A_SIDE):
                with suppress(OutOfReach, NoValue):
                    applying = (x for x in conditions if evaluator.holds(_all(x.hypotheses), frame))
                    said = all(evaluator.holds(x.relation, frame) for x in applying)
                    is_stable = self._chain([point[x] for x in parameters]).is_stable
                    if is_stable is (not said) and (said or is_exact):
                        objection = f"the queue is {'stable' if is_stable else 'not stable'}"
                        return Opinion(objection=objection, point=_shown(point))
                    is_confirmed |= is_stable is said
        return Opinion(is_confirmed)

    def _evaluator(self, unknowns: Unknowns) -> Evaluator:
        def value(function: Variable, args: Sequence[Real]) -> Real:
            if not self._quantities or function not in self._quantities.methods:
                return unknowns(function, args)
            own = len(args) - len(self._quantities.queue.parameters)
            chains = len(self._chains)
            chain = self._chain(args[own:])
            evaluator.work += _WORK_OF_A_CHAIN * (len(self._chains) != chains)
            return self._quantities.methods[function](chain, *args[:own])

        evaluator = Evaluator(value)
        return evaluator

    def _chain(self, values: Sequence[Real]) -> TruncatedChain:
        assert self._quantities
        queue = self._quantities.queue
        return _kept(self._chains, tuple(map(_key, values)), lambda: TruncatedChain(queue, values))

    def _frame(self, point: Point) -> Frame:
        shared = {x: value for x, value in point.items() if x in self._parameters}
        key = tuple((x.name, _key(value)) for x, value in shared.items())
        own = {x: value for x, value in point.items() if x not in shared}
        return Frame(own, _kept(self._frames, key, lambda: Frame(shared, is_shared=True)))

    def _has_an_unknown(self, term: Term) -> bool:
        known = self._quantities.methods if self._quantities else ()
        return any(part.head == "apply" and part.variable not in known for part in term.walk())


def _truth(relation: Term, left: Real, right: Real) -> bool | None:
    """Sides that only agree to many digits bear out = and ≤, and say nothing against < or ≠."""
    if (found := clear_sign(left - right)) is not None:
        return found in RELATIONS[relation.head]
    return True if 0 in RELATIONS[relation.head] and agree(left, right) else None


def _all(conditions: Sequence[Term]) -> Term:
    return call("and", *conditions)


def _same(x: Real | None, y: Real | None) -> bool | None:
    return x is y if x is None or y is None else agree(x, y)


def _shown(point: Point) -> tuple[tuple[Variable, str], ...]:
    return tuple(
        (x, str(value) if isinstance(value, fmpq) else value.str(6, radius=False) + "…")
        for x, value in sorted(point.items())
    )


def _key(x: Real) -> object:
    return (x.p, x.q, True) if isinstance(x, fmpq) else x.mid().man_exp()


def _kept(cache: dict[object, T], key: object, make: Callable[[], T]) -> T:
    if key not in cache:
        if len(cache) > _KEPT:
            cache.clear()
        cache[key] = make()
    return cache[key]
