"""Proving the formulas of a birth-death model, and finding the thresholds for which they hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

from sympy import And, Expr, Function, Ne, S, Sum, Symbol, fraction
from sympy.logic.boolalg import Boolean

from symclear.notation.meaning.lexicon import Lexicon
from symclear.prover.provisos import Proviso
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, Level, Step, level_term
from symclear.queues.model.thresholds import EndOrder
from symclear.queues.symbolic import equations
from symclear.queues.symbolic.birth_death.search import find_formulas
from symclear.queues.symbolic.birth_death.stability import factors_in, ratio_test
from symclear.queues.symbolic.equations import ARGUMENT
from symclear.queues.symbolic.formulas import NORMALISING, Range, equations_of
from symclear.queues.symbolic.meanings import Meanings
from symclear.queues.symbolic.steps import OF_THE_LAW, Equation, mean_level, n, z
from symclear.queues.symbolic.substitution import NotProved, Proofs
from symclear.queues.symbolic.to_terms import (
    level_expr,
    symbol_of,
    to_condition,
    to_expr,
    to_statement,
    to_term,
)
from symclear.terms.term import ONE, ZERO, Statement, Term, call
from symclear.terms.variables import Kind, Variable

_GAPS_TRIED = 3  # 0, 1 and 2, between each threshold and the end below it
_MOST_SCOPES_TRIED = 12


class BirthDeathProofs(Proofs):
    def __init__(self, model: Model) -> None:
        found, self._weights = find_formulas(model)
        self._letter = found.letter(*NORMALISING)
        self._first = equations.p(level_term(self._weights.stretches[0].first), 0)
        super().__init__(found)
        self._where: list[Boolean] = []  # the scope, as it is shown beside each formula
        self._nonzero: list[Boolean] = []
        self._whole_divisors: list[Expr] = []  # such as the c of cμ
        self._order = EndOrder(model)

    def _lexicon(self) -> Lexicon:
        """The equations are linear, so they are proved for any normalising constant."""
        lexicon = Meanings(replace(self.found, is_solved_at_numbers=False)).lexicon()
        free = {self._letter: Variable(self._letter, Kind.POSITIVE)}
        parts = {key: x for key, x in lexicon.parts.items() if key[0] not in free}
        return replace(lexicon, parts=parts, variables={**lexicon.variables, **free})

    def _normalisation(self) -> list[Statement]:
        """A solution has one sign throughout, so its total is not 0 if its first term is not."""
        constant = Symbol(self._letter)
        total = self.found.record.constants.get(constant, constant) / constant
        return [Statement(call(">", self._first, 0)), *self._series_is(total, S.One)]

    def _series_is(self, formula: Expr, weight: Expr) -> list[Statement]:
        """Σ weight · p(n) = formula. A finite sum in it is matched term by term, and set aside."""
        term, share, aside, statements = to_term(weight) * equations.p(LEVEL, 0), ONE, ZERO, []
        for at, part in enumerate(sorted(formula.atoms(Sum), key=str)):
            [(index, first, last)] = part.limits
            if last is not S.Infinity:
                within = to_condition(n >= first), to_condition(n <= last)
                summand = to_term(part.function.xreplace({index: n})) * self._first
                statements.append(Statement(call("=", term, summand), within))
                formula = formula.xreplace({part: Symbol(name := f"sum {at}")})
                share -= call("cases", call("and", *within), ONE, ZERO)
                aside += Term(name) * self._first
        rest = equations.summed((share * term).replaced({LEVEL: equations.INDEX}))
        return [*statements, Statement(call("=", rest + aside, to_term(formula)))]

    def _find_stability(self) -> None:
        """Where it is stable and no ratio divides by zero. The law's proof narrows that."""
        found, stretches = self.found, self._weights.stretches
        divisors = [fraction(x.ratio)[1] for x in stretches]
        if stretches[-1].last is None:
            found.stability, leading, found.doubt = ratio_test(stretches[-1].ratio, self._proves)
            divisors += leading
        if found.doubt and not found.stability:
            found.withdraw(OF_THE_LAW, "it is not known where its series converges")
        self._restart()
        thresholds = set(map(symbol_of, self.model.thresholds))
        for x in dict.fromkeys(x for divisor in divisors for x in factors_in(divisor)):
            if x.free_symbols <= thresholds:
                self._whole_divisors.append(x)
            elif not self._is_never_zero(x):
                self._nonzero.append(Ne(x, 0))
        found.stability_scope += self._nonzero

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
        self.found.stability_scope = self._where
        self._assume_a_chain()
        balance = [_within(x, self._where) for x in self.found.record.steps["balance"].equations]
        self.found.record.pose("balance", balance, "the balance equations")
        ranges = self.found.law[0]
        if (lowest := ranges[0]).first != lowest.last:
            formula = lowest.formula / self._weights.at(self._weights.stretches[0], n)
            ranges = [Range(lowest.first, lowest.first, formula), *ranges]
        shown = equations_of(self.model, "p", 0, ranges, And(*self._where))
        self._proved_outright(map(to_statement, shown))
        self.found.record.add_by_ranges("p", shown, "the stationary law")

    def _scopes(self) -> Iterator[list[Boolean]]:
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

    def _set_scope(self, conditions: list[Boolean]) -> None:
        self._where, self.found.scope = conditions, list(conditions)
        self._restart()

    def _assume_a_chain(self) -> None:
        """With no server and no capacity there is no law to speak of, so c ≥ 1 is assumed."""
        if self._weights.stretches[-1].last:
            return
        model = self.model
        high = [x.rate for x in model.moves if not x.upper and x.step is Step.DOWN]
        for name in model.thresholds:
            is_idle = all(to_expr(x).xreplace({symbol_of(name): 0}) == 0 for x in high)
            if is_idle and (condition := symbol_of(name) >= 1) in self.found.scope:
                self.found.assumed.append(condition)
                self.found.scope.remove(condition)
        self._restart()

    def _within_scope(self, statements: Iterable[Statement]) -> list[Proviso]:
        """The scope has been shown to keep the whole divisors from 0."""
        given = *self.found.scope, *(Ne(x, 0) for x in self._whole_divisors)
        return self._proved(statements, *map(to_condition, given))

    def _proved_outright(self, statements: Iterable[Statement]) -> None:
        if self._within_scope(statements):
            raise NotProved("it may divide by zero")

    def _may_divide_by_zero(self, statements: list[Statement]) -> bool:
        """They are proved. Over a finite chain both sides divide only by what the law does, so they
        are continuous, and are equal also where a step of the proof divides by zero.
        """
        return bool(self._within_scope(statements)) and not self._weights.stretches[-1].last

    def _prove_transforms(self) -> None:
        defining = self._series_is(self.found.transforms[0], z**n)
        if self._may_divide_by_zero(defining):
            # The prover may close a series over z, as in (eᶻ − 1)/z.
            self._proved_outright(x.given(call("!=", ARGUMENT, 0)) for x in defining)
            self._proved_outright(
                x.mapped(lambda y: y.replaced({ARGUMENT: ZERO})) for x in defining
            )
        shown = Equation(Function("G")(z), self.found.transforms[0], And(*self._where))
        self.found.record.add_by_ranges("G", [shown], "the generating function")

    def _prove_mean(self) -> None:
        if self._may_divide_by_zero(self._series_is(self.found.mean, n)):
            raise NotProved("it may divide by zero")
        shown = Equation(mean_level, self.found.mean, And(*self._where))
        self.found.record.add_by_ranges("EN", [shown], "the mean level")


def _within(equation: Equation, scope: list[Boolean]) -> Equation:
    """With those conditions of the scope that it does not yet state, or outdo."""
    bounds = [x for x in And.make_args(equation.condition) if getattr(x, "rel_op", "") == ">="]

    def is_stated(condition: Boolean) -> bool:
        margins = (x.rhs - condition.rhs for x in bounds if x.lhs == condition.lhs)
        return any(margin.is_nonnegative for margin in margins)

    more = (condition for condition in scope if not is_stated(condition))
    return equation._replace(condition=And(equation.condition, *more))
