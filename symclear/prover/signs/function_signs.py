"""Signs that rest on what the functions are, on the range of an index, or on a point nearby."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from symclear.numbers.surd import sign
from symclear.prover.arithmetic.closed_values import closed_value, sign_of_number
from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import LOG
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.calculus.neighbourhoods import neighbourhood_of
from symclear.prover.evaluating.exponentials import exp
from symclear.prover.evaluating.factorials import least
from symclear.prover.signs.rules import (
    ANY,
    NONNEGATIVE,
    POSITIVE,
    Possible,
    SignRules,
    product,
    total,
)
from symclear.terms.term import INFINITY, Term, integer_value
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

_NEGATIVE: Possible = frozenset({-1})
_MOST_LOGARITHM_WEIGHT = 50


class FunctionSigns(SignRules):
    def __init__(self, evaluation: Evaluation, of_name: Callable[[Variable], Possible]) -> None:
        super().__init__(evaluation.space, evaluation.setting.positivity, of_name)
        self.evaluation, self.opaque = evaluation, evaluation.opaque

    def of(self, x: Quantity) -> Possible:
        possible = super().of(x)
        if len(possible) > 1 and self.opaque.signs:
            below = (self._with_functions(denominator) for denominator in x.denominators)
            possible &= product([self._with_functions(x.numerator), *map(_inverse, below)])
        if len(possible) > 1 and self.evaluation.continua:
            possible &= self._nearby(x)
        return possible

    def by_factors(self, x: Quantity) -> Possible:
        """The sign where x has a value, within the ranges of the enclosing sums."""
        if len(possible := self.of(x)) == 1:
            return possible
        constant, powers = factors_of(x)
        signs = [frozenset({sign(constant)})]
        for factor, k in powers:
            found = self.of(factor) & self._in_range(factor)
            if k < 0 or self._is_positive_root(factor):
                found -= {0}
            signs.append(frozenset(s ** abs(k) for s in found))
        return possible & product(signs)

    def _is_positive_root(self, x: Quantity) -> bool:
        match list(x.terms):
            case [Monomial(((name, 1),), ())] if name in self.opaque.roots:
                return self.of(self.opaque.roots[name]) == POSITIVE
        return False

    def _in_range(self, x: Quantity) -> Possible:
        if (whole := self.evaluation.as_whole(x)) is not None:
            for direction in (1, -1):
                low = least(self.evaluation.order, whole * direction)
                if low is not None and low >= 0:
                    return frozenset({direction} if low else {direction, 0})
        return ANY

    def _nearby(self, x: Quantity) -> Possible:
        try:
            near = neighbourhood_of(self.evaluation, x)
            return near.sign(x) if near else ANY
        except NoExactValue:
            return ANY

    def _with_functions(self, x: Quantity) -> Possible:
        possible = super().of(x)
        for rule in (self._enclosed, self._exp_rises, self._log_rises, self._by_tangents):
            if len(possible) > 1:
                possible &= rule(x)
        return possible

    def _enclosed(self, x: Quantity) -> Possible:
        number = closed_value(x, self.opaque)
        found = None if number is None else sign_of_number(number)
        return ANY if found is None else frozenset({found})

    def _exp_rises(self, x: Quantity) -> Possible:
        """c (eᵃ − eᵇ) has the sign of c (a − b)."""
        groups: dict[Variable | None, Quantity] = {}
        for monomial, c in x.terms.items():
            name = next((name for name, k in monomial.powers if self._is_exp(name, k)), None)
            term = Quantity(x.space, {monomial.without(name) if name else monomial: c})
            groups[name] = groups[name] + term if name in groups else term
        if len(groups) != 2 or sum(groups.values(), zero := x.space.constant(0)):
            return ANY
        a, b = (self.opaque.exponents[name] if name else zero for name in groups)
        return product([super().of(next(iter(groups.values()))), self.of(a - b)])

    def _is_exp(self, name: Variable, power: int) -> bool:
        return power == 1 and name in self.opaque.exponents and self.of_name(name) == POSITIVE

    def _log_rises(self, x: Quantity) -> Possible:
        """A sum of logarithms has the sign of their product less 1."""
        weights = []
        for monomial, c in x.terms.items():
            match monomial, c.constant:
                case Monomial(((name, 1),), ()), Fraction() as weight if (
                    self.opaque.function_of(name) is LOG and not c.factors
                ):
                    weights.append(weight)
                case _:
                    return ANY
        scale = math.lcm(*(weight.denominator for weight in weights))
        if sum(map(abs, weights)) * scale > _MOST_LOGARITHM_WEIGHT:
            return ANY
        grown = exp(self.evaluation, x * x.space.constant(scale))
        return super().of(grown - x.space.constant(1))

    def _by_tangents(self, x: Quantity) -> Possible:
        """eᵘ ≥ 1 + u and log u ≤ u − 1, with equality only where the tangent touches."""
        one = x.space.constant(1)
        for name in sorted(x.names() & self.opaque.signs.keys()):
            function, (u, *_) = self.opaque.atoms[name]
            if self._is_exp(name, 1):
                tangent, side, distance = one + u, POSITIVE, u
            elif function is LOG and super().of(u) == POSITIVE:
                tangent, side, distance = u - one, _NEGATIVE, u - one
            else:
                continue
            terms = {m.without(name): c for m, c in x.terms.items() if (name, 1) in m.powers}
            weight = Quantity(x.space, terms)
            gap = side | ({0} & super().of(distance))
            rest = x - weight * (x.space.indeterminate(name) - tangent)
            if (found := total([product([super().of(weight), gap]), super().of(rest)])) != ANY:
                return found
        return ANY


def _inverse(possible: Possible) -> Possible:
    return ANY if 0 in possible else possible


def sign_of_term(evaluation: Evaluation, term: Term, frame: Frame | None) -> Possible:
    """A sum of positive terms is positive, though over one denominator that may no longer show."""
    possible = evaluation.signs.by_factors(evaluation.value(term, frame))
    return possible if len(possible) == 1 else possible & _by_shape(evaluation, term, frame)


def sign_as_written(evaluation: Evaluation, term: Term) -> Possible:
    """Of a term that has a value, from its parts alone: a costly search is asked only of those."""
    parts = (sign_as_written(evaluation, arg) for arg in term.args)
    possible = _by_arithmetic(term, parts)
    return evaluation.signs.of(evaluation.value(term)) if possible is None else possible


def _by_arithmetic(term: Term, parts: Iterator[Possible]) -> Possible | None:
    """From the signs of its arguments. Multiplying out would hide a square."""
    match term.head:
        case "+":
            return total(parts)
        case "*":
            return product(parts)
        case "neg":
            return frozenset(-s for s in next(parts))
        case "/":
            return product([next(parts), next(parts) - {0}])
        case "^" if (k := integer_value(term.args[1])) and k % 2 == 0:
            return frozenset(s * s for s in next(parts))
    return None


def _by_shape(evaluation: Evaluation, term: Term, frame: Frame | None) -> Possible:
    parts = (sign_of_term(evaluation, arg, frame) for arg in term.args)
    if (possible := _by_arithmetic(term, parts)) is not None:
        return possible
    match term.head:
        case "known":
            return next(parts)
        case "^" if (base := next(parts)) <= NONNEGATIVE:
            return base | POSITIVE
        case "either" if not evaluation.setting.is_point:
            return next(parts)
        case "cases" | "compare":
            return sign_of_term(evaluation, evaluation.branch(term, frame), frame)
        case "sum" | "prod":
            return _of_all_terms(evaluation, term, frame or evaluation.outermost)
    return ANY


def _of_all_terms(evaluation: Evaluation, term: Term, frame: Frame) -> Possible:
    index, start, end, body = term.args
    low = evaluation.whole(evaluation.value(start, frame))
    high = math.inf if end is INFINITY else evaluation.whole(evaluation.value(end, frame))
    pieces = evaluation.order.pieces(
        low,
        high,
        lambda k: sign_of_term(evaluation, body, frame.with_index(index, evaluation.of_whole(k))),
    )
    signs = [piece.result for piece in pieces]
    if term.head == "sum":
        return total(signs)
    return product(possible if possible <= NONNEGATIVE else ANY for possible in signs)
