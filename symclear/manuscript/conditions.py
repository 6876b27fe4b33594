"""Telling a false formula from a condition, which is not meant to hold everywhere."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from functools import cache

from symclear.algebra.prover import Statement
from symclear.algebra.terms import BINDERS, RELATIONS, ZERO, Term, call
from symclear.algebra.verdicts import Undecided
from symclear.manuscript.definitions import unknown_names
from symclear.notation.groups import Unreadable
from symclear.notation.plain import plain
from symclear.notation.rows import read_conditions
from symclear.notation.symbols import RATES, THRESHOLDS, equates_parameters, is_derived, theory

_NEGATIONS = {"!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_UNKNOWNS = (*map(Term, ("R", "C", "theta", "n", "n_0", "z")), Term("R") / Term("C"))
_WITH_REWARD = {"R", "F", "H^U", "H^L", "S_ao", "S_au", "S_fu", "W"}
_TUPLES = re.compile(r"\s*\(([^()]+,[^()]+)\)\s*=\s*\(([^()]+)\)[\s.,]*")
_HYPOTHESIS = "it is a hypothesis or an equation to solve, not an identity"


def why_not_an_error(
    statement: Statement, prose: Iterable[str], is_proved: Callable[[Statement], bool]
) -> str | None:
    """Why a statement that fails at some point is not thereby wrong; None if it is wrong."""
    relation = statement.relation

    def holds_if(*more: Term) -> bool:
        return is_proved(Statement(relation, (*statement.hypotheses, *more)))

    if relation.head != "=":
        opposite = Statement(call(_NEGATIONS[relation.head], *relation.args), statement.hypotheses)
        if not is_proved(opposite):
            return "it is a condition: it fails for some parameters, so it needs a case to be set"
    elif _is_an_equation_to_solve(*map(_unbracketed, relation.args)):
        return _HYPOTHESIS
    elif _compares_constants(relation):
        for case in _special_cases():
            if holds_if(case):
                return f"it is a hypothesis: it holds when {plain(case)}, not in general"
    cases = [case for text in prose for case in _hypotheses_in(text)]
    for case in cases:
        if case.head == "=" and case.args[0].head in RATES and case.args[1] == ZERO:
            return f"the prose sets {plain(case)}, and formulas are judged at positive rates only"
    for chosen in [*([case] for case in cases), *([cases] if len(cases) > 1 else [])]:
        if holds_if(*chosen):
            return f"it holds only in the case that the prose sets, {', '.join(map(plain, chosen))}"
    return None


def range_beyond_the_model(hypotheses: Iterable[Term]) -> str | None:
    """A stated bound, such as |z| ≤ 2 or e = 3, that reaches past what a proof covers."""
    known = theory()
    for part in (part for h in hypotheses for part in h.walk() if part.head in RELATIONS):
        for side, (x, bound) in ((1, part.args), (-1, part.args[::-1])):
            name = (x.args[0] if x.head == "abs" else x).head
            values = known.intervals.get(name) or known.choices.get(name)
            digits = bound.args[0] if bound.head == "neg" else bound
            if digits.head != "number" or not (values or name in known.counters):
                continue
            low, high = (min(values), max(values)) if values else (0, math.inf)
            at = -digits.value if bound.head == "neg" else digits.value
            signs = {side * s for s in RELATIONS[part.head]}
            only_the_edge = name in known.intervals and at == high and signs == {0, 1}
            if only_the_edge or (not low <= at <= high and not (at == -1 and signs == {1})):
                return (
                    f"{plain(part)} reaches outside the range of {plain(Term(name))} in the model"
                )
    return None


def mentions_thresholds(term: Term) -> bool:
    return any(part.head in THRESHOLDS for part in term.walk())


def _is_an_equation_to_solve(left: Term, right: Term) -> bool:
    both = left - right
    parts = list(both.walk())
    if left in _UNKNOWNS or right in _UNKNOWNS or equates_parameters(left, right):
        return True
    if not is_derived(both):
        has_sum = any(part.head in BINDERS for part in parts)
        others = theory().variables_in(both) - {*RATES, "e"}
        return not has_sum and bool(others)
    # F(n,1) = 0, S_au(1) = S_au(2) and RD = CA fix the reward; G₁(z) = 0 fixes z.
    with_reward = [part.head for part in parts if part.head in _WITH_REWARD]
    if ZERO in (left, right):
        return bool(with_reward) or "z" in both.symbols()
    if left.is_named or right.is_named:
        return left.head == right.head in _WITH_REWARD - {"S_ao"}
    return with_reward == ["R"]


def _compares_constants(relation: Term) -> bool:
    """Short, and in named quantities alone, like AE − BD = 0 or H^U(n+1) = H^U(n)."""
    named = [part for part in relation.walk() if part.is_named]
    return relation.size <= 12 and all(
        part.head in ("H^U", "H^L", "p_E", "n", "n_0") or (part.is_symbol and is_derived(part))
        for part in named
    )


@cache
def _special_cases() -> tuple[Term, ...]:
    return read_conditions(r"\mu_1 = \mu_2, \rho_1 = \rho_2, q_{12} = q_{21}")


def _hypotheses_in(inline: str) -> list[Term]:
    """The conditions on the paper's variables in a piece of inline mathematics."""
    if pair := _TUPLES.fullmatch(inline):
        names, values = (side.split(",") for side in pair.groups())
        inline = ", ".join(f"{name} = {value}" for name, value in zip(names, values, strict=False))
    try:
        conditions = read_conditions(inline) if len(inline) < 200 else ()
        links = [x for c in conditions for x in (c.args if c.head == "and" else [c])]
        return [
            link
            for link in links
            if not unknown_names(link) and (not is_derived(link) or _restricts(link))
        ]
    except (Unreadable, Undecided):
        return []


def _restricts(link: Term) -> bool:
    """A false formula repeated in the prose must not excuse itself."""
    return link.head == "=" and _is_an_equation_to_solve(*link.args)


def _unbracketed(term: Term) -> Term:
    return _unbracketed(term.args[0]) if term.head == "+" and len(term.args) == 1 else term
