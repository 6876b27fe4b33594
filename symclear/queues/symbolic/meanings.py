"""The lexicon of a model: what p(n,e), G_e(z), E[N] and T(n,e) mean in a manuscript."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction

from sympy import Not, Or, false

from symclear.notation.meaning.lexicon import Key, Lexicon, Meaning, of_a_state
from symclear.queues.model.moves import LEVEL, Level, level_term
from symclear.queues.symbolic import equations, exact
from symclear.queues.symbolic.equations import ARGUMENT, LAW, MEAN, STAY, TIME_LEFT, TRANSFORM
from symclear.queues.symbolic.formulas import Formulas, Range
from symclear.queues.symbolic.identities import identities_for
from symclear.queues.symbolic.steps import Inequality, lack_of
from symclear.queues.symbolic.to_terms import to_condition, to_statement, to_term
from symclear.terms.term import ONE, UNDEFINED, ZERO, Term, call, joined
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable

Z = Variable("z", Kind.INTERVAL, ends=(Fraction(-1), Fraction(1)))
DEFAULT_NAME = "model"


class Meanings:
    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.model = formulas, formulas.model
        self.exact = exact.ExactQuantities(self.model)

    def lexicon(self) -> Lexicon:
        model, found = self.model, self.formulas
        wholes = [Variable(name, Kind.WHOLE) for name in (LEVEL.head, *model.thresholds)]
        constants = {to_term(x).head: to_term(value) for x, value in found.record.constants.items()}
        constants.pop("E[N]", None)
        parts: dict[Key, Meaning] = {(name, 0): _constantly(x) for name, x in constants.items()}
        abbreviations = {(name, 0): parts.pop((name, 0)) for name in model.abbreviations}
        # The transformed balance equations are known to converge only for bounded rates.
        has_identities = "p" in found.lacking and not model.has_varying_rates
        return Lexicon(
            name=model.name or DEFAULT_NAME,
            theory=Theory(
                model.parameters,
                intervals=(Z,),
                samples=tuple(tuple(point.values()) for point in found.samples),
                functions=self.exact.functions(),
            ),
            radicand=found.radicand and to_term(found.radicand),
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
            restrictions=(*model.restrictions, *map(to_condition, found.assumed)),
            stability=tuple(map(_as_condition, found.stability)),
            identities=lambda x: identities_for(found, x) if has_identities else [],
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
        elsewhere = from_zero(n, ZERO, value)
        if "p" in found.lacking:
            states = _by_terms(((*ends, value) for ends in found.levels.states_of(e)), n, ZERO)
            return call("either", self._in_scope(states, elsewhere), value)
        formula = by_ranges(found.law.get(e, []), n, ZERO)
        # The total is 0/0 where such a ratio is 1, which its rational denominator does not show.
        for ratio in map(to_term, found.summed_surds):
            formula = formula * (ONE - ratio) / (ONE - ratio)
        for k, special in found.special.items():
            law = [
                x._replace(formula=special.record.written_out(x.formula)) for x in special.law[e]
            ]
            is_special = call("=", Term(self.model.thresholds[0]), k)
            formula = call("cases", is_special, by_ranges(law, n, ZERO), formula)
        return self._either(self._in_scope(formula, elsewhere), value)

    def _transform(self, z: Term, e: int) -> Term:
        """With a threshold the sum itself serves best: its closed form is 0/0 where rz = 1."""
        found, value = self.formulas, self.exact.applied(exact.G, z, e)
        if e not in found.transforms or found.has_long_sums:
            return self._either(equations.series(e, z), value)
        formula = to_term(found.transforms[e]).replaced({ARGUMENT: z})
        return self._either(self._in_scope(formula, value), value)

    def _mean(self) -> Term:
        found, value = self.formulas, self.exact.applied(exact.MEAN)
        if found.mean is None or found.has_long_sums:
            return self._either(equations.mean_level(self.model), value)
        return self._either(self._in_scope(to_term(found.mean), value), value)

    def _in_scope(self, formula: Term, elsewhere: Term) -> Term:
        scope = list(map(to_condition, self.formulas.scope))
        return call("cases", joined("and", scope), formula, elsewhere) if scope else formula

    def _either(self, formula: Term, value: Term) -> Term:
        """The formula for a proof, and the chain's value for a witness."""
        return call("either", formula, value if self.formulas.is_solved_at_numbers else formula)

    def _stay(self, n: Term, e: int) -> Term:
        value = self.exact.applied(exact.STAY, n, e)
        if rows := self.model.stay_rows_of(e):
            branches = (x for row in rows for x in (call("and", *row.conditions), row.value))
            stated = call("cases", *branches, UNDEFINED).replaced({LEVEL: n})
            return from_zero(n, UNDEFINED, stated)
        if "T" in self.formulas.lacking:
            return call("either", from_zero(n, UNDEFINED, value), value)
        return call("either", by_ranges(self.formulas.stays.get(e, []), n, UNDEFINED), value)


def _as_condition(inequality: Inequality) -> Term:
    """It holds, or its condition does not."""
    relation = to_statement(inequality).relation
    if (unless := Not(inequality.condition).to_nnf()) is false:
        return relation
    return call("or", *map(to_condition, Or.make_args(unless)), relation)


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
