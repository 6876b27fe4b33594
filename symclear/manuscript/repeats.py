"""A row that only says a definition again. That proves nothing: it may have been a false claim."""

from __future__ import annotations

from symclear.algebra.terms import Statement, Term, joined, number, unbracketed
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Definition, Names, Source, slots_of


def repeated_definition(statement: Statement, names: Names, checker: Checker) -> Definition | None:
    """The definition that has these two sides, up to its letters and the order of its terms."""
    for side in map(unbracketed, statement.relation.args):
        definition = names.definition_of(side) if side.is_named else None
        if definition is None or definition.source is Source.INSTRUCTION:
            continue
        slots = zip(slots_of(side), slots_of(definition.left), strict=True)
        if not all(given.is_symbol or given is written for given, written in slots):
            continue
        others = {x for x in names if x is not definition and x.source is not Source.INSTRUCTION}
        for _, case in checker.resolve(statement, names, others).cases:
            left, right = case.relation.args
            if _shape(left, {}) is _shape(right, {}):
                return definition
    return None


def _shape(term: Term, known: dict[Term, Term]) -> Term:
    """Without brackets, and with sums and products in some fixed order."""
    if term not in known:
        args = [_shape(arg, known) for arg in term.args]
        if term.head == "decimal":
            known[term] = number(term.value)
        elif term.head == "cases" and len(args) == 3:  # a definition that has a condition
            known[term] = args[1]
        elif term.head in ("+", "*"):
            parts = (x for arg in args for x in (arg.args if arg.head == term.head else [arg]))
            known[term] = joined(term.head, sorted(parts, key=id))
        else:
            known[term] = term.with_args(*args)
    return known[term]
