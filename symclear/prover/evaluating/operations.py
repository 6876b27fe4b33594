"""How each function and binder is evaluated, by the head of its term."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.calculus.integration import integral_of
from symclear.prover.calculus.neighbourhoods import limit_or_derivative
from symclear.prover.evaluating.domains import log
from symclear.prover.evaluating.exponentials import exp
from symclear.prover.evaluating.factorials import binomial, factorial_of
from symclear.prover.evaluating.powers import power, square_root
from symclear.prover.sums.products import product_of
from symclear.prover.sums.summation import limit_of, sum_of
from symclear.terms.term import Term, call

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

    Operation = Callable[[Evaluation, Term, Frame], Quantity]


def _of_values(function: Callable[..., Quantity]) -> Operation:
    def operation(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
        return function(evaluation, *(evaluation.value(arg, frame) for arg in term.args))

    return operation


def _log(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    return log(evaluation, term.args[0], frame)


def _factorial(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    return factorial_of(evaluation, evaluation.value(term.args[0], frame), term.free)


def _abs(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    x = evaluation.value(term.args[0], frame)
    return x if _is_nonnegative(evaluation, term.args[0], frame) else -x


def _is_nonnegative(evaluation: Evaluation, term: Term, frame: Frame) -> bool:
    """True if it is ≥ 0, False if it is ≤ 0."""
    x = evaluation.value(term, frame)
    if evaluation.truth_of(x, ">="):
        return True
    if evaluation.truth_of(x, "<="):
        return False
    raise evaluation.fork(call(">=", term, 0), call("<=", term, 0))


def _sign(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    [argument] = term.args
    x, relations = evaluation.value(argument, frame), {0: "=", 1: ">", -1: "<"}
    for sign, relation in relations.items():
        if evaluation.truth_of(x, relation):
            return evaluation.space.constant(sign)
    raise evaluation.fork(*(call(relation, argument, 0) for relation in relations.values()))


def _extreme(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    best = term.args[0]
    for other in term.args[1:]:
        if _is_nonnegative(evaluation, other - best, frame) == (term.head == "max"):
            best = other
    return evaluation.value(best, frame)


OPERATIONS: dict[str, Operation] = {
    "^": _of_values(power),
    "sqrt": _of_values(square_root),
    "abs": _abs,
    "sgn": _sign,
    "min": _extreme,
    "max": _extreme,
    "exp": _of_values(exp),
    "log": _log,
    "factorial": _factorial,
    "binomial": _of_values(binomial),
    "sum": sum_of,
    "prod": product_of,
    "lim": limit_of,
    "limit": limit_or_derivative,
    "derivative": limit_or_derivative,
    "integral": integral_of,
}
