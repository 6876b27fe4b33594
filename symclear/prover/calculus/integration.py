"""Integrals: in closed form for xⁿ eᵃˣ, xⁿ log x and 1/(x + c)ⁿ; otherwise opaque."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from symclear.prover.arithmetic.irreducibles import cancelled
from symclear.prover.arithmetic.opaque import LOG, Binder, Values
from symclear.prover.arithmetic.quantities import UNIT, Quantity
from symclear.prover.arithmetic.wholes import Integer
from symclear.prover.calculus.differentiation import derivative
from symclear.prover.evaluating.exponentials import exp, log_of_size
from symclear.prover.evaluating.factorials import factorial
from symclear.prover.evaluating.stipulations import roll_back
from symclear.prover.evaluating.substitution import substituted
from symclear.prover.proving.provisos import UNKNOWN_SERIES_CONVERGE
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE, Possible, product
from symclear.prover.sums.hypergeometric import partial_exponential
from symclear.prover.sums.kernels import Part, coefficients, divided, polynomial_at, separated
from symclear.terms.term import INFINITY, Term, unbracketed
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import Divergent, MayDiverge, NoExactValue, TooLarge, Undecided

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

UNKNOWN_INTEGRALS_CONVERGE = "each unknown term has a convergent integral of its own"
MAX_COMPARISONS = 300  # in one evaluation; they multiply with each integral that is nested

End: TypeAlias = Quantity | float  # A float is ±∞.


class Integrand(NamedTuple):
    """A function of `variable` whose integrals have no formula."""

    value: Quantity
    variable: Variable
    serial: int
    letters: list[Variable]
    unknowns: frozenset[Variable]  # the functions that vary with the variable


def integral_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    index, low, high, body = term.args

    def integrand(x: Quantity) -> Quantity:
        return evaluation.value(body, frame.with_index(index, x))

    return _integral(
        evaluation, _end(evaluation, low, frame), _end(evaluation, high, frame), integrand
    )


def _end(evaluation: Evaluation, term: Term, frame: Frame) -> End:
    match unbracketed(term):
        case Term("inf"):
            return math.inf
        case Term("neg", (inner,)) if unbracketed(inner) is INFINITY:
            return -math.inf
    return evaluation.value(term, frame)


def _integral(
    evaluation: Evaluation, low: End, high: End, integrand: Callable[[Quantity], Quantity]
) -> Quantity:
    if isinstance(low, float) and low == high:
        raise Undecided("an integral starts and ends at the same infinity")
    if isinstance(low, Quantity) and isinstance(high, Quantity) and not high - low:
        if evaluation.setting.is_point:
            _require_a_value(evaluation, integrand)
        return evaluation.space.constant(0)
    is_positive = _sign(evaluation, low) | _sign(evaluation, high) <= NONNEGATIVE
    variable = evaluation.opaque.new_variable(Kind.POSITIVE if is_positive else Kind.REAL)
    with evaluation.binding(variable) as t:
        x = integrand(t)
    return evaluation.opaque.reduced(_Integral(evaluation, variable, low, high).of(x))


def _require_a_value(evaluation: Evaluation, integrand: Callable[[Quantity], Quantity]) -> None:
    """x/(b − a) has no integral from a to b where a = b, though the range is empty."""
    variable = evaluation.opaque.new_variable(Kind.REAL)
    with evaluation.binding(variable) as t, suppress(NoExactValue):
        integrand(t)


def _sign(evaluation: Evaluation, end: End) -> Possible:
    if isinstance(end, float):
        return frozenset({1 if end > 0 else -1})
    return evaluation.signs.of(end)


class _Integral:
    def __init__(self, evaluation: Evaluation, variable: Variable, low: End, high: End) -> None:
        self.evaluation, self.space, self.opaque = evaluation, evaluation.space, evaluation.opaque
        self.variable, self.low, self.high = variable, low, high
        self.infinite_ends = [end for end in (low, high) if isinstance(end, float)]

    def of(self, x: Quantity) -> Quantity:
        parts = separated(self.evaluation, x, self.variable)
        try:
            return sum(map(self._of_part, parts), self.space.constant(0))
        except Divergent:
            if all(self._as_gamma(part) for part in parts):
                raise Divergent("the integral diverges") from None
        # As in ∫ (1 − F), the whole may converge though its terms do not.
        if not self.opaque.may_be_made_to_converge(x, self.variable):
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
                is_free = self.opaque.may_be_made_to_converge(part.kernel, self.variable)
                if not (is_free or self._converges(part, m)):
                    raise MayDiverge("integral")
                power = self.space.indeterminate(self.variable) ** m
                total += coefficient * self._open(power * part.kernel)
        return total

    def _as_gamma(self, part: Part) -> tuple[Quantity, Integer, Quantity] | None:
        """(c, n, a), if the kernel is c xⁿ eᵃˣ."""
        evaluation = self.evaluation
        scale, rate = self.space.constant(1), self.space.constant(0)
        n: Integer = 0
        for name, power in part.shape.powers:
            is_exp = name in self.opaque.exponents and self.opaque.signs[name] == POSITIVE
            match is_exp and power == 1 and self._listed(self.opaque.exponents[name]):
                case [start, slope]:
                    scale, rate = scale * exp(evaluation, start), rate + slope
                case _:
                    return None
        for counter, index in part.shape.bases:
            match self._listed(self.space.bases[index]):
                case [*lower, slope] if not any(lower):
                    count = evaluation.order.counter(counter)
                    scale, n = scale * evaluation.raised(slope, count), n + count * len(lower)
                case _:
                    return None
        return None if part.below else (scale, n, rate)

    def _of_gamma(self, scale: Quantity, n: Integer, rate: Quantity) -> Quantity:
        evaluation, total = self.evaluation, self.space.constant(0)
        for infinity in self.infinite_ends:
            evaluation.require_convergence(exp(evaluation, rate if infinity > 0 else -rate))
        if len(self.infinite_ends) == 2:
            raise Divergent("the integral diverges")
        for end, direction in ((self.high, 1), (self.low, -1)):
            if isinstance(end, float):
                continue
            if not rate:
                value = evaluation.raised(end, n + 1) / evaluation.of_whole(n + 1)
            elif end:
                value = -exp(evaluation, rate * end)
                value *= partial_exponential(evaluation, -rate * end, n + 1)
            else:
                value = self.space.constant(-1)
            total += value * self.space.constant(direction)
        if not rate:
            return scale * total
        below = evaluation.raised(-rate, n + 1)
        # Over an infinite range, to converge is already not to have a rate of 0.
        scale = scale / below if self.infinite_ends else divided(evaluation, scale, below)
        return scale * factorial(evaluation, n) * total

    def _of_pole(self, part: Part) -> Quantity | None:
        if part.shape != UNIT or len(part.below) != 1 or len(self._listed(part.top) or []) != 1:
            return None
        [(factor, m)], evaluation = part.below, self.evaluation
        line = self._listed(factor) or []
        if len(line) != 2 or 0 in (of_slope := evaluation.signs.of(line[1])):
            return None
        total, signs = self.space.constant(0), set[int]()
        for end, direction in ((self.high, 1), (self.low, -1)):
            if isinstance(end, float):
                signs |= product([of_slope, _sign(evaluation, end)]) if m > 1 else ANY
                continue
            signs |= evaluation.signs.of(y := polynomial_at(line, end))
            if 0 in signs:
                return None
            value = (
                y ** (1 - m) / self.space.constant(1 - m) if m > 1 else log_of_size(evaluation, y)
            )
            total += value * self.space.constant(direction)
        return part.top * total / line[1] if len(signs) == 1 else None

    def _of_logarithm(self, part: Part) -> Quantity | None:
        """xⁿ⁻¹ log x is the slope of xⁿ (n log x − 1)/n², which tends to 0 with x."""
        evaluation, x = self.evaluation, self.space.indeterminate(self.variable)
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
            if isinstance(end, float) or (end and evaluation.signs.of(end) != POSITIVE):
                return None
            for m, coefficient in enumerate(polynomial if end else ()):
                n = evaluation.of_whole(least + m + 1)
                value = evaluation.raised(end, least + m + 1) / n**2
                value *= n * log_of_size(evaluation, end) - self.space.constant(1)
                total += coefficient * value * self.space.constant(direction)
        return scale * total

    def _converges(self, part: Part, m: int) -> bool:
        """Whether xᵐ times the kernel is continuous up to the ends, and falls fast enough."""
        signs = self.evaluation.signs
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
        leading, degree = self.evaluation.signs.of(polynomial[-1]), len(polynomial) - 1
        growths = ([_sign(self.evaluation, end)] * degree for end in self.infinite_ends)
        return all(product([leading, *growth]) == {-1} for growth in growths)

    def _is_continuous_at(self, x: Quantity, end: Quantity) -> bool:
        evaluation, before = self.evaluation, dict(self.evaluation.provisos)
        varying = self.opaque.varying(x, self.variable, deep=True)
        if any(name in self.opaque.binders for name in varying):
            return False
        evaluation.provisos.clear()
        try:
            substituted(evaluation, x, {self.variable: end})
            return not evaluation.provisos
        except NoExactValue:
            return False
        finally:
            roll_back(evaluation, before)

    def _open(self, x: Quantity) -> Quantity:
        weight, known = self._recognised(x)
        if not self.opaque.unknowns_in(x, self.variable):
            return weight * _atom(self.evaluation, known, self.low, self.high)
        proviso = UNKNOWN_SERIES_CONVERGE if self._is_a_sum(x) else UNKNOWN_INTEGRALS_CONVERGE
        self.evaluation.provisos[proviso] = None
        # From a common start, so that ranges which join up are seen to.
        zero = self.space.constant(0)
        high, low = (
            _atom(self.evaluation, known, zero, end) if end else zero
            for end in (self.high, self.low)
        )
        return weight * (high - low)

    def _is_a_sum(self, x: Quantity) -> bool:
        functions = map(self.opaque.function_of, self.opaque.varying(x, self.variable))
        return any(f and f.variable and f.variable.is_range_of_a_sum for f in functions)

    def _recognised(self, x: Quantity) -> tuple[Quantity, Integrand]:
        evaluation, opaque = self.evaluation, self.opaque
        ours = self.space.indeterminate(self.variable)
        letters = sorted(opaque.names_within(x) - opaque.atoms.keys() - {self.variable})
        unknowns = opaque.unknowns_in(x, self.variable)
        # A comparison rebuilds the inner integrals, and so adds integrands that need none.
        for known in tuple(evaluation.integrands):
            if known.letters != letters or known.unknowns != unknowns:
                continue
            evaluation.comparisons += 1
            if evaluation.comparisons > MAX_COMPARISONS:
                raise TooLarge(f"its sums and integrals need over {MAX_COMPARISONS} comparisons")
            before = dict(evaluation.provisos)
            try:
                theirs = substituted(evaluation, known.value, {known.variable: ours})
            except NoExactValue:
                continue
            finally:
                roll_back(evaluation, before)
            ratio = opaque.reduced(cancelled(x / theirs)) if theirs else ours
            if self.variable not in opaque.names_within(ratio) and not ratio.denominators:
                return ratio, known
        serial = len(evaluation.integrands)
        evaluation.integrands.append(Integrand(x, self.variable, serial, letters, unknowns))
        return self.space.constant(1), evaluation.integrands[-1]

    def _listed(self, x: Quantity) -> list[Quantity] | None:
        return coefficients(self.opaque, x, self.variable)


def _atom(evaluation: Evaluation, integrand: Integrand, low: End, high: End) -> Quantity:
    x, variable, serial, letters, _ = integrand
    space, opaque = evaluation.space, evaluation.opaque

    def rebuilt(values: Values) -> Quantity:
        start, end = (
            end if isinstance(end, float) else substituted(evaluation, end, values)
            for end in (low, high)
        )
        return _integral(
            evaluation, start, end, lambda t: substituted(evaluation, x, {**values, variable: t})
        )

    def derived(by: Variable) -> Quantity:
        """Leibniz's rule."""
        inner = derivative(evaluation, x, by)
        total = _integral(
            evaluation, low, high, lambda t: substituted(evaluation, inner, {variable: t})
        )
        for end, direction in ((high, 1), (low, -1)):
            if isinstance(end, Quantity) and (speed := derivative(evaluation, end, by)):
                value = substituted(evaluation, x, {variable: end})
                total += space.constant(direction) * speed * value
        return total

    infinite = tuple(str(end) if isinstance(end, float) else "" for end in (low, high))
    function = Variable("integral", Kind.OPAQUE, Scope.PROOF, serial, depends_on=infinite)
    args = [end for end in (low, high) if isinstance(end, Quantity)]
    args += map(space.indeterminate, letters)
    name = opaque.function(Term("apply", variable=function), args or [space.constant(0)], ANY)
    binder = Binder(rebuilt, derived, lambda _: True, opaque.unknowns_in(x), any(infinite))
    opaque.binders.setdefault(name, binder)
    return space.indeterminate(name)
