"""Writing a vector as a combination of others with weights ≥ 0, in exact arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from flint import fmpq

Key = TypeVar("Key", bound=Hashable)

_TARGET = -1  # the column of the right-hand sides


def nonnegative_weights(
    columns: Sequence[Mapping[Key, int]], target: Mapping[Key, int], charge: Callable[[int], None]
) -> dict[int, Fraction] | None:
    """The positive weights, by column. It is the simplex method's first phase, by Bland's rule."""
    by_key: dict[Key, dict[int, fmpq]] = defaultdict(dict)
    for j, column in (*enumerate(columns), (_TARGET, target)):
        for key, c in column.items():
            by_key[key][j] = fmpq(-c if target.get(key, 0) < 0 else c)
    rows = list(by_key.values())
    shortfall: dict[int, fmpq] = {}  # the sum of the rows that have no column of their own yet
    for row in rows:
        _subtract(shortfall, fmpq(-1), row)
    basis: dict[int, int] = {}
    while _TARGET in shortfall:
        entering = min((j for j, c in shortfall.items() if c > 0 and j != _TARGET), default=None)
        if entering is None:
            return None
        *_, leaving = min(
            (row.get(_TARGET, 0) / row[entering], basis.get(i, -1), i)
            for i, row in enumerate(rows)
            if row.get(entering, 0) > 0
        )
        pivot = {j: c / rows[leaving][entering] for j, c in rows[leaving].items()}
        for row in (*rows, shortfall):
            if entering in row:
                charge(len(pivot))
                _subtract(row, row[entering], pivot)
        rows[leaving], basis[leaving] = pivot, entering
    weights = {j: rows[i][_TARGET] for i, j in basis.items() if _TARGET in rows[i]}
    return {j: Fraction(int(c.p), int(c.q)) for j, c in weights.items()}


def _subtract(row: dict[int, fmpq], multiple: fmpq, other: Mapping[int, fmpq]) -> None:
    for j, c in other.items():
        if rest := row.pop(j, 0) - multiple * c:
            row[j] = rest
