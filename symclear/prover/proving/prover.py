"""The verdict on a resolved statement: a proof, or an exact point where it fails, or neither."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice

from symclear.prover.proving.proof import Proof, ProofSearch, may_need_signs
from symclear.prover.proving.sampling import DRAWS, Sample, Sampler
from symclear.prover.proving.vacuity import can_hold, may_have_a_value
from symclear.prover.provisos import Proviso
from symclear.prover.signs.certificates import Certificate
from symclear.terms.term import Statement
from symclear.terms.theory import Theory
from symclear.terms.verdicts import Divergent, NoExactValue, TooLarge, Undecided, Verdict

_MOST_WITHOUT_A_VALUE = 6  # points without a value, before one of them refutes a strict statement
_POINTS_BEFORE_SEARCH = (
    8  # points at which a statement must not fail, before the costly rules are tried
)
_MOST_INEXACT = 12  # points, none with an exact value, before a lenient survey gives up
_FIRST_DRAWS = 8  # in search of a point to try before any proof
_INQUIRIES_KEPT = 500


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


@dataclass
class _Inquiry:
    """What is known of a statement so far."""

    proof: Proof
    survey: _Survey | None = None  # once it is complete


class Prover:
    def __init__(self, theory: Theory, *, strict: bool) -> None:
        self.strict = strict
        self.proofs, self.sampler = ProofSearch(theory, strict=strict), Sampler(theory)
        self._inquiries: dict[Statement, _Inquiry] = {}

    def decide(self, statement: Statement, *, or_refute: bool = True) -> Outcome:
        """Without `or_refute`, no further witness is looked for when the proof fails."""
        if len(self._inquiries) > _INQUIRIES_KEPT:
            self._inquiries.clear()
        if statement not in self._inquiries:
            self._inquiries[statement] = self._inquire(statement)
        inquiry = self._inquiries[statement]
        proof = inquiry.proof
        if proof.gap and not or_refute:
            return Outcome(
                Verdict.UNKNOWN, str(proof.gap), too_large=isinstance(proof.gap, TooLarge)
            )
        survey = inquiry.survey = inquiry.survey or self._survey(statement, proof)
        if counterexample := survey.failure or self._refuting_by_no_value(proof, survey):
            names = {x.variable for x in statement.relation.walk() if x.variable}
            if any(x.has_a_customary_value for x in names - {*self.sampler.theory.parameters}):
                return Outcome(Verdict.UNKNOWN, "a symbol such as x⁺ in it may be no free letter")
            return Outcome(Verdict.REFUTED, counterexample=counterexample)
        if not proof.gap and self._is_not_vacuous(statement, proof, survey):
            provisos, certificates = tuple(proof.provisos), tuple(proof.certificates)
            return Outcome(Verdict.PROVED, "", None, proof.cases, provisos, certificates)
        if survey.held and _is_closed(statement):  # There is only the one point.
            return Outcome(Verdict.PROVED, cases=1)
        return _unknown(proof, survey)

    def _inquire(self, statement: Statement) -> _Inquiry:
        """The cheapest means first: one point, the plain rules, more points, the costly rules."""
        # A strict statement is a claim that is expected to hold, so its proof comes first.
        first = _Survey() if self.strict else self._survey(statement, Proof(), 1, _FIRST_DRAWS)
        if first.failure:
            return _Inquiry(Proof(gap=Undecided("it fails at a point")), first)
        proof = self.proofs.prove(statement)
        if may_need_signs(statement, proof):
            survey = self._survey(statement, proof, _POINTS_BEFORE_SEARCH)
            # Without a point that satisfies the hypotheses, no proof would be accepted.
            if survey.failure or not (survey.admitted or proof.last_counts):
                return _Inquiry(proof, survey)
            # An equation that not even a point can settle is not waiting for cases on signs.
            is_open = not self.strict and statement.relation.head == "=" and not survey.held
            if not is_open or survey.obstacle or not survey.admitted:
                by_cases = not (is_open and survey.obstacle)
                thorough = self.proofs.prove_thoroughly(statement, by_cases=by_cases)
                proof = proof if thorough.gap else thorough
        if not (proof.gap or can_hold(proof.provisos, statement, self.sampler)):
            proof.gap = Undecided("no point was found where all that a proof would assume holds")
        return _Inquiry(proof, first if first.held and not proof.gap else None)

    def _survey(
        self, statement: Statement, proof: Proof, most: int | None = None, draws: int = DRAWS
    ) -> _Survey:
        survey, relation = _Survey(), statement.relation
        points = self.sampler.points(statement, proof.last_counts if proof.gap else None, draws)
        try:
            for point in islice(points, most):
                survey.admitted += 1
                try:
                    sample = self.sampler.at(point, relation)
                except NoExactValue as obstacle:
                    survey.obstacle = obstacle.with_traceback(None)
                    # A model's law may be exact only at a few points, so all of those are tried.
                    is_patient = self.strict or survey.held or self.sampler.theory.functions
                    if not is_patient and survey.admitted >= _MOST_INEXACT:
                        break
                    continue
                if (holds := sample.satisfies(relation)) is None:
                    survey.valueless.append(sample)
                elif holds:
                    survey.held += 1
                else:
                    survey.failure = sample
                is_settled = survey.failure or (survey.held and not proof.gap)
                if is_settled or (self.strict and len(survey.valueless) > _MOST_WITHOUT_A_VALUE):
                    break
        except Undecided as obstacle:
            survey.obstacle = obstacle.with_traceback(None)
        return survey

    def _is_not_vacuous(self, statement: Statement, proof: Proof, survey: _Survey) -> bool:
        """Contradictory hypotheses or provisos prove anything, so some point must satisfy them."""
        if not (proof.has_a_value and (survey.held or (survey.admitted and survey.obstacle))):
            return False
        is_plain = bool(survey.held or not proof.provisos)
        return is_plain or may_have_a_value(proof.provisos, statement, self.sampler)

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
