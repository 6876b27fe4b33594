"""`verify`: compute each claim's verdict, never better than those of the claims that it uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from symclear.clearing.claims.catalogue import CLAIMS, select
from symclear.clearing.claims.claims import Claim, Finding
from symclear.clearing.claims.results import ClaimResult, Report
from symclear.clearing.confirmation import confirmed_clearing
from symclear.clearing.symbols import (
    auditor,
    clearing,
    derived_formulas,
    read_conditions,
    read_statements,
)
from symclear.collector import collecting_seldom
from symclear.errors import check_progress
from symclear.notation.printing.explanation import certificate_lines
from symclear.notation.printing.plain import plain, plain_statement
from symclear.notation.printing.typeset import tex
from symclear.terms.term import Statement, opposite
from symclear.terms.verdicts import Verdict, Witness

_GROUNDS = {
    "exact identity": "in each case, left − right multiplies out to 0 over Q(rates)(√Δ)",
    "case analysis of signs": "the cases cover every pattern of signs, with thresholds of any size",
}
_WORST_FIRST = (Verdict.REFUTED, Verdict.UNKNOWN, Verdict.TESTED, Verdict.PROVED)


def verify(*ids: str | Iterable[str], progress: Callable[[int, int], None] | None = None) -> Report:
    """Audit the claims with these ids or labels, or the whole preprint. Nothing is cached.

    `progress` is told how many claims are done, and of how many.

    >>> verify("z12")["4.8"].verdict
    <Verdict.PROVED: 'proved'>
    """
    check_progress(progress)
    names = [name for id in ids for name in (id if isinstance(id, list | tuple | set) else [id])]
    chosen = {claim.id: claim for name in names for claim in select(name)}
    claims, results = [*chosen.values()] or CLAIMS, []
    with collecting_seldom():
        audit = Audit(CLAIMS)
        for claim in claims:
            results.append(audit.result(claim))
            if progress:
                progress(len(results), len(claims))
    return Report(tuple(results))


class Audit:
    def __init__(self, claims: Iterable[Claim]) -> None:
        self._claims = {c.id: c for claim in claims for c in (claim, claim.correction) if c}
        self._checker = auditor()
        self._veto = confirmed_clearing().lexicon.limits
        self._results: dict[str, ClaimResult] = {}

    def result(self, claim: Claim) -> ClaimResult:
        if claim.id not in self._results:
            self._results[claim.id] = self._judged(claim)
        return self._results[claim.id]

    def findings(self, claim: Claim) -> list[Finding]:
        return [finding for check in claim.checks for finding in check(claim, self._checker)]

    def _judged(self, claim: Claim) -> ClaimResult:
        findings = self.findings(claim)
        if self._veto and claim.checks:
            findings = [Finding("the derivation", Verdict.UNKNOWN, "no proof", reason=self._veto)]
        worst = min(findings, key=lambda f: _WORST_FIRST.index(f.verdict), default=None)
        verdict = worst.verdict if worst else Verdict.PROVED if claim.uses else Verdict.DEFINITION
        reason = worst.reason if worst else ""
        premises = [self.result(self._claims[id]) for id in claim.uses]
        for used in premises:
            # What rests on a false claim is not thereby false, only unproved.
            ceiling = Verdict.UNKNOWN if used.verdict is Verdict.REFUTED else used.verdict
            if ceiling in _WORST_FIRST[: _WORST_FIRST.index(verdict)]:
                verdict, reason = ceiling, f"it rests on {used.id}, which is {used.verdict}"
        if claim.defines and verdict is Verdict.PROVED:
            verdict, findings = Verdict.DEFINITION, []
        refuted = verdict is Verdict.REFUTED
        statements = [s for formula in claim.formulas for s in read_statements(formula)]
        return ClaimResult(
            claim.id,
            claim.label,
            verdict,
            "exact witness" if refuted else _method(claim, findings),
            statement=(*filter(None, [claim.words]), *map(plain_statement, statements)),
            formulas=claim.formulas,
            assumptions=_plain(claim.conditions),
            uses=claim.uses,
            steps=(*([] if claim.defines else _derived(statements)), *map(_step, findings)),
            certificates=_certificates(findings),
            reason=reason or None,
            witness=worst.witness if worst else None,
            correction=self.result(claim.correction) if refuted and claim.correction else None,
            remark=claim.remark,
            missing=_plain([claim.missing])[0] if claim.missing else None,
            missing_witness=self._witness_without_missing(claim) if claim.missing else None,
            omission=refuted and claim.omission,
            crosschecked=_is_crosschecked(verdict, findings, premises),
        )

    def _witness_without_missing(self, claim: Claim) -> Witness | None:
        [condition] = read_conditions(claim.missing or "")
        outside = tex(opposite(condition))
        return next((f.witness for f in self.findings(replace(claim, missing=outside))), None)


def _is_crosschecked(
    verdict: Verdict, findings: list[Finding], premises: list[ClaimResult]
) -> bool:
    """A claim with no step of its own is as well confirmed as the claims that it uses."""
    grounds = [x.crosschecked for x in findings or premises if x.verdict is verdict]
    return verdict in (Verdict.PROVED, Verdict.REFUTED) and bool(grounds) and all(grounds)


def _plain(conditions: Iterable[str]) -> tuple[str, ...]:
    return tuple(plain(condition) for text in conditions for condition in read_conditions(text))


def _method(claim: Claim, findings: list[Finding]) -> str:
    if not findings:
        return "the claims that it uses" if claim.uses and not claim.defines else "definition"
    tested = sum(f.cases for f in findings if f.verdict is Verdict.TESTED)
    methods = ", ".join(dict.fromkeys(finding.method for finding in findings))
    return f"{methods} ({tested} points)" if tested else methods


def _derived(statements: list[Statement]) -> list[str]:
    """What the derivation has for each left side that is a single symbol."""
    sides = (s.relation.args[0] for s in statements if s.relation.args[0].is_symbol)
    found = (formula for side in dict.fromkeys(sides) for formula in derived_formulas(side))
    return [f"from the transition rates, {plain_statement(formula)}" for formula in found]


def _certificates(findings: list[Finding]) -> tuple[str, ...]:
    methods = {f.method for f in findings if f.verdict is Verdict.PROVED}
    grounds = (text for method, text in _GROUNDS.items() if method in methods)
    distinct = dict.fromkeys(c for f in findings for c in f.certificates)
    return *grounds, *certificate_lines(distinct, clearing().theory)


def _step(finding: Finding) -> str:
    cases = f" in {finding.cases} cases" if finding.cases > 1 else ""
    second = "crosschecked" if finding.crosschecked else "standing alone"
    how = f" by {finding.method}{cases}, {second}" if finding.verdict is Verdict.PROVED else ""
    return f"{finding.text}: {finding.verdict}{how}"
