"""Statements from LaTeX that has only one reading, such as a claim's or a directive's."""

from __future__ import annotations

from symclear.notation.meaning.classifier import Role, assertions
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import name_of
from symclear.notation.reading.context import Context
from symclear.notation.reading.grammar import PLUS_MINUS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.terms.term import (
    RELATIONS,
    UNDEFINED,
    Statement,
    Term,
    call,
    conjuncts,
    joined,
    opposite,
    unbracketed,
)


def read_conditions(text: str, names: Names) -> tuple[Term, ...]:
    return tuple(formula.as_condition() for formula in read_row(text, Context(names)))


def read_expression(text: str, names: Names) -> Term:
    match read_row(text, Context(names)):
        case [Formula(sides=(side,))]:
            return side.read()
    raise Unreadable("it is not a single expression")


def read_statements(text: str, names: Names) -> list[Statement]:
    """One statement for each link of each chain."""
    found = assertions(read_row(text, Context(names)), names)
    if any(x.role is Role.HYPOTHESIS for x in found):
        raise Unreadable(r"a formula in it may be a claim or a condition: write \text{if}")
    return [
        Statement(relation, x.given)
        for x in found
        for link in x.formula.links()
        for relation in with_each_sign(link)
    ]


def with_each_sign(relation: Term) -> list[Term]:
    """z₁,₂ = a ± b as z₁ = a + b and z₂ = a − b."""
    signed = [any(part.head == PLUS_MINUS for part in side.walk()) for side in relation.args]
    if not any(signed):
        return [relation]
    paired = [any(_is_pair(part) for part in side.walk()) for side in relation.args]
    if not all(a or b for a, b in zip(signed, paired, strict=True)):
        raise Unreadable("it has ± on one side only, and does not say which sign is meant")

    def chosen(term: Term, index: int) -> Term:
        term = term.mapped(lambda arg: chosen(arg, index))
        if term.head == PLUS_MINUS:
            return term.args[0] if index == 1 else -term.args[0]
        return Term(name_of(term.head).at([index]), term.args) if _is_pair(term) else term

    return [chosen(relation, 1), chosen(relation, 2)]


def in_each_branch(statement: Statement) -> list[Statement]:
    """A side that is `cases` claims each value under its own condition, and nothing elsewhere."""
    relation = statement.relation
    for at, side in reversed(list(enumerate(map(unbracketed, relation.args)))):
        if side.head == "cases":
            *branches, otherwise = side.args
            found = list(zip(branches[::2], branches[1::2], strict=True))
            if otherwise is not UNDEFINED:
                found.append((call("and", *map(_negated, branches[::2])), otherwise))
            before, after = relation.args[:at], relation.args[at + 1 :]
            return [
                Statement(relation.with_args(*before, value, *after), statement.hypotheses).given(
                    *conjuncts(condition)
                )
                for condition, value in found
            ]
    return [statement]


def _negated(condition: Term) -> Term:
    """The opposite of "n = 1, 2, …" is taken among the integers."""
    if condition.head in RELATIONS:
        return opposite(condition)
    if condition.head == "or":
        return call("and", *map(_negated, condition.args))
    parts = conjuncts(condition)
    kinds = [x for x in parts if x.head in ("integer", "real")]
    if not (options := [_negated(x) for x in parts if x not in kinds]):
        raise Unreadable("what its 'otherwise' leaves is not read")
    return call("and", *kinds, joined("or", options))


def _is_pair(term: Term) -> bool:
    return term.is_named and name_of(term.head).below == "1,2" and not term.head.startswith("q_")
