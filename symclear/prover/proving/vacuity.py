"""Whether a proof's provisos can hold. Under some that cannot, anything would follow."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import partial
from itertools import islice

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Order
from symclear.prover.evaluation import Evaluation, Frame
from symclear.prover.functions.standard import left_unknown
from symclear.prover.proving.sampling import Point, Sampler, as_given
from symclear.prover.provisos import Proviso
from symclear.terms.term import BINDERS, Statement, Term, call, leaf
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import MayLackAValue, OutsideDomain, Undecided, Undefined, ZeroDivisor

_MOST_POINTS = 16


def can_hold(provisos: Collection[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether a point is found that meets the hypotheses and all the conditions among them."""
    return not any(isinstance(x, Term) for x in provisos) or bool(
        _points(provisos, statement, sampler, 1)
    )


def may_have_a_value(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether at some such point no operation in it is outside its domain."""
    points = _points(provisos, statement, sampler)
    obstacles = (_Existence(sampler, x).obstacle_to(statement.relation) for x in points)
    return not all(isinstance(x, Undefined | MayLackAValue) for x in obstacles)


def may_exist(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether at some such point its series, integrals and limits are shown to exist.

    Those of an unknown function are taken to. A point at which one is just 0, as Σ (x − 1)/k is
    at x = 1, shows nothing if it fails at another.
    """
    has_a_sum = any(x.head in ("sum", "prod") for x in statement.relation.walk())
    outcomes = set()
    for point in _points(provisos, statement, sampler):
        evaluation = _Existence(sampler, point)
        obstacle = evaluation.obstacle_to(statement.relation)
        if _is_at_an_index(obstacle):
            return False
        outcomes.add("fails" if obstacle else "zero" if evaluation.met_zero else "exists")
        if "exists" in outcomes and not has_a_sum:
            break
    return "exists" in outcomes or outcomes == {"zero"}


class _NotShown(Exception):
    """args: why a binder is not shown to exist. The binders around it must not pass that over."""


class _Existence(Evaluation):
    """At a point, with the author's functions left unknown."""

    def __init__(self, sampler: Sampler, point: Point) -> None:
        super().__init__(sampler.setting_at(point), Order(), partial(as_given, point))
        self.space.field.work, self.met_zero = 0, False

    def obstacle_to(self, relation: Term) -> BaseException | None:
        try:
            self.difference(relation)
        except _NotShown as error:
            return error.__cause__
        except (Undefined, Undecided) as error:
            return error
        return None

    def applied(self, function: Term, args: list[Quantity]) -> Quantity:
        if function.variable in self.setting.functions:
            return super().applied(function, args)
        return left_unknown(self, function, args)

    def binder(self, term: Term, frame: Frame) -> Quantity:
        functions = _functions_varying_in(term)
        try:
            value = super().binder(term, frame)
        except Undecided as gap:
            # Over a set, the weight may be 0 wherever the rest has no value.
            is_doubted = isinstance(gap, MayLackAValue) and not any(x.is_range for x in functions)
            if is_doubted or not functions:
                raise _NotShown from gap
            unknown = Term("apply", variable=self.opaque.new_variable(Kind.OPAQUE))
            return self.applied(unknown, [*frame.indices.values()])
        self.met_zero |= not (functions or value)
        return value


def _functions_varying_in(binder: Term) -> list[Variable]:
    """The author's own, that vary with its variable or with that of a binder within it."""
    bound = call("and", *(x.args[0] for x in binder.walk() if x.head in BINDERS)).free
    calls = (x for x in binder.args[-1].walk() if x.head == "apply" and x.free & bound)
    return [x.variable for x in calls if x.variable and not x.variable.is_standard]


def _is_at_an_index(obstacle: BaseException | None) -> bool:
    """Whether a term of a sum has no value, whatever the real letters are."""
    if not isinstance(obstacle, ZeroDivisor | OutsideDomain) or not obstacle.variables:
        return False
    is_bound = any(x.scope is Scope.BOUND for x in obstacle.variables)
    return is_bound and all(x.is_integer for x in obstacle.variables)


def _points(
    provisos: Iterable[Proviso], statement: Statement, sampler: Sampler, most: int = _MOST_POINTS
) -> list[Point]:
    conditions = [x for x in provisos if isinstance(x, Term)]
    # An unknown function may take any value, which the few that a sample gives it do not show.
    unknowns = (x for x in call("and", *conditions).walk() if x.head == "apply")
    free = {x: leaf(Variable("value", Kind.REAL, Scope.PROOF, at)) for at, x in enumerate(unknowns)}
    try:
        return [
            *islice(
                sampler.points(statement.given(*conditions).mapped(lambda x: x.replaced(free))),
                most,
            )
        ]
    except Undecided:
        return []
