"""Proving what the search found, by substitution. What is not proved is withdrawn.

A summable solution of the balance equations that adds up to 1 is the stationary law, and the
first-step equations have one solution. So no more than substitution is needed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from sympy import And, Function, Symbol, true
from sympy.logic.boolalg import Boolean

from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.lexicon import Lexicon
from symclear.prover.provisos import Proviso
from symclear.queues.model.moves import LEVEL
from symclear.queues.model.service import service
from symclear.queues.model.thresholds import is_allowed
from symclear.queues.symbolic import equations
from symclear.queues.symbolic.balance import thresholds_apart
from symclear.queues.symbolic.coincidences import poles_in_z, stated_provisos
from symclear.queues.symbolic.equations import ARGUMENT, MEAN, TRANSFORM
from symclear.queues.symbolic.field import NoClosedForm
from symclear.queues.symbolic.formulas import Formulas, equations_of
from symclear.queues.symbolic.identities import rational_equations, slope_at_one
from symclear.queues.symbolic.levels import Levels, levels_at
from symclear.queues.symbolic.meanings import Meanings
from symclear.queues.symbolic.samples import unstable_point
from symclear.queues.symbolic.search import find_formulas
from symclear.queues.symbolic.stability import DriftTest
from symclear.queues.symbolic.steps import (
    OF_THE_LAW,
    Equation,
    mean_level,
    n,
    of_state,
    step_name,
    z,
)
from symclear.queues.symbolic.to_terms import symbol_of, to_expr, to_statement, to_term
from symclear.terms.term import Statement, Term, call
from symclear.terms.verdicts import Undecided, Verdict

_SMALL_THRESHOLDS = 4


class NotProved(Exception):
    pass


class Proofs:
    """For a spectral expansion. `settle` leaves in `found` only what is proved."""

    def __init__(self, found: Formulas) -> None:
        self.found, self.model = found, found.model
        self._least = 0  # threshold from which the general formulas hold
        self._law_provisos: list[Proviso] = []
        found.stability_scope = thresholds_apart(found.levels)
        self._restart()

    def _restart(self) -> None:
        self.checker = Checker(self._lexicon().with_parts(), strict=False)

    def _lexicon(self) -> Lexicon:
        return Meanings(self.found).lexicon()

    def settle(self) -> None:
        found = self.found
        self._find_stability()
        if found.stability:
            found.record.pose("stability", found.stability, "the condition for stability")
            if unstable := unstable_point(self.model):
                found.samples.insert(1, unstable)
        self._restart()
        # Each comes with the quantities that fall with it.
        proofs = (
            (OF_THE_LAW, self._prove_rational if "p" in found.lacking else self._prove_law),
            (("G",), self._prove_transforms),
            (("EN",), self._prove_mean),
            (("T",), self._prove_stays),
        )
        for quantities, prove in proofs:
            try:
                if set(quantities) - found.lacking.keys():
                    prove()
            except (NotProved, Undecided, NoClosedForm) as error:
                for letter, e in product(quantities, self.model.phases):
                    found.record.steps.pop(step_name(self.model, letter, e), None)
                found.withdraw(quantities, f"the formula that was found is not proved: {error}")
                self._restart()

    def _proved(self, statements: Iterable[Statement], *given: Term) -> list[Proviso]:
        provisos: list[Proviso] = []
        for statement in statements:
            outcome = self.checker.decide(
                statement.given(*given), or_refute=False, crosscheck=False
            ).outcome
            if outcome.verdict is not Verdict.PROVED:
                raise NotProved(outcome.reason or "it fails at an exact point")
            if any(isinstance(x, Term) and x.head == "<" for x in outcome.provisos):
                raise NotProved("its series is not shown to converge")
            provisos += outcome.provisos
        return provisos

    def _prove_equal(self, left: Term, right: Term) -> None:
        self._proved([Statement(call("=", left, right))])

    def _proves(self, claim: Term, *given: Term) -> bool:
        stable = (x for x in self.checker.lexicon.stability if x.head == "<")
        try:
            self._proved([Statement(claim, given).given(*stable)])
        except NotProved:
            return False
        return True

    def _with_provisos(self, equation: Equation, *more: Boolean) -> Equation:
        """Proved, and with each condition that its proof showed a need for."""
        provisos = self._proved([to_statement(equation)])
        letter = getattr(equation.left, "name", "")
        if letter == "p":
            self._law_provisos += provisos
        elif self.found.has_long_sums and letter != "T":
            provisos = self._law_provisos  # They are written in its coefficients.
        stated = stated_provisos(
            equation.right, provisos, self.found, self._proves, is_of_the_law=letter != "T"
        )
        return equation._replace(condition=And(equation.condition, *stated, *more))

    def _find_stability(self) -> None:
        found = self.found
        self._find_scope()
        if found.levels.support.top is None:
            found.stability, scope = DriftTest(found, self._proves).conditions()
            found.stability_scope += scope

    def _find_scope(self) -> None:
        """Small thresholds are set aside where the chain falls apart, or has another shape."""
        found, levels = self.found, self.found.levels
        if len(levels.symbolic) != 1:
            return
        [(name, generic)] = levels.symbolic.items()
        candidates = range(max(generic - 9 * levels.reach, 0), generic - 6 * levels.reach + 1)
        chains = {k: levels_at(levels, **{name: k}) for k in candidates}
        chains = {k: x for k, x in chains.items() if is_allowed(self.model, {name: k})}
        unlike = [k for k, small in chains.items() if not (small and self._is_alike(small))]
        self._least = max(unlike, default=candidates.start - 1) + 1
        if candidates.start or any(chains[k] for k in chains if k < self._least):
            found.scope = [self._general_case()]
        elif self._least:
            found.assumed = [self._general_case()]
        found.stability_scope = list(found.scope)

    def _is_alike(self, small: Levels) -> bool:
        generic = self.found.levels
        if (small.support.top is None) != (generic.support.top is None):
            return False
        return "p" not in self.found.lacking or generic.covers(small)

    def _defining_equations(self) -> Iterator[Statement]:
        yield from (Statement(equations.balance(self.model, LEVEL, e)) for e in self.model.phases)
        yield from self._normalisation()

    def _normalisation(self) -> list[Statement]:
        return [Statement(equations.total_probability(self.model))]

    def _shown(self, where: Boolean) -> dict[int, list[Equation]]:
        return {e: equations_of(self.model, "p", e, x, where) for e, x in self.found.law.items()}

    def _prove_law(self) -> None:
        if self.found.levels.symbolic:
            self._settle_small_thresholds()
        else:
            self._proved(self._defining_equations())
        for e, shown in self._shown(self._general_case()).items():
            if shown:
                where = f" in phase {e}" if self.model.has_phases else ""
                self._add("p", e, map(self._with_provisos, shown), f"the stationary law{where}")

    def _add(self, letter: str, e: int, shown: Iterable[Equation], description: str) -> None:
        self.found.record.add_by_ranges(step_name(self.model, letter, e), list(shown), description)

    def _general_case(self) -> Boolean:
        return symbol_of(self.model.thresholds[0]) >= self._least if self._least else true

    def _settle_small_thresholds(self) -> None:
        """The general formula may fail where the threshold leaves no room between the zones."""
        [(name, generic)], first = self.found.levels.symbolic.items(), self._least
        ends = generic - 8 * self.found.levels.reach
        small = range(first, max(first, ends) + _SMALL_THRESHOLDS)
        self._proved(self._defining_equations(), call(">=", Term(name), small.stop))
        allowed = (k for k in small if is_allowed(self.model, {name: k}))
        failing = [k for k in allowed if not self._holds_at(name, k, shown=True)]
        if not failing:
            return
        self._least = failing[-1] + 1
        for k in failing:
            special = self.found.special[k] = find_formulas(self.model, {name: k})
            if "p" in special.lacking:
                raise NoClosedForm(special.lacking["p"])
        self._restart()
        if not all(self._holds_at(name, k, shown=False) for k in failing):
            raise NotProved("it fails at a small threshold")

    def _holds_at(self, name: str, k: int, *, shown: bool) -> bool:
        statements = list(self._defining_equations())
        for equations_shown in self._shown(true).values() if shown else ():
            # A range that is empty at this threshold asserts nothing.
            at_k = (x for x in equations_shown if _is_possible(x, symbol_of(name), k))
            statements += map(to_statement, at_k)
        try:
            self._proved(statements, call("=", Term(name), k))
        except NotProved:
            return False
        return True

    def _prove_rational(self) -> None:
        """With no closed form for p, the generating functions are held to the same equations."""
        found = self.found
        self._proved(Statement(call(">=", call("abs", to_term(x)), 1)) for x in found.outside)
        self._proved(map(Statement, rational_equations(found)))

    def _prove_transforms(self) -> None:
        found = self.found
        for e, formula in found.transforms.items():
            left = Function(f"G_{e}" if self.model.has_phases else "G")(z)
            shown = self._with_provisos(
                Equation(left, formula, self._general_case()), *poles_in_z(found, e, self._proves)
            )
            if not found.has_long_sums and "p" not in found.lacking:
                self._prove_equal(call(TRANSFORM, ARGUMENT, e), equations.series(e, ARGUMENT))
            of_what = f" of p(n,{e})" if self.model.has_phases else ""
            self._add("G", e, [shown], f"the generating function{of_what}")

    def _prove_mean(self) -> None:
        found = self.found
        if "p" in found.lacking:
            self._prove_equal(Term(MEAN), slope_at_one(found))
        elif not found.has_long_sums:
            self._prove_equal(Term(MEAN), equations.mean_level(self.model))
        shown = self._with_provisos(Equation(mean_level, found.mean, self._general_case()))
        found.record.add_by_ranges("EN", [shown], "the mean level")

    def _prove_stays(self) -> None:
        model, found = self.model, self.found
        if model.stay_rows:
            for e in model.phases:
                left = of_state(model, "T", n, e)
                shown = [
                    Equation(left, to_expr(row.value), to_expr(call("and", *row.conditions)))
                    for row in model.stay_rows_of(e)
                ]
                if shown:
                    self._add("T", e, shown, "the mean stay, as stated")
            return
        queue = service(model)
        assert not isinstance(queue, str)
        self._proved(equations.first_step(model, queue))
        for e, ranges in found.stays.items():
            shown = [self._with_provisos(x) for x in equations_of(model, "T", e, ranges, true)]
            state = f"(n,{e})" if model.has_phases else "n"
            self._add("T", e, shown, f"the mean stay of a customer who finds {state}")


def _is_possible(equation: Equation, threshold: Symbol, k: int) -> bool:
    condition = equation.condition.subs(threshold, k)
    return any(condition.subs(n, level) == true for level in range(k + 200))
