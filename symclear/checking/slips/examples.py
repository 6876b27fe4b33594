"""A witness for a step with a series or an integral of an unknown function.

Such a step has no value at a point. With 2⁻ᵏ or e⁻ˣ for the function, it may have one.
"""

from __future__ import annotations

import re
from dataclasses import replace

from symclear.checking.claims import Claim
from symclear.notation.meaning.checker import Decision, Resolved
from symclear.notation.printing.plain import plain
from symclear.terms.term import BINDERS, INFINITY, ONE, Statement, Term, call, joined, number
from symclear.terms.variables import Variable

_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_MEMBERS = (number(1), number(2))
_OPEN_RANGE = re.compile(r"\{\\sum ?_\{\\?\w+ ?(\\in [A-Z])?\}\}")  # Σ over x, or over x ∈ S


class Example:
    """One choice of the unknown functions of a relation, for it and for its edits."""

    def __init__(self, relation: Term) -> None:
        binders = [part for part in relation.walk() if _needs_an_example(part)]
        if any(_open_range_of(binder) and _is_shifted(binder) for binder in binders):
            binders = []  # Over all integers a shift changes nothing, but over 1 and 2 it does.
        self._calls: dict[Variable, Term] = {}
        self._is_continuous: set[Variable] = set()
        self._has_an_open_range = False
        for binder in binders:
            for unknown in _unknowns_varying_in(binder):
                assert unknown.variable
                if _is_an_open_range(unknown):
                    self._has_an_open_range = True
                    continue
                self._calls.setdefault(unknown.variable, unknown)
                if binder.head != "sum" and not _open_range_of(binder):
                    self._is_continuous.add(unknown.variable)
        self._bases = dict(zip(self._calls, _BASES, strict=False))
        self._rewritten: dict[Term, Term] = {}

    def __bool__(self) -> bool:
        return bool(self._bases) or self._has_an_open_range

    def of(self, term: Term) -> Term:
        if not self or not term.args or term.head == "known":
            return term
        if term not in self._rewritten:
            self._rewritten[term] = self._chosen(term.mapped(self.of))
        return self._rewritten[term]

    def statement(self, statement: Statement) -> Statement:
        return statement.mapped(self.of)

    def in_words(self) -> str:
        calls = [self._calls[function] for function in self._bases]
        choices = [f"{plain(x)} = {plain(self._chosen(x))}" for x in calls]
        if self._has_an_open_range:
            choices.append("1 and 2 as the range of a sum that states none")
        return ", ".join(choices)

    def _chosen(self, term: Term) -> Term:
        if term.head == "apply" and term.variable in self._bases:
            base = self._bases[term.variable]
            # Unequal weights tell f(x, y) from f(y, x).
            total = joined("+", [_times(k, x) for k, x in enumerate(term.args, start=1)])
            if term.variable in self._is_continuous:
                return call("exp", -_times(base - 1, total))
            return ONE / number(base) ** total
        if term.head in BINDERS and (weight := _open_range_of(term)):
            index, body = term.args[0], term.args[-1].replaced({weight: ONE})
            return joined("+", [body.replaced({index: member}) for member in _MEMBERS])
        return term


def witness_by_example(claim: Claim) -> Decision | None:
    for phases, case in claim.resolved.cases:
        if example := Example(case.relation):
            chosen = replace(claim.resolved, cases=((phases, example.statement(case)),))
            decision = claim.decide(chosen)
            if (witness := decision.witness) and not witness.note:
                sides = f"the left side is {witness.left!r} and the right side is {witness.right!r}"
                note = f"with {example.in_words()}, {sides}"
                return replace(decision, witness=replace(witness, note=note))
    return None


def may_have_an_example(resolved: Resolved) -> bool:
    return any(_needs_an_example(x) for _, case in resolved.cases for x in case.relation.walk())


def _times(k: int, term: Term) -> Term:
    return term if k == 1 else k * term


def _needs_an_example(term: Term) -> bool:
    is_series = term.head == "sum" and term.args[2] is INFINITY
    return (is_series or term.head == "integral") and bool(_unknowns_varying_in(term))


def _unknowns_varying_in(binder: Term) -> list[Term]:
    index, body = binder.args[0], binder.args[-1]
    calls = (x for x in body.walk() if x.head == "apply" and index.free <= x.free)
    return [x for x in calls if x.variable and not x.variable.is_standard]


def _is_an_open_range(unknown: Term) -> bool:
    return bool(unknown.variable and _OPEN_RANGE.fullmatch(unknown.variable.name))


def _open_range_of(binder: Term) -> Term | None:
    """The unknown weight that stands for the range of a sum with no two ends."""
    body = binder.args[-1]
    is_weighted = body.head == "*" and body.args[0].head == "apply"
    return body.args[0] if is_weighted and _is_an_open_range(body.args[0]) else None


def _is_shifted(binder: Term) -> bool:
    index = binder.args[0]
    args = (arg for unknown in _unknowns_varying_in(binder) for arg in unknown.args)
    return any(arg is not index and index.free <= arg.free for arg in args)
