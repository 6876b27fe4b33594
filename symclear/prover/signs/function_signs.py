"""Signs that rest on what the functions are, on the range of an index, or on a point nearby."""

from __future__ import annotations

import math
from fractions import Fraction

from symclear.numbers.surd import sign
from symclear.prover.arithmetic.closed_values import closed_value, sign_of_number
from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import LOG, Opaque
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.wholes import Order
from symclear.prover.signs.positivity import Positivity
from symclear.prover.signs.rules import (
    ANY,
    NONZERO,
    POSITIVE,
    Rule,
    SignRules,
    Signs,
    power_of,
    product,
    total,
)
from symclear.terms.variables import Variable
from symclear.terms.verdicts import TooLarge

_NEGATIVE: Signs = frozenset({-1})
_MOST_LOGARITHM_WEIGHT = 50


class FunctionSigns(SignRules):
    """`nearby` gives the sign close to the points of the enclosing limits and derivatives."""

    def __init__(self, opaque: Opaque, positivity: Positivity, order: Order, nearby: Rule) -> None:
        super().__init__(opaque, positivity)
        self._order, self._nearby = order, nearby

    def of(self, x: Quantity) -> Signs:
        possible = super().of(x)
        if len(possible) > 1 and self.opaque.signs:
            below = (self._with_functions(denominator) for denominator in x.denominators)
            possible &= product(
                [self._with_functions(x.numerator), *(power_of(x, -1) for x in below)]
            )
        if len(possible) > 1:
            possible &= self._nearby(x)
        return possible

    def by_factors(self, x: Quantity) -> Signs:
        """The sign where x has a value, within the ranges of the enclosing sums."""
        if len(possible := self.of(x)) == 1:
            return possible
        try:
            constant, powers = factors_of(x)
        except TooLarge:
            return possible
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

    def _in_range(self, x: Quantity) -> Signs:
        if (whole := x.as_whole(self._order)) is not None:
            for direction in (1, -1):
                low = self._order.least(whole * direction)
                if low is not None and low >= 0:
                    return frozenset({direction} if low else {direction, 0})
        return ANY

    def _with_functions(self, x: Quantity) -> Signs:
        possible = super().of(x)
        for rule in (self._enclosed, self._exp_rises, self._log_rises, self._by_tangents):
            if len(possible) > 1:
                possible &= rule(x)
        return possible

    def _enclosed(self, x: Quantity) -> Signs:
        number = closed_value(x, self.opaque)
        found = None if number is None else sign_of_number(number)
        return ANY if found is None else frozenset({found})

    def _exp_rises(self, x: Quantity) -> Signs:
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

    def _log_rises(self, x: Quantity) -> Signs:
        """A sum of logarithms has the sign of their product less 1."""
        weights = {}
        for monomial, c in x.terms.items():
            match monomial, c.constant:
                case Monomial(((name, 1),), ()), Fraction() as weight if (
                    self.opaque.function_of(name) is LOG and not c.factors
                ):
                    weights[name] = weight
                case _:
                    return ANY
        scale = math.lcm(*(weight.denominator for weight in weights.values()))
        if sum(map(abs, weights.values())) * scale > _MOST_LOGARITHM_WEIGHT:
            return ANY
        grown = one = x.space.constant(1)
        for name, weight in weights.items():
            [u], k = self.opaque.atoms[name].args, int(weight * scale)
            if (possible := self.of(u)) >= NONZERO and k % 2:
                return ANY
            grown *= (-u if -1 in possible else u) ** k
        return super().of(self.opaque.reduced(grown) - one)

    def _by_tangents(self, x: Quantity) -> Signs:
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
            weight = x.coefficient(name)
            gap = side | ({0} & super().of(distance))
            rest = x - weight * (x.space.indeterminate(name) - tangent)
            if (found := total([product([super().of(weight), gap]), super().of(rest)])) != ANY:
                return found
        return ANY
