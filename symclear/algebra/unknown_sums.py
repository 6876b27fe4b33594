"""Sums of kᵐ bᵏ f(k + c), for a function f of which no formula is known.

Each is put in terms of A(N) = Σ_{0 ≤ j < N} jᵐ bʲ f(j), which is opaque in turn. So sums that differ
only in their index, or in a few terms at either end, are seen to agree.
"""

from __future__ import annotations

from math import comb
from typing import TYPE_CHECKING, NamedTuple

from symclear.algebra.provisos import UNKNOWN_SERIES_CONVERGE
from symclear.algebra.quantities import Quantity
from symclear.algebra.series import by_growth
from symclear.algebra.signs import NONNEGATIVE
from symclear.algebra.terms import Term
from symclear.algebra.variables import Scope, Variable
from symclear.algebra.verdicts import Divergent, Undecided
from symclear.algebra.wholes import Integer, Piece, Whole

if TYPE_CHECKING:
    from symclear.algebra.evaluation import Evaluation

_MOST_TERMS_MOVED = 30
_NOT_SUMMED = "the index stands inside a square root or an unknown function"


class _Summand(NamedTuple):
    """jᵐ bʲ f(j), where j is the argument of `function` at `position` and `others` are the rest."""

    function: Term
    position: int
    others: list[Quantity]
    m: int
    base: Quantity


def split_off_unknown(evaluation: Evaluation, piece: Piece[Quantity]) -> tuple[Quantity, Quantity]:
    """The sum over the piece of its terms that have such an f, and the terms that are left."""
    x, counter, opaque = piece.result, piece.counter, evaluation.opaque
    space = evaluation.space
    varying = sorted(
        name
        for name in x.names() & opaque.atoms.keys()
        if counter in opaque.names_within(space.indeterminate(name))
    )
    total = space.constant(0)
    for name in varying:
        with_it = {m: c for m, c in x.terms.items() if dict(m.powers).get(name) == 1}
        factor = Quantity(space, {m.without(name): c for m, c in with_it.items()}, x.denominators)
        opaque.refuse_dependence(factor, counter)
        x = Quantity(space, {m: c for m, c in x.terms.items() if m not in with_it}, x.denominators)
        total += _sum_with(evaluation, name, factor, piece)
    return total, x


def _sum_with(
    evaluation: Evaluation, name: Variable, factor: Quantity, piece: Piece[Quantity]
) -> Quantity:
    (function, args), constant = evaluation.opaque.atoms[name], evaluation.space.constant
    within = evaluation.opaque.names_within
    positions = [at for at, arg in enumerate(args) if piece.counter in within(arg)]
    if function.head != "apply" or len(positions) != 1:
        raise Undecided(_NOT_SUMMED)
    [position] = positions
    shift = args[position] - evaluation.space.indeterminate(piece.counter)
    if piece.counter in within(shift):
        raise Undecided(_NOT_SUMMED)
    first, others = evaluation.whole(shift), args[:position] + args[position + 1 :]
    total = constant(0)
    for (index, m), coefficient in by_growth(factor, piece.counter).items():
        base = evaluation.space.bases[index]
        for i in range(m + 1):  # kᵐ bᵏ = (j − c)ᵐ bʲ / bᶜ
            weight = constant(comb(m, i)) * (-shift) ** (m - i) * evaluation.raised(base, -first)
            summand = _Summand(function, position, others, i, base)
            end = first + (piece.high - piece.low + 1)
            span = _up_to(evaluation, summand, end) - _up_to(evaluation, summand, first)
            total += coefficient * weight * span
    return total


def _up_to(evaluation: Evaluation, summand: _Summand, end: Integer) -> Quantity:
    """A(end), with the constant in `end` moved out as single terms."""
    if isinstance(end, float):
        return _series(evaluation, summand)
    offset = end.constant if isinstance(end, Whole) else end
    if abs(offset) > _MOST_TERMS_MOVED and not evaluation.setting.is_point:
        offset = 0
    start = end - offset
    is_zero = isinstance(start, int) and not start
    total = (
        evaluation.space.constant(0)
        if is_zero
        else _atom(evaluation, summand, "sum", evaluation.of_whole(start))
    )
    for k in range(offset):
        total += _term(evaluation, summand, start + k)
    for k in range(offset, 0):
        total -= _term(evaluation, summand, start + k)
    return total


def _term(evaluation: Evaluation, summand: _Summand, j: Integer) -> Quantity:
    function, position, others, m, base = summand
    index = evaluation.of_whole(j)
    value = evaluation.applied(function, [*others[:position], index, *others[position:]])
    return index**m * evaluation.raised(base, j) * value


def _series(evaluation: Evaluation, summand: _Summand) -> Quantity:
    function, position, others, m, base = summand
    known = evaluation.setting.functions.get(function.variable) if function.variable else None
    series = known.series if known and not position else None
    numbers = [x for x in (arg.as_number() for arg in (base, *others)) if x is not None]
    if series and evaluation.setting.is_point and len(numbers) > len(others):
        if (value := series(numbers[1:], m, numbers[0])) is None:
            raise Divergent("the series diverges")
        return evaluation.space.constant(value)
    one, signs = evaluation.space.constant(1), evaluation.signs
    if not series or not signs.of(one - base) | signs.of(one + base) <= NONNEGATIVE:
        evaluation.provisos[UNKNOWN_SERIES_CONVERGE] = None
    return _atom(evaluation, summand, "series")


def _atom(evaluation: Evaluation, summand: _Summand, kind: str, *ends: Quantity) -> Quantity:
    function, position, others, m, base = summand
    assert function.variable
    name = f"{kind} of {function.variable.name}"
    variable = function.variable._replace(name=name, scope=Scope.PROOF, serial=position)
    head = Term("apply", variable=variable)
    return evaluation.opaque.applied(head, [evaluation.space.constant(m), base, *ends, *others])
