"""Whether a proof's provisos can hold. Under some that cannot, anything would follow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from symclear.prover.proving.divergence import diverges_throughout, is_concrete
from symclear.prover.proving.domains import lacks_a_value
from symclear.prover.proving.sampling import Point, Sampler
from symclear.prover.provisos import Proviso
from symclear.terms.term import Statement, Term, call, leaf
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import Undecided


def can_hold(provisos: Sequence[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether a point is found that meets the hypotheses and all the conditions among them."""
    if not any(isinstance(x, Term) for x in provisos):
        return True
    try:
        return next(_points(provisos, statement, sampler), None) is not None
    except Undecided:
        return False


def may_have_a_value(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether at some such point no operation in it is seen to be outside its domain."""
    try:
        return not lacks_a_value(statement.relation, _points(provisos, statement, sampler), sampler)
    except Undecided:
        return False


def may_exist(provisos: Sequence[Proviso], statement: Statement, sampler: Sampler) -> bool:
    """Whether, beside that, none of its series, integrals and limits is seen to diverge."""
    relation, points = statement.relation, _points(provisos, statement, sampler)
    try:
        if any(map(is_concrete, relation.walk())) and diverges_throughout(
            relation, points, sampler
        ):
            return False
    except Undecided:
        return False
    return may_have_a_value(provisos, statement, sampler)


def _points(provisos: Iterable[Proviso], statement: Statement, sampler: Sampler) -> Iterator[Point]:
    conditions = [x for x in provisos if isinstance(x, Term)]
    # An unknown function may take any value, which the few that a sample gives it do not show.
    unknowns = (x for x in call("and", *conditions).walk() if x.head == "apply")
    free = {x: leaf(Variable("value", Kind.REAL, Scope.PROOF, at)) for at, x in enumerate(unknowns)}
    return sampler.points(statement.given(*conditions).mapped(lambda term: term.replaced(free)))
