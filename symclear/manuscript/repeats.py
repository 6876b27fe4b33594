"""A row that only says a definition again. That proves nothing: it may have been a false claim."""

from __future__ import annotations

from symclear.algebra.terms import (
    BINDERS,
    Statement,
    Term,
    call,
    conjuncts,
    joined,
    leaf,
    number,
    rational_value,
    unbracketed,
)
from symclear.algebra.variables import Scope
from symclear.algebra.verdicts import Verdict
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Definition, Names, slots_of


def repeated_definition(statement: Statement, names: Names, checker: Checker) -> Definition | None:
    """The definition of one side, if the other side is that again in some other spelling."""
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
            first, second = case.relation.args
            if _shape(first, {}) is _shape(second, {}):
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
        if checker.decide(resolved, or_refute=False).verdict is Verdict.PROVED:
            return definition
    return None


def _shape(term: Term, known: dict[Term, Term]) -> Term:
    """Without brackets, and with sums and products in some fixed order."""
    if term not in known:
        args = [_shape(arg, known) for arg in term.args]
        if term.head == "decimal":
            known[term] = number(term.value)
        elif term.variable and term.variable.scope is Scope.BOUND:  # Its depth tells it apart.
            known[term] = leaf(term.variable._replace(name=""))
        elif term.head == "cases" and len(args) == 3:  # a definition that has a condition
            known[term] = args[1]
        elif term.head in ("+", "*"):
            parts = (x for arg in args for x in (arg.args if arg.head == term.head else [arg]))
            known[term] = joined(term.head, sorted(parts, key=id))
        else:
            known[term] = term.with_args(*args)
    return known[term]
