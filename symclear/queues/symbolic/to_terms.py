"""SymPy expressions as terms, with signs and factors in the order that a mathematician writes."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import Abs, Add, And, Expr, Max, Min, Mul, Or, Product, Rational, S, Sum, Symbol, exp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symclear.queues.model.moves import Level
from symclear.queues.symbolic.steps import Equation, Inequality
from symclear.terms.term import INFINITY, ONE, ZERO, Statement, Term, call, joined, number

# The order of factors in a product, which also orders the terms of a sum.
_ORDER = "R C alpha beta lambda mu rho q A B D E kappa theta Delta r z n E[ p_E p p_ao G F".split()
_PARTS_KEPT = 4_096
_COUNTS = ("n", "c", "j", "k", "N")  # as in n − 1 and c + 1
_OPERATIONS: dict[str, Callable[..., Expr]] = {
    "+": Add,
    "*": Mul,
    "neg": operator.neg,
    "/": operator.truediv,
    "^": operator.pow,
    "sqrt": sympy.sqrt,
    "abs": Abs,
    "min": Min,
    "max": Max,
    "and": And,
    "or": Or,
    "=": sympy.Eq,
    "!=": sympy.Ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    **dict.fromkeys(("integer", "real"), lambda _: S.true),
}


def _name_of(symbol: Symbol) -> str:
    """lambda1 → lambda_1."""
    return re.sub(r"^([a-z]+)(\d+)$", r"\1_\2", symbol.name)


def symbol_of(name: str) -> Symbol:
    """lambda_1 → lambda1."""
    return Symbol(re.sub(r"^([a-z]+)_(\d+)$", r"\1\2", name))


def level_expr(level: Level) -> Expr:
    return (symbol_of(level.threshold) if level.threshold else S.Zero) + level.offset


def to_expr(term: Term) -> Expr:
    """A rate, or a formula or a condition in the parameters."""
    if term.head in ("number", "decimal"):
        return Rational(term.value.numerator, term.value.denominator)
    args = map(to_expr, term.args)
    return _OPERATIONS[term.head](*args) if term.head in _OPERATIONS else symbol_of(term.head)


def to_term(expr: Expr) -> Term:
    expr = S(expr) if isinstance(expr, int) else expr
    if expr is S.Infinity:
        return INFINITY
    if expr.is_Symbol:
        return Term(_name_of(expr))
    if expr.is_Add:
        return _sum([_signed(part) for part in expr.args])
    if expr.is_Mul or expr.is_Pow or expr.is_Rational:
        negative, term = _signed(expr)
        return -term if negative else term
    if isinstance(expr, AppliedUndef):
        return Term(expr.name, tuple(map(to_term, expr.args)))
    if isinstance(expr, Min | Max):
        return Term(expr.func.__name__.lower(), tuple(sorted(map(to_term, expr.args), key=_rank)))
    if isinstance(expr, Sum | Product):
        head = "sum" if isinstance(expr, Sum) else "prod"
        return call(head, *map(to_term, (*expr.limits[0], expr.function)))
    if isinstance(expr, exp | sympy.factorial | sympy.binomial):
        return call(expr.func.__name__, *map(to_term, expr.args))
    if isinstance(expr, Abs):
        return call("abs", to_term(expr.args[0]))
    if isinstance(expr, sympy.Limit):
        return call("lim", to_term(expr.args[1]), to_term(expr.args[0]))
    raise TypeError(f"no term for {expr.func}")


def to_statement(equation: Equation) -> Statement:
    sign = "<" if isinstance(equation, Inequality) else "="
    relation = call(sign, to_term(equation.left), to_term(equation.right))
    return Statement(relation, to_conditions(equation.condition))


def to_conditions(where: Boolean) -> tuple[Term, ...]:
    parts = () if where is S.true else sorted(And.make_args(where), key=_place_of_condition)
    return tuple(map(to_condition, parts))


def _place_of_condition(condition: Boolean) -> tuple[bool, bool, str]:
    """The range of n goes first, from its lower end."""
    is_about_n = condition.is_Relational and str(condition.lhs) == "n"
    return not is_about_n, getattr(condition, "rel_op", "") != ">=", str(condition)


def to_condition(condition: Boolean) -> Term:
    if not condition.is_Relational:
        head = "or" if isinstance(condition, Or) else "and"
        return joined(head, list(map(to_condition, condition.args)))
    sign = "=" if condition.rel_op == "==" else condition.rel_op
    return call(sign, to_term(condition.lhs), to_term(condition.rhs))


@lru_cache(_PARTS_KEPT)  # Finding a sum's sign goes through its parts again, at each depth.
def _signed(expr: Expr) -> tuple[bool, Term]:
    """(whether it is negative, the rest), as one fraction unless its parts are fractions too."""
    coefficient, rest = expr.as_coeff_Mul()
    negative = bool(coefficient < 0)
    above, below = [number(abs(int(coefficient.p)))], [number(int(coefficient.q))]
    for factor in Mul.make_args(rest):
        base, exponent = (factor, S.One) if isinstance(factor, exp) else factor.as_base_exp()
        rises_with_n = any(part.is_Symbol and part.name in ("n", "k") for part in exponent.args)
        inverted = exponent.could_extract_minus_sign() and not (exponent.is_Add and rises_with_n)
        exponent = -exponent if inverted else exponent
        if base.is_Add and exponent.is_Integer and _reads_backwards(base):
            base, negative = -base, negative != bool(exponent % 2)
        term = ONE if base == 1 else to_term(base)
        if exponent == S.Half:
            term = call("sqrt", term)
        elif exponent != 1:
            term **= to_term(exponent)
        (below if inverted else above).append(term)
    top, bottom = _product(above), _product(below)
    if bottom == ONE:
        return negative, top
    if top.head == "*" and (cost := Term("C")) in top.args and len(top.args) == 2 and top.size > 3:
        return negative, cost * (next(arg for arg in top.args if arg != cost) / bottom)
    return negative, top / bottom


def _reads_backwards(expr: Expr) -> bool:
    """True of r − 1, for 1 − r, and of −a − b."""
    constant, rest = expr.as_coeff_Add()
    if rest.is_Symbol and rest.name in _COUNTS:
        return False
    return bool(constant == -1) or all(_signed(part)[0] for part in (constant, *rest.args) if part)


def _product(factors: list[Term]) -> Term:
    def place(term: Term) -> tuple[int, tuple[tuple[int, str], ...]]:
        base = term.args[0] if term.head == "^" else term
        if base.head == "number":
            return 0, ()
        if base.head == "+":
            return 2, (("z" in base.symbols(), ""), (base.size > 4, ""), *_rank(base))
        if term.head in ("sum", "prod"):
            return 5, ()
        if term.head == "^" and base.is_symbol and "n" in term.args[1].symbols():
            return 4, _rank(base)
        is_last = base.is_named and (bool(base.args) or base.head.startswith("E["))
        return (3 if is_last else 1), _rank(base)

    return joined("*", sorted((f for f in factors if f != ONE), key=place) or [ONE])


def _sum(parts: list[tuple[bool, Term]]) -> Term:
    """By rank, with a positive term first; 1 − z and 1 + qE[S], but n + 1."""
    counts = all(term.symbols() <= {*_COUNTS, "n_0", "K"} for _, term in parts)

    def place(part: tuple[bool, Term]) -> tuple[int, tuple[tuple[int, str], ...]]:
        term = part[1]
        if term.head == "number":
            return (3 if counts else 0), ()
        if term == Term("kappa") or term.head == "sqrt":  # as in aw² + bw + κ and −b + √Δ
            return 3, ()
        is_square = term.head == "^" and term.args[0].head == "+"
        return (1 if is_square else 2), _rank(term)

    parts = sorted(parts, key=place)
    lead = next((part for part in parts if not part[0]), parts[0])
    if lead[1].head != "sqrt":  # −b + √Δ keeps the order of the quadratic formula
        parts.remove(lead)
        parts.insert(0, lead)
    return joined("+", [-term if negative else term for negative, term in parts]) if parts else ZERO


def _rank(term: Term) -> tuple[tuple[int, str], ...]:
    def of(name: str) -> tuple[int, str]:
        stem = "E[" if name.startswith("E[") else name if name in _ORDER else name.split("_")[0]
        return (_ORDER.index(stem) if stem in _ORDER else len(_ORDER)), name

    return tuple(of(part.head) for part in term.walk() if part.is_named)
