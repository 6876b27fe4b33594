"""Terms in Arb's ball arithmetic, at points too far out for exact values. No proof rests on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import TypeAlias

from flint import arb, fmpq, fmpq_poly

from symclear.numbers.closed_form import ball_of
from symclear.prover.arithmetic.factoring import real_roots
from symclear.prover.arithmetic.polynomials import coefficients
from symclear.prover.evaluation import sides_of
from symclear.prover.proving.sampling import Point, Sampler
from symclear.terms.term import BINDERS, RELATIONS, Term
from symclear.terms.verdicts import TooLarge, Undecided, Undefined

Balls: TypeAlias = Mapping[Term, arb]

MAX_STEPS = 300_000
NO_ESTIMATE = arb("nan")

_RATIONAL = frozenset({"number", "decimal", "variable", "known", "+", "neg", "*", "/", "^"})
_UPRIGHT = "sin cos tan cot sec csc sinh cosh tanh coth erf erfc".split()
_OF_ONE_NUMBER: dict[str, Callable[[arb], arb]] = {
    "neg": lambda x: -x,
    "abs": abs,
    "sgn": arb.sgn,
    "sqrt": arb.sqrt,
    "exp": arb.exp,
    "log": arb.log,
    "factorial": lambda x: (x + 1).gamma(),
    "Gamma": arb.gamma,
    "threshold": arb.ceil,
    "reverse": arb.floor,
    "{(•)^+}": lambda x: (abs(x) + x) / 2,
    "{(•)^-}": lambda x: (abs(x) - x) / 2,
    **{f"mathrm:{name}": getattr(arb, name) for name in _UPRIGHT},
    **{f"mathrm:arc{name}": getattr(arb, f"a{name}") for name in ("sin", "cos", "tan")},
}


class Estimator:
    """Its steps are counted over all that it is asked."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler, self._steps = sampler, 0

    def at(self, term: Term, values: Balls) -> arb:
        """A ball that is not finite, where there is no estimate."""
        return self._value(term, values, dict(values))

    def ends(self, binder: Term, values: Balls) -> tuple[arb, arb]:
        low, high = (self.at(end, values) for end in binder.args[1:3])
        return low, high

    def typical(self, binder: Term, values: Balls) -> list[arb]:
        """Values of the bound variable at which the body is needed; of a limit, on either side."""
        index, *where, _ = binder.args
        assert index.variable
        if binder.head == "lim":
            return [arb(1_000)]
        if binder.head in ("limit", "derivative"):
            point = self.at(where[0], values)
            return [point + arb(side) / 1_000 for side in sorted(sides_of(binder))]
        low, high = self.ends(binder, values)
        if binder.head != "integral":
            return [] if high < low else [low if low.is_finite() else arb(1)]
        share = arb(5) / 13  # where nothing special is likely to happen
        if low.is_finite():
            return [low + share * (high - low if high.is_finite() else 1)]
        return [high - share if high.is_finite() else share]

    def roots_in(self, body: Term, index: Term, point: Point) -> list[arb]:
        """Where a polynomial within the body is 0, or is 1 under a logarithm."""
        assert index.variable
        evaluation, roots = self._sampler.evaluation_at(point), [arb(0)]
        for part in (x.args[0] - 1 if x.head == "log" else x for x in body.walk()):
            if part.head == "+" and all(x.head in _RATIONAL for x in part.walk()):
                with suppress(Undefined, Undecided):
                    x = evaluation.value(part).numerator
                    found = [
                        c.as_number()
                        for c in coefficients(evaluation.opaque, x, index.variable) or ()
                    ]
                    exact = [fmpq(*c.as_integer_ratio()) for c in found if isinstance(c, Fraction)]
                    if len(exact) == len(found):
                        roots += real_roots(fmpq_poly(exact).numer())
        return roots

    def branch(self, term: Term, values: Balls) -> Term | None:
        """The value that a `compare` or a `cases` is seen to take."""
        args = term.args
        if term.head == "compare":
            sign = _sign(self.at(args[0] - args[1], values))
            return None if sign is None else args[3 + sign]
        for when, value in zip(args[:-1:2], args[1::2], strict=True):
            if (truth := self._holds(when, values)) is not False:
                return value if truth else None
        return args[-1]

    def _holds(self, condition: Term, values: Balls) -> bool | None:
        if condition.head in ("and", "or"):
            truths = {self._holds(arg, values) for arg in condition.args}
            decisive = condition.head == "or"
            return decisive if decisive in truths else None if None in truths else not decisive
        if condition.head not in RELATIONS:
            return condition.head == "real" or self.at(condition.args[0], values).is_integer()
        sign = _sign(self.at(condition.args[0] - condition.args[1], values))
        return None if sign is None else sign in RELATIONS[condition.head]

    def _value(self, term: Term, values: Balls, done: dict[Term, arb]) -> arb:
        if term not in done:
            self._steps += 1
            if self._steps > MAX_STEPS:
                raise TooLarge(f"it takes more than {MAX_STEPS:,} steps to estimate")
            done[term] = self._computed(term, values, done)
        return done[term]

    def _computed(self, term: Term, values: Balls, done: dict[Term, arb]) -> arb:
        match term.head:
            case "number" | "decimal":
                return ball_of(term.value)
            case "inf":
                return arb.pos_inf()
            case "known" | "either":
                return self._value(term.args[0], values, done)
            case "compare" | "cases":
                chosen = self.branch(term, values)
                return self._value(chosen, values, done) if chosen else NO_ESTIMATE
            case "sum" | "integral":
                return self._size(term, values)
            case "apply" if term.variable and not term.variable.is_standard:
                return arb(3) / 7  # Any constant will do, since no index is in it.
            case "prod" | "lim" | "limit" | "derivative":
                return NO_ESTIMATE
        args = [self._value(arg, values, done) for arg in term.args]
        match term.variable.name if term.head == "apply" and term.variable else term.head, args:
            case "+" | "*" as head, _:
                return reduce(add if head == "+" else mul, args)
            case "min" | "max" as head, _:
                return reduce(arb.min if head == "min" else arb.max, args)
            case "/", [x, y]:
                return x / y
            case "^", [x, y]:
                return _power(x, y)
            case "binomial", [n, k]:
                return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()
            case "threshold" | "reverse" as name, [x, _]:
                return _OF_ONE_NUMBER[name](x)
            case name, [x] if name in _OF_ONE_NUMBER:
                return _OF_ONE_NUMBER[name](x)
        return NO_ESTIMATE

    def _size(self, binder: Term, values: Balls) -> arb:
        """An inner sum or integral stands for one of its terms, which shows how it varies."""
        index, *_, body = binder.args
        if not (points := self.typical(binder, values)):
            return arb(0)
        value = self.at(body, {**values, index: points[0]})
        low, high = self.ends(binder, values)
        if binder.head == "sum" and high.is_finite() and not index.free & body.free:
            return value * (high - low + 1)
        is_proper = binder.head == "integral" and (high - low).is_finite()
        return value * (high - low) if is_proper else value


def has_a_formula(term: Term) -> bool:
    """Whether its estimate is an enclosure, as that of a binder or an unknown function is not."""
    names = (x.variable.name if x.head == "apply" and x.variable else None for x in term.walk())
    return BINDERS.isdisjoint(x.head for x in term.walk()) and set(names) <= {None, *_OF_ONE_NUMBER}


def _power(x: arb, y: arb) -> arb:
    if x < 0 and y.is_integer():  # Arb takes a long exponent through the logarithm.
        return (-x) ** y * y.cos_pi()
    return x**y


def _sign(x: arb) -> int | None:
    return 0 if x.is_zero() else 1 if x > 0 else -1 if x < 0 else None
