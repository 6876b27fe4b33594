"""What a lenient proof takes for granted."""

from __future__ import annotations

from typing import TypeAlias

from symclear.terms.term import Term
from symclear.terms.variables import Scope

Proviso: TypeAlias = Term | str
"""A condition on the variables, or one of the sentences below. Together they are enough."""

NO_ZERO_DENOMINATOR = "no denominator is zero"
NO_ZERO_IN_THE_MODEL = "no denominator in the model's formulas is zero"
REAL_ROOTS = "every square root is real"
REAL_POWERS = "every power has a real value"
POSITIVE_LOGARITHMS = "every logarithm is of a positive number"
WITHIN_DOMAINS = "every standard function is taken within its domain"
NO_NEGATIVE_FACTORIAL = "no factorial is of a negative number"
VANISHING_TERMS = "1/m! is taken as 0 for a negative m"
UNKNOWN_SERIES_CONVERGE = "each unknown term has a convergent series of its own"
UNKNOWN_INTEGRALS_CONVERGE = "each unknown term has a convergent integral of its own"


def varies(term: Term) -> bool:
    """Whether a proviso has a choice in it. π is read as a letter, but π and nπ leave none."""
    letters = {x for x in term.free if x.name != "pi"}
    return bool(letters) if letters == term.free else not all(x.is_integer for x in letters)


def has_a_standard_constant(term: Term) -> bool:
    """Such as sin 0 or sin π."""
    return any(
        x.args and x.variable and x.variable.is_standard and not varies(x) for x in term.walk()
    )


def is_in_the_statements_terms(term: Term) -> bool:
    """A proof shifts the whole numbers and makes up variables; neither means anything outside."""
    is_made_up = any(part.variable and part.variable.scope is Scope.PROOF for part in term.walk())
    return not is_made_up and all(x.scope is Scope.FREE and not x.is_integer for x in term.free)
