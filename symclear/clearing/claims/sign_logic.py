"""Formulas such as F(n,1) > 0 for 0 ≤ n ≤ n_U − 2, read on a sign pattern."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache, cached_property
from typing import TypeAlias

from symclear.clearing.claims.claims import INDICATOR, LIMIT
from symclear.clearing.claims.patterns import MIXED, Signs, thresholds
from symclear.clearing.symbols import THRESHOLDS, read_expression
from symclear.numbers.surd import sign
from symclear.prover.arithmetic.wholes import Extended, compare
from symclear.terms.term import ONE, RELATIONS, ZERO, Statement, Term
from symclear.terms.verdicts import Undecided

Values: TypeAlias = dict[str, Extended | Fraction]
"""Of n and n₀, and of θ."""

_THETA = Term("theta")


@cache
def _symbols(statement: Statement) -> set[str]:
    return statement.whole.symbols()


@cache
def _thetas(statement: Statement) -> set[Term]:
    return {part for part in statement.whole.walk() if part.head == "theta"}


class _OtherTheta(Exception):
    """The formula speaks of θ(n₀), and this pattern's mixed θ is another."""


class _NoRoot(Exception):
    """The formula speaks of θ(n₀), and there is none."""


class Reading:
    """Formulas on one set of signs."""

    def __init__(self, signs: Signs) -> None:
        self.signs = signs

    def counterexample(self, statement: Statement) -> Values | None:
        """Values of n, n₀ and θ at which the statement fails, or None if it holds for all."""
        free = _symbols(statement)
        if len(_thetas(statement)) > 1:
            raise Undecided("a pattern has one mixed θ, and this speaks of several")
        for theta in (MIXED, 0, 1) if "theta" in free else (None,):
            values: Values = {} if theta is None else {"theta": theta}
            if (found := self._search(statement, sorted(free & {"n", "n_0"}), values)) is not None:
                return found
        return None

    def holds(self, condition: Term, values: Values) -> bool:
        if condition.head in ("real", "integer"):
            return True
        if condition.head in ("and", "or"):
            combine = all if condition.head == "and" else any
            return combine(self.holds(arg, values) for arg in condition.args)
        left, right = condition.args
        if right == ZERO and (found := self._sign(left, values)) is not None:
            return found in RELATIONS[condition.head]
        if _THETA not in (left, right):
            order = compare(self._number(left, values), self._number(right, values))
        elif {left, right} <= {_THETA, ZERO, ONE}:
            order = sign(self._theta(left, values) - self._theta(right, values))
        else:
            raise Undecided("a pattern knows of θ only whether it is 0, 1 or between")
        return order in RELATIONS[condition.head]

    def _search(self, statement: Statement, names: list[str], values: Values) -> Values | None:
        if names:

            def at(n: Extended) -> Values | None:
                return self._search(statement, names[1:], {**values, names[0]: n})

            first = self.signs.first(lambda n: at(n) is not None)
            return None if first == math.inf else at(first)
        try:
            assumed = all(self.holds(h, values) for h in statement.hypotheses)
            return values if assumed and not self.holds(statement.relation, values) else None
        except _OtherTheta:
            return None
        except _NoRoot:
            return values

    @cached_property
    def _thresholds(self) -> dict[str, Extended]:
        names = THRESHOLDS[:4] if self.signs.indicator < 0 else THRESHOLDS[4:]
        return dict(zip(names, thresholds(self.signs, self.signs.indicator), strict=True))

    def _number(self, term: Term, values: Values) -> Extended:
        match term.head:
            case "number" if term.value.denominator == 1:
                return int(term.value)
            case "inf":
                return math.inf
            case "+":
                return sum(self._number(arg, values) for arg in term.args)
            case "neg" if term.args[0].head == "number":
                return -self._number(term.args[0], values)
        if term.is_symbol and term is not _THETA and term.head in values:
            level = values[term.head]
            assert not isinstance(level, Fraction)
            return level
        if term.is_symbol and self.signs.indicator and term.head in self._thresholds:
            return self._thresholds[term.head]
        raise Undecided("it is not a statement about the signs of F and the thresholds")

    def _theta(self, term: Term, values: Values) -> Fraction | int:
        if term in (ZERO, ONE):
            return int(term.value)
        if term.head != "theta":
            raise Undecided("a pattern knows of θ only whether it is 0, 1 or between")
        if not term.args:
            joins = values["theta"]
            assert isinstance(joins, Fraction | int)
            return joins
        # By "derivation/theta", there is a root in (0,1), and only one, when the ends differ.
        n = self._number(term.args[0], values)
        if self.signs.F(n, 0) * self.signs.F(n, 1) >= 0:
            raise _NoRoot
        if self.signs.F(n, MIXED):
            raise _OtherTheta
        return MIXED

    def _sign(self, term: Term, values: Values) -> int | None:
        signs = self.signs
        if term == read_expression(INDICATOR):
            return signs.indicator
        if term == read_expression(LIMIT):
            return signs.limit
        match term:
            case Term("H^U" | "H^L", (n,)):
                return signs.F(self._number(n, values), int(term.head == "H^U"))
            case Term("F", (n, theta)):
                return signs.F(self._number(n, values), self._theta(theta, values))
            case Term("+", (Term("F", (n, zero)), Term("neg", (Term("F", (m, theta)),)))):
                if (m, zero) == (n, ZERO):
                    level, joins = self._number(n, values), self._theta(theta, values)
                    if joins is MIXED:
                        return signs.overflow(level)
                    return signs.F(level + 1, 0) if joins else 0  # (5.7) at θ = 0
        return None
