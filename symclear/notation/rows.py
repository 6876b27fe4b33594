"""A row of formulas, sorted into what it asserts and the conditions under which it does."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import pairwise
from typing import Literal

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, call, joined, subscript, with_subscript
from symclear.notation.grammar import DOTS, PLUS_MINUS, Item, one_of, parse
from symclear.notation.groups import Unreadable
from symclear.notation.symbols import equates_parameters, is_derived, theory


def read_row(text: str, constants: Container[str] = ()) -> list[Item]:
    """The chains that a row asserts, each with its conditions.

    Conditions go with the formulas since the last conditions; at the start, with all.
    """
    items = _with_lists_joined(parse(text, constants))
    if any(not item.relations and not item.condition for item in items):
        raise Unreadable("it is an expression, not an equation or an inequality")
    roles = [_role(item, items[:at]) for at, item in enumerate(items)]
    if "formula" not in roles and not items[0].condition and not items[0].after_when:
        roles[0] = "formula"
    found, leading, start = list[Item](), list[Term](), 0
    for at, (item, role) in enumerate(zip(items, roles, strict=True)):
        if role == "formula":
            start = len(found) if at and roles[at - 1] != "formula" else start
            found += _both_signs(item._replace(given=tuple(leading)))
        elif found:
            found[start:] = [
                x._replace(given=(*x.given, _as_condition(item))) for x in found[start:]
            ]
        else:
            leading.append(_as_condition(item))
    # What may be either serves as a condition, and must also hold, or the row is not proved.
    return found + [item for item, role in zip(items, roles, strict=True) if role == "either"]


def read_conditions(text: str, constants: Container[str] = ()) -> tuple[Term, ...]:
    return tuple(map(_as_condition, _with_lists_joined(parse(text, constants))))


def read_expression(text: str, constants: Container[str] = ()) -> Term:
    match parse(text, constants):
        case [Item(sides=(Term() as term,))]:
            return term
    raise Unreadable("it is not a single expression")


def read_statements(text: str, assumptions: Iterable[str] = ()) -> list[Statement]:
    """One statement for each link of each chain."""
    assumed = [condition for a in assumptions for condition in read_conditions(a)]
    return [
        Statement(link, (*chain.given, *assumed))
        for chain in read_row(text)
        for link in links(chain)
    ]


def links(chain: Item) -> list[Term]:
    """a = b ≤ c as a = b and b ≤ c."""
    sides = [side for side in chain.sides if side is not None]
    if len(sides) < len(chain.sides):
        raise Unreadable("it starts with a relation, and continues nothing")
    pairs = zip(chain.relations, pairwise(sides), strict=True)
    return [call(relation, left, right) for relation, (left, right) in pairs]


def _as_condition(item: Item) -> Term:
    if not item.condition and not item.relations:
        raise Unreadable("a condition must be an equation or an inequality")
    condition = item.condition or joined("and", links(item))
    if any(part.head in (PLUS_MINUS, DOTS.head) for part in condition.walk()):
        raise Unreadable("a condition has ± or dots in it")
    return condition


def _with_lists_joined(items: list[Item]) -> list[Item]:
    """The commas of e = 1, 2 or n = 0, 1, … separate values, not formulas."""
    found: list[Item] = []
    at = 0
    while at < len(items):
        item, at = items[at], at + 1
        values = []
        takes_values = item.relations in ((), ("=",)) and bool(
            item.sides and item.sides[0] and item.sides[0].is_symbol
        )
        while (
            takes_values
            and at < len(items)
            and len(items[at].sides) == 1
            and not items[at].after_when
        ):
            values.append(items[at].sides[0])
            at += 1
        match item:
            case Item((Term() as x, Term() as first), ("=",)) if values and x.is_symbol:
                if is_derived(x) or len(items) == len(values) + 1:
                    raise Unreadable("it gives a list of values")
                condition = one_of(x, [first, *filter(None, values)])
                found.append(Item(condition=condition, after_when=item.after_when))
            case Item((Term(is_symbol=True),), (), None) if all(v and v.is_symbol for v in values):
                found += _shared_range([item, *(Item((v,)) for v in values)], items[at : at + 1])
            case _:
                found += [item, *(Item((value,)) for value in values)]
    if not found:
        raise Unreadable("it asserts nothing")
    return found


def _shared_range(names: list[Item], following: list[Item]) -> list[Item]:
    """In "n, n₀ ≥ 0" the range is of both. "For all n, e" adds nothing."""
    match following:
        case [Item((Term(is_symbol=True), Term(head="number") as bound), (relation,))] if (
            relation != "="
        ):
            return [
                name._replace(sides=(name.sides[0], bound), relations=(relation,)) for name in names
            ]
    return [] if names[0].after_when else names


def _role(item: Item, before: list[Item]) -> Literal["formula", "condition", "either"]:
    """Whether an item states a formula, or bounds or fixes variables."""
    sides = [side for side in item.sides if side is not None]
    is_equation = set(item.relations) == {"="}
    follows_when = bool(before) and before[-1].after_when and not is_equation
    if item.condition or item.after_when or follows_when:
        return "condition"
    if len(sides) < len(item.sides) or any(map(is_derived, sides)):
        return "formula"
    names = [side.symbols() for side in sides]
    if is_equation and not all(theory().knows(Term(name)) for group in names for name in group):
        return "condition" if sides[0].is_symbol and not any(names[1:]) else "formula"
    if is_equation and not all(
        equates_parameters(a, b) or not a.symbols() | b.symbols() for a, b in pairwise(sides)
    ):
        return "formula"
    if not is_equation and any(side.size > 14 for side in sides):
        return "formula"
    if (
        all(
            not side.symbols() or (side.size <= 5 and side.head not in ("*", "/")) for side in sides
        )
        and any(side.is_symbol or side.head == "abs" for side in sides)
        and not any(a & b for a, b in pairwise(names))
    ):
        return "condition"
    return "either"


def _both_signs(chain: Item) -> list[Item]:
    """z₁,₂ = a ± b as z₁ = a + b and z₂ = a − b."""
    sides = [side for side in chain.sides if side is not None]
    signed = [any(part.head == PLUS_MINUS for part in side.walk()) for side in sides]
    if not any(signed):
        return [chain]
    paired = [any(subscript(part.head) == "1,2" for part in side.walk()) for side in sides]
    if not all(a or b for a, b in zip(signed, paired, strict=True)):
        raise Unreadable("it has ± on one side only, and does not say which sign is meant")

    def chosen(term: Term, index: int) -> Term:
        term = term.mapped(lambda arg: chosen(arg, index))
        if term.head == PLUS_MINUS:
            return term.args[0] if index == 1 else -term.args[0]
        if subscript(term.head) == "1,2":
            return Term(with_subscript(term.head, str(index)), term.args)
        return term

    return [
        chain._replace(sides=tuple(side and chosen(side, index) for side in chain.sides))
        for index in (1, 2)
    ]
