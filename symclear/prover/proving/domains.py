"""Whether a formula is seen to have no value, where it cannot be evaluated exactly.

This is evidence and no proof. It may hold a proof back, and must never refute.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from flint import arb

from symclear.numbers.closed_form import ball_of, precision
from symclear.prover.proving.divergence import is_concrete
from symclear.prover.proving.estimates import NO_ESTIMATE, Balls, Estimator, has_a_formula
from symclear.prover.proving.sampling import Point, Sampler
from symclear.terms.term import BINDERS, Term, call
from symclear.terms.variables import Scope

_PRECISION = 256
_MOST_POINTS = 8  # that are searched for a bad term, once one has a value
_PARTIAL = frozenset({"/", "^", "sqrt", "log", "factorial", "apply"})


def lacks_a_value(term: Term, points: Iterable[Point], sampler: Sampler) -> bool:
    """At every point; or at some value of a sum's index, whatever the real letters are."""
    divisors = call("and", *(x.args[1] for x in term.walk() if x.head == "/"))
    vanishing = {x for x in divisors.walk() if x.head == "factorial"}  # 1/(−1)! is 0.
    operations = {
        x: 1 / x.args[1] if x.head == "/" else x for x in term.walk() if x.head in _PARTIAL
    }
    partial = {x: y for x, y in operations.items() if x not in vanishing and has_a_formula(y)}
    estimator, has_a_value = Estimator(sampler), not partial
    has_a_sum = any(x.head in ("sum", "prod") for x in term.walk())

    def gaps(part: Term, values: Balls, point: Point, seen: set[Term]) -> list[Term]:
        """The operations in it that are given arguments outside their domains."""
        if part in seen or part.head in ("known", "either"):
            return []
        seen.add(part)
        args, inner = part.args, []
        if part.head in ("cases", "compare"):
            args = tuple(filter(None, [estimator.branch(part, values)]))
        elif part.head in BINDERS:
            args, places = args[1:-1], _places(part, values, point, estimator)
            inner = [gaps(part.args[-1], {**values, part.args[0]: x}, point, set()) for x in places]
            if part.head in ("limit", "derivative") and not all(inner):  # One side will do.
                inner = []
        elif part in partial and _is_outside_its_domain(partial[part], values, estimator):
            return [partial[part]]
        return [*chain(*inner, *(gaps(x, values, point, seen) for x in args))]

    for count, point in enumerate(points if partial else ()):
        with precision(_PRECISION):
            found = gaps(term, {x: ball_of(value) for x, value in point.items()}, point, set())
        if any(map(_is_of_an_index_alone, found)):
            return True
        has_a_value = has_a_value or not found
        if has_a_value and (count >= _MOST_POINTS or not has_a_sum):
            break
    return not has_a_value


def _is_outside_its_domain(term: Term, values: Balls, estimator: Estimator) -> bool:
    args = (estimator.at(x, values) for x in term.args)
    return not estimator.at(term, values).is_finite() and all(x.is_finite() for x in args)


def _is_of_an_index_alone(term: Term) -> bool:
    return all(x.is_integer for x in term.free) and any(x.scope is Scope.BOUND for x in term.free)


def _places(binder: Term, values: Balls, point: Point, estimator: Estimator) -> list[arb]:
    """Values of the bound variable at which the body must have a value."""
    index, *_, body = binder.args
    if binder.head not in ("sum", "prod", "integral"):
        return estimator.typical(binder, values)
    is_over_a_set = any(x.variable and x.variable.is_range_of_a_sum for x in body.walk())
    if is_over_a_set or (binder.head == "integral" and not is_concrete(binder)):
        return [NO_ESTIMATE]  # An unknown weight may be 0 wherever the rest has no value.
    low, high = estimator.ends(binder, values)
    roots = estimator.roots_in(body, index, point)
    if binder.head == "integral":
        step = arb(1) / 1_009
        beside = (x + side * step for x in (low, high, *roots) for side in (-1, 1))
        return [x for x in (*beside, arb(101), arb(-101)) if low < x < high or high < x < low]
    wholes = (low, low + 1, high if high.is_finite() else low + 100, *roots)
    return [x for x in wholes if x.is_integer() and low <= x <= high]
