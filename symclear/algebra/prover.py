"""The verdict on a resolved statement: a proof, or an exact point where it fails, or neither."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice

from symclear.algebra.certificates import Certificate
from symclear.algebra.proof import Proof, ProofSearch, may_need_signs
from symclear.algebra.provisos import Proviso
from symclear.algebra.sampling import Sample, Sampler
from symclear.algebra.terms import Statement
from symclear.algebra.theory import Theory
from symclear.algebra.verdicts import Divergent, NoExactValue, TooLarge, Undecided, Verdict

_PATIENCE = 6  # points without a value, before one of them refutes a strict statement
_GLANCE = 8  # points at which a statement must not fail, before the costly rules are tried


@dataclass(frozen=True)
class Outcome:
    """`held` counts the points at which an undecided statement was found true."""

    verdict: Verdict
    reason: str = ""
    counterexample: Sample | None = None
    cases: int = 0
    provisos: tuple[Proviso, ...] = ()
    certificates: tuple[Certificate, ...] = ()
    held: int = 0
    too_large: bool = False


@dataclass
class _Survey:
    """What the sample points showed. `obstacle` is why they could not be evaluated."""

    admitted: int = 0
    held: int = 0
    failure: Sample | None = None
    valueless: list[Sample] = field(default_factory=list)
    obstacle: Undecided | None = None


class Prover:
    def __init__(self, theory: Theory, *, strict: bool) -> None:
        self.strict = strict
        self.proofs, self.sampler = ProofSearch(theory, strict=strict), Sampler(theory)

    def decide(self, statement: Statement, *, or_refute: bool = True) -> Outcome:
        """Without `or_refute`, no witness is looked for when the proof fails."""
        proof = self._proof(statement)
        if proof.gap and not or_refute:
            return Outcome(
                Verdict.UNKNOWN, str(proof.gap), too_large=isinstance(proof.gap, TooLarge)
            )
        survey = self._survey(statement, proof)
        if counterexample := survey.failure or self._refuting_by_no_value(proof, survey):
            return Outcome(Verdict.REFUTED, counterexample=counterexample)
        if not proof.gap and _is_not_vacuous(proof, survey):
            provisos, certificates = tuple(proof.provisos), tuple(proof.certificates)
            return Outcome(Verdict.PROVED, "", None, proof.cases, provisos, certificates)
        if survey.held and _is_closed(statement):  # There is only the one point.
            return Outcome(Verdict.PROVED, cases=1)
        return _unknown(proof, survey)

    def _proof(self, statement: Statement) -> Proof:
        proof = self.proofs.prove(statement)
        if not may_need_signs(statement, proof) or self._survey(statement, proof, _GLANCE).failure:
            return proof
        thorough = self.proofs.prove_thoroughly(statement)
        return proof if thorough.gap else thorough

    def _survey(self, statement: Statement, proof: Proof, most: int | None = None) -> _Survey:
        survey, relation = _Survey(), statement.relation
        points = self.sampler.points(statement, proof.last_counts if proof.gap else None)
        try:
            for point in islice(points, most):
                survey.admitted += 1
                try:
                    sample = self.sampler.at(point, relation)
                except NoExactValue as obstacle:
                    survey.obstacle = obstacle
                    continue
                if (holds := sample.satisfies(relation)) is None:
                    survey.valueless.append(sample)
                elif holds:
                    survey.held += 1
                else:
                    survey.failure = sample
                is_settled = survey.failure or (survey.held and not proof.gap)
                if is_settled or (self.strict and len(survey.valueless) > _PATIENCE):
                    break
        except Undecided as obstacle:
            survey.obstacle = obstacle
        return survey

    def _refuting_by_no_value(self, proof: Proof, survey: _Survey) -> Sample | None:
        """A point without a value refutes a lenient statement only if no proviso excuses it."""
        if survey.held and not proof.gap:
            return None
        never_has_a_value = not (proof.gap or proof.has_a_value or survey.held or survey.obstacle)
        for sample in survey.valueless:
            diverges = isinstance(sample.error, Divergent) and proof.needs_convergence
            if self.strict or diverges or never_has_a_value:
                return sample
        return None


def _is_not_vacuous(proof: Proof, survey: _Survey) -> bool:
    """Hypotheses that contradict each other prove anything, so some point must satisfy them."""
    return proof.has_a_value and bool(survey.held or (survey.admitted and survey.obstacle))


def _is_closed(statement: Statement) -> bool:
    whole = statement.whole
    return not whole.free and all(part.head != "apply" for part in whole.walk())


def _unknown(proof: Proof, survey: _Survey) -> Outcome:
    too_large = isinstance(proof.gap, TooLarge) or isinstance(survey.obstacle, TooLarge)
    if survey.held:
        why = proof.gap or "the formulas of the model have no value there"
        reason = f"{why}; it holds at {survey.held} exact points"
    elif survey.obstacle or (proof.gap and (survey.admitted or too_large)):
        reason = str(proof.gap or survey.obstacle)
    else:
        reason = "no point was found where it applies and has a value"
    return Outcome(Verdict.UNKNOWN, reason, held=survey.held, too_large=too_large)
