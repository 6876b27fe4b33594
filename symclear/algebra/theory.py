"""What the prover is told about a subject, beyond what each statement says itself."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from symclear.algebra.terms import Term
from symclear.algebra.variables import Kind, Variable


@dataclass(frozen=True, eq=False)
class Theory:
    """None of it is an assumption: it says where to compute, and where to look for witnesses."""

    parameters: tuple[Variable, ...] = ()
    """Positive variables that generate the field."""
    positives: tuple[Variable, ...] = ()
    """Other positive variables. Formulas are linear in them, so they are kept out of the field."""
    intervals: tuple[Variable, ...] = ()
    """Variables with a range that are common enough to have a place in every field."""
    radicand: Term | None = None
    """The positive quantity whose square root extends the field."""
    samples: tuple[tuple[int | Fraction, ...], ...] = ()
    """Values of the parameters to try first when looking for a witness."""

    @property
    def generators(self) -> tuple[Variable, ...]:
        return (*self.parameters, *(x.stand_in(Kind.POSITIVE) for x in self.intervals))
