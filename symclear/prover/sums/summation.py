"""Evaluating a sum: cut the range into pieces, and close each piece."""

from __future__ import annotations

from collections.abc import Callable

from symclear.prover.arithmetic.polynomials import by_growth
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Extended, Integer, Piece
from symclear.prover.context import Context
from symclear.prover.functions.powers import raised
from symclear.prover.provisos import UNKNOWN_SERIES_CONVERGE
from symclear.prover.sums.alignment import backwards, value_at
from symclear.prover.sums.hypergeometric import hypergeometric
from symclear.prover.sums.kernels import Part, as_geometric, separated
from symclear.prover.sums.limits import limit_of, tail_of
from symclear.prover.sums.open_sums import is_shown_to_converge, open_sum
from symclear.prover.sums.series import antidifference
from symclear.prover.sums.unknown_sums import is_plain, split_off_unknown
from symclear.terms.term import call, opposite
from symclear.terms.variables import Kind
from symclear.terms.verdicts import (
    Divergent,
    MayDiverge,
    Undecided,
)

_MAX_TERMS_ADDED_ONE_BY_ONE = 100
_MAX_TERMS_WITHOUT_A_FORMULA = 1_000  # at a point


def sum_over(
    context: Context,
    low: Integer,
    high: Extended,
    body: Callable[[Integer], Quantity],
    most_one_by_one: int = _MAX_TERMS_ADDED_ONE_BY_ONE,
) -> Quantity:
    total = context.space.constant(0)
    if isinstance(count := high - low + 1, int) and count <= most_one_by_one:
        return sum((body(low + k) for k in range(count)), total)
    for piece in list(context.order.pieces(low, high, body)):
        piece = piece._replace(result=as_geometric(context, piece.result, piece.counter))
        count = piece.length
        most = _MAX_TERMS_WITHOUT_A_FORMULA if context.setting.is_point else most_one_by_one
        if is_plain(context, piece.result, piece.counter):
            total += _closed(context, piece)
        elif isinstance(count, int) and count <= most:
            total += sum_over(context, piece.low, piece.high, body, most)
        else:
            total += context.opaque.reduced(_by_parts(context, piece))
    return total


def _by_parts(context: Context, piece: Piece[Quantity]) -> Quantity:
    x, counter, count = piece.result, piece.counter, piece.length
    parts, total = separated(context, x, counter), context.space.constant(0)
    try:
        for part in parts:
            if (found := _of_part(context, part, piece)) is None:
                break
            total += found
        else:
            return total
    except Divergent:
        if len(parts) == 1:
            raise
    assert isinstance(count, float)
    # The series of its parts may diverge, as in Σ (1/k − 1/(k + 1)), so take its partial sums.
    if any(part.shape.powers for part in parts):
        raise MayDiverge
    end, tail = tail_of(
        context,
        lambda n: sum_over(context, 0, n - 1, lambda k: value_at(context, x, counter, k)),
    )
    try:
        return limit_of(context, tail, end)
    except Undecided:
        raise MayDiverge from None


def _of_part(context: Context, part: Part, piece: Piece[Quantity]) -> Quantity | None:
    """None for a series that is not shown to converge."""
    opaque, counter, count = context.opaque, piece.counter, piece.length
    if is_plain(context, part.value, counter):
        return _closed(context, piece._replace(result=part.value))
    term = hypergeometric(context, part, counter)
    if term and (found := term.classical_sum(count)) is not None:
        return found
    if opaque.unknowns_in(part.kernel, counter):
        other = backwards(context, part.value, counter, count)
        if other and is_plain(context, other, counter):
            return _closed(context, piece._replace(result=other))
        if isinstance(count, float):
            if not opaque.has_free_function(part.kernel, counter):
                return None
            context.provisos[UNKNOWN_SERIES_CONVERGE] = None
    elif isinstance(count, float) and not is_shown_to_converge(context, part, counter):
        return None
    return open_sum(context, part, counter, count)


def _closed(context: Context, piece: Piece[Quantity]) -> Quantity:
    zero = context.space.constant(0)
    total, rest = split_off_unknown(context, piece)
    for (index, m), coefficient in by_growth(rest, piece.counter).items():
        base, count = context.space.bases[index], piece.length
        if isinstance(count, int) and count == 1:
            total += zero if m else coefficient
            continue
        if isinstance(count, float):
            _require_term_converges(context, base, is_alone=rest is piece.result)
        elif index and _is_one(context, base):
            base = context.space.constant(1)
        polynomial = antidifference(base, m, context.space.constant)
        total -= coefficient * polynomial(zero)
        if not isinstance(count, float):
            total += (
                coefficient * raised(context, base, count) * polynomial(context.of_whole(count))
            )
    return context.opaque.reduced(total)


def _require_term_converges(context: Context, ratio: Quantity, *, is_alone: bool) -> None:
    try:
        context.require_convergence(ratio)
    except Divergent:
        if is_alone:
            raise
        # Σ (1 − F(k)) may well converge.
        raise MayDiverge from None


def _is_one(context: Context, base: Quantity) -> bool:
    """A ratio of 1 has a formula of its own, so it is a case of its own and never a proviso."""
    truth = context.truth_of(base - context.space.constant(1), "=")
    if truth is None:
        equation = call("=", as_term(base, context.opaque), 1)
        if any(x.kind is Kind.WHOLE for x in equation.free):
            # With no denominator: the split is made before the hypotheses rule out c = 0.
            excess = as_term((base - context.space.constant(1)).numerator, context.opaque)
            equation = call("=", context.unshifted(excess), 0)
        raise context.fork(equation, opposite(equation))
    return truth
