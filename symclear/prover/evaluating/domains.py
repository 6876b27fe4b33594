"""Divisors and the arguments of logarithms, where they vary with an index or hold a function."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import COMPLEX_LOG
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.calculus.neighbourhoods import neighbourhood_of
from symclear.prover.evaluating.exponentials import log_of_size
from symclear.prover.evaluating.stipulations import stipulate
from symclear.prover.signs.function_signs import sign_of_term
from symclear.prover.signs.rules import POSITIVE
from symclear.terms.term import Term
from symclear.terms.verdicts import NoExactValue, OutsideDomain, Undecided, ZeroDivisor

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

POSITIVE_LOGARITHMS = "every logarithm is of a positive number"


def is_settled_divisor(
    evaluation: Evaluation, x: Quantity, source: Term | None, frame: Frame | None
) -> bool:
    """Whether a divisor of unknown sign needs no further proviso."""
    opaque, signs = evaluation.opaque, evaluation.signs
    has_an_index = not x.names().isdisjoint(evaluation.order.bound)
    if not (has_an_index or opaque.signs or opaque.roots or evaluation.continua or signs.facts):
        return False
    if has_an_index and (whole := evaluation.as_whole(x)) is not None:
        with suppress(Undecided):
            if whole == 0:
                raise ZeroDivisor(source.free if source else None)
            return True
    if 0 not in (sign_of_term(evaluation, source, frame) if source else signs.by_factors(x)):
        return True
    if opaque.names_within(x).isdisjoint(evaluation.continua):
        return False
    for factor, k in factors_of(x).powers:
        if k < 0 or 0 not in signs.of(factor):
            continue
        if opaque.names_within(factor).isdisjoint(evaluation.continua):
            evaluation.require_nonzero(factor)
        elif near := neighbourhood_of(evaluation, factor):
            near.require_nonzero(factor)
        elif opaque.unknowns_in(factor):
            return False
        else:
            raise NoExactValue("a denominator may vanish within the range of a bound variable")
    return True


def log(evaluation: Evaluation, argument: Term, frame: Frame) -> Quantity:
    x = evaluation.value(argument, frame)
    possible = sign_of_term(evaluation, argument, frame)
    if possible != POSITIVE and (whole := evaluation.as_whole(x)) is not None:
        possible = frozenset({int(whole > 0)})
    if 1 not in possible:
        reason = "it takes the logarithm of a number that is not positive"
        raise OutsideDomain(reason, POSITIVE_LOGARITHMS, argument.free)
    if possible != POSITIVE:
        _take_as_positive(evaluation, x)
    return log_of_size(evaluation, x)


def _take_as_positive(evaluation: Evaluation, x: Quantity) -> None:
    opaque = evaluation.opaque
    while near := neighbourhood_of(evaluation, x):
        x = near.value(x)
    possible = evaluation.signs.by_factors(x)
    if possible == POSITIVE or (1 in possible and stipulate(evaluation, x, ">")):
        return
    has_a_power = any(opaque.function_of(name) is COMPLEX_LOG for name in opaque.names_within(x))
    if 1 not in possible or not (has_a_power or opaque.unknowns_in(x)):
        raise NoExactValue(f"it is not shown that {POSITIVE_LOGARITHMS}")
    evaluation.provisos[POSITIVE_LOGARITHMS] = None
