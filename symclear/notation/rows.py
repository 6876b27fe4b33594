"""A row of formulas, sorted into what it asserts and the conditions under which it does."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass
from itertools import pairwise

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, call, joined, subscript, with_subscript
from symclear.notation.grammar import DOTS, PLUS_MINUS, Item, one_of, parse
from symclear.notation.groups import Unreadable
from symclear.notation.symbols import equates_parameters, is_derived, theory


@dataclass(frozen=True)
class Row:
    chains: tuple[Item, ...]
    conditions: tuple[Term, ...]


def read_row(text: str, constants: Container[str] = ()) -> Row:
    items = _with_lists_joined(parse(text, constants))
    first_when = next((at for at, item in enumerate(items) if item.after_when), len(items))
    # "for all n ≥ 0, x = y" has its condition first; "x = y if a, b" has two at the end.
    stated = [item.after_when or 0 < first_when < at for at, item in enumerate(items)]
    is_condition = [said or _reads_as_condition(x) for said, x in zip(stated, items, strict=True)]
    if all(is_condition) and not items[0].condition and not stated[0]:
        is_condition[0] = False
    pairs = list(zip(items, is_condition, strict=True))
    if any(not item.relations and not item.condition for item, _ in pairs):
        raise Unreadable("it is an expression, not an equation or an inequality")
    return Row(
        tuple(chain for item, condition in pairs if not condition for chain in _both_signs(item)),
        tuple(_as_condition(item) for item, condition in pairs if condition),
    )


def read_conditions(text: str, constants: Container[str] = ()) -> tuple[Term, ...]:
    return tuple(map(_as_condition, _with_lists_joined(parse(text, constants))))


def read_expression(text: str, constants: Container[str] = ()) -> Term:
    match parse(text, constants):
        case [Item(sides=(Term() as term,))]:
            return term
    raise Unreadable("it is not a single expression")


def read_statements(text: str, assumptions: Iterable[str] = ()) -> list[Statement]:
    """One statement for each link of each chain."""
    row = read_row(text)
    hypotheses = (*row.conditions, *(c for a in assumptions for c in read_conditions(a)))
    return [Statement(link, hypotheses) for chain in row.chains for link in links(chain)]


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
        while at < len(items) and len(items[at].sides) == 1 and not items[at].after_when:
            values.append(items[at].sides[0])
            at += 1
        match item:
            case Item((Term() as x, Term() as first), ("=",)) if values and x.is_symbol:
                if is_derived(x) or len(items) == len(values) + 1:
                    raise Unreadable("it gives a list of values")
                condition = one_of(x, [first, *filter(None, values)])
                found.append(Item(condition=condition, after_when=item.after_when))
            case Item((Term(is_symbol=True),), (), None, True) if not values:
                continue  # "for all n" adds nothing
            case _:
                found += [item, *(Item((value,)) for value in values)]
    if not found:
        raise Unreadable("it asserts nothing")
    return found


def _reads_as_condition(item: Item) -> bool:
    """Whether it bounds or fixes variables, rather than states a formula."""
    sides = [side for side in item.sides if side is not None]
    if item.condition:
        return True
    if len(sides) < max(2, len(item.sides)) or any(map(is_derived, sides)):
        return False
    if set(item.relations) != {"="}:
        return all(side.size <= 12 for side in sides)
    left, right = sides[0].symbols(), sides[-1].symbols()
    if not all(theory().knows(Term(name)) for name in left | right):
        return sides[0].is_symbol and not right
    return len(sides) == 2 and equates_parameters(sides[0], sides[1])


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
