"""Exact sample points. They can refute a statement, or show that it is not vacuous; no more."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import TypeAlias, cast

from symclear.numbers.closed_form import ClosedForm, Number, bounds
from symclear.numbers.surd import Exact
from symclear.prover.arithmetic.closed_values import closed_value, sign_of_number
from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import exact_term
from symclear.prover.arithmetic.wholes import Integer, Order, replaced
from symclear.prover.context import Setting
from symclear.prover.evaluation import Evaluation
from symclear.prover.proving.hypotheses import alternatives, solved
from symclear.prover.proving.ranges import bounds_in, range_of
from symclear.terms.term import RELATIONS, Statement, Term, call, leaf
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Divergent, NoExactValue, Undecided, Undefined

Point: TypeAlias = dict[Term, Number]
"""Values of variables, and of opaque functions at the numbers where they were needed."""

DRAWS = 400
_SAMPLES, _SETTINGS_KEPT = 48, 2_000
_ATOMS_KEPT = 12
_NOT_EVERY_TERM = "it is not shown that every term has a value"
_SMALL = [Fraction(k) for k in (1, 2, 3, 4, 5, 7)] + [Fraction(1, k) for k in (2, 3, 10)]
_FRACTIONS_OF_AN_INTERVAL = [Fraction(k, 12) for k in (6, 4, 9, 0, 12)]


@dataclass(frozen=True)
class Sample:
    """A side is None where it has no value; `error` then says why. `sign` is of left − right."""

    point: Point
    left: Number | None
    right: Number | None
    error: Undefined | None = None
    sign: int | None = None

    def satisfies(self, relation: Term) -> bool | None:
        return None if self.sign is None else self.sign in RELATIONS[relation.head]


class Sampler:
    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self._field = Field(())
        self._settings: dict[tuple[Number | None, ...], Setting] = {}

    @property
    def work(self) -> int:
        """What the latest probe took."""
        return self._field.work

    def points(
        self,
        statement: Statement,
        hint: Mapping[Variable, Integer] | None = None,
        draws: int = DRAWS,
    ) -> Iterator[Point]:
        """Points that satisfy the hypotheses: small ones first, and always the same.

        `hint` is a case of the whole numbers in which a proof failed; half the points lie in it.
        """
        variables = sorted(statement.whole.free)
        options = [
            (hypotheses, solved(self.theory, hypotheses, {}))
            for hypotheses in alternatives(call("and", *statement.hypotheses))
        ]
        is_open = variables or any(part.head == "apply" for part in statement.whole.walk())
        chance, found = random.Random(0), 0
        self._field.work = 0
        for draw in range(draws if is_open else 2 * len(options)):
            hypotheses, values = options[draw // 2 % len(options)]
            point = self._draw(variables, hypotheses, draw, chance)
            if hint and draw % 2:
                _move_into(hint, point)
            if self._admits(point, hypotheses, values):
                yield point
                if (found := found + 1) == _SAMPLES:
                    return

    def at(self, point: Point, relation: Term) -> Sample:
        evaluation = self._evaluation(point)
        sides: list[Number | None] = []
        error = None
        for side in relation.args:
            try:
                sides.append(_number(evaluation, evaluation.value(side)))
            except Undefined as undefined:
                sides.append(None)
                error = undefined
        if not evaluation.is_unconditional:  # A long sum's terms were not taken one by one.
            raise Undecided(_NOT_EVERY_TERM)
        left, right = sides
        # 1/(−1)! may be meant as 0 outside a sum too; and what seems to diverge may have a factor,
        # a sum or an integral with no formula, that is 0.
        is_doubtful = isinstance(error, Divergent) and evaluation.opaque.binders
        if is_doubtful or (error and evaluation.provisos):
            raise Undecided(_NOT_EVERY_TERM)
        if error:
            return Sample(point, left, right, error)
        difference = _number(evaluation, evaluation.difference(relation))
        return Sample(point, left, right, sign=sign_of_number(difference))

    def probe(self, point: Point) -> Callable[[Term], bool]:
        """Whether a relation holds at the point, for many that have most parts in common.

        It raises `Undefined` or `Undecided` where there is no answer.
        """
        evaluation = self._evaluation(point)

        def holds(relation: Term) -> bool:
            nonlocal evaluation
            self._field.work = 0
            # What an earlier relation took for granted, or has gathered, must not burden this one.
            if not evaluation.is_unconditional or len(evaluation.opaque.atoms) > _ATOMS_KEPT:
                evaluation = self._evaluation(point)
            evaluation.opaque.surds.clear()
            difference = _number(evaluation, evaluation.difference(relation))
            if not evaluation.is_unconditional:
                raise Undecided(_NOT_EVERY_TERM)
            return sign_of_number(difference) in RELATIONS[relation.head]

        return holds

    def value_at(self, point: Point, term: Term) -> Number:
        evaluation = self._evaluation(point)
        return _number(evaluation, evaluation.value(term))

    def _admits(self, point: Point, hypotheses: tuple[Term, ...], values: dict[Term, Term]) -> bool:
        """Move the point onto the solved equations, and say whether every hypothesis holds."""
        try:
            for unknown, value in values.items():
                x = self.value_at(point, value)
                if not _is_within(x, unknown):
                    return False
                point[unknown.mapped(lambda arg: exact_term(self.value_at(point, arg)))] = x
            evaluation = self._evaluation(point)
            return all(map(evaluation.holds, hypotheses))
        except (Undefined, NoExactValue):
            return False

    def _draw(
        self,
        variables: list[Variable],
        hypotheses: tuple[Term, ...],
        draw: int,
        chance: random.Random,
    ) -> Point:
        theory, round_ = self.theory, draw // 8
        if round_ < len(theory.samples):
            rates = [Fraction(x) for x in theory.samples[round_]]
        else:
            rates = [_drawn(x, (), draw, chance) for x in theory.parameters]
        drawn = dict(zip(theory.parameters, rates, strict=True))
        for variable in theory.positives:
            drawn[variable] = chance.choice(_SMALL[: 1 + draw // 2])
        for variable in variables:
            # A parameter keeps its value in the first rounds, if it has no range of its own.
            if variable not in drawn or range_of(variable, hypotheses) != range_of(variable):
                drawn[variable] = _drawn(variable, hypotheses, draw, chance)
        return {leaf(variable): drawn[variable] for variable in drawn if variable in variables}

    def setting_at(self, point: Point) -> Setting:
        parameters = self.theory.parameters
        key = tuple(point.get(leaf(variable)) for variable in parameters)
        if key not in self._settings:
            if len(self._settings) > _SETTINGS_KEPT:
                self._settings.clear()
            fixed, functions = frozenset(parameters), self.theory.functions
            self._settings[key] = Setting(self._field, fixed, functions, is_point=True)
        return self._settings[key]

    def _evaluation(self, point: Point) -> Evaluation:
        chooser = _Chooser(point)

        def given(term: Term) -> Term | Exact | None:
            if term.head == "apply" and not term.free and term not in point:
                point[term] = chooser.any_value(term)
            return as_given(point, term)

        return Evaluation(self.setting_at(point), Order(), given)


def as_given(point: Point, term: Term) -> Term | Exact | None:
    return exact_term(x) if isinstance(x := point.get(term), ClosedForm) else x


class _Chooser:
    """Values for the unknown functions at a point, which may come to have thousands of them."""

    def __init__(self, point: Point) -> None:
        self._point, self._noted, self._large = point, 0, 0
        self._taken: dict[Variable | None, set[Number]] = {}

    def any_value(self, applied: Term) -> Fraction:
        """Any function will do for a sample, but one that repeats its values hides mistakes."""
        point = self._point
        for term, x in islice(reversed(point.items()), len(point) - self._noted):
            self._large += isinstance(x, ClosedForm) or x > 2
            if isinstance(x, Fraction):
                self._taken.setdefault(term.variable, set()).add(x)
        self._noted = len(point)
        seed, taken = self._large + 4 * len(point), self._taken.get(applied.variable, ())
        options = [_SMALL[(seed + k) % len(_SMALL)] for k in range(len(_SMALL))]
        return next((x for x in options if x not in taken), options[0])


def _drawn(
    variable: Variable, hypotheses: tuple[Term, ...], draw: int, chance: random.Random
) -> Fraction:
    low, high = range_of(variable, hypotheses)
    if variable.is_integer:
        # Negative values only where the row names them: elsewhere they may not be meant.
        edges: set[int] = {
            int(bound.value) + d for bound in bounds_in(hypotheses) for d in (-1, 0, 1)
        }
        least = low if low is not None and low < 0 else Fraction(0)
        levels = [*range(2 + min(draw // 3, 6)), *sorted(k for k in edges - {0, 1} if k >= least)]
        return Fraction(chance.choice(levels))
    if low is not None and high is not None:
        x = low + (high - low) * chance.choice(_FRACTIONS_OF_AN_INTERVAL[: 2 + draw])
    elif variable.kind is Kind.POSITIVE and not low:
        x = chance.choice(_SMALL)
    elif low is not None:
        x = low + chance.choice([*_SMALL, Fraction(0)])
    elif high is not None:
        x = high - chance.choice([*_SMALL, Fraction(0)])
    else:
        x = chance.choice(_SMALL) * (chance.choice((1, 1, -1)) if draw else 1)
    return x if _is_within(x, leaf(variable)) else Fraction((high or 1) + (low or 0), 2)


def _move_into(case: Mapping[Variable, Integer], point: Point) -> None:
    """A counter of the proof is a whole variable, or stands in for an integer one."""
    wholes = {
        x.variable if x.variable.kind is Kind.WHOLE else x.variable.stand_in(Kind.WHOLE): x
        for x in point
        if x.variable and x.variable.is_integer
    }
    drawn = {counter: abs(int(cast(Fraction, point[x]))) for counter, x in wholes.items()}
    for counter in wholes.keys() & case.keys():
        if isinstance(count := replaced(case[counter], drawn), int):
            point[wholes[counter]] = Fraction(count)


def _is_within(x: Number, unknown: Term) -> bool:
    assert unknown.variable
    low, high = range_of(unknown.variable)
    ends: tuple[Exact, Exact] = bounds(x, 64) if isinstance(x, ClosedForm) else (x, x)
    least, most = ends
    if unknown.variable.kind is Kind.POSITIVE:
        return least > 0
    return (low is None or low <= least) and (high is None or most <= high)


def _number(evaluation: Evaluation, x: Quantity) -> Number:
    """It is exact, or an enclosure tells it from 0, so that its digits can be shown."""
    if (number := closed_value(x, evaluation.opaque)) is None:
        raise Undecided("it has no numerical value")
    if isinstance(number, ClosedForm) and sign_of_number(number) is None:
        raise NoExactValue(
            "a number in it is too large, or too near to 0, for its sign to be found"
        )
    return number
