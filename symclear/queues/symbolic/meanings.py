"""The lexicon of a model: what p(n,e), G_e(z), E[N] and T(n,e) mean in a manuscript."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from symclear.notation.meaning.lexicon import Key, Lexicon, Meaning, of_a_state
from symclear.queues.model.moves import LEVEL, Level, level_term
from symclear.queues.symbolic import equations, exact
from symclear.queues.symbolic.equations import ARGUMENT, LAW, MEAN, STAY, TIME_LEFT, TRANSFORM
from symclear.queues.symbolic.formulas import Formulas, Range
from symclear.queues.symbolic.identities import identities_for
from symclear.queues.symbolic.steps import lack_of
from symclear.queues.symbolic.to_terms import to_statement, to_term
from symclear.queues.symbolic.writing import DISCRIMINANT
from symclear.terms.term import (
    ONE,
    UNDEFINED,
    ZERO,
    Statement,
    Term,
    call,
    conjuncts,
    joined,
    opposite,
)
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable

Z = Variable("z", Kind.INTERVAL, ends=(Fraction(-1), Fraction(1)))
DEFAULT_NAME = "model"


@dataclass
class Meanings:
    """`special` has the law at the few small thresholds where the general formula is not right.

    Below `general_from` the chain has another shape, and the law has no formula. `assumed` leaves
    out the thresholds at which there is no chain at all.
    """

    formulas: Formulas
    special: dict[int, Formulas] = field(default_factory=dict)
    assumed: list[Term] = field(default_factory=list)
    general_from: int = 0

    def __post_init__(self) -> None:
        self.model = self.formulas.model
        self.exact = exact.ExactQuantities(self.model)

    def lexicon(self) -> Lexicon:
        model, found = self.model, self.formulas
        wholes = [Variable(name, Kind.WHOLE) for name in (LEVEL.head, *model.thresholds)]
        constants = {
            to_term(step.equations[0].left).head: to_term(step.equations[0].right)
            for step in found.record.steps.values()
            if not step.is_system and step.equations[0].left.is_Symbol
        }
        constants.pop("E[N]", None)
        roots = (step for step in found.record.steps.values() if step.description == DISCRIMINANT)
        radicand = next((to_term(step.equations[0].left) for step in roots), None)
        parts: dict[Key, Meaning] = {(name, 0): _constantly(x) for name, x in constants.items()}
        abbreviations = {(name, 0): parts.pop((name, 0)) for name in model.abbreviations}
        return Lexicon(
            name=model.name or DEFAULT_NAME,
            theory=Theory(
                model.parameters,
                intervals=(Z,),
                samples=tuple(tuple(point.values()) for point in found.samples),
                functions=self.exact.functions(),
            ),
            radicand=radicand,
            variables={x.name: x for x in (*model.parameters, *wholes)},
            symbols=self._symbols() | abbreviations,
            parts=parts | self._by_phase(),
            abbreviations=frozenset(model.abbreviations),
            thresholds=model.thresholds,
            phases=model.phases if model.has_phases else (),
            counters=frozenset("ijklm") - {x.name for x in model.parameters},
            conventions={"z": Z},
            levels=frozenset(name for name, _ in self._spellings("p", "pi")) | {"T"},
            solved_for=frozenset({"z"}),
            restrictions=(*model.restrictions, *self.assumed),
            stability=tuple(_as_condition(to_statement(x)) for x in found.stability),
            identities=identities_for(found) if "p" in found.lacking else lambda _: [],
            limits=self._limits(),
        )

    def _limits(self) -> str:
        lacking = self.formulas.lacking
        return "; ".join(lack_of(x, lacking[x]) for x in ("p", "T") if x in lacking)

    def _spellings(self, *letters: str) -> list[Key]:
        """p(n,e) and p_{n,e}; or without phases, p(n) and p_n."""
        count = 2 if self.model.has_phases else 1
        below = ",".join("•" * count)
        return [key for letter in letters for key in ((letter, count), (f"{letter}_{below}", 0))]

    def _symbols(self) -> dict[Key, Meaning]:
        model = self.model

        def in_its_phase(part: str) -> Meaning:
            if not model.has_phases:
                return lambda n: call(part, n, model.phases[0])
            return lambda n, e: call("select", e, *(call(part, n, phase) for phase in model.phases))

        def transform(e: int) -> Meaning:
            return lambda z: call(TRANSFORM, z, e)

        symbols = dict.fromkeys(self._spellings("p", "pi"), of_a_state(in_its_phase(LAW)))
        symbols |= {(f"G_{e}" if model.has_phases else "G", 1): transform(e) for e in model.phases}
        symbols["E[N]", 0] = _constantly(Term(MEAN))
        if self.formulas.has_stay:
            symbols[self._spellings("T")[0]] = of_a_state(in_its_phase(STAY))
        return symbols

    def _by_phase(self) -> dict[Key, Meaning]:
        """These take the phase as a number."""

        def of(meaning: Callable[[Term, int], Term]) -> Meaning:
            return lambda x, e: meaning(x, int(e.value))

        return {
            (LAW, 2): of(self._law),
            (TRANSFORM, 2): of(self._transform),
            (MEAN, 0): self._mean,
            (STAY, 2): of(self._stay),
            (TIME_LEFT, 2): of(lambda n, e: by_ranges(self.formulas.remaining.get(e, []), n, ZERO)),
        }

    def _law(self, n: Term, e: int) -> Term:
        found, value = self.formulas, self.exact.applied(exact.P, n, e)
        if "p" in found.lacking:
            ranges = ((*ends, value) for ends in found.levels.states_of(e))
            return self._in_general(_by_terms(ranges, n, ZERO), n, value)
        formula = by_ranges(found.law.get(e, []), n, ZERO)
        # The total is 0/0 where such a ratio is 1, which its rational denominator does not show.
        for ratio in map(to_term, found.summed_surds):
            formula = formula * (ONE - ratio) / (ONE - ratio)
        for k, special in self.special.items():
            law = [
                x._replace(formula=special.record.written_out(x.formula)) for x in special.law[e]
            ]
            is_special = call("=", Term(self.model.thresholds[0]), k)
            formula = call("cases", is_special, by_ranges(law, n, ZERO), formula)
        return self._in_general(formula, n, value)

    def _in_general(self, formula: Term, n: Term, value: Term) -> Term:
        if self.general_from:
            is_general = call(">=", Term(self.model.thresholds[0]), self.general_from)
            formula = call("cases", is_general, formula, from_zero(n, ZERO, value))
        return call("either", formula, value)

    def _transform(self, z: Term, e: int) -> Term:
        """With a threshold the sum itself serves best: its closed form is 0/0 where rz = 1."""
        formula = equations.series(e, z)
        if e in self.formulas.transforms and not self.formulas.has_long_sums:
            formula = to_term(self.formulas.transforms[e]).replaced({ARGUMENT: z})
        return call("either", formula, self.exact.applied(exact.G, z, e))

    def _mean(self) -> Term:
        found = self.formulas
        has_formula = found.mean is not None and not found.has_long_sums
        formula = to_term(found.mean) if has_formula else equations.mean_level(self.model)
        return call("either", formula, self.exact.applied(exact.MEAN))

    def _stay(self, n: Term, e: int) -> Term:
        value = self.exact.applied(exact.STAY, n, e)
        if rows := self.model.stay_rows_of(e):
            branches = (x for row in rows for x in (call("and", *row.conditions), row.value))
            stated = call("cases", *branches, UNDEFINED).replaced({LEVEL: n})
            return from_zero(n, UNDEFINED, stated)
        if "T" in self.formulas.lacking:
            return call("either", from_zero(n, UNDEFINED, value), value)
        return call("either", by_ranges(self.formulas.stays.get(e, []), n, UNDEFINED), value)


def _as_condition(statement: Statement) -> Term:
    """Its relation holds, or one of its hypotheses does not."""
    return joined("or", [*map(opposite, conjuncts(*statement.hypotheses)), statement.relation])


def by_ranges(ranges: list[Range], n: Term, elsewhere: Term) -> Term:
    terms = ((x.first, x.last, to_term(x.formula).replaced({LEVEL: n})) for x in ranges)
    return _by_terms(terms, n, elsewhere)


def _by_terms(ranges: Iterable[tuple[Level, Level | None, Term]], n: Term, elsewhere: Term) -> Term:
    branches = []
    for first, last, value in ranges:
        ends = [call(">=", n, level_term(first))]
        ends += [call("<=", n, level_term(last))] if last else []
        branches += [call("and", *ends), value]
    return from_zero(n, elsewhere, call("cases", *branches, elsewhere))


def from_zero(n: Term, before: Term, after: Term) -> Term:
    """To compare n is also what marks it as a whole number."""
    return call("compare", n, -1, before, before, after)


def _constantly(term: Term) -> Meaning:
    return lambda: term
