"""Looking for the one edit that makes a false step true. What is offered has been proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from symclear.algebra.terms import Statement, Term, integer_value, unbracketed
from symclear.manuscript.judge import Failure
from symclear.manuscript.slips.edits import RULES, stock_of
from symclear.manuscript.slips.parts import signed
from symclear.manuscript.slips.screen import Screen
from symclear.notation.names import name_of

MAX_EDITS = 2_000
_MOST_PROOFS_TRIED = 12
_MOST_UNMATCHED_VARIABLES = 3
_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}

LEFT, RIGHT = 0, 1


class Repair(NamedTuple):
    statement: Statement
    side: int
    change: str


def repair_of(failure: Failure, sides: tuple[int, ...], *, is_evidence: bool) -> Repair | None:
    """With an edit of one of these sides.

    To be evidence of a slip, it must leave some algebra between the sides. Where they differ by the
    edit and nothing else, that difference is the point of the step.
    """
    judge, names = failure.judge, failure.around.names
    screen, proofs = Screen(failure), 0
    for repair in islice(_candidates(failure.statement, sides), MAX_EDITS):
        if screen.rejects(repair.statement):
            continue
        if is_evidence and _is_trivial(repair.statement.relation):
            continue
        if judge.proves(repair.statement, failure.around):
            resolved = judge.checker.resolve(repair.statement, names)
            if not is_evidence or not any(_is_trivial(x.relation) for _, x in resolved.cases):
                return repair
        if (proofs := proofs + 1) == _MOST_PROOFS_TRIED:
            break
    return None


def may_be_algebra(failure: Failure) -> bool:
    """Not if one side has an expectation or the like that the other lacks, or many more letters."""
    parts = list(failure.statement.relation.walk())
    if any(x.head == "derivative" for x in parts) and any(
        x.is_symbol and "'" in x.head for x in parts
    ):
        return False  # y′ shows that y varies, which the derivative does not know.
    resolved = failure.judge.checker.resolve(failure.statement, failure.around.names)
    left, right = resolved.cases[0][1].relation.args

    lexicon = failure.around.names.lexicon

    def unevaluated(term: Term) -> set[str]:
        applied = {x.variable for x in term.walk() if x.head == "apply" and x.variable}
        operators = {x for x in term.free if name_of(x.name).is_operator}
        return {x.name for x in applied | operators if x not in lexicon.theory.functions}

    unmatched = {x for x in left.free ^ right.free if x.name not in lexicon.constants}
    return unevaluated(left) == unevaluated(right) and len(unmatched) <= _MOST_UNMATCHED_VARIABLES


def fails_in_general(failure: Failure) -> bool:
    """Not only at such a value as n = 0, which the author may never have meant."""
    return Screen(failure).rejects(failure.statement)


def _candidates(statement: Statement, sides: tuple[int, ...]) -> Iterator[Repair]:
    relation = statement.relation
    if relation.head != "=":  # Too many edits make an inequality true for one to be the one meant.
        if relation.head in _REVERSED:
            turned = Term(_REVERSED[relation.head], relation.args)
            yield Repair(Statement(turned, statement.hypotheses), RIGHT, "the inequality reversed")
        return
    stock, seen = stock_of(*relation.args), {relation}
    for side, rule in product(sides, RULES):
        for term, change in rule(relation.args[side], stock):
            left, right = relation.args
            edited = relation.with_args(*((left, term) if side == RIGHT else (term, right)))
            if edited not in seen:
                seen.add(edited)
                yield Repair(Statement(edited, statement.hypotheses), side, change)


def _is_trivial(relation: Term) -> bool:
    """Whether its terms cancel in pairs, with nothing more done than to reorder and cancel."""
    left, right = relation.args
    return not _terms(left - right)


def _terms(term: Term) -> frozenset[tuple[object, int]]:
    counts = Counter[object]()
    pending = [(term, 1)]
    while pending:
        part, sign = pending.pop()
        if part.head in ("+", "neg"):
            pending += [(arg, -sign if part.head == "neg" else sign) for arg in part.args]
        elif part.head != "number" or part.value:
            is_negative, factors = _factors(part)
            counts[factors] += -sign if is_negative else sign
    return frozenset((factors, k) for factors, k in counts.items() if k)


def _repetitions(power: Term) -> int | None:
    """x² is only x x; but to take (ab)² apart is algebra."""
    base, exponent = unbracketed(power.args[0]), integer_value(power.args[1])
    return exponent if exponent in (0, 1) or base.head not in ("*", "/", "neg") else None


def _factors(term: Term) -> tuple[bool, frozenset[tuple[object, int]]]:
    counts, is_negative = Counter[object](), False
    pending = [(term, 1)]
    while pending:
        part, power = pending.pop()
        has_sign, part = signed(unbracketed(part))
        is_negative, part = is_negative != has_sign, unbracketed(part)
        if part.head == "*":
            pending += [(arg, power) for arg in part.args]
        elif part.head == "/":
            pending += [(part.args[0], power), (part.args[1], -power)]
        elif part.head == "^" and (exponent := _repetitions(part)) is not None:
            pending.append((part.args[0], power * exponent))
        elif part.head in ("+", "neg"):
            counts[_terms(part)] += power
        elif part.head != "number" or part.value != 1:
            counts[part.head, part.value, part.variable, *map(_terms, part.args)] += power
    return is_negative, frozenset((factor, k) for factor, k in counts.items() if k)
