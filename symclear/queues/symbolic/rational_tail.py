"""The last zone of a law whose roots are out of reach, as a rational generating function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symclear.numbers.linear import Form, combined
from symclear.numbers.quotients import Quotient, divided, evaluated
from symclear.queues.symbolic.field import Z
from symclear.queues.symbolic.levels import Zone
from symclear.queues.symbolic.roots import Factor
from symclear.queues.symbolic.segments import Recurrence


class RationalTail:
    """T(z) = Σ p(first + k) zᵏ solves A(z) T = b(z), where b holds p(first) and p(first − 1).

    So T = adj A b / det A. The unknowns are p(first), and they must be such that the roots which
    are not `inside` cancel. `below` are the phases that occur on the level first − 1.
    """

    def __init__(
        self, zone: Zone, recurrence: Recurrence, inside: Sequence[Factor], below: Sequence[int]
    ) -> None:
        self.zone, self.phases, self.field = zone, recurrence.phases, recurrence.field
        weights, z = recurrence.weights, self.field.variable(Z)
        matrix, sources = recurrence.matrix(z * z, z, 1), list[Form]()
        for e in self.phases:
            sources.append({(zone.first, f): weights[1, f, e] for f in self.phases})
            sources[-1] |= {(zone.first - 1, f): -z * weights[-1, f, e] for f in below}
        denominator = self.field.one
        for coefficients, multiplicity in inside:
            denominator *= evaluated(coefficients[::-1], z) ** multiplicity
        cancelling = (matrix.determinant() / denominator).coefficients(Z)
        self._series, self._remainders = dict[int, Form](), list[Form]()
        for e, row in zip(self.phases, matrix.adjugate().rows, strict=True):
            numerator = combined(zip(row, sources, strict=True))
            parts = {x: divided(c.coefficients(Z), cancelling) for x, c in numerator.items()}
            self._series[e] = {x: evaluated(q, z) / denominator for x, (q, _) in parts.items()}
            for k in range(len(cancelling) - 1):
                self._remainders.append({x: rest[k] for x, (_, rest) in parts.items() if rest[k]})

    def unknowns(self) -> list[tuple[int, int]]:
        return [(self.zone.first, e) for e in self.phases]

    def equations(self) -> Iterator[Form]:
        yield from self._remainders
        for e in self.phases:
            yield combined(
                [(1, self._at(e, self.field.zero)), (-1, self.value(self.zone.first, e))]
            )

    def value(self, n: int, e: int) -> Form:
        assert n == self.zone.first
        return {(n, e): self.field.one} if e in self.phases else {}

    def transform(self, e: int, z: Quotient) -> Form:
        """Σ p(n,e) zⁿ over the zone."""
        return combined([(z**self.zone.first, self._at(e, z))])

    def _at(self, e: int, z: Quotient) -> Form:
        return {unknown: c.replaced(Z, z) for unknown, c in self._series.get(e, {}).items()}
