"""Evaluating sums and limits: cut the range into pieces, and close each piece."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from symclear.algebra.quantities import Quantity
from symclear.algebra.readback import as_term
from symclear.algebra.series import Growth, antidifference, by_growth, leading_terms
from symclear.algebra.signs import POSITIVE
from symclear.algebra.terms import INFINITY, Term, call, opposite
from symclear.algebra.unknown_sums import split_off_unknown
from symclear.algebra.verdicts import Divergent, Undecided, Undefined
from symclear.algebra.wholes import Integer, Piece

if TYPE_CHECKING:
    from symclear.algebra.evaluation import Evaluation, Frame

_MAX_TERMS_ADDED_ONE_BY_ONE, _MAX_EXACT_TERMS = 100, 10_000


def sum_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    _, start, end, _ = term.args
    body, total = _body(evaluation, term, frame), evaluation.space.constant(0)
    low = evaluation.whole(evaluation.value(start, frame))
    high = math.inf if end is INFINITY else evaluation.whole(evaluation.value(end, frame))
    has_exact_terms = evaluation.setting.is_point and any(x.head == "either" for x in term.walk())
    most = _MAX_EXACT_TERMS if has_exact_terms else _MAX_TERMS_ADDED_ONE_BY_ONE
    if isinstance(count := high - low + 1, int) and count <= most:
        return sum((body(low + k) for k in range(count)), total)
    return sum(
        (_closed(evaluation, piece) for piece in evaluation.order.pieces(low, high, body)), total
    )


def limit_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    body = _body(evaluation, term, frame)

    def attempt(k: Integer) -> Quantity | Undefined:
        try:
            return body(k)
        except Undefined as undefined:  # The first few terms need have no value.
            return undefined

    *_, (_, _, counter, tail) = evaluation.order.pieces(1, math.inf, attempt)
    if isinstance(tail, Undefined):
        raise tail
    evaluation.opaque.refuse_dependence(tail, counter)

    def outgrows(a: Growth, b: Growth) -> bool:
        x, y = evaluation.space.bases[a[0]], evaluation.space.bases[b[0]]
        if a[0] == b[0]:
            return a[1] > b[1]
        return evaluation.signs.of(x - y) == evaluation.signs.of(x + y) == POSITIVE

    numerator, denominator = leading_terms(tail, counter, outgrows)
    if 0 in evaluation.signs.of(denominator):  # Where it vanishes, another term would lead.
        raise Undecided("the leading coefficient in the limit may be zero")
    return numerator / denominator


def _body(evaluation: Evaluation, term: Term, frame: Frame) -> Callable[[Integer], Quantity]:
    index, *_, body = term.args
    return lambda k: evaluation.value(body, frame.with_index(index, evaluation.of_whole(k)))


def _closed(evaluation: Evaluation, piece: Piece[Quantity]) -> Quantity:
    zero = evaluation.space.constant(0)
    total, rest = split_off_unknown(evaluation, piece)
    evaluation.opaque.refuse_dependence(rest, piece.counter)
    for (index, m), coefficient in by_growth(rest, piece.counter).items():
        base, count = evaluation.space.bases[index], piece.high - piece.low + 1
        if isinstance(count, int) and count == 1:
            total += zero if m else coefficient
            continue
        if isinstance(count, float):
            _require_convergence(evaluation, base)
        elif index and _is_one(evaluation, base):
            base = evaluation.space.constant(1)
        polynomial = antidifference(base, m, evaluation.space.constant)
        total -= coefficient * polynomial(zero)
        if not isinstance(count, float):
            total += (
                coefficient
                * evaluation.raised(base, count)
                * polynomial(evaluation.of_whole(count))
            )
    return evaluation.opaque.reduced(total)


def _require_convergence(evaluation: Evaluation, ratio: Quantity) -> None:
    one = evaluation.space.constant(1)
    margins = [evaluation.signs.of(one - ratio), evaluation.signs.of(one + ratio)]
    if any(1 not in margin for margin in margins):
        raise Divergent("the series diverges")
    if margins != [POSITIVE, POSITIVE]:
        evaluation.ratios.append(ratio)


def _is_one(evaluation: Evaluation, base: Quantity) -> bool:
    """A ratio of 1 has a formula of its own, so it is a case of its own and never a proviso."""
    truth = evaluation.truth_of(base - evaluation.space.constant(1), "=")
    if truth is None:
        equation = call("=", as_term(base, evaluation.opaque), 1)
        raise evaluation.fork(equation, opposite(equation))
    return truth
