"""Evaluating sums and limits: cut the range into pieces, and close each piece."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Extended, Integer, Piece
from symclear.prover.calculus.neighbourhoods import limit_from_the_right
from symclear.prover.evaluating.stipulations import stipulate
from symclear.prover.proving.provisos import UNKNOWN_SERIES_CONVERGE, is_in_the_statements_terms
from symclear.prover.signs.rules import POSITIVE
from symclear.prover.sums.alignment import backwards, value_at
from symclear.prover.sums.hypergeometric import hypergeometric
from symclear.prover.sums.kernels import Part, as_geometric, separated
from symclear.prover.sums.open_sums import is_shown_to_converge, open_sum
from symclear.prover.sums.series import Growth, antidifference, by_growth, leading_terms
from symclear.prover.sums.unknown_sums import is_plain, split_off_unknown
from symclear.terms.term import INFINITY, ONE, Term, call, leaf, opposite
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import (
    Divergent,
    MayDiverge,
    NoExactValue,
    Undecided,
    Undefined,
    ZeroDivisor,
)

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

_MAX_TERMS_ADDED_ONE_BY_ONE, _MAX_EXACT_TERMS = 100, 10_000
_MAX_TERMS_WITHOUT_A_FORMULA = 1_000  # at a point


def sum_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    _, start, end, _ = term.args
    low = evaluation.whole(evaluation.value(start, frame))
    high = math.inf if end is INFINITY else evaluation.whole(evaluation.value(end, frame))
    has_exact_terms = evaluation.setting.is_point and any(x.head == "either" for x in term.walk())
    most = _MAX_EXACT_TERMS if has_exact_terms else _MAX_TERMS_ADDED_ONE_BY_ONE
    return sum_over(evaluation, low, high, _body(evaluation, term, frame), most)


def sum_over(
    evaluation: Evaluation,
    low: Integer,
    high: Extended,
    body: Callable[[Integer], Quantity],
    most_one_by_one: int = _MAX_TERMS_ADDED_ONE_BY_ONE,
) -> Quantity:
    total = evaluation.space.constant(0)
    if isinstance(count := high - low + 1, int) and count <= most_one_by_one:
        return sum((body(low + k) for k in range(count)), total)
    for piece in pieces_of(evaluation, low, high, body):
        piece = piece._replace(result=as_geometric(evaluation, piece.result, piece.counter))
        count = piece.length
        most = _MAX_TERMS_WITHOUT_A_FORMULA if evaluation.setting.is_point else most_one_by_one
        if is_plain(evaluation, piece.result, piece.counter):
            total += _closed(evaluation, piece)
        elif isinstance(count, int) and count <= most:
            total += sum_over(evaluation, piece.low, piece.high, body, most)
        else:
            total += evaluation.opaque.reduced(_by_parts(evaluation, piece))
    return total


def pieces_of(
    evaluation: Evaluation, low: Integer, high: Extended, body: Callable[[Integer], Quantity]
) -> list[Piece[Quantity]]:
    """No proviso excuses a pole at some value of the index: it would take back part of a range."""

    def without_poles(k: Integer) -> Quantity:
        x = body(k)
        counter = next(reversed(evaluation.order.bound))
        for denominator in x.denominators:
            if counter in denominator.names():
                _refuse_poles(evaluation, denominator, counter)
        return x

    try:
        return list(evaluation.order.pieces(low, high, without_poles))
    except ZeroDivisor as error:
        if any(x.scope is Scope.BOUND for x in error.variables or ()):
            raise Undefined("one of its terms divides by zero") from None
        raise


def _refuse_poles(evaluation: Evaluation, denominator: Quantity, counter: Variable) -> None:
    for factor, _ in factors_of(denominator).powers:
        names, is_numeric = factor.names(), not any(c.factors for c in factor.terms.values())
        if counter in names and is_numeric and all(x.kind is Kind.WHOLE for x in names):
            whole = evaluation.as_whole(factor)
            if 0 in evaluation.signs.by_factors(factor) and (whole is None or whole == 0):
                raise NoExactValue("one of its terms may divide by zero")


def limit_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    index, body = term.args
    counter, tail = _tail(evaluation, _body(evaluation, term, frame))
    bases = {at for part in (tail, *tail.denominators) for m in part.terms for _, at in m.bases}
    in_a_base = any(counter in tail.space.bases[at].names() for at in bases)
    functions = set(evaluation.opaque.varying(tail, counter)) & evaluation.opaque.signs.keys()
    if not (in_a_base or functions):
        return _limit(evaluation, tail, counter)
    try:  # (1 + a/n)ⁿ, say: a limit over the reals is also one over the whole numbers.
        return limit_from_the_right(
            evaluation, lambda h: evaluation.value(body, frame.with_index(index, h**-1))
        )
    except Undefined as undefined:
        raise NoExactValue(str(undefined)) from None


def _tail(evaluation: Evaluation, body: Callable[[Integer], Quantity]) -> tuple[Variable, Quantity]:
    """The form that a sequence takes in the end."""

    def attempt(k: Integer) -> Quantity | Undefined:
        try:
            return body(k)
        except Undefined as undefined:  # The first few terms need have no value.
            return undefined

    *_, (_, _, counter, tail) = evaluation.order.pieces(1, math.inf, attempt)
    if isinstance(tail, Undefined):
        raise tail
    return counter, as_geometric(evaluation, tail, counter)


def _limit(evaluation: Evaluation, tail: Quantity, counter: Variable) -> Quantity:
    evaluation.opaque.refuse_dependence(tail, counter)

    def outgrows(a: Growth, b: Growth) -> bool:
        x, y = evaluation.space.bases[a[0]], evaluation.space.bases[b[0]]
        if a[0] == b[0]:
            return a[1] > b[1]
        return evaluation.signs.of(x - y) == evaluation.signs.of(x + y) == POSITIVE

    if (rest := _after_decay(evaluation, tail, counter)) is not None:
        return rest
    numerator, denominator = leading_terms(tail, counter, outgrows)
    if 0 in evaluation.signs.of(denominator):  # Where it vanishes, another term would lead.
        raise Undecided("the leading coefficient in the limit may be zero")
    return numerator / denominator


def _after_decay(evaluation: Evaluation, tail: Quantity, counter: Variable) -> Quantity | None:
    """The c of c + P(t) e⁻ᵃᵗ, where a has no known sign: a > 0 is a proviso, as in an integral."""
    if evaluation.setting.is_point or any(counter in x.names() for x in tail.denominators):
        return None
    terms = dict(by_growth(tail, counter))
    constant = terms.pop((0, 0), evaluation.space.constant(0))
    bases = [evaluation.space.bases[at] for at in {at for at, _ in terms}]
    match [as_term(base, evaluation.opaque) for base in bases]:
        case [Term("exp", (Term("neg", (written,)),))] if is_in_the_statements_terms(written):
            rate = evaluation.value(written)
            signs = evaluation.signs.of(rate)
            if signs == POSITIVE or (1 in signs and stipulate(evaluation, rate, ">")):
                return constant
    return None


def _body(evaluation: Evaluation, term: Term, frame: Frame) -> Callable[[Integer], Quantity]:
    index, *_, body = term.args
    return lambda k: evaluation.value(body, frame.with_index(index, evaluation.of_whole(k)))


def _by_parts(evaluation: Evaluation, piece: Piece[Quantity]) -> Quantity:
    x, counter, count = piece.result, piece.counter, piece.length
    parts, total = separated(evaluation, x, counter), evaluation.space.constant(0)
    try:
        for part in parts:
            if (found := _of_part(evaluation, part, piece)) is None:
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
    end, tail = _tail(
        evaluation,
        lambda n: sum_over(evaluation, 0, n - 1, lambda k: value_at(evaluation, x, counter, k)),
    )
    try:
        return _limit(evaluation, tail, end)
    except Undecided:
        raise MayDiverge from None


def _of_part(evaluation: Evaluation, part: Part, piece: Piece[Quantity]) -> Quantity | None:
    """None for a series that is not shown to converge."""
    opaque, counter, count = evaluation.opaque, piece.counter, piece.length
    if is_plain(evaluation, part.value, counter):
        return _closed(evaluation, piece._replace(result=part.value))
    term = hypergeometric(evaluation, part, counter)
    if term and (found := term.classical_sum(count)) is not None:
        return found
    if opaque.unknowns_in(part.kernel, counter):
        other = backwards(evaluation, part.value, counter, count)
        if other and is_plain(evaluation, other, counter):
            return _closed(evaluation, piece._replace(result=other))
        if isinstance(count, float):
            if not opaque.may_be_made_to_converge(part.kernel, counter):
                return None
            evaluation.provisos[UNKNOWN_SERIES_CONVERGE] = None
    elif isinstance(count, float) and not is_shown_to_converge(evaluation, part, counter):
        return None
    return open_sum(evaluation, part, counter, count)


def _closed(evaluation: Evaluation, piece: Piece[Quantity]) -> Quantity:
    zero = evaluation.space.constant(0)
    total, rest = split_off_unknown(evaluation, piece)
    for (index, m), coefficient in by_growth(rest, piece.counter).items():
        base, count = evaluation.space.bases[index], piece.length
        if isinstance(count, int) and count == 1:
            total += zero if m else coefficient
            continue
        if isinstance(count, float):
            _require_term_converges(evaluation, base, is_alone=rest is piece.result)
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


def _require_term_converges(evaluation: Evaluation, ratio: Quantity, *, is_alone: bool) -> None:
    try:
        require_convergence(evaluation, ratio)
    except Divergent:
        if is_alone:
            raise
        # Σ (1 − F(k)) may well converge.
        raise MayDiverge from None


def require_convergence(evaluation: Evaluation, ratio: Quantity) -> None:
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
        if any(x.kind is Kind.WHOLE for x in equation.free):
            # With no denominator: the split is made before the hypotheses rule out c = 0.
            excess = as_term((base - evaluation.space.constant(1)).numerator, evaluation.opaque)
            equation = call("=", _unshifted(evaluation, excess), 0)
        raise evaluation.fork(equation, opposite(equation))
    return truth


def ratio_as_stated(evaluation: Evaluation, ratio: Quantity) -> Term | None:
    """One such as λ/(kμ) in the statement's own letters, if it has a whole and a real one."""
    term = _unshifted(evaluation, as_term(ratio, evaluation.opaque))
    wholes = {leaf(x): ONE for x in term.free if x.is_integer and x.scope is Scope.FREE}
    rest = term.replaced(wholes)
    if not (wholes and rest.free and is_in_the_statements_terms(rest)):
        return None
    return None if evaluation.opaque.reduced(evaluation.value(term) - ratio) else term


def _unshifted(evaluation: Evaluation, term: Term, done: frozenset[Variable] = frozenset()) -> Term:
    """In the statement's own whole numbers: where c ≥ 1, the counter c stands for c − 1."""
    values = {}
    for x in (x for x in term.free - done if x.kind is Kind.WHOLE and x.scope is Scope.FREE):
        excess = evaluation.value(leaf(x)) - evaluation.space.indeterminate(x)
        if excess and x not in excess.names():
            shift = _unshifted(evaluation, as_term(excess, evaluation.opaque), done | {x})
            values[leaf(x)] = leaf(x) - shift
    return term.replaced(values)
