"""The sign of a formula from its parts as written, since multiplying out hides a square."""

from __future__ import annotations

from symclear.algebra.evaluation import Evaluation
from symclear.algebra.signs import Possible, product, total
from symclear.algebra.terms import Term, integer_value


def sign_as_written(evaluation: Evaluation, term: Term) -> Possible:
    """The term has been evaluated, so all that its parts need to have a value is noted."""
    parts = (sign_as_written(evaluation, arg) for arg in term.args)
    match term.head:
        case "+":
            return total(parts)
        case "neg":
            return frozenset(-s for s in next(parts))
        case "*" | "/":
            return product(parts)
        case "^" if (k := integer_value(term.args[1])) and k % 2 == 0:
            return frozenset(s * s for s in next(parts))
    return evaluation.signs.of(evaluation.value(term))
