"""Limits at a point, and derivatives, from the first terms of a Laurent series.

The body is evaluated once, for a variable that is near the point but not at it. Every sign that
this needs is the sign of a leading term, so |x|, a case or a series is read as it is close by.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import factorial
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.calculus.differentiation import derivative
from symclear.prover.evaluating.exponentials import exp
from symclear.prover.evaluating.stipulations import stipulate
from symclear.prover.evaluating.substitution import substituted
from symclear.prover.proving.ranges import range_of
from symclear.prover.signs.rules import ANY, POSITIVE, ZERO, Possible, product
from symclear.terms.term import Term, call, leaf, opposite
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Divergent, NoExactValue, TooLarge, Undecided, ZeroDivisor

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

MAX_ORDER = 12  # of a zero
MAX_NESTING = 8

SMOOTH = "each unknown function is smooth"
TERM_BY_TERM = "limits and derivatives may be taken inside each unknown series and integral"

_BOTH_SIDES: Possible = frozenset({-1, 1})


@dataclass
class Neighbourhood:
    """`sides` are the signs of variable − point. `depth` counts the sums that are around it."""

    evaluation: Evaluation
    variable: Variable
    point: Quantity
    sides: Possible
    depth: int
    is_at_the_point: bool  # whether the statement also speaks of the value there
    as_written: dict[Term, Term]  # the point, for the variable in a condition to split on

    def is_uniform(self, x: Quantity) -> bool:
        """Near enough for each k may be near enough for no whole series, or integral."""
        evaluation = self.evaluation
        counters = list(evaluation.order.bound.items())[self.depth :]
        inner = [name for name, last in counters if isinstance(last, float)]
        variables = list(evaluation.continua)
        inner += variables[variables.index(self.variable) + 1 :]
        return evaluation.opaque.names_within(x).isdisjoint(inner)

    def sign(self, x: Quantity) -> Possible:
        signs = []
        for part in self._fraction(x):
            order, coefficient = self._leading(self._taylor(part))
            if 0 in (possible := self.evaluation.signs.of(coefficient)):
                return ANY
            signs += [possible, self.sides if order % 2 else POSITIVE]
        return product(signs)

    def require_nonzero(self, x: Quantity) -> None:
        self._require_leading(*self._leading(self._taylor(self._fraction(x)[0])))

    def series(self, x: Quantity, length: int) -> list[Quantity]:
        """The coefficients of 1, h, h², … at point + h."""
        top, bottom = map(self._taylor, self._fraction(x))
        order, lead = self._leading(bottom)
        self._require_leading(order, lead)
        for coefficient in islice(top, order):
            if (possible := self.evaluation.signs.of(coefficient)) != ZERO:
                if 0 in possible:
                    raise NoExactValue("it is not shown to stay finite near the point")
                raise Divergent("it grows without bound near the point")
        later, found = list(islice(bottom, length - 1)), list[Quantity]()
        for coefficient in islice(top, length):
            for earlier, below in zip(reversed(found), later, strict=False):
                coefficient -= earlier * below
            found.append(self.evaluation.opaque.reduced(coefficient / lead))
        return found

    def value(self, x: Quantity) -> Quantity:
        """The value at the point. That there is one shows x to be continuous there."""
        evaluation, opaque = self.evaluation, self.evaluation.opaque
        values = {self.variable: self.point}
        for name in opaque.varying(x, self.variable, deep=True):
            self._require_smooth(name)
        for name in opaque.varying(x, self.variable):
            if name in opaque.exponents:  # Its exponent may be 0/0, as in (1 + x)^(1/x).
                values[name] = exp(evaluation, self._finite_limit(opaque.exponents[name]))
        return substituted(evaluation, x, values)

    def _finite_limit(self, x: Quantity) -> Quantity:
        try:
            return self.series(x, 1)[0]
        except Divergent:
            raise NoExactValue("an exponent grows without bound near the point") from None

    def _require_smooth(self, name: Variable) -> None:
        evaluation = self.evaluation
        binder = evaluation.opaque.binders.get(name)
        if evaluation.opaque.is_unknown(name):
            if evaluation.setting.is_point:
                raise Undecided("an unknown function has no values near a point")
            if not binder or binder.needs_smoothness(self.variable):
                if any(function.is_rough for function in evaluation.opaque.unknowns_of(name)):
                    raise Undecided("a function in it has a jump or a corner")
                evaluation.provisos[SMOOTH] = None
            if binder and binder.is_improper:
                evaluation.provisos[TERM_BY_TERM] = None
        elif binder and binder.is_improper:
            raise Undecided("a series or an integral is not shown to converge uniformly")

    def _fraction(self, x: Quantity) -> tuple[Quantity, Quantity]:
        """Numerator and denominator, with no negative power of anything that varies."""
        space, opaque = x.space, self.evaluation.opaque
        parts = [opaque.reduced(x.numerator), space.constant(1)]
        for denominator in x.denominators:
            parts[1] *= denominator
        for name in (self.variable, *opaque.varying(x, self.variable)):
            lowest = min(dict(m.powers).get(name, 0) for part in parts for m in part.terms)
            if lowest < 0:
                parts = [part * space.indeterminate(name) ** -lowest for part in parts]
        return opaque.reduced(parts[0]), opaque.reduced(parts[1])

    def _taylor(self, x: Quantity) -> Iterator[Quantity]:
        for order in range(MAX_ORDER + 2):
            yield self.value(x) / x.space.constant(factorial(order))
            x = derivative(self.evaluation, x, self.variable)

    def _leading(self, coefficients: Iterator[Quantity]) -> tuple[int, Quantity]:
        for order, coefficient in enumerate(islice(coefficients, MAX_ORDER + 1)):
            if coefficient and self.evaluation.signs.of(coefficient) != ZERO:
                return order, coefficient
        raise TooLarge(f"it has a zero of an order above {MAX_ORDER}")

    def _require_leading(self, order: int, coefficient: Quantity) -> None:
        """Where it vanishes another term leads, though no denominator on the page is zero."""
        evaluation = self.evaluation
        if self.is_at_the_point and not order:
            evaluation.require_nonzero(coefficient)
        elif 0 in evaluation.signs.by_factors(coefficient):
            if outer := neighbourhood_of(evaluation, coefficient):
                outer.require_nonzero(coefficient)
            elif not stipulate(evaluation, coefficient, "!="):
                vanishes = call("=", as_term(coefficient.numerator, evaluation.opaque), 0)
                raise evaluation.fork(vanishes, opposite(vanishes))


def neighbourhood_of(evaluation: Evaluation, x: Quantity) -> Neighbourhood | None:
    """That of the innermost variable in x, if x has one sign throughout a small enough one."""
    names = evaluation.opaque.names_within(x)
    near = next((x for name, x in reversed(evaluation.continua.items()) if name in names), None)
    return near if near and near.is_uniform(x) else None


def limit_or_derivative(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    index, at, body = term.args
    assert index.variable
    if _nesting(term, {}) > MAX_NESTING:
        raise TooLarge(f"more than {MAX_NESTING} limits and derivatives are nested")
    point = evaluation.value(at, frame)

    def function(x: Quantity) -> Quantity:
        return evaluation.value(body, frame.with_index(index, x))

    is_derivative, sides = term.head == "derivative", _sides(index.variable, point)
    near = _around(evaluation, point, sides, is_derivative)
    near.as_written |= {index: at, leaf(near.variable): at}
    if not is_derivative:
        return _expanded(near, function, 1)[0]
    limit, slope = _expanded(near, function, 2)
    try:
        jump = evaluation.opaque.reduced(function(point) - limit)
    except ZeroDivisor:  # It is 0/0 there, as a generating function often is at 1.
        return slope
    if jump:
        raise NoExactValue("it is not shown to be continuous where it is differentiated")
    return slope


def limit_from_the_right(
    evaluation: Evaluation, function: Callable[[Quantity], Quantity]
) -> Quantity:
    """At 0."""
    near = _around(evaluation, evaluation.space.constant(0), POSITIVE, False)
    return _expanded(near, function, 1)[0]


def _around(
    evaluation: Evaluation, point: Quantity, sides: Possible, is_at_the_point: bool
) -> Neighbourhood:
    variable, depth = evaluation.opaque.new_variable(Kind.REAL), len(evaluation.order.bound)
    return Neighbourhood(evaluation, variable, point, sides, depth, is_at_the_point, {})


def _expanded(
    near: Neighbourhood, function: Callable[[Quantity], Quantity], length: int
) -> list[Quantity]:
    evaluation, variable = near.evaluation, near.variable
    with evaluation.binding(variable, near) as t:
        x = function(t)
    # A series converges near the point if its ratio is inside (−1, 1) at the point.
    within = evaluation.opaque.names_within
    for ratio in [ratio for ratio in evaluation.ratios if variable in within(ratio)]:
        evaluation.ratios.remove(ratio)
        try:
            evaluation.require_convergence(near.value(ratio))
        except Divergent:
            raise NoExactValue("a series converges on one side of the point at most") from None
    return near.series(x, length)


def _sides(variable: Variable, point: Quantity) -> Possible:
    if variable.kind not in (Kind.POSITIVE, Kind.INTERVAL) or point.as_number() is None:
        return _BOTH_SIDES
    low, high = range_of(variable)
    if point.as_number() == low:
        return POSITIVE
    return frozenset({-1}) if point.as_number() == high else _BOTH_SIDES


def _nesting(term: Term, known: dict[Term, int]) -> int:
    if term not in known:
        within = max((_nesting(arg, known) for arg in term.args), default=0)
        known[term] = within + (term.head in ("limit", "derivative"))
    return known[term]
