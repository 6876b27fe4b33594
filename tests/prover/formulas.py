"""Terms built by hand, and their values by mpmath, which shares nothing with the prover."""

from fractions import Fraction

import mpmath

from symclear.prover.proving.prover import Prover
from symclear.terms.term import INFINITY, Statement, Term, call, leaf, number
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Scope, Variable

oo, one, two, half = INFINITY, number(1), number(2), number(Fraction(1, 2))
x, y, w = (leaf(Variable(name)) for name in "xyw")
a, b = (leaf(Variable(name, Kind.POSITIVE)) for name in "ab")
n, m, c = (leaf(Variable(name, Kind.WHOLE)) for name in "nmc")
k, j = (leaf(Variable(name, Kind.WHOLE, Scope.BOUND)) for name in "kj")
s, t = (leaf(Variable(name, Kind.REAL, Scope.BOUND)) for name in "st")
_INDICES = {k.variable, j.variable}


def _head(head):
    return lambda *args: call(head, *args)


def _unknown(name):
    return lambda *args: Term(
        "apply", call("and", *args).args, variable=Variable(name, Kind.OPAQUE)
    )


exp, log, sqrt, size, factorial, binomial = map(
    _head, ("exp", "log", "sqrt", "abs", "factorial", "binomial")
)
Sum, Product, lim, limit, integral, derivative, cases = map(
    _head, ("sum", "prod", "lim", "limit", "integral", "derivative", "cases")
)
eq, ne, lt, le, gt, ge = map(_head, ("=", "!=", "<", "<=", ">", ">="))
f, g = _unknown("f"), _unknown("g")


def decide(relation, *hypotheses, strict=False):
    theory = Theory(parameters=(a.variable, b.variable))
    return Prover(theory, strict=strict).decide(Statement(relation, hypotheses))


class NoValue(Exception):
    pass


def value(term, point):
    """To 25 digits or so. `point` maps leaves to numbers; f and g are two smooth functions."""
    with mpmath.workdps(40):
        try:
            return _value(term, {leaf: _real(x) for leaf, x in point.items()})
        except ZeroDivisionError:
            raise NoValue from None


def _real(x):
    return mpmath.mpf(x.numerator) / x.denominator


def _value(term, point):
    if term.head in ("sum", "prod", "limit", "integral", "derivative"):
        index, *ends, body = term.args
        ends = [_value(end, point) for end in ends]
        return _bound(term.head, lambda at: _value(body, point | {index: mpmath.mpf(at)}), *ends)
    if term.head == "lim":  # Only sequences that settle at least as fast as a geometric one.
        index, body = term.args
        far, further = (_value(body, point | {index: mpmath.mpf(at)}) for at in (1000, 2001))
        if abs(far - further) > 1e-28:
            raise NoValue
        return far
    if term.head == "/" and (below := term.args[1]).head == "factorial" and below.free & _INDICES:
        return _value(term.args[0], point) * mpmath.rgamma(_value(below.args[0], point) + 1)
    args = [_value(arg, point) for arg in term.args]
    match term.head, args:
        case "number", _:
            return _real(term.value)
        case "variable", _:
            return point[term]
        case "inf", _:
            return mpmath.inf
        case "apply", [u]:
            return (2 + mpmath.sin(u)) if term.variable.name == "f" else 1 / (3 + mpmath.cos(u))
        case "+", _:
            return mpmath.fsum(args)
        case "*", _:
            return mpmath.fprod(args)
        case "neg", [u]:
            return -u
        case "/", [u, v]:
            return u / v
        case "abs", [u]:
            return abs(u)
        case "exp", [u]:
            return mpmath.exp(u)
        case "^", [u, v] if u >= 0 or v == int(v):
            return u**v
        case "log", [u] if u > 0:
            return mpmath.log(u)
        case "sqrt", [u] if u >= 0:
            return mpmath.sqrt(u)
        case "factorial", [u] if u >= 0:
            return mpmath.factorial(u)
        case "binomial", [u, v] if u >= 0:
            return mpmath.binomial(u, v) if 0 <= v <= u else mpmath.mpf(0)
    raise NoValue


def _bound(head, body, low, high=None):
    if head == "derivative":
        return mpmath.diff(body, low)
    if head == "limit":
        with mpmath.workdps(200):
            step = mpmath.mpf(10) ** -35
            left, right = body(low - step), body(low + step)
        if abs(left - right) > 1e-20 or abs(left) > 1e20:
            raise NoValue
        return left
    if head == "integral":
        return mpmath.quad(body, [low, high])
    if high == mpmath.inf:  # Only series that converge at least as fast as a geometric one.
        terms = [body(low + i) for i in range(220)]
        while abs(terms[-1]) > 1e-28:
            if len(terms) > 3_000 or abs(terms[-1]) > abs(terms[-2]) * 0.97:
                raise NoValue
            terms.append(body(low + len(terms)))
        return mpmath.fsum(terms)
    terms = [body(i) for i in range(int(low), int(high) + 1)]
    return mpmath.fsum(terms) if head == "sum" else mpmath.fprod(terms)
