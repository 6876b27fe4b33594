"""The value of a tree at a point: an exact fraction, or a ball where it is transcendental.

Whatever is bound reaches into the definitions and the model's symbols that mention it. Arguments
are worked out before the call, so nothing captures them.
"""

import math
import operator
from contextlib import contextmanager

from flint import arb, ctx, fmpq

from tests.generated import analysis, clearing
from tests.generated.analysis import NoValue, Unsure, is_exact, sign
from tests.generated.trees import INFINITY, kind, links, signs_and_sides, subtrees

PRECISION = 384
LARGEST_WHOLE = 200
SIGNS_ALLOWED = {"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


@contextmanager
def precision():
    before, ctx.prec = ctx.prec, PRECISION
    try:
        yield
    finally:
        ctx.prec = before


def whole(value):
    if not is_exact(value) or value.q != 1 or abs(value) > LARGEST_WHOLE:
        raise Unsure
    return int(value.p)


def natural(value):
    if whole(value) < 0:
        raise NoValue
    return whole(value)


def divide(above, below):
    if not sign(below):
        raise NoValue
    return above / below


def power(base, exponent):
    if is_exact(exponent) and exponent.q == 1:
        times = whole(exponent)
        return base**times if times >= 0 else divide(fmpq(1), base**-times)
    return exp(exponent * log(base))


def exp(value):
    return fmpq(1) if value == 0 else arb(value).exp()


def log(value):
    if sign(value) <= 0:
        raise NoValue
    return fmpq(0) if value == 1 else arb(value).log()


def sqrt(value):
    if sign(value) < 0:
        raise NoValue
    if is_exact(value) and (root := fmpq(value.p.isqrt(), value.q.isqrt())) ** 2 == value:
        return root
    return arb(value).sqrt()


FUNCTIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "^": power,
    "negative": operator.neg,
    "abs": abs,
    "min": lambda a, b: a if sign(a - b) < 0 else b,
    "max": lambda a, b: a if sign(a - b) > 0 else b,
    "exp": exp,
    "log": log,
    "sqrt": sqrt,
    "factorial": lambda n: fmpq(math.factorial(natural(n))),
    "binomial": lambda n, k: fmpq(math.comb(natural(n), whole(k)) if k >= 0 else 0),
}


def decimal(text):
    """The value of a decimal, and of one unit in its last place."""
    unit = fmpq(1, 10 ** len(text.partition(".")[2]))
    return int(text.replace(".", "")) * unit, unit


class Evaluator:
    def __init__(self, definitions, wholes, point):
        self.wholes, self.point = wholes, point
        self.definitions = {}
        for definition in definitions:
            _, ((_, name, *parameters), body) = signs_and_sides(definition)
            self.definitions[name] = parameters, body

    def holds(self, chain, bound):
        return all(self.link_holds(*link, bound) for link in links(chain))

    def link_holds(self, left, relation, right, bound):
        difference = self.value(left, bound) - self.value(right, bound)
        if kind(right) == "decimal":
            _, unit = decimal(right[1])
            if unit / 2 <= abs(difference) <= unit:
                raise Unsure  # cut off, perhaps, rather than rounded
            return abs(difference) < unit
        holds = sign(difference) in SIGNS_ALLOWED[relation]
        if not holds and not sign(difference) and not is_exact(difference):
            raise Unsure  # a ball cannot show that two sides are equal
        return holds

    def name(self, tree, bound):
        """The name of the variable that `tree` is, or None."""
        match tree:
            case "letter", name:
                return name
            case "model", "lambda" | "mu" | "rho" as stem, state:
                return f"{stem}{self.state(state, bound)}"
        return None

    def state(self, tree, bound):
        state = whole(self.value(tree, bound))
        if state not in clearing.STATES:
            raise Unsure
        return state

    def variable(self, name, bound):
        if name in bound:
            return bound[name]
        if name in self.definitions:
            return self.call(name, [], bound)
        return self.point[name]

    def binding(self, variable, value, bound):
        name = self.name(variable, bound)
        if variable[:2] == ("model", "rho"):  # ρ moves by its λ
            state = name.removeprefix("rho")
            name, value = f"lambda{state}", value * self.variable(f"mu{state}", bound)
        return {name: value}

    def function_of(self, variable, body, bound):
        return lambda x: self.value(body, bound | self.binding(variable, x, bound))

    def call(self, name, values, bound):
        parameters, body = self.definitions[name]
        inner = dict(bound)
        for parameter, value in zip(parameters, values, strict=True):
            inner |= self.binding(parameter, value, inner)
        return self.value(body, inner)

    def model_symbol(self, name, arguments, bound):
        def parameter(name):
            value = self.variable(name, bound)
            if name in clearing.RATES and not (is_exact(value) and value > 0):
                raise Unsure
            return value

        levels = [whole(self.value(tree, bound)) for tree in arguments[:-1]]
        states = [self.state(tree, bound) for tree in arguments[-1:]]
        return clearing.symbol(name, levels + states, parameter)

    def value(self, tree, bound):
        if function := FUNCTIONS.get(kind(tree)):
            return function(*[self.value(part, bound) for part in tree[1:]])
        match tree:
            case "number", value:
                return fmpq(value)
            case "letter", name:
                return self.variable(name, bound)
            case "decimal", text:
                return decimal(text)[0]
            case "model", "lambda" | "mu", _:
                return self.variable(self.name(tree, bound), bound)
            case "model", name, *arguments:
                return self.model_symbol(name, arguments, bound)
            case "call" | "entry", name, *arguments:
                return self.call(name, [self.value(part, bound) for part in arguments], bound)
            case "prime", name, at:
                return analysis.derivative(
                    lambda x: self.call(name, [x], bound), self.value(at, bound)
                )
            case "cases", *branches:
                taken = [
                    self.value(value, bound)
                    for value, condition in zip(branches[::2], branches[1::2], strict=True)
                    if self.holds(condition, bound)
                ]
                if len(taken) != 1:
                    raise Unsure
                return taken[0]
        return self.bound_value(tree, bound)

    def bound_value(self, tree, bound):
        operation, variable, *ends, body = tree
        function = self.function_of(variable, body, bound)
        ends = [None if end == INFINITY else self.value(end, bound) for end in ends]
        match operation, ends:
            case "sum" | "dots", [low, None]:
                rapid = any(kind(part) == "factorial" for part in subtrees(body))
                add_up = analysis.rapid_series if rapid else analysis.series
                return add_up(lambda k: function(fmpq(whole(low) + k)))
            case "sum" | "dots" | "product", [low, high]:
                terms = [function(fmpq(k)) for k in range(whole(low), whole(high) + 1)]
                if operation == "product":
                    return math.prod(terms, start=fmpq(1))
                return sum(terms, start=fmpq(0))
            case "integral", [low, high]:
                return analysis.integral(function, low, high)
            case "limit", [None] if self.name(variable, bound) in self.wholes:
                return analysis.sequence_limit(lambda n: function(fmpq(n)))
            case "limit", [None]:
                return analysis.limit_at_infinity(function)
            case "limit", [target]:
                return analysis.limit_at(function, target)
            case "derivative", []:
                return analysis.derivative(function, self.value(variable, bound))
        raise ValueError(f"cannot evaluate {tree}")
