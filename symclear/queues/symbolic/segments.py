"""The form of the law on a long zone: a sum of modes tʲ xᵗ, with t counted from an anchor."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import comb
from typing import NamedTuple

from symclear.numbers.linear import Form, Matrix, combined
from symclear.numbers.quotients import Quotient, Scalar
from symclear.prover.sums.series import antidifference
from symclear.queues.model.moves import Level
from symclear.queues.symbolic.field import POWERS, Field, NoClosedForm, X
from symclear.queues.symbolic.levels import Levels, Zone
from symclear.queues.symbolic.roots import Root, factors_of

SHORT_ZONE = 6
"""Levels. A zone no longer than this has an unknown for each of its states."""


class Mode(NamedTuple):
    """An unknown: the coefficient of tᵖᵒʷᵉʳ xᵗ in one phase of one segment."""

    first: int
    root: int
    power: int
    phase: int


class Recurrence:
    """In a zone, Σ weights[offset, source, e] p(n + offset, source) = 0 for each phase e."""

    def __init__(self, levels: Levels, zone: Zone, field: Field) -> None:
        self.phases, self.field = levels.phases_at(zone.first), field
        self.weights = weights = defaultdict[tuple[int, int, int], Quotient](lambda: field.zero)
        for e in self.phases:
            out, into, _ = levels.flows(zone.first, e)
            for move in out:
                weights[0, e, e] -= field.of_term(move.rate)
            for move, above in into:
                weights[above, move.source, e] += field.of_term(move.rate)
            up, stay, down = (weights[k, e, e] for k in (-1, 0, 1))
            field.landmarks += [-up / stay] if not down else [-stay / down] if not up else []
        x = field.variable(X)
        self.factors, self.zeros = factors_of(self.matrix(1, x, x * x).determinant())

    def matrix(self, below: Scalar, here: Scalar, above: Scalar) -> Matrix:
        """A row for each phase's equation, with these factors for the levels n − 1, n and n + 1."""

        def entry(e: int, f: int) -> Quotient:
            up, stay, down = (self.weights[k, f, e] for k in (-1, 0, 1))
            return up * below + stay * here + down * above

        return Matrix(self.field, ([entry(e, f) for f in self.phases] for e in self.phases))


class Segment:
    """Levels on which the law is a sum of modes. `powers` gives a variable for each long power."""

    def __init__(
        self,
        levels: Levels,
        zone: Zone,
        recurrence: Recurrence,
        roots: list[Root],
        powers: dict[str, tuple[Quotient, Level]],
    ) -> None:
        self.zone, self.recurrence, self.roots, self.powers = zone, recurrence, roots, powers
        self.field, start = recurrence.field, levels.level(zone.first)
        is_near_its_anchor = abs(start.offset) <= levels.reach + SHORT_ZONE
        self.anchor = Level(0, start.threshold) if is_near_its_anchor else start
        self._origin = self._far = self.anchor.at(levels.values)
        self.span = Level(0)
        if zone.last is not None:
            end = levels.level(zone.last)
            if end.threshold != start.threshold:
                self.span = Level(-self.anchor.offset, end.threshold)
            elif zone.last - self._origin > 2 * SHORT_ZONE:
                self.span = Level(zone.last - self._origin)
            self._far += self.span.at(levels.values)

    def unknowns(self, *phases: int) -> list[Mode]:
        """Those of these phases, or of all."""
        return [
            Mode(self.zone.first, at, power, e)
            for at, root in enumerate(self.roots)
            for power in range(root.multiplicity)
            for e in self.recurrence.phases
            if e in phases or not phases
        ]

    def equations(self) -> Iterator[Form]:
        """The coefficient of each mode in the zone's own equations must vanish."""
        recurrence = self.recurrence
        for mode in self.unknowns():
            x, multiplicity = self.roots[mode.root]
            parts: list[tuple[Quotient, Form]] = []
            for f, k, j in product(recurrence.phases, (-1, 0, 1), range(mode.power, multiplicity)):
                # The share of this mode in (t + k)ʲ xᵗ⁺ᵏ.
                share = x**k * (comb(j, mode.power) * k ** (j - mode.power))
                source = mode._replace(power=j, phase=f)
                parts.append((recurrence.weights[k, f, mode.phase], {source: share}))
            yield combined(parts)

    def value(self, n: int, e: int) -> Form:
        found: Form = {}
        for mode in self.unknowns(e):
            t, power = self._position(n, self.roots[mode.root].value)
            found[mode] = t**mode.power * power
        return {mode: c for mode, c in found.items() if c}

    def transform(self, e: int, z: Quotient) -> Form:
        """Σ p(n,e) zⁿ over the zone."""
        found: Form = {}
        for mode in self.unknowns(e):
            x = self.roots[mode.root].value * z
            polynomial = antidifference(x, mode.power, self.field.of)
            t, power = self._position(self.zone.first, x)
            found[mode] = -power * polynomial(t)
            if self.zone.last is not None:
                t, power = self._position(self.zone.last + 1, x)
                found[mode] += power * polynomial(t)
        return combined([(z**self._origin, found)])

    def _position(self, n: int, x: Quotient) -> tuple[Quotient, Quotient]:
        """(t, xᵗ) at a level near either end."""
        field = self.field
        if abs(n - self._origin) <= abs(n - self._far):
            return field.of(n - self._origin), x ** (n - self._origin)
        beyond = n - self._far
        t = field.of(self.span.offset + beyond)
        if self.span.threshold:
            t += field.variable(self.span.threshold)
        return t, self._long_power(x) * x**beyond

    def _long_power(self, x: Quotient) -> Quotient:
        if x == self.field.one:
            return x
        name = next((k for k, known in self.powers.items() if known == (x, self.span)), None)
        if name is None:
            if len(self.powers) == len(POWERS):
                raise NoClosedForm(f"it would have more than {len(POWERS)} geometric terms")
            self.powers[name := POWERS[len(self.powers)]] = x, self.span
        return self.field.variable(name)
