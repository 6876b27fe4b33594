"""What the derivation says a named quantity is, for showing beside a printed formula."""

from __future__ import annotations

from functools import cache

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, subscript, with_subscript
from symclear.derivation.derive import derive
from symclear.notation.from_sympy import to_statement
from symclear.notation.symbols import OWN_PARTS, STRATEGIES


def derived_formulas(left: Term) -> list[Statement]:
    """The derivation's formulas for the quantity that `left` names, in the paper's symbols."""
    names = {left.head}
    if subscript(left.head) == "e":
        names = {with_subscript(left.head, state) for state in "12"}

    def likeness(statement: Statement) -> int:
        pairs = zip(statement.relation.args[0].args, left.args, strict=True)
        return sum((a == b) + 2 * (a.head == b.head in STRATEGIES) for a, b in pairs)

    found = [
        statement
        for statement in (_formulas() if left.is_named else ())
        if statement.relation.args[0].head in names
        and len(statement.relation.args[0].args) == len(left.args)
    ]
    best = max(map(likeness, found), default=0)
    return [statement for statement in found if likeness(statement) == best]


@cache
def _formulas() -> list[Statement]:
    record = derive()._record
    own = {step.equations[0].left: step.equations[0].right for step in record.steps.values()}
    own = {left: right for left, right in own.items() if str(left) in OWN_PARTS}
    return [
        to_statement(equation._replace(right=equation.right.xreplace(own)))
        for step in record.steps.values()
        if not step.has_unknowns and step.name != "partial_fractions"
        for equation in step.equations
    ]
