"""A row of formulas, sorted into what it asserts and the conditions under which it does."""

from __future__ import annotations

from collections import deque
from collections.abc import Container, Iterable
from itertools import pairwise
from typing import Literal

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, call, joined, subscript, with_subscript
from symclear.notation.grammar import DOTS, PLUS_MINUS, Item, one_of, parse
from symclear.notation.groups import Unreadable
from symclear.notation.symbols import equates_parameters, is_derived, theory

_SHORT_INEQUALITY = 14  # parts in a side: as many as (μ₁−μ₂)(ρ₁−ρ₂) has, and a few more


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
    found, rest = list[Item](), deque(items)
    while rest:
        match item := rest.popleft():
            case Item((Term(is_symbol=True) as x, Term() as first), ("=",)) if values := _values(
                rest
            ):
                if is_derived(x) or not (found or rest):
                    raise Unreadable("it gives a list of values")
                found.append(
                    Item(condition=one_of(x, [first, *values]), after_when=item.after_when)
                )
            case Item((Term(is_symbol=True),)):
                names = [item, *(Item((value,)) for value in _values(rest))]
                found += _shared_range(names, rest[0] if rest else None)
            case _:
                found.append(item)
    if not found:
        raise Unreadable("it asserts nothing")
    return found


def _values(rest: deque[Item]) -> list[Term]:
    """Take the bare expressions that come next."""
    values: list[Term] = []
    while rest and len(rest[0].sides) == 1 and not rest[0].after_when:
        values += filter(None, rest.popleft().sides)
    return values


def _shared_range(names: list[Item], following: Item | None) -> list[Item]:
    """In "n, n₀ ≥ 0" the range is of both. "For all n, e" adds nothing."""
    if not all(name.sides[0] and name.sides[0].is_symbol for name in names):
        return names
    match following:
        case Item((Term(is_symbol=True), Term("number") as bound), (sign,)) if sign != "=":
            return [x._replace(sides=(x.sides[0], bound), relations=(sign,)) for x in names]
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
    if not is_equation:
        is_short = all(side.size <= _SHORT_INEQUALITY for side in sides)
        return "condition" if _bounds_a_variable(sides) else "either" if is_short else "formula"
    if not all(theory().knows(Term(name)) for side in sides for name in side.symbols()):
        is_value = sides[0].is_symbol and not any(side.symbols() for side in sides[1:])
        return "condition" if is_value else "formula"
    if all(equates_parameters(a, b) or not (a - b).symbols() for a, b in pairwise(sides)):
        return "condition" if _bounds_a_variable(sides) else "either"
    return "formula"


def _bounds_a_variable(sides: list[Term]) -> bool:
    """Like 0 ≤ n ≤ n₀ − 1, |z| ≤ 1 or μ₁ = μ₂."""
    variable = [side for side in sides if side.symbols()]
    return (
        all(side.size <= 5 and side.head not in ("*", "/") for side in variable)
        and any(side.is_symbol or side.head == "abs" for side in sides)
        and not any(a.symbols() & b.symbols() for a, b in pairwise(sides))
    )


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
