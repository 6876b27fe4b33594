"""The verdict on one relation, once the author's symbols have been written out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from symclear.algebra.prover import Outcome, Prover, Statement
from symclear.algebra.terms import Term, call
from symclear.algebra.verdicts import Verdict, Witness
from symclear.manuscript.conditions import (
    mentions_thresholds,
    range_beyond_the_model,
    why_not_an_error,
)
from symclear.manuscript.definitions import Definitions, unknown_names, with_roles_settled
from symclear.notation.lookup import derived_formulas
from symclear.notation.plain import plain, plain_name
from symclear.notation.symbols import theory
from symclear.notation.typeset import statement_tex


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()


class Judge:
    def __init__(self) -> None:
        self._prover = Prover(theory(), strict=False)
        self._outcomes: dict[Statement, Outcome] = {}

    def is_proved(self, statement: Statement) -> bool:
        return self._decide(statement).verdict is Verdict.PROVED

    def judge(
        self,
        relation: Term,
        conditions: Iterable[Term],
        definitions: Definitions,
        prose: Iterable[str],
    ) -> Judgement:
        together, used = definitions.written_out(call("and", relation, *conditions))
        if mentions_thresholds(together):
            return Judgement(Verdict.SKIPPED, "it is about thresholds, whose case the prose sets")
        together = with_roles_settled(together)
        relation, *hypotheses = together.args
        statement = Statement(relation, (*hypotheses, *_implied_ranges(relation, hypotheses)))
        outcome, unknown = self._decide(statement), unknown_names(together)
        if outcome.verdict is not Verdict.REFUTED and (
            beyond := range_beyond_the_model(hypotheses)
        ):
            return Judgement(Verdict.SKIPPED, beyond)
        if outcome.verdict is Verdict.PROVED:
            notes = [f"for {', '.join(map(plain, statement.hypotheses))}"] * bool(
                statement.hypotheses
            )
            notes += [f"provided that {proviso}" for proviso in outcome.provisos]
            notes += [f"with {plain_name(name)} from {d.place}" for name, d in used.items()]
            return Judgement(Verdict.PROVED, "; ".join(notes) or None)
        if outcome.too_large:
            return Judgement(Verdict.SKIPPED, outcome.reason)
        unknown += [name for name, definition in used.items() if not definition.firm]
        if unknown:
            why = (
                "it is no identity, and may be an equation to solve"
                if outcome.witness
                else outcome.reason
            )
            names = ", ".join(map(plain_name, unknown[:6]))
            return Judgement(
                Verdict.SKIPPED, f"{names}: not in the notation table (see --let); {why}"
            )
        if outcome.verdict is Verdict.UNKNOWN:
            return Judgement(Verdict.UNKNOWN, outcome.reason)
        if excuse := why_not_an_error(statement, prose, self.is_proved):
            return Judgement(Verdict.SKIPPED, excuse)
        derived = tuple(map(statement_tex, derived_formulas(relation.args[0])))
        return Judgement(Verdict.REFUTED, None, outcome.witness, derived)

    def _decide(self, statement: Statement) -> Outcome:
        if statement not in self._outcomes:
            self._outcomes[statement] = self._prover.decide(statement)
        return self._outcomes[statement]


def _implied_ranges(relation: Term, hypotheses: list[Term]) -> list[Term]:
    """Where no range is stated, p(n − 1, e) implies n ≥ 1."""
    bounded = {name for hypothesis in hypotheses for name in hypothesis.symbols()}
    free = relation.symbols() - bounded
    levels = (part.args[0] for part in relation.walk() if part.head in ("p", "p_ao") and part.args)
    return [
        call(">=", level.args[0], level.args[1].args[0])
        for level in dict.fromkeys(levels)
        if level.head == "+"
        and [arg.head for arg in level.args[1:]] == ["neg"]
        and level.args[1].args[0].head == "number"
        and level.args[0].head in free & theory().counters
    ]
