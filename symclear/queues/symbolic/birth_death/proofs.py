"""Proving the formulas of a birth-death model, and finding the thresholds for which they hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from sympy import And, Function, Ne, fraction

from symclear.prover.proving.provisos import Proviso
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Step
from symclear.queues.model.thresholds import EndOrder
from symclear.queues.symbolic import equations
from symclear.queues.symbolic.birth_death.meanings import BirthDeathMeanings
from symclear.queues.symbolic.birth_death.search import find_formulas
from symclear.queues.symbolic.birth_death.stability import factors_in, ratio_test
from symclear.queues.symbolic.equations import ARGUMENT
from symclear.queues.symbolic.formulas import Range, equations_of
from symclear.queues.symbolic.proofs import NotProved, Proofs
from symclear.queues.symbolic.steps import OF_THE_LAW, Equation, Expr, mean_level, n, z
from symclear.queues.symbolic.to_terms import (
    level_expr,
    symbol_of,
    to_condition,
    to_expr,
    to_statement,
    to_term,
)
from symclear.terms.term import ZERO, Statement, Term, call

_GAPS_TRIED = 3  # 0, 1 and 2, between each threshold and the end below it
_MOST_SCOPES_TRIED = 12


class BirthDeathProofs(Proofs):
    meanings: BirthDeathMeanings

    def __init__(self, model: Model) -> None:
        found, self._weights = find_formulas(model)
        endless = (x for x in model.moves if not x.upper and found.levels.support.top is None)
        settle = not any(move.depends_on_level for move in endless)
        super().__init__(BirthDeathMeanings(found, settle=settle))
        self._where: list[Expr] = []  # the scope, as it is shown beside each formula
        self._nonzero: list[Expr] = []
        self._whole_divisors: list[Expr] = []  # such as the c of cμ
        self._order = EndOrder(model)

    def _find_scope(self) -> None:
        """Where it is stable and no ratio divides by zero. The law's proof narrows that."""
        found, stretches = self.found, self._weights.stretches
        divisors = [fraction(x.ratio)[1] for x in stretches]
        if stretches[-1].last is None:
            found.stability, leading, found.doubt = ratio_test(stretches[-1].ratio, self._proves)
            divisors += leading
        if found.stability:
            found.record.pose("stability", found.stability, "the condition for stability")
        elif found.doubt:
            found.withdraw(OF_THE_LAW, "it is not known where its series converges")
        self._restart()
        thresholds = set(map(symbol_of, self.model.thresholds))
        for x in dict.fromkeys(x for divisor in divisors for x in factors_in(divisor)):
            if x.free_symbols <= thresholds:
                self._whole_divisors.append(x)
            elif not self._is_never_zero(x):
                self._nonzero.append(Ne(x, 0))
        self.scope += map(to_condition, self._nonzero)

    def _is_never_zero(self, x: Expr, *given: Term) -> bool:
        return any(self._proves(call(sign, to_term(x), 0), *given) for sign in "><")

    def _prove_law(self) -> None:
        """The widest scope is taken in which the formula has a value and solves the equations."""
        failure = NotProved("it may divide by zero")
        for ordered in self._scopes():
            given = [to_condition(x) for x in ordered]
            if not all(self._is_never_zero(x, *given) for x in self._whole_divisors):
                continue
            self._set_scope([*ordered, *self._nonzero])
            try:
                self._proved_outright(self._defining_equations())
                break
            except NotProved as error:
                failure = error
        else:
            self._set_scope([])
            raise failure
        self.scope = list(self.meanings.scope)
        self._assume_a_chain()
        balance = [_within(x, self._where) for x in self.found.record.steps["balance"].equations]
        self.found.record.pose("balance", balance, "the balance equations")
        ranges = self.found.law[0]
        if (lowest := ranges[0]).first != lowest.last:
            formula = lowest.formula / self._weights.at(self._weights.stretches[0], n)
            ranges = [Range(lowest.first, lowest.first, formula), *ranges]
        shown = equations_of(self.model, "p", 0, ranges, And(*self._where))
        self._proved_outright(map(to_statement, shown))
        self.found.record.add_pieces("p", shown, "the stationary law")

    def _scopes(self) -> Iterator[list[Expr]]:
        """Conditions that keep the ends of the stretches in order, the weakest first."""
        stretches = self._weights.stretches
        ends = [Level(0), stretches[0].first, *(x.last for x in stretches if x.last)]
        pairs = [(low, high) for low, high in pairwise(ends) if low.threshold != high.threshold]
        choices = sorted(product(range(_GAPS_TRIED), repeat=len(pairs)), key=sum)
        tried = []
        for gaps in choices[:_MOST_SCOPES_TRIED]:
            needed = [
                (low.shifted(gap), high) for (low, high), gap in zip(pairs, gaps, strict=True)
            ]
            scope = [
                level_expr(high._replace(offset=0)) >= level_expr(low.shifted(-high.offset))
                for low, high in needed
                if not self._order.at_most(low, high)
            ]
            if scope not in tried:
                tried.append(scope)
                yield scope

    def _set_scope(self, conditions: list[Expr]) -> None:
        self._where, self.meanings.scope = conditions, list(map(to_condition, conditions))
        self._restart()

    def _assume_a_chain(self) -> None:
        """With no server and no capacity there is no law to speak of, so c ≥ 1 is assumed."""
        if self._weights.stretches[-1].last:
            return
        model = self.model
        high = [x.rate for x in model.moves if not x.upper and x.step is Step.DOWN]
        for name in model.thresholds:
            is_idle = all(to_expr(x).xreplace({symbol_of(name): 0}) == 0 for x in high)
            if is_idle and (condition := call(">=", Term(name), 1)) in self.meanings.scope:
                self.meanings.assumed.append(condition)
                self.meanings.scope.remove(condition)
        self._restart()

    def _proved_outright(self, statements: Iterable[Statement]) -> None:
        if self._proved(statements, *self.meanings.scope):
            raise NotProved("it may divide by zero")

    def _provisos_of_a_sum(self, defining: Statement) -> list[Proviso]:
        """Over a finite chain both sides divide only by what the law does, so they are continuous,
        and are equal also where a step of the proof divides by zero.
        """
        provisos = self._proved([defining], *self.meanings.scope)
        return [] if self._weights.stretches[-1].last else provisos

    def _prove_transforms(self) -> None:
        defining = equations.transform_is_its_series(0)
        if self._provisos_of_a_sum(defining):
            # The prover may close a series over z, as in (eᶻ − 1)/z.
            at_zero = defining.mapped(lambda term: term.replaced({ARGUMENT: ZERO}))
            self._proved_outright([defining.given(call("!=", ARGUMENT, 0)), at_zero])
        shown = Equation(Function("G")(z), self.found.transforms[0], And(*self._where))
        self.found.record.add_pieces("G", [shown], "the generating function")

    def _prove_mean(self) -> None:
        if self._provisos_of_a_sum(equations.mean_is_its_series(self.model)):
            raise NotProved("it may divide by zero")
        shown = Equation(mean_level, self.found.mean, And(*self._where))
        self.found.record.add_pieces("EN", [shown], "the mean level")


def _within(equation: Equation, scope: list[Expr]) -> Equation:
    """With those conditions of the scope that it does not yet state, or outdo."""
    bounds = [x for x in And.make_args(equation.condition) if getattr(x, "rel_op", "") == ">="]

    def is_stated(condition: Expr) -> bool:
        margins = (x.rhs - condition.rhs for x in bounds if x.lhs == condition.lhs)
        return any(margin.is_nonnegative for margin in margins)

    more = (condition for condition in scope if not is_stated(condition))
    return equation._replace(condition=And(equation.condition, *more))
