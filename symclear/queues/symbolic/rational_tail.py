"""The last zone of a law whose roots are out of reach, as a rational generating function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symclear.queues.numeric.polynomials import divided, evaluated
from symclear.queues.symbolic.field import Number, Z
from symclear.queues.symbolic.levels import Zone
from symclear.queues.symbolic.linear import Form, combined, determinant
from symclear.queues.symbolic.roots import Factor
from symclear.queues.symbolic.segments import Recurrence


class RationalTail:
    """T(z) = Σ p(first + k) zᵏ solves T A(z) = b(z), where b holds p(first) and p(first − 1).

    So T = b adj A / det A. The unknowns are p(first), and they must be such that the roots which
    are not `inside` cancel.
    """

    def __init__(
        self, zone: Zone, recurrence: Recurrence, inside: Sequence[Factor], below: dict[int, Form]
    ) -> None:
        self.zone, self.phases, self.field = zone, recurrence.phases, recurrence.field
        field, weight = self.field, recurrence.weight
        z = field.variable(Z)
        matrix = recurrence.matrix(z * z, z, field.one)
        sources = [
            combined(
                part
                for f in self.phases
                for part in (
                    (weight(1, f, e), self.value(zone.first, f)),
                    (-z * weight(-1, f, e), below[f]),
                )
            )
            for e in self.phases
        ]
        self.denominator = field.one
        for coefficients, multiplicity in inside:
            self.denominator *= evaluated([*reversed(coefficients)], z, field.zero) ** multiplicity
        cancelling = _by_powers(determinant(matrix, field.one) / self.denominator)
        self._quotients, self._remainders = dict[int, Form](), list[Form]()
        for column, e in enumerate(self.phases):
            cofactors = (_cofactor(matrix, row, column) for row in range(len(matrix)))
            numerator = combined(zip(cofactors, sources, strict=True))
            parts = {
                x: divided(_by_powers(c), cancelling, field.zero) for x, c in numerator.items()
            }
            self._quotients[e] = {
                x: evaluated(q, z, field.zero) for x, (q, _) in parts.items() if q
            }
            for k in range(len(cancelling) - 1):
                rests = {unknown: rest[k] for unknown, (_, rest) in parts.items()}
                self._remainders.append({unknown: c for unknown, c in rests.items() if c})

    def unknowns(self) -> list[tuple[int, int]]:
        return [(self.zone.first, e) for e in self.phases]

    def equations(self) -> Iterator[Form]:
        yield from self._remainders
        for e in self.phases:
            starts = self._at(e, self.field.zero), self.value(self.zone.first, e)
            yield combined(zip((self.field.one, -self.field.one), starts, strict=True))

    def value(self, n: int, e: int) -> Form:
        assert n == self.zone.first
        return {(n, e): self.field.one} if e in self.phases else {}

    def total(self, e: int) -> Form:
        return self._at(e, self.field.one)

    def transform(self, e: int) -> Form:
        """Σ p(n,e) zⁿ over the zone."""
        scale = self.field.variable(Z) ** self.zone.first / self.denominator
        return combined([(scale, self._quotients.get(e, {}))])

    def _at(self, e: int, z: Number) -> Form:
        form = {unknown: c.replaced(Z, z) for unknown, c in self._quotients.get(e, {}).items()}
        return combined([(self.denominator.replaced(Z, z) ** -1, form)])


def _cofactor(matrix: list[list[Number]], row: int, column: int) -> Number:
    rest = [x[:column] + x[column + 1 :] for at, x in enumerate(matrix) if at != row]
    minor = determinant(rest, matrix[0][0].field.one)
    return -minor if (row + column) % 2 else minor


def _by_powers(x: Number) -> list[Number]:
    """The coefficients of a polynomial in z, from z⁰ up."""
    found = {k: c for (k,), c in x.by_powers([Z]).items()}
    return [found.get(k, x.field.zero) for k in range(max(found) + 1)]
