"""Checks that run on every sign pattern, and look among real stations for a witness if one fails.

A pattern that fails refutes nothing, since no station need have it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from symclear.clearing.claims.claims import Check, Claim, Finding
from symclear.clearing.claims.patterns import MIXED, Observed, Signs, on_every_pattern
from symclear.clearing.claims.sign_logic import Reading
from symclear.clearing.confirmation import opinion_on_signs
from symclear.clearing.solver.almost_observable import listed_thetas
from symclear.clearing.solver.boundary_list import boundaries
from symclear.clearing.solver.solution import Solution, solve
from symclear.clearing.solver.station import Station
from symclear.clearing.symbols import RATES, clearing, read_conditions, read_statements
from symclear.crosscheck.opinions import Opinion
from symclear.notation.meaning.checker import Checker, veto_of
from symclear.notation.printing.plain import plain_name, plain_statement
from symclear.numbers.value import Value, as_value
from symclear.terms.term import Statement
from symclear.terms.verdicts import Undecided, Verdict, Witness

PATTERNS = "derivation/sign-patterns"

Fault: TypeAlias = Callable[[Signs], str | None]
"""Says what is wrong on these signs, or returns None."""

Example: TypeAlias = tuple[tuple[object, ...], str]
"""Rates and a reward, at which to look for a witness first."""


def sign_formula(id: str, label: str | None, *formulas: str, **more: Any) -> Claim:
    """A numbered equation that is decided on the sign patterns."""
    uses = (PATTERNS, *more.pop("uses", ()))
    return Claim(id, label, formulas=formulas, checks=(signs_as_printed,), uses=uses, **more)


def signs_as_printed(claim: Claim, _: Checker) -> Iterator[Finding]:
    case = [x for text in claim.conditions for x in read_conditions(text)]
    for statement in (x for formula in claim.formulas for x in read_statements(formula)):
        finding = _analysed(plain_statement(statement), _fault_of(statement), claim)
        is_proved = finding.verdict is Verdict.PROVED
        opinion = opinion_on_signs(statement, case) if is_proved and case else Opinion()
        if opinion.objection:
            finding = replace(finding, verdict=Verdict.UNKNOWN, reason=veto_of("proof", opinion))
        yield replace(finding, crosschecked=opinion.is_confirmed)


def on_patterns(text: str, fault: Fault, example: Example | None = None) -> Check:
    return lambda claim, _: [_analysed(text, fault, claim, example)]


def at_stations(
    text: str, refute: Callable[[Solution], Witness | None], example: Example | None = None
) -> Check:
    """For a claim that needs more than signs. It can be refuted this way, but only tested."""

    def check(claim: Claim, _: Checker) -> list[Finding]:
        applies, tried = _applicability(claim), 0
        for solution in _solutions(example):
            if applies(Observed(solution, MIXED)):
                tried += 1
                if witness := refute(solution):
                    return [Finding(text, Verdict.REFUTED, "exact stations", witness=witness)]
        verdict = Verdict.TESTED if tried else Verdict.UNKNOWN
        return [Finding(text, verdict, "exact stations", tried)]

    return check


def point_of(solution: Solution) -> tuple[tuple[str, Value], ...]:
    rates = zip(RATES, map(as_value, solution.station.rates), strict=True)
    return (*rates, ("R", solution.reward), ("C", solution.cost))


def _fault_of(statement: Statement) -> Fault:
    def fault(signs: Signs) -> str | None:
        values = Reading(signs).counterexample(statement)
        if values is None:
            return None
        shown: dict[str, object] = dict(values)
        if isinstance(signs, Observed) and values.get("theta") == MIXED:
            shown["theta"] = signs.theta
        where = ", ".join(f"{plain_name(name)} = {x}" for name, x in shown.items())
        return f"it fails at {where}" if where else "it fails"

    return fault


def _applicability(claim: Claim) -> Callable[[Signs], bool]:
    conditions = [c for text in claim.conditions for c in read_conditions(text)]
    return lambda signs: all(Reading(signs).holds(condition, {}) for condition in conditions)


def _analysed(text: str, fault: Fault, claim: Claim, example: Example | None = None) -> Finding:
    applies, cases, reason = _applicability(claim), 0, ""
    try:
        for applied, found in on_every_pattern(
            lambda s: (True, fault(s)) if applies(s) else (False, None)
        ):
            cases += applied
            if found:
                raise Undecided("it fails on a sign pattern, and no station was found that has it")
        if cases:
            return Finding(text, Verdict.PROVED, "case analysis of signs", cases)
        reason = "no sign pattern meets its assumptions"
    except Undecided as undecided:
        reason = str(undecided)
    for solution in _solutions(example):
        roots = [theta.exact for _, theta in listed_thetas(solution.almost_observable)]
        for theta in (MIXED, *filter(None, roots)):
            signs = Observed(solution, theta)
            try:
                note = fault(signs) if applies(signs) else None
            except Undecided:
                continue
            if note:
                witness = Witness(point_of(solution), note=note)
                return Finding(text, Verdict.REFUTED, "exact witness", witness=witness)
    return Finding(text, Verdict.UNKNOWN, "case analysis of signs", reason=reason)


def _solutions(example: Example | None) -> Iterator[Solution]:
    if example:
        yield solve(Station(*example[0]), example[1])
    busy = (40, 20, 1, 2, 1, 1), (60, 10, 2, 1, 1, Fraction(1, 2))
    for rates in (*clearing().theory.samples, *busy):
        yield from _across_the_boundaries(rates)


@cache
def _across_the_boundaries(rates: tuple[object, ...]) -> list[Solution]:
    """On each of a station's first boundaries and between them: every subcase and kind of tie."""

    def is_near(solution: Solution) -> bool:
        return all(n < 60 or n == math.inf for n in solution.almost_observable.thresholds.values())

    return [x.solution for x in boundaries(Station(*rates), 4).regions if is_near(x.solution)]
