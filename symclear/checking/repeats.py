"""A row that only says a definition again. That proves nothing: it may have been a false claim."""

from __future__ import annotations

from symclear.checking.claims import Claim
from symclear.notation.meaning.definitions import Definition, slots_of
from symclear.notation.meaning.shapes import shape_of
from symclear.terms.term import BINDERS, Term, call, conjuncts, rational_value, unbracketed
from symclear.terms.verdicts import Verdict


def repeated_definition(claim: Claim) -> Definition | None:
    """The definition of one side, if the other side is that again in some other spelling."""
    statement, names, checker = claim.statement, claim.names, claim.checker
    left, right = map(unbracketed, statement.relation.args)
    for side, other in ((left, right), (right, left)):
        definition = names.definition_of(side) if side.is_named else None
        if not (definition and definition.body) or not definition.is_in_the_text:
            continue
        if names.is_derived(other) and not names.is_derived(definition.body):
            continue  # That the model's quantity has this value is news.
        slots = slots_of(side)
        is_value = None not in map(rational_value, slots)
        is_composed = not all(arg.is_symbol for arg in side.args)
        if slots != slots_of(definition.left) and (is_value or is_composed):
            continue  # p₃ and f(x + y) are worked out, not said again.
        others = {x for x in names if x is not definition and x.is_in_the_text}
        resolved = checker.resolve(statement, names, others)
        for _, case in resolved.cases:
            first, second = _unconditioned(case.relation).args
            if shape_of(first) is shape_of(second):
                return definition
        has_binder = any(x.head in BINDERS for x in call("and", definition.body, other).walk())
        is_a_property = statement.relation.head != "=" or any(
            names.definition_of(x) is definition for x in other.walk() if x.is_named
        )
        is_rearranged = len(side.args) > 1 and side.args != definition.left.args  # f(y,x)
        added = set(conjuncts(*statement.hypotheses)) - set(definition.conditions)
        is_at_a_point = any(condition.head == "=" for condition in added)
        if has_binder or is_a_property or is_rearranged or is_at_a_point:
            continue
        if checker.decide(resolved, or_refute=False, crosscheck=False).verdict is Verdict.PROVED:
            return definition
    return None


def _unconditioned(term: Term) -> Term:
    """With each definition that has a condition taken as if it had none."""
    parts = (x for x in term.walk() if x.head == "cases" and len(x.args) == 3)
    values = {part: part.args[1] for part in parts}
    return _unconditioned(term.replaced(values)) if values else term
