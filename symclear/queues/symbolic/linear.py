"""Linear equations over the field of formulas."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import TypeAlias

from symclear.queues.symbolic.field import NoClosedForm, Number

MAX_DETERMINANT = 10

Form: TypeAlias = dict[Hashable, Number]
"""Σ coefficient · unknown, without its zero terms."""


def combined(parts: Iterable[tuple[Number, Form]]) -> Form:
    total: Form = {}
    for weight, form in parts:
        for unknown, c in form.items():
            total[unknown] = total[unknown] + weight * c if unknown in total else weight * c
    return {unknown: c for unknown, c in total.items() if c}


def value_of(form: Form, values: Mapping[Hashable, Number], zero: Number) -> Number:
    return sum((c * values[unknown] for unknown, c in form.items()), zero)


def determinant(rows: Sequence[Sequence[Number]], one: Number) -> Number:
    """By minors, which never divides."""
    if len(rows) > MAX_DETERMINANT:
        raise NoClosedForm(f"it needs a determinant of order more than {MAX_DETERMINANT}")

    @cache
    def minor(columns: tuple[int, ...]) -> Number:
        if not columns:
            return one
        total, row = one - one, rows[len(rows) - len(columns)]
        for at, column in enumerate(columns):
            if row[column]:
                term = row[column] * minor(columns[:at] + columns[at + 1 :])
                total += -term if at % 2 else term
        return total

    return minor(tuple(range(len(rows))))


def null_vector(
    equations: Iterable[Form], unknowns: Sequence[Hashable], one: Number, avoid: set[str]
) -> dict[Hashable, Number] | None:
    """The solution, if there is one and no more up to scale.

    It never divides by what holds a variable in `avoid`, so the solution is polynomial in those.
    """
    rows, solved = [row for row in equations if row], list[tuple[Hashable, Form]]()
    while pivot := _pivot(rows, avoid):
        row, unknown = pivot
        rows.remove(row)
        scale = -(row[unknown] ** -1)
        value = {other: c * scale for other, c in row.items() if other != unknown}
        rows = [x for x in (_substituted(x, unknown, value, one) for x in rows) if x]
        solved.append((unknown, value))
    taken = {unknown for unknown, _ in solved}
    free = [unknown for unknown in unknowns if unknown not in taken]
    if len(rows) != len(free) - 1:
        return None
    zero, values = one - one, {}
    for at, unknown in enumerate(free):  # Cramer's rule
        others = free[:at] + free[at + 1 :]
        minor = determinant([[row.get(x, zero) for x in others] for row in rows], one)
        values[unknown] = -minor if at % 2 else minor
    if not any(values.values()):
        return None
    for unknown, value in reversed(solved):
        values[unknown] = value_of(value, values, zero)
    return values


def _pivot(rows: list[Form], avoid: set[str]) -> tuple[Form, Hashable] | None:
    """A short entry in a short row, which keeps the others short."""
    for row in sorted(rows, key=lambda row: (len(row), sum(c.length for c in row.values()))):
        usable = [unknown for unknown, c in row.items() if len(row) == 1 or not c.names & avoid]
        if usable:
            return row, min(usable, key=lambda x: (not row[x].is_rational, row[x].length))
    return None


def _substituted(row: Form, unknown: Hashable, value: Form, one: Number) -> Form:
    if unknown not in row:
        return row
    rest = {other: c for other, c in row.items() if other != unknown}
    return combined([(one, rest), (row[unknown], value)])
