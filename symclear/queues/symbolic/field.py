"""The field in which formulas are looked for: that of the parameters, with one square root.

Unlike the prover's field it cancels common factors at every step, since what it finds is printed.
"""

from __future__ import annotations

from collections.abc import Iterable

from symclear.errors import UnknownNameError
from symclear.numbers.quotients import FunctionField, Quotient
from symclear.queues.model.rational import value_in
from symclear.terms.term import Term

MAX_TERMS = 20_000

# The variables beside the model's own. A name with a space in it is no parameter's.
X = "the variable of a characteristic polynomial"
Z = "the variable of a generating function"
ALIAS = "a ratio by name"
"""It stands for a root while a formula is rewritten in it."""
POWERS = tuple(f"power {k}" for k in range(12))
"""For a root to the power of a zone's length."""


class NoClosedForm(UnknownNameError):
    """A quantity for which no formula is found. The message says why."""


class Field(FunctionField):
    def __init__(self, names: Iterable[str]) -> None:
        super().__init__((*names, X, Z, ALIAS, *POWERS), MAX_TERMS)
        self.landmarks: list[Quotient] = []
        """The ratios of single phases taken alone, which may separate two roots."""

    def of_term(self, rate: Term) -> Quotient:
        return value_in(rate, self.of, self.variable)
