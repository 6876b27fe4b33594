"""Whether a proof's provisos can hold. Under some that cannot, anything would follow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symclear.prover.proving.divergence import diverges_throughout, is_concrete
from symclear.prover.proving.sampling import Point, Sampler
from symclear.prover.provisos import Proviso
from symclear.terms.term import Statement, Term, call, leaf
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import Undecided


def can_hold(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether a point is found that meets the hypotheses and all the conditions among them."""
    conditions = [x for x in provisos if isinstance(x, Term)]
    if not conditions:
        return True
    try:
        return next(_points(conditions, statement, sampler), None) is not None
    except Undecided:
        return False


def may_exist(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether at some such point none of its series, integrals and limits is seen to diverge."""
    relation = statement.relation
    if not any(map(is_concrete, relation.walk())):
        return True
    points = _points([x for x in provisos if isinstance(x, Term)], statement, sampler)
    try:
        return not diverges_throughout(relation, points)
    except Undecided:
        return False


def _points(conditions: list[Term], statement: Statement, sampler: Sampler) -> Iterator[Point]:
    # An unknown function may take any value, which the few that a sample gives it do not show.
    unknowns = (x for x in call("and", *conditions).walk() if x.head == "apply")
    free = {x: leaf(Variable("value", Kind.REAL, Scope.PROOF, at)) for at, x in enumerate(unknowns)}
    return sampler.points(statement.given(*conditions).mapped(lambda term: term.replaced(free)))
