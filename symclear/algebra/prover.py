"""Prove a relation for all values of its variables, or find an exact witness against it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product

from symclear.algebra.certificates import Certificate
from symclear.algebra.evaluation import Evaluation, Fork, Setting
from symclear.algebra.factoring import split_square
from symclear.algebra.field import Field
from symclear.algebra.hypotheses import alternatives, solved
from symclear.algebra.quantities import Quantity
from symclear.algebra.sampling import Sampler
from symclear.algebra.terms import RELATIONS, Term, call, number
from symclear.algebra.theory import Theory
from symclear.algebra.verdicts import Divergent, TooLarge, Undecided, Undefined, Verdict, Witness
from symclear.algebra.wholes import Integer, Order, explore

MAX_FORKS = 6
_PATIENCE = 6  # points without a value, before one of them is the witness


@dataclass(frozen=True)
class Statement:
    """`relation` holds wherever all the hypotheses do."""

    relation: Term
    hypotheses: tuple[Term, ...] = ()


@dataclass
class Outcome:
    """`provisos` are what a lenient proof takes for granted, such as a non-zero denominator."""

    verdict: Verdict = Verdict.PROVED
    reason: str = ""
    witness: Witness | None = None
    cases: int = 0
    provisos: dict[str, None] = field(default_factory=dict)
    certificates: dict[Certificate, None] = field(default_factory=dict)
    too_large: bool = False
    has_a_value: bool = False  # in some case of the proof
    failed_case: Mapping[str, Integer] | None = None


class _Unsolved(Exception):
    """An equation among the hypotheses cannot safely be used to eliminate a variable."""


class Prover:
    """Proves statements of one theory, and keeps what they have in common.

    A strict prover must show that each denominator is non-zero and each series converges. A
    lenient one proves a formula wherever it is defined, and lists that as a proviso.
    """

    def __init__(self, theory: Theory, *, strict: bool) -> None:
        self.theory, self.strict = theory, strict
        self.sampler = Sampler(theory)
        self._settings: dict[frozenset[tuple[str, Term]], Setting] = {}

    def decide(self, statement: Statement) -> Outcome:
        outcome = Outcome()
        try:
            self._prove(statement, outcome)
        except Undecided as undecided:
            outcome.verdict, outcome.reason = Verdict.UNKNOWN, str(undecided)
            outcome.too_large = isinstance(undecided, TooLarge)
        try:
            return self._sampled(statement, outcome)
        except Undecided as undecided:
            too_large = outcome.too_large or isinstance(undecided, TooLarge)
            return Outcome(Verdict.UNKNOWN, outcome.reason or str(undecided), too_large=too_large)

    def _sampled(self, statement: Statement, outcome: Outcome) -> Outcome:
        """Look for a witness. A proof also needs one point where it holds, or it may be vacuous."""
        proved, valueless, held = outcome.verdict is Verdict.PROVED, [], 0
        for sample in self.sampler.samples(
            statement.relation, statement.hypotheses, outcome.failed_case
        ):
            if sample.holds is None:
                valueless.append(sample)
                if self.strict and len(valueless) > _PATIENCE:
                    break
            elif not sample.holds:
                return Outcome(Verdict.REFUTED, witness=sample.witness)
            elif proved:
                return outcome
            elif sample.is_the_only_point:
                return Outcome(cases=1)
            else:
                held += 1
        for sample in valueless:
            if self.strict or sample.diverges or (proved and not outcome.has_a_value):
                return Outcome(Verdict.REFUTED, witness=sample.witness)
        if not held:
            return Outcome(Verdict.UNKNOWN, "no point was found where it applies and has a value")
        reason = f"{outcome.reason}; it holds at {held} exact points"
        return Outcome(Verdict.UNKNOWN, reason, too_large=outcome.too_large)

    def _prove(self, statement: Statement, outcome: Outcome) -> None:
        for setting in self._settings.values():
            setting.field.work = 0
        pending = [(option, 0) for option in alternatives(call("and", *statement.hypotheses))]
        while pending:
            hypotheses, forks = pending.pop()
            try:
                try:
                    values = solved(self.theory, hypotheses)
                    self._prove_under(statement.relation, hypotheses, values, outcome)
                except _Unsolved:
                    self._prove_under(statement.relation, hypotheses, {}, outcome)
            except Fork as fork:
                if forks == MAX_FORKS:
                    raise Undecided("it depends on too many unknown signs") from None
                # Each new sign goes ahead of the given hypotheses, which may themselves need it.
                earlier, given = hypotheses[:forks], hypotheses[forks:]
                pending += [((*earlier, option, *given), forks + 1) for option in fork.args]

    def _prove_under(
        self,
        relation: Term,
        hypotheses: tuple[Term, ...],
        values: Mapping[str, Term],
        outcome: Outcome,
    ) -> None:
        theory = self.theory
        names = sorted(theory.variables_in(call("and", relation, *hypotheses)) - values.keys())
        setting = self._setting(values)
        for case in self._cases(names):

            def run(
                order: Order, counts: dict[str, Integer], case: Mapping[str, Term] = case
            ) -> None:
                outcome.failed_case = counts
                evaluation = self._evaluation(setting, order, {**values, **case}, counts)
                self._prove_case(evaluation, relation, hypotheses, values, outcome)

            outcome.cases += sum(1 for _ in explore(sorted(theory.counters & {*names}), run))

    def _prove_case(
        self,
        evaluation: Evaluation,
        relation: Term,
        hypotheses: tuple[Term, ...],
        values: Mapping[str, Term],
        outcome: Outcome,
    ) -> None:
        try:
            for name in values:
                evaluation.value(Term(name))
        except Undefined:
            raise _Unsolved from None
        if evaluation.provisos:  # Solving divided by what may be zero, and would lose solutions.
            raise _Unsolved
        try:
            for hypothesis in hypotheses:
                difference = evaluation.value(hypothesis.args[0] - hypothesis.args[1])
                truth = evaluation.truth_of(difference, hypothesis.head)
                if truth is False:
                    return
                if truth is None:
                    evaluation.signs.facts.append(
                        (difference, frozenset(RELATIONS[hypothesis.head]))
                    )
            if not evaluation.truth(relation):
                equation = relation.head == "="
                raise Undecided(
                    "its sides do not cancel" if equation else "no certificate was found"
                )
            outcome.has_a_value = True
        except Undefined as undefined:
            if self.strict or isinstance(undefined, Divergent):
                raise Undecided(str(undefined)) from None
            outcome.provisos["no denominator is zero"] = None
        if self.strict and evaluation.provisos:
            raise Undecided(f"it is not shown that {' and '.join(evaluation.provisos)}")
        outcome.provisos |= evaluation.provisos
        outcome.certificates |= evaluation.signs.used

    def _cases(self, names: list[str]) -> Iterator[dict[str, Term]]:
        """Each choice in turn, and each interval as its inside and its two ends."""
        options = {name: list(map(number, self.theory.choices.get(name, ()))) for name in names}
        for name in self.theory.intervals.keys() & names:
            low, high = self.theory.intervals[name]
            t = Term(inner_variable(name))
            options[name] = [(low + high * t) / (1 + t), number(low), number(high)]
        options = {name: values for name, values in options.items() if values}
        for values in product(*options.values()):
            yield dict(zip(options, values, strict=True))

    def _evaluation(
        self,
        setting: Setting,
        order: Order,
        values: Mapping[str, Term],
        counts: Mapping[str, Integer],
    ) -> Evaluation:
        def variable(evaluation: Evaluation, name: str) -> Quantity | None:
            if name in values:
                return evaluation.value(values[name])
            if name in counts:
                return evaluation.of_whole(counts[name])
            if name in setting.field.names:
                return evaluation.space.scalar(setting.field.generator(name))
            return None

        return Evaluation(self.theory, setting, order, variable)

    def _setting(self, values: Mapping[str, Term]) -> Setting:
        """The field in which the parameters have these values, with the radicand's root in it."""
        theory = self.theory
        key = frozenset(
            item for item in values.items() if item[0] in theory.parameters + theory.positives
        )
        if key not in self._settings:
            names = [*theory.parameters, *map(inner_variable, theory.intervals)]
            setting = Setting(Field(names), is_point=False)
            try:
                radicand = self._evaluation(setting, Order(), values, {}).value(theory.radicand)
            except (Undefined, Fork):
                raise _Unsolved from None
            if element := radicand.as_element():
                _, inside = split_square(element)
                found = setting.positivity.certify(inside)
                if inside != 1 and found and found[0] > 0 and found[1].is_strict:
                    setting.field.radicand = inside
            self._settings[key] = setting
        return self._settings[key]


def inner_variable(name: str) -> str:
    """The t > 0 that stands for a variable inside its interval: θ = t/(1+t)."""
    return f"inner:{name}"
