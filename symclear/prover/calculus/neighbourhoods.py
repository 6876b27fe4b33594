"""Limits at a point, and derivatives, from the first terms of a Laurent series.

The body is evaluated once, for a variable that is near the point but not at it. Every sign that
this needs is the sign of a leading term, so |x|, a case or a series is read as it is close by.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import factorial

from symclear.prover.arithmetic.opaque import Binder
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.calculus.integration import Function
from symclear.prover.context import Context
from symclear.prover.functions.differentiation import derivative
from symclear.prover.functions.powers import exp
from symclear.prover.functions.substitution import substituted
from symclear.prover.signs.rules import ANY, POSITIVE, ZERO, Signs, product
from symclear.prover.sums.limits import limit_of, tail_of
from symclear.terms.term import Term, call, leaf, opposite
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import (
    Divergent,
    NoExactValue,
    TooLarge,
    Undecided,
    Undefined,
    ZeroDivisor,
)

MAX_ORDER = 12  # of a zero

SMOOTH = "each unknown function is smooth"
TERM_BY_TERM = "derivatives may be taken inside each unknown series and integral"


def limit_at_infinity(context: Context, function: Function) -> Quantity:
    """Along the whole numbers."""
    opaque, obstacle = context.opaque, None
    try:
        counter, tail = tail_of(context, lambda k: function(context.of_whole(k)))
    except NoExactValue as error:
        obstacle = error
    else:
        bases = (base for part in (tail, *tail.denominators) for base in part.bases())
        in_a_base = any(counter in base.names() for base in bases)
        if not (in_a_base or opaque.signs.keys() & opaque.varying(tail, counter)):
            return limit_of(context, tail, counter)
    try:  # (1 + a/n)ⁿ, say: a limit over the reals is also one over the whole numbers.
        near = Neighbourhood(context, context.space.constant(0), POSITIVE, {})
        return near.limit(lambda h: function(h**-1))
    except Undefined as undefined:
        raise obstacle or NoExactValue(str(undefined)) from None


class Neighbourhood:
    """`sides` are the signs of variable − point. `as_written` maps the index to the point."""

    def __init__(
        self, context: Context, point: Quantity, sides: Signs, as_written: dict[Term, Term]
    ) -> None:
        self.context, self.point, self.sides = context, point, sides
        self.variable = context.opaque.new_variable(Kind.REAL)
        self.as_written = as_written | {leaf(self.variable): at for at in as_written.values()}
        self.depth = len(context.order.bound)  # of the sums around it
        self.is_at_the_point = False  # whether the statement also speaks of the value there

    def limit(self, function: Function) -> Quantity:
        return self._expanded(function, 1)[0]

    def derivative(self, function: Function) -> Quantity:
        self.is_at_the_point = True
        limit, slope = self._expanded(function, 2)
        try:
            jump = self.context.opaque.reduced(function(self.point) - limit)
        except ZeroDivisor:  # It is 0/0 there, as a generating function often is at 1.
            return slope
        if jump:
            raise NoExactValue("it is not shown to be continuous where it is differentiated")
        return slope

    def _expanded(self, function: Function, length: int) -> list[Quantity]:
        context = self.context
        with context.binding(self.variable, self) as t:
            x = function(t)
        # A series converges near the point if its ratio is inside (−1, 1) at the point.
        within = context.opaque.names_within
        for ratio in [ratio for ratio in context.ratios if self.variable in within(ratio)]:
            context.ratios.remove(ratio)
            try:
                context.require_convergence(self.value(ratio))
            except Divergent:
                raise NoExactValue("a series converges on one side of the point at most") from None
        return self.series(x, length)

    def is_uniform(self, x: Quantity) -> bool:
        """Near enough for each k may be near enough for no whole series, or integral."""
        context = self.context
        counters = list(context.order.bound.items())[self.depth :]
        inner = [name for name, last in counters if isinstance(last, float)]
        variables = list(context.continua)
        inner += variables[variables.index(self.variable) + 1 :]
        return context.opaque.names_within(x).isdisjoint(inner)

    def sign(self, x: Quantity) -> Signs:
        signs = []
        for part in self._fraction(x):
            order, coefficient = self._leading(self._taylor(part))
            if 0 in (possible := self.context.signs.of(coefficient)):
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
            if (possible := self.context.signs.of(coefficient)) != ZERO:
                if 0 in possible:
                    raise NoExactValue("it is not shown to stay finite near the point")
                raise Divergent("it grows without bound near the point")
        later, found = list(islice(bottom, length - 1)), list[Quantity]()
        for coefficient in islice(top, length):
            for earlier, below in zip(reversed(found), later, strict=False):
                coefficient -= earlier * below
            found.append(self.context.opaque.reduced(coefficient / lead))
        return found

    def value(self, x: Quantity) -> Quantity:
        """The value at the point. That there is one shows x to be continuous there."""
        context, opaque = self.context, self.context.opaque
        values = {self.variable: self.point}
        self._require_smooth(x, self.variable)
        for name in opaque.varying(x, self.variable):
            if name in opaque.exponents:  # Its exponent may be 0/0, as in (1 + x)^(1/x).
                values[name] = exp(context, self._finite_limit(opaque.exponents[name]))
        return substituted(context, x, values)

    def _finite_limit(self, x: Quantity) -> Quantity:
        try:
            return self.series(x, 1)[0]
        except Divergent:
            raise NoExactValue("an exponent grows without bound near the point") from None

    def _require_smooth(self, x: Quantity, variable: Variable) -> None:
        """Of the functions in x that substituting shows nothing about."""
        context, opaque = self.context, self.context.opaque
        for name in opaque.varying(x, variable, deep=True):
            if binder := opaque.binders.get(name):
                self._require_limit_inside(binder, variable)
            elif unknowns := opaque.unknowns_of(name):
                if context.setting.is_point:
                    raise Undecided("an unknown function has no values near a point")
                if any(function.may_be_singular for function in unknowns):
                    raise Undecided("a function in it may have a jump, a corner or a pole")
                context.provisos[SMOOTH] = None

    def _require_limit_inside(self, binder: Binder, variable: Variable) -> None:
        body = binder.body()
        if binder.is_improper:
            # Whoever writes lim (1 − z) Σ aₙzⁿ does not take the limit to pass into the series.
            is_free = self.context.opaque.has_free_function(body, binder.variable)
            if not (is_free and self.is_at_the_point):
                raise Undecided("a series or an integral is not shown to converge uniformly")
            self.context.provisos[TERM_BY_TERM] = None
        self._require_smooth(body, variable)
        if not binder.variable.is_integer:
            self._require_smooth(body, binder.variable)
            self._require_no_pole(body, binder)

    def _require_no_pole(self, integrand: Quantity, binder: Binder) -> None:
        """Neither an end nor the integrand may run into one, as in ∫ e⁻ᵗ/t from x to 2x at 0."""
        context, opaque = self.context, self.context.opaque
        moves = self.variable in opaque.names_within(integrand)
        ends = [x for x in binder.ends if moves or self.variable in opaque.names_within(x)]
        for x in opaque.singularities(integrand, binder.variable):
            if not opaque.has_free_function(x):
                x = self.value(x)
                at_ends = [
                    substituted(context, x, {binder.variable: self.value(end)}) for end in ends
                ]
                if any(0 in context.signs.by_factors(y) for y in (x, *at_ends)):
                    raise NoExactValue("an integrand is not shown to stay finite near the point")

    def _fraction(self, x: Quantity) -> tuple[Quantity, Quantity]:
        """Numerator and denominator, with no negative power of anything that varies."""
        space, opaque = x.space, self.context.opaque
        parts = [opaque.reduced(x.numerator), x.denominator]
        for name in (self.variable, *opaque.varying(x, self.variable)):
            lowest = min(dict(m.powers).get(name, 0) for part in parts for m in part.terms)
            if lowest < 0:
                parts = [part * space.indeterminate(name) ** -lowest for part in parts]
        return opaque.reduced(parts[0]), opaque.reduced(parts[1])

    def _taylor(self, x: Quantity) -> Iterator[Quantity]:
        for order in range(MAX_ORDER + 2):
            yield self.value(x) / x.space.constant(factorial(order))
            x = derivative(self.context, x, self.variable)

    def _leading(self, coefficients: Iterator[Quantity]) -> tuple[int, Quantity]:
        for order, coefficient in enumerate(islice(coefficients, MAX_ORDER + 1)):
            if coefficient and self.context.signs.of(coefficient) != ZERO:
                return order, coefficient
        raise TooLarge(f"it has a zero of an order above {MAX_ORDER}")

    def _require_leading(self, order: int, coefficient: Quantity) -> None:
        """Where it vanishes another term leads, though no denominator on the page is zero."""
        context = self.context
        if self.is_at_the_point and not order:
            context.require_nonzero(coefficient)
        elif 0 in context.signs.by_factors(coefficient):
            if outer := context.germ_of(coefficient):
                outer.require_nonzero(coefficient)
            elif not context.stipulate(coefficient, "!="):
                vanishes = call("=", as_term(coefficient.numerator, context.opaque), 0)
                raise context.fork(vanishes, opposite(vanishes))
