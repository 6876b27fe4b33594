"""Looking for the one edit that makes a false step true. What is offered has been proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from symclear.algebra.sampling import Point, Sample
from symclear.algebra.terms import Statement, Term, integer_value, leaf, unbracketed
from symclear.algebra.verdicts import Undecided
from symclear.manuscript.judge import Failure
from symclear.manuscript.slips.edits import RULES, stock_of
from symclear.manuscript.slips.parts import signed
from symclear.notation.names import name_of

MAX_EDITS = 2_000
_MOST_PROOFS_TRIED = 12
_MOST_UNMATCHED_VARIABLES = 3
_POINTS, _POINTS_DRAWN = 3, 24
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
    screen, proofs = _Screen(failure), 0
    for repair in islice(_candidates(failure.statement, sides), MAX_EDITS):
        if is_evidence and _is_trivial(repair.statement.relation):
            continue
        if screen.rejects(repair.statement):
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
    resolved = failure.judge.checker.resolve(failure.statement, failure.around.names)
    left, right = resolved.cases[0][1].relation.args

    lexicon = failure.around.names.lexicon

    def unevaluated(term: Term) -> set[str]:
        applied = {x.variable for x in term.walk() if x.head == "apply" and x.variable}
        operators = {x for x in term.free if name_of(x.name).is_operator}
        return {x.name for x in applied | operators if x not in lexicon.theory.functions}

    unmatched = {x for x in left.free ^ right.free if x.name not in lexicon.constants}
    return unevaluated(left) == unevaluated(right) and len(unmatched) <= _MOST_UNMATCHED_VARIABLES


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


class _Screen:
    """A few exact points, at which most edits fail at a small part of the cost of a proof."""

    def __init__(self, failure: Failure) -> None:
        self._checker, self._names = failure.judge.checker, failure.around.names
        self._sampler = self._checker.prover.sampler
        resolved = self._checker.resolve(failure.statement, self._names)
        self._points: list[tuple[dict[str, int], Point]] = []
        for phases, case in resolved.cases:
            points = sorted(islice(self._sampler.points(case), _POINTS_DRAWN), key=_coincidences)
            valued = (x for x in points if not self._lacks_a_value(case, x))
            self._points += [(phases, point) for point in islice(valued, _POINTS)]

    def rejects(self, statement: Statement) -> bool:
        """An edit that leaves it without a value would make it true only in vain."""
        try:
            resolved = self._checker.resolve(statement, self._names)
        except Undecided:
            return True
        for phases, point in self._points:
            case = next((x for at, x in resolved.cases if at.items() <= phases.items()), None)
            sample = case and self._sample(case, point)
            with suppress(Undecided):
                if case and sample and (sample.error or sample.satisfies(case.relation) is False):
                    return True
        return False

    def _lacks_a_value(self, case: Statement, point: Point) -> bool:
        sample = self._sample(case, point)
        return sample is not None and sample.error is not None

    def _sample(self, case: Statement, point: Point) -> Sample | None:
        # An edit may change what kind of number a letter is, but not its value here.
        values = {x.variable.name: v for x, v in point.items() if x.variable and not x.args}
        if any(x.name not in values for x in case.relation.free):
            return None
        point.update({leaf(x): values[x.name] for x in case.relation.free})
        try:
            return self._sampler.at(point, case.relation)
        except Undecided:
            return None


def _coincidences(point: Point) -> int:
    """Values that repeat, or are 0, 1 or 2, let wrong edits pass."""
    values = list(point.values())
    return len(values) - len(set(values)) + sum(2 * (x in (0, 1)) + (x == 2) for x in values)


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
