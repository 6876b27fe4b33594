"""When a queue with constant rates is stable, by the drift of its high levels (Neuts).

There the phase moves on its own. Each class of phases that it never leaves must be cleared now and
then, or have a mean rate up below its mean rate down. A rate that vanishes may change the classes,
so each face of the parameters' region on which some do is looked at in turn.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sympy import And, Eq, Ne, Not, true
from sympy.logic.boolalg import Boolean

from symclear.errors import InputError
from symclear.numbers.linear import combined, null_vector
from symclear.numbers.quotients import Quotient
from symclear.queues.model.moves import Move, Step
from symclear.queues.model.reachability import closed_classes
from symclear.queues.model.support import support
from symclear.queues.symbolic.field import Field
from symclear.queues.symbolic.formulas import Formulas, Proves
from symclear.queues.symbolic.steps import Inequality
from symclear.queues.symbolic.to_terms import symbol_of, to_conditions, to_term
from symclear.queues.symbolic.writing import Writer
from symclear.terms.term import call
from symclear.terms.variables import Kind

_MOST_VANISHING = 8  # factors of the rates; any further ones are taken not to


class _Face(NamedTuple):
    """Where these factors of the rates vanish. That gives some parameters values, one by one."""

    zeros: frozenset[Quotient]
    values: tuple[tuple[str, Quotient], ...]

    def value(self, x: Quotient) -> Quotient:
        for name, value in self.values:
            x = x.replaced(name, value)
        return x


class _Drift(NamedTuple):
    """up < down is needed on the `face`, except on the faces within it that are `exempt`."""

    up: Quotient
    down: Quotient
    face: _Face
    exempt: list[_Face]

    def applies(self, face: _Face) -> bool:
        return self.face.zeros <= face.zeros and not any(x.zeros <= face.zeros for x in self.exempt)


class DriftTest:
    """Each sign that it rests on is proved, under the model's restrictions."""

    def __init__(self, found: Formulas, proves: Proves) -> None:
        self.levels, self.field, self._proves = found.levels, Field(found.model.names), proves
        self._written = Writer(found, self.field).expr
        self._rates = {move.rate: self.field.of_term(move.rate) for move in found.model.moves}
        self._positive = {x.name for x in found.model.parameters if x.kind is Kind.POSITIVE}

    def conditions(self) -> tuple[list[Inequality], list[Boolean]]:
        """Those that all hold exactly if it is stable, and the scope within which that is so."""
        factors = (self.field.of(x) for rate in self._rates.values() for x, _ in rate.a.factor()[1])
        vanishing = [x for x in dict.fromkeys(factors) if not self._sign(x)]
        covered = [x for x in vanishing if _solved(x)][:_MOST_VANISHING]
        drifts, faces = list[_Drift](), [_Face(frozenset(), ())]
        for face in faces:  # It grows, by the faces on which more factors vanish.
            with suppress(ZeroDivisionError):  # The restrictions keep each rate from a pole.
                self._extend(drifts, face)
            for x in map(face.value, covered):
                if (solved := _solved(x)) and not self._sign(x, self._equations(face)):
                    inner = face._replace(values=(*face.values, solved))
                    zeros = frozenset(y for y in covered if not inner.value(y))
                    if all(zeros != known.zeros for known in faces):
                        faces.append(inner._replace(zeros=zeros))
        conditions = []
        for up, down, face, exempt in drifts:
            where = And(self._equations(face), *(Not(self._equations(x)).to_nnf() for x in exempt))
            conditions.append(Inequality(self._written(up), self._written(down), where))
        return conditions, [Ne(self._written(x), 0) for x in vanishing if x not in covered]

    def _extend(self, drifts: list[_Drift], face: _Face) -> None:
        """So that they are right on this face too, where no further rate vanishes."""
        levels, model = self.levels, self.levels.model
        rates = {term: x for term, rate in self._rates.items() if (x := face.value(rate))}
        moves = [move for move in model.moves if move.rate in rates]
        signs = (x.a * x.d for x in rates.values() if not self._is_plainly_positive(x))
        given = And(self._equations(face), *(self._written(self.field.of(x)) > 0 for x in signs))
        try:
            states = support(moves, model.phases, levels.values)
            phases = states.phases_at(states.settled)
        except InputError:  # It falls apart here, or can only grow.
            states, phases = None, model.phases
        high = [(x, rates[x.rate]) for x in moves if not x.upper]
        needed = [
            _Drift(*self._without_fractions(up, down, given), face, [])
            for up, down in _mean_rates(high, phases, self.field)
        ]
        inherited = [(x, face.value(x.down - x.up)) for x in drifts if x.applies(face)]

        def is_hopeless(margin: Quotient) -> bool:
            return not margin or self._sign(margin, given) < 0

        if hopeless := [x for x in needed if face.zeros and is_hopeless(x.down - x.up)]:
            if not any(is_hopeless(margin) for _, margin in inherited):
                drifts += hopeless[:1]
        elif states:
            for drift, margin in inherited:
                alike = [x for x in needed if self._sign(margin / (x.down - x.up), given) > 0]
                if not alike and self._sign(margin, given) <= 0:
                    drift.exempt.append(face)
                needed = [x for x in needed if x not in alike]
            drifts += [x for x in needed if not self._is_plainly_positive(x.down - x.up)]

    def _without_fractions(
        self, up: Quotient, down: Quotient, given: Boolean
    ) -> tuple[Quotient, Quotient]:
        """Both times a positive factor, since `down` is positive unless it is 0."""
        if down and (sign := self._sign(self.field.of((ratio := up / down).d), given)):
            return self.field.of(ratio.a * sign), self.field.of(ratio.d * sign)
        return up, down

    def _sign(self, x: Quotient, given: Boolean = true) -> int:
        """1 or −1 if it is proved to have that sign, and otherwise 0."""
        if self._is_plainly_positive(x) or self._is_plainly_positive(-x):
            return 1 if x.a.leading_coefficient() > 0 else -1
        product = to_term(self._written(self.field.of(x.a * x.d)))
        claims = {1: call(">", product, 0), -1: call("<", product, 0)}
        return next(
            (s for s, claim in claims.items() if self._proves(claim, *to_conditions(given))), 0
        )

    def _is_plainly_positive(self, x: Quotient) -> bool:
        return bool(x) and x.names <= self._positive and min(x.a.coeffs() + x.d.coeffs()) > 0

    def _equations(self, face: _Face) -> Boolean:
        return And(*(Eq(symbol_of(name), self._written(x)) for name, x in face.values))


def _solved(x: Quotient) -> tuple[str, Quotient] | None:
    """A parameter in which it is linear, with the value at which it vanishes."""
    for name in sorted(x.names):
        match x.field.of(x.a).coefficients(name):
            case [constant, slope] if not slope.names:
                return name, -constant / slope
    return None


def _mean_rates(
    moves: list[tuple[Move, Quotient]], phases: tuple[int, ...], field: Field
) -> Iterator[tuple[Quotient, Quotient]]:
    """Up and down, in each closed class of these phases that rises and is never cleared."""
    edges = [(x.source, x.target) for x, _ in moves if x.source in phases]
    for group in closed_classes(phases, edges):
        inside = [(x, rate) for x, rate in moves if x.source in group]
        steps = {x.step for x, _ in inside}
        if Step.CLEAR in steps or Step.UP not in steps:
            continue
        flows = (
            combined(((x.target == e) - (x.source == e), {x.source: rate}) for x, rate in inside)
            for e in group[1:]
        )
        shares = null_vector(flows, group, field, set())
        assert shares, "a closed class has one stationary law"
        up, down = (
            sum((shares[x.source] * rate for x, rate in inside if x.step is step), field.zero)
            for step in (Step.UP, Step.DOWN)
        )
        total = sum(shares.values(), field.zero)
        yield up / total, down / total
