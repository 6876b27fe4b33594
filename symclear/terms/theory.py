"""What the prover is told about a subject, beyond what each statement says itself."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from symclear.numbers.surd import Exact
from symclear.terms.term import Statement, Term
from symclear.terms.variables import Kind, Variable


class ExactFunction(NamedTuple):
    """A function that has exact values at numbers, whether or not it has a formula.

    `series(args, m, b)` is Σ kᵐ bᵏ f(k, *args) over k ≥ 0, or None if that diverges. A function
    that has one is summable, for |b| ≤ 1. Either raises `NoExactValue` where it cannot answer.
    """

    at: Callable[[list[Exact]], Exact]
    series: Callable[[list[Exact], int, Exact], Exact | None] | None = None


@dataclass(frozen=True, eq=False)
class Theory:
    parameters: tuple[Variable, ...] = ()
    """Variables that generate the field: positive ones, or ones in an interval."""
    positives: tuple[Variable, ...] = ()
    """Other positive variables. Formulas are linear in them, so they are kept out of the field."""
    intervals: tuple[Variable, ...] = ()
    """Variables with a range that are common enough to have a place in every field."""
    radicand: Term | None = None
    """The positive quantity whose square root extends the field."""
    samples: tuple[tuple[int | Fraction, ...], ...] = ()
    """Values of the parameters to try first when looking for a witness."""
    standing: tuple[Term, ...] = ()
    """Inequalities that most statements assume, so that it pays to build them into the field."""
    functions: Mapping[Variable, ExactFunction] = field(default_factory=dict)
    identities: Callable[[Statement], list[Term]] = field(default=lambda _: [])
    """Equations that hold of those functions and may help with a statement. They are trusted."""

    @cached_property
    def generators(self) -> tuple[Variable, ...]:
        return tuple(
            x if x.kind is Kind.POSITIVE else x.stand_in(Kind.POSITIVE)
            for x in (*self.parameters, *self.intervals)
        )
