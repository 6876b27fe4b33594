"""Exact sample points. They can refute a statement, or show that it is not vacuous; no more."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from symclear.algebra.evaluation import Evaluation, Setting
from symclear.algebra.field import Field
from symclear.algebra.hypotheses import alternatives, solved
from symclear.algebra.quantities import Quantity
from symclear.algebra.terms import RELATIONS, Term, call
from symclear.algebra.theory import Theory
from symclear.algebra.verdicts import Divergent, Undecided, Undefined, Witness
from symclear.algebra.wholes import Integer, Order, replaced
from symclear.numbers.surd import Exact, sign
from symclear.numbers.value import Value

Point: TypeAlias = dict[str, Exact]

_DRAWS, _SAMPLES = 400, 48
_SMALL = [Fraction(k) for k in (1, 2, 3, 4, 5, 7)] + [Fraction(1, k) for k in (2, 3, 10)]
_FRACTIONS_OF_AN_INTERVAL = [Fraction(k, 12) for k in (6, 4, 9, 0, 12)]


@dataclass(frozen=True)
class Sample:
    """`holds` is None where a side has no value; `error` then says why."""

    witness: Witness
    holds: bool | None
    error: Undefined | None = None
    is_the_only_point: bool = False  # Nothing in the statement varies, so this settles it.

    @property
    def diverges(self) -> bool:
        return isinstance(self.error, Divergent)


class Sampler:
    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self._field = Field(())
        self._settings: dict[tuple[Exact, ...], Setting] = {}

    def samples(
        self,
        relation: Term,
        hypotheses: tuple[Term, ...],
        hint: Mapping[str, Integer] | None = None,
    ) -> Iterator[Sample]:
        """The relation at points that satisfy the hypotheses: small ones first, always the same.

        `hint` is a case of the whole numbers in which a proof failed; half the points lie in it.
        """
        everything = call("and", relation, *hypotheses)
        names = sorted(self.theory.variables_in(everything))
        literals = {int(part.value) for h in hypotheses for part in h.walk()} - {0, 1}
        options = [(h, solved(self.theory, h)) for h in alternatives(call("and", *hypotheses))]
        chance, found = random.Random(0), 0
        self._field.work = 0
        for draw in range(_DRAWS):
            point = self._draw(names, draw, chance, sorted(literals), hint if draw % 2 else None)
            relations, values = options[draw // 2 % len(options)]
            if self._admits(point, relations, values):
                yield self.at(point, relation, relations)
                if (found := found + 1) == _SAMPLES:
                    return

    def at(self, point: Point, relation: Term, hypotheses: tuple[Term, ...] = ()) -> Sample:
        evaluation = self._evaluation(point)
        sides: list[Value | None] = []
        error = note = None
        for name, side in zip(("left", "right"), relation.args, strict=True):
            try:
                sides.append(Value(_number(evaluation.value(side))))
            except Undefined as undefined:
                sides.append(None)
                error, note = undefined, f"on the {name}, {undefined}"
        for hypothesis in hypotheses:
            evaluation.truth(hypothesis)  # so that the witness names its variables too
        left, right = sides
        shown = tuple((name, Value(x)) for name, x in point.items() if name in evaluation.used)
        if left is None or right is None:
            return Sample(Witness(shown, left, right, note), None, error)
        holds = (left - right).sign() in RELATIONS[relation.head]
        is_open = evaluation.used or evaluation.provisos or evaluation.opaque.made_up
        is_closed = not is_open and not self.theory.variables_in(call("and", relation, *hypotheses))
        return Sample(Witness(shown, left, right), holds, is_the_only_point=is_closed)

    def _admits(self, point: Point, relations: tuple[Term, ...], values: dict[str, Term]) -> bool:
        """Move the point onto the solved equations, and say whether every hypothesis holds."""
        theory = self.theory
        try:
            for name in sorted(values, key=lambda name: name not in theory.parameters):
                point[name] = x = _number(self._evaluation(point).value(values[name]))
                low, high = theory.intervals.get(name, (x, x))
                if not low <= x <= high or (
                    name in theory.parameters + theory.positives and x <= 0
                ):
                    return False
            evaluation = self._evaluation(point)
            return all(
                sign(_number(evaluation.value(h.args[0] - h.args[1]))) in RELATIONS[h.head]
                for h in relations
            )
        except Undefined:
            return False

    def _draw(
        self,
        names: list[str],
        draw: int,
        chance: random.Random,
        literals: list[int],
        hint: Mapping[str, Integer] | None,
    ) -> Point:
        theory, round_ = self.theory, draw // 8
        if round_ < len(theory.samples):
            rates = [Fraction(x) for x in theory.samples[round_]]
        else:
            rates = [chance.choice(_SMALL) for _ in theory.parameters]
        point: Point = dict(zip(theory.parameters, rates, strict=True))
        for name in theory.positives:
            point[name] = chance.choice(_SMALL[: 1 + draw // 2])
        levels = [*range(2 + min(draw // 3, 6)), *(k + d for k in literals for d in (-1, 0, 1))]
        counts = {name: chance.choice(levels) for name in names if name in theory.counters}
        for name in names:
            if name in counts:
                point[name] = Fraction(replaced((hint or {}).get(name, counts[name]), counts))
            elif name in theory.choices:
                point[name] = Fraction(chance.choice(theory.choices[name]))
            elif name in theory.intervals:
                low, high = theory.intervals[name]
                point[name] = low + (high - low) * chance.choice(
                    _FRACTIONS_OF_AN_INTERVAL[: 2 + draw]
                )
            elif name not in point:
                point[name] = chance.choice(_SMALL) * (chance.choice((1, 1, -1)) if draw else 1)
        return point

    def _evaluation(self, point: Point) -> Evaluation:
        key = tuple(point[name] for name in self.theory.parameters)
        if key not in self._settings:
            self._settings[key] = Setting(self._field, is_point=True)

        def variable(evaluation: Evaluation, name: str) -> Quantity:
            # A subscript that runs with a sum's index makes names that were not drawn.
            return evaluation.space.constant(point.setdefault(name, Fraction(2 + len(point))))

        return Evaluation(self.theory, self._settings[key], Order(), variable)


def _number(x: Quantity) -> Exact:
    if (number := x.as_number()) is None:
        raise Undecided("it has no numerical value")
    return number
