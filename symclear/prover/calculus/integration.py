"""Integrals: in closed form for xⁿ eᵃˣ, xⁿ log x and 1/(x + c)ⁿ; otherwise opaque."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from symclear.prover.arithmetic.irreducibles import cancelled
from symclear.prover.arithmetic.opaque import LOG, Binder, Integrand, Values
from symclear.prover.arithmetic.polynomials import coefficients, polynomial_at
from symclear.prover.arithmetic.quantities import UNIT, Quantity
from symclear.prover.arithmetic.wholes import Integer
from symclear.prover.context import Context
from symclear.prover.functions.differentiation import derivative
from symclear.prover.functions.factorials import factorial
from symclear.prover.functions.powers import exp, log_of_size, raised
from symclear.prover.functions.substitution import substituted
from symclear.prover.provisos import UNKNOWN_INTEGRALS_CONVERGE, UNKNOWN_SERIES_CONVERGE
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE, Signs, product
from symclear.prover.sums.hypergeometric import partial_exponential
from symclear.prover.sums.kernels import Part, divided, separated
from symclear.terms.term import Term
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import (
    Divergent,
    MayDiverge,
    MayLackAValue,
    NoExactValue,
    TooLarge,
    Undecided,
    Undefined,
)

MAX_COMPARISONS = 300  # in one evaluation; they multiply with each integral that is nested

End: TypeAlias = Quantity | float  # A float is ±∞.
Function: TypeAlias = Callable[[Quantity], Quantity]


def integral(context: Context, low: End, high: End, integrand: Function) -> Quantity:
    if isinstance(low, float) and low == high:
        raise Undecided("an integral starts and ends at the same infinity")
    if isinstance(low, Quantity) and isinstance(high, Quantity) and not high - low:
        _require_a_value(context, integrand, low)
        return context.space.constant(0)
    is_positive = _sign(context, low) | _sign(context, high) <= NONNEGATIVE
    variable = context.opaque.new_variable(Kind.POSITIVE if is_positive else Kind.REAL)
    with context.binding(variable) as t:
        x = integrand(t)
    return context.opaque.reduced(_Integral(context, variable, low, high).of(x))


def _require_a_value(context: Context, integrand: Function, end: Quantity) -> None:
    """An empty range does not make 0 of t/(b − a) from a to b, nor of 1/t from x to 2x at 0."""
    variable = context.opaque.new_variable(Kind.REAL)
    with context.binding(variable) as t, suppress(NoExactValue):
        integrand(t)
    try:
        integrand(end)
    except Undefined:
        raise MayLackAValue(
            "an integral has an empty range where its integrand has no value"
        ) from None


def _sign(context: Context, end: End) -> Signs:
    if isinstance(end, float):
        return frozenset({1 if end > 0 else -1})
    return context.signs.of(end)


class _Integral:
    def __init__(self, context: Context, variable: Variable, low: End, high: End) -> None:
        self.context, self.space, self.opaque = context, context.space, context.opaque
        self.variable, self.low, self.high = variable, low, high
        self.infinite_ends = [end for end in (low, high) if isinstance(end, float)]

    def of(self, x: Quantity) -> Quantity:
        parts = separated(self.context, x, self.variable)
        try:
            return sum(map(self._of_part, parts), self.space.constant(0))
        except Divergent:
            if all(self._as_gamma(part) for part in parts):
                raise Divergent("the integral diverges") from None
        # As in ∫ (1 − F), the whole may converge though its terms do not.
        if not self.opaque.has_free_function(x, self.variable):
            raise MayDiverge("integral")
        return self._open(x)

    def _of_part(self, part: Part) -> Quantity:
        total = self.space.constant(0)
        gamma = self._as_gamma(part)
        for rule in () if gamma else (self._of_pole, self._of_logarithm):
            if (found := rule(part)) is not None:
                return found
        for m, coefficient in enumerate(self._listed(part.top) or []):
            if coefficient and gamma:
                scale, n, rate = gamma
                total += self._of_gamma(self.opaque.reduced(coefficient * scale), n + m, rate)
            elif coefficient:
                is_free = self.opaque.has_free_function(part.kernel, self.variable)
                if not (is_free or self._converges(part, m)):
                    raise MayDiverge("integral")
                power = self.space.indeterminate(self.variable) ** m
                total += coefficient * self._open(power * part.kernel)
        return total

    def _as_gamma(self, part: Part) -> tuple[Quantity, Integer, Quantity] | None:
        """(c, n, a), if the kernel is c xⁿ eᵃˣ."""
        context = self.context
        scale, rate = self.space.constant(1), self.space.constant(0)
        n: Integer = 0
        for name, power in part.shape.powers:
            is_exp = name in self.opaque.exponents and self.opaque.signs[name] == POSITIVE
            match is_exp and power == 1 and self._listed(self.opaque.exponents[name]):
                case [start, slope]:
                    scale, rate = scale * exp(context, start), rate + slope
                case _:
                    return None
        for counter, index in part.shape.bases:
            match self._listed(self.space.bases[index]):
                case [*lower, slope] if not any(lower):
                    count = context.order.counter(counter)
                    scale, n = scale * raised(context, slope, count), n + count * len(lower)
                case _:
                    return None
        return None if part.below else (scale, n, rate)

    def _of_gamma(self, scale: Quantity, n: Integer, rate: Quantity) -> Quantity:
        context, total = self.context, self.space.constant(0)
        for infinity in self.infinite_ends:
            context.require_convergence(exp(context, rate if infinity > 0 else -rate))
        if len(self.infinite_ends) == 2:
            raise Divergent("the integral diverges")
        for end, direction in ((self.high, 1), (self.low, -1)):
            if isinstance(end, float):
                continue
            if not rate:
                value = raised(context, end, n + 1) / context.of_whole(n + 1)
            elif end:
                value = -exp(context, rate * end)
                value *= partial_exponential(context, -rate * end, n + 1)
            else:
                value = self.space.constant(-1)
            total += value * self.space.constant(direction)
        if not rate:
            return scale * total
        below = raised(context, -rate, n + 1)
        # Over an infinite range, to converge is already not to have a rate of 0.
        scale = scale / below if self.infinite_ends else divided(context, scale, below)
        return scale * factorial(context, n) * total

    def _of_pole(self, part: Part) -> Quantity | None:
        if part.shape != UNIT or len(part.below) != 1 or len(self._listed(part.top) or []) != 1:
            return None
        [(factor, m)], context = part.below, self.context
        line = self._listed(factor) or []
        if len(line) != 2 or 0 in (of_slope := context.signs.of(line[1])):
            return None
        total, signs = self.space.constant(0), set[int]()
        for end, direction in ((self.high, 1), (self.low, -1)):
            if isinstance(end, float):
                signs |= product([of_slope, _sign(context, end)]) if m > 1 else ANY
                continue
            signs |= context.signs.of(y := polynomial_at(line, end))
            if 0 in signs:
                return None
            value = y ** (1 - m) / self.space.constant(1 - m) if m > 1 else log_of_size(context, y)
            total += value * self.space.constant(direction)
        return part.top * total / line[1] if len(signs) == 1 else None

    def _of_logarithm(self, part: Part) -> Quantity | None:
        """xⁿ⁻¹ log x is the slope of xⁿ (n log x − 1)/n², which tends to 0 with x."""
        context, x = self.context, self.space.indeterminate(self.variable)
        match part.shape.powers:
            case ((name, 1),) if self.opaque.function_of(name) is LOG:
                [argument] = self.opaque.atoms[name].args
            case _:
                return None
        power = self._as_gamma(part._replace(shape=part.shape.without(name)))
        polynomial = self._listed(part.top)
        if argument - x or power is None or polynomial is None:
            return None
        (scale, least, _), total = power, self.space.constant(0)
        for end, direction in ((self.high, 1), (self.low, -1)):
            if isinstance(end, float) or (end and context.signs.of(end) != POSITIVE):
                return None
            for m, coefficient in enumerate(polynomial if end else ()):
                n = context.of_whole(least + m + 1)
                value = raised(context, end, least + m + 1) / n**2
                value *= n * log_of_size(context, end) - self.space.constant(1)
                total += coefficient * value * self.space.constant(direction)
        return scale * total

    def _converges(self, part: Part, m: int) -> bool:
        """Whether xᵐ times the kernel is continuous up to the ends, and falls fast enough."""
        signs, functions = self.context.signs, self.opaque.unknowns_in(part.kernel, self.variable)
        if any(function.may_be_singular for function in functions):
            return False
        for end in (self.low, self.high):
            if isinstance(end, Quantity) and not self._is_continuous_at(part.kernel, end):
                return False
        if any(0 in signs.of(factor) for factor, _ in part.below):
            return False
        if not self.infinite_ends:
            return True
        bottom = self._listed(part.denominator)
        if not bottom or part.shape.bases or 0 in signs.of(bottom[-1]):
            return False
        match part.shape.powers:
            case ():
                return len(bottom) - 1 - m >= 2
            case ((name, 1),) if self.opaque.signs.get(name) == POSITIVE:
                return name in self.opaque.exponents and self._falls(self.opaque.exponents[name])
        return False

    def _falls(self, exponent: Quantity) -> bool:
        """Whether it is a polynomial that tends to −∞ at each infinite end."""
        if not (polynomial := self._listed(exponent)):
            return False
        leading, degree = self.context.signs.of(polynomial[-1]), len(polynomial) - 1
        growths = ([_sign(self.context, end)] * degree for end in self.infinite_ends)
        return all(product([leading, *growth]) == {-1} for growth in growths)

    def _is_continuous_at(self, x: Quantity, end: Quantity) -> bool:
        context, before = self.context, dict(self.context.provisos)
        varying = self.opaque.varying(x, self.variable, deep=True)
        if any(name in self.opaque.binders for name in varying):
            return False
        context.provisos.clear()
        try:
            substituted(context, x, {self.variable: end})
            return not context.provisos
        except NoExactValue:
            return False
        finally:
            context.roll_back(before)

    def _open(self, x: Quantity) -> Quantity:
        weight, known = self._recognised(x)
        if not self.opaque.unknowns_in(x, self.variable):
            return weight * _atom(self.context, known, self.low, self.high)
        proviso = UNKNOWN_SERIES_CONVERGE if self._is_a_sum(x) else UNKNOWN_INTEGRALS_CONVERGE
        self.context.provisos[proviso] = None
        # From a common start, so that ranges which join up are seen to.
        zero = self.space.constant(0)
        high, low = (
            _atom(self.context, known, zero, end) if end else zero for end in (self.high, self.low)
        )
        return weight * (high - low)

    def _is_a_sum(self, x: Quantity) -> bool:
        functions = map(self.opaque.function_of, self.opaque.varying(x, self.variable))
        return any(f and f.variable and f.variable.is_range_of_a_sum for f in functions)

    def _recognised(self, x: Quantity) -> tuple[Quantity, Integrand]:
        context, opaque = self.context, self.opaque
        ours = self.space.indeterminate(self.variable)
        letters = opaque.letters(x, self.variable)
        unknowns = opaque.unknowns_in(x, self.variable)
        # A comparison rebuilds the inner integrals, and so adds integrands that need none.
        for known in tuple(opaque.integrands):
            if known.letters != letters or known.unknowns != unknowns:
                continue
            opaque.comparisons += 1
            if opaque.comparisons > MAX_COMPARISONS:
                raise TooLarge(f"its sums and integrals need over {MAX_COMPARISONS} comparisons")
            before = dict(context.provisos)
            try:
                theirs = substituted(context, known.value, {known.variable: ours})
            except NoExactValue:
                continue
            finally:
                context.roll_back(before)
            ratio = opaque.reduced(cancelled(x / theirs)) if theirs else ours
            if self.variable not in opaque.names_within(ratio) and not ratio.denominators:
                return ratio, known
        serial = len(opaque.integrands)
        opaque.integrands.append(Integrand(x, self.variable, serial, letters, unknowns))
        return self.space.constant(1), opaque.integrands[-1]

    def _listed(self, x: Quantity) -> list[Quantity] | None:
        return coefficients(self.opaque, x, self.variable)


def _atom(context: Context, integrand: Integrand, low: End, high: End) -> Quantity:
    x, variable, serial, letters, _ = integrand
    space, opaque = context.space, context.opaque

    def rebuilt(values: Values) -> Quantity:
        start, end = (
            end if isinstance(end, float) else substituted(context, end, values)
            for end in (low, high)
        )
        return integral(
            context, start, end, lambda t: substituted(context, x, {**values, variable: t})
        )

    def derived(by: Variable) -> Quantity:
        """Leibniz's rule."""
        inner = derivative(context, x, by)
        total = integral(context, low, high, lambda t: substituted(context, inner, {variable: t}))
        for end, direction in ((high, 1), (low, -1)):
            if isinstance(end, Quantity) and (speed := derivative(context, end, by)):
                value = substituted(context, x, {variable: end})
                total += space.constant(direction) * speed * value
        return total

    infinite = tuple(str(end) if isinstance(end, float) else "" for end in (low, high))
    function = Variable("integral", Kind.OPAQUE, Scope.PROOF, serial, depends_on=infinite)
    ends = tuple(end for end in (low, high) if isinstance(end, Quantity))
    args = [*ends, *map(space.indeterminate, letters)]
    name = opaque.function(Term("apply", variable=function), args or [space.constant(0)], ANY)
    binder = Binder(
        lambda: x, variable, rebuilt, derived, opaque.unknowns_in(x), any(infinite), ends
    )
    opaque.binders.setdefault(name, binder)
    return space.indeterminate(name)
