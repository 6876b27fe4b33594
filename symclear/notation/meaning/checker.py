"""From a statement as it was read to a verdict: resolve its names, then ask the prover."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from functools import cache

from symclear.crosscheck.opinions import Opinion, SecondEvaluator
from symclear.notation.meaning.bindings import Findings
from symclear.notation.meaning.definitions import Definition, Names
from symclear.notation.meaning.kinds import beyond_the_model, kinds_of, narrower_than_stated
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.resolution import Resolver
from symclear.notation.meaning.unevaluated import EXISTENCE, MAY_DIVERGE, sufficient_for
from symclear.notation.printing.plain import plain_name, spelling_of
from symclear.numbers.surd import sign
from symclear.numbers.value import Value, as_value
from symclear.prover.arithmetic.readback import exact_term
from symclear.prover.calculus.neighbourhoods import SMOOTH
from symclear.prover.proving.prover import Outcome, Prover
from symclear.prover.proving.sampling import Sample
from symclear.prover.proving.vacuity import may_exist
from symclear.terms.term import (
    RELATIONS,
    Statement,
    Term,
    call,
    leaf,
    rational_value,
    unbracketed,
)
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import Divergent, Verdict, Witness

_OUTCOMES_KEPT = 20_000
_POINTS_FOR_A_CLAIM = 3


@dataclass(frozen=True)
class Resolved:
    """A statement for each value of its letters for a phase.

    `own` are the author's names in it, `wholes` those of its variables that were taken for whole
    numbers, `implied` the ranges that were added, and `beyond` why a stated range is not covered.
    """

    cases: tuple[tuple[dict[str, int], Statement], ...]
    used: tuple[Definition, ...]
    own: tuple[str, ...]
    wholes: tuple[Variable, ...]
    implied: tuple[Term, ...]
    beyond: str | None
    standing: tuple[Term, ...] = ()  # what the model assumes
    is_stable: bool = False  # whether stability is among that
    narrowed: tuple[Variable, ...] = ()  # those whose range is less than the conditions say

    @property
    def variables(self) -> frozenset[Variable]:
        return frozenset().union(*(statement.whole.free for _, statement in self.cases))


@dataclass(frozen=True)
class Decision:
    """`crosschecked` says that the second evaluator confirmed the proof or the witness.

    If it contradicted them, the decision `is_vetoed` and its verdict is unknown.
    """

    outcome: Outcome
    witness: Witness | None = None
    crosschecked: bool = False
    is_vetoed: bool = False

    @property
    def verdict(self) -> Verdict:
        return self.outcome.verdict


class Checker:
    """For one model. A lenient checker also takes p(n − 1) or (n − 1)! to imply n ≥ 1."""

    def __init__(self, lexicon: Lexicon, *, strict: bool) -> None:
        self.lexicon, self.strict = lexicon, strict
        self.resolver, theory = Resolver(lexicon), lexicon.theory
        of_the_model = self.resolver.of_the_model
        self._restrictions = tuple(map(of_the_model, lexicon.restrictions))
        self._stability = tuple(map(of_the_model, lexicon.stability))
        theory = replace(
            theory,
            radicand=lexicon.radicand and of_the_model(lexicon.radicand),
            standing=(*self._restrictions, *self._stability),
            identities=cache(lambda statement: [*map(of_the_model, lexicon.identities(statement))]),
        )
        self.prover = Prover(theory, strict=strict)
        self.second = SecondEvaluator(theory.parameters, lexicon.quantities)
        self._opinions: dict[Statement, Opinion] = {}
        self._outcomes: dict[tuple[Statement, bool], Outcome] = {}

    def resolve(
        self, statement: Statement, names: Names | None = None, folded: Container[Definition] = ()
    ) -> Resolved:
        lexicon = self.lexicon
        general, cases, found = self.resolver.resolve(statement, names or Names(lexicon), folded)
        implied = () if self.strict else _implied_ranges(found, general)
        standing = self._standing_for(general)
        settled, wholes = [], dict[Variable, None]()
        for phases, case in cases:
            if not all(_holds_outright(h) is not False for h in case.hypotheses):
                continue
            case = _with_plain_variables(case.given(*implied), lexicon.theory.functions)
            kinds = kinds_of(case, lexicon)
            wholes |= {new: None for old, new in kinds.items() if new.is_integer != old.is_integer}
            leaves = {leaf(old): leaf(new) for old, new in kinds.items()}
            relation, *hypotheses = case.whole.replaced(leaves).args if leaves else case.whole.args
            assumed = (x.replaced(leaves) for x in standing)
            settled.append((phases, Statement(relation, (*hypotheses, *assumed))))
        ours = {x.name for x in wholes if x.name in lexicon.counters}
        ours |= {x.name for _, case in settled for x in case.whole.free if x.kind is Kind.INTERVAL}
        if any(part.head == "known" for part in general.relation.walk()):
            ours |= lexicon.conventions.keys()
        own = [name for name in found.own if name not in ours]
        letters = list(found.phase_letters)
        if len(letters) > 1 and not general.hypotheses:  # j may well be "the other phase".
            own += letters
        beyond = beyond_the_model(general.hypotheses, lexicon, letters)
        return Resolved(
            cases=tuple(settled),
            used=tuple(found.used),
            own=tuple(own),
            wholes=tuple(sorted(wholes)),
            implied=implied,
            beyond=beyond,
            standing=standing,
            is_stable=any(x in standing for x in self._stability),
            narrowed=tuple(narrower_than_stated(general.hypotheses)),
        )

    def _standing_for(self, statement: Statement) -> tuple[Term, ...]:
        """An inequality in the parameters alone may be about stability, so does not assume it."""
        whole = statement.whole
        is_derived = any(part.head == "either" for part in whole.walk())
        is_about_rates = not whole.free.isdisjoint(self.lexicon.theory.parameters)
        is_free = statement.relation.head == "=" and not statement.hypotheses
        stability = self._stability if is_derived or (is_about_rates and is_free) else ()
        reach = call("and", whole, *stability).free
        return (*(x for x in self._restrictions if x.free & reach), *stability)

    def decide(
        self, statement: Statement | Resolved, *, or_refute: bool = True, crosscheck: bool = True
    ) -> Decision:
        """Without `crosscheck` the answer may guide a search, but is not to be reported."""
        resolved = statement if isinstance(statement, Resolved) else self.resolve(statement)
        outcomes = []
        for phases, case in resolved.cases:
            outcome = self._outcome(case, or_refute)
            if outcome.counterexample:
                decision = Decision(outcome, self._witness(outcome.counterexample, phases))
                return self._crosschecked(decision, [(case, outcome)]) if crosscheck else decision
            outcomes.append(outcome)
        if not outcomes:
            return Decision(Outcome(Verdict.UNKNOWN, "its conditions never hold"))
        if unknown := next((x for x in outcomes if x.verdict is not Verdict.PROVED), None):
            return Decision(unknown)
        provisos = dict.fromkeys(x for outcome in outcomes for x in outcome.provisos)
        certificates = dict.fromkeys(x for outcome in outcomes for x in outcome.certificates)
        cases = sum(outcome.cases for outcome in outcomes)
        decision = Decision(
            replace(outcomes[0], cases=cases, provisos=(*provisos,), certificates=(*certificates,))
        )
        grounds = zip((case for _, case in resolved.cases), outcomes, strict=True)
        return self._crosschecked(decision, grounds) if crosscheck else decision

    def _crosschecked(
        self, decision: Decision, grounds: Iterable[tuple[Statement, Outcome]]
    ) -> Decision:
        is_confirmed = True
        for case, outcome in grounds:
            if case not in self._opinions:
                self._opinions[case] = self._opinion(case, outcome)
            opinion = self._opinions[case]
            if opinion.objection:
                what = "witness" if outcome.counterexample else "proof"
                return Decision(Outcome(Verdict.UNKNOWN, veto_of(what, opinion)), is_vetoed=True)
            is_confirmed &= opinion.is_confirmed
        return replace(decision, crosschecked=is_confirmed)

    def _opinion(self, statement: Statement, outcome: Outcome) -> Opinion:
        if sample := outcome.counterexample:
            values = {unknown: exact_term(x) for unknown, x in sample.point.items()}
            sides = [None if x is None else exact_term(x) for x in (sample.left, sample.right)]
            return self.second.on_witness(statement, values, sides)
        conditions = [x for x in outcome.provisos if isinstance(x, Term)]
        in_words = len(conditions) < len(outcome.provisos)  # such as "no denominator is zero"
        # A strict checker has the paper's claims. They never change, so a few points will do.
        return self.second.on_proof(
            statement.given(*conditions),
            may_lack_a_value=in_words,
            most_points=_POINTS_FOR_A_CLAIM if self.strict else None,
        )

    def _outcome(self, statement: Statement, or_refute: bool) -> Outcome:
        if len(self._outcomes) > _OUTCOMES_KEPT:
            self._outcomes.clear()
            self._opinions.clear()
        if (key := (statement, or_refute)) not in self._outcomes:
            outcome = self.prover.decide(statement, or_refute=or_refute)
            if SMOOTH in outcome.provisos and _has_a_limit_of_an_unknown(statement.relation):
                outcome = Outcome(Verdict.UNKNOWN, "an unknown function may jump at its limit")
            if outcome.verdict is Verdict.UNKNOWN and not self.strict:
                outcome = self._without_evaluating(statement) or outcome
            self._outcomes[key] = outcome
        return self._outcomes[key]

    def _without_evaluating(self, statement: Statement) -> Outcome | None:
        """A proof that leaves sums and integrals as they are, unless they diverge in its range."""
        for sufficient in sufficient_for(statement):
            outcome = self.prover.decide(sufficient, or_refute=False)
            if outcome.verdict is Verdict.PROVED:
                # A condition on a variable that was made up would mean nothing to the reader.
                known = statement.whole.free
                if any(isinstance(x, Term) and not x.free <= known for x in outcome.provisos):
                    continue
                # With letters and no range, the proviso says for which values it is meant.
                is_open = bool(known) and not statement.hypotheses
                failure = self.prover.decide(statement).counterexample
                if failure and not (isinstance(failure.error, Divergent) and is_open):
                    return None
                if not may_exist(outcome.provisos, statement, self.prover.sampler):
                    return Outcome(Verdict.UNKNOWN, MAY_DIVERGE)
                return replace(outcome, provisos=(*outcome.provisos, EXISTENCE))
        return None

    def _witness(self, sample: Sample, phases: dict[str, int]) -> Witness:
        theory = self.lexicon.theory
        first = [variable.name for variable in (*theory.parameters, *theory.positives)]
        values = {spelling_of(unknown): Value(x) for unknown, x in sample.point.items()}
        values |= {letter: as_value(e) for letter, e in phases.items()}
        order = [name for name in first if name in values] + sorted(values.keys() - first)
        left, right = (None if x is None else Value(x) for x in (sample.left, sample.right))
        side = "left" if right is not None else "right"
        note = f"on the {side}, {sample.error}" if sample.error else None
        return Witness(tuple((name, values[name]) for name in order), left, right, note)


def veto_of(what: str, opinion: Opinion) -> str:
    values = ", ".join(f"{plain_name(x.name)} = {value}" for x, value in opinion.point)
    where = f" at {values}" if values else ""
    return f"the second evaluator vetoes the {what} that was found: {opinion.objection}{where}"


def _has_a_limit_of_an_unknown(relation: Term) -> bool:
    """Whoever writes lim F(y), of a distribution function, does not take F to be continuous."""
    return any(
        part.head == "apply" and limit.args[0].free <= part.free
        for limit in relation.walk()
        if limit.head == "limit"
        for part in limit.args[-1].walk()
    )


def _with_plain_variables(statement: Statement, known: Container[object]) -> Statement:
    """x₁ and f(0) are variables like any other, unless there is an xᵢ or f(y) that may be one."""
    calls = [x for x in statement.whole.walk() if x.head == "apply" and x.variable not in known]
    calls = [x for x in calls if x.variable and not x.variable.is_standard]
    general = {x.variable for x in calls if any(arg.head != "number" for arg in x.args)}
    plain = {x: leaf(Variable(spelling_of(x))) for x in calls if x.variable not in general}
    return statement.mapped(lambda term: term.replaced(plain)) if plain else statement


def _holds_outright(condition: Term) -> bool | None:
    """The truth of a condition on numbers alone, such as e = 1 once e has a value."""
    if condition.head in ("and", "or"):
        truths = set(map(_holds_outright, condition.args))
        decisive = condition.head == "or"
        return decisive if decisive in truths else None if None in truths else not decisive
    if condition.head not in RELATIONS:
        return None
    difference = rational_value(condition.args[0] - condition.args[1])
    return None if difference is None else sign(difference) in RELATIONS[condition.head]


def _implied_ranges(found: Findings, statement: Statement) -> tuple[Term, ...]:
    stated = call("and", *statement.hypotheses).free
    implied = []
    for level in (*found.levels, *map(unbracketed, found.counts)):
        match level:
            case Term("+", (Term("variable") as n, Term("neg", (Term("number") as k,)))):
                if n.variable and n.variable.scope is Scope.FREE and n.variable not in stated:
                    implied.append(call(">=", n, k))
            case Term("+", (Term("variable") as n, Term("neg", (Term("variable") as k,)))):
                is_free = all(x.scope is Scope.FREE and x not in stated for x in level.free)
                if is_free and level not in found.levels:
                    implied.append(call(">=", n, k))
    return tuple(dict.fromkeys(implied))
