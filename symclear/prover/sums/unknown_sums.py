"""Sums of kᵐ bᵏ f(k + c), for a function f of which no formula is known.

Each is put in terms of A(N) = Σ_{0 ≤ j < N} jᵐ bʲ f(j), which is opaque in turn. So sums that
differ only in their index, or in a few terms at either end, are seen to agree.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from symclear.prover.arithmetic.polynomials import by_growth
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer, Piece, Whole
from symclear.prover.context import Context
from symclear.prover.functions.powers import raised
from symclear.prover.provisos import UNKNOWN_SERIES_CONVERGE
from symclear.prover.signs.rules import NONNEGATIVE
from symclear.prover.sums.alignment import INDEX, define_sum
from symclear.terms.term import Term
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import Divergent, MayDiverge, TooLarge

_MOST_TERMS_MOVED = 30
MAX_VALUES_DRAWN = 2_000  # of an unknown function in one sum; a witness would list them all


class _Summand(NamedTuple):
    """jᵐ bʲ f(j), where j is the argument of `function` at `position` and `others` are the rest."""

    function: Term
    position: int
    others: list[Quantity]
    m: int
    base: Quantity


def is_plain(context: Context, x: Quantity, counter: Variable) -> bool:
    """Whether each term of x is a constant times kᵐ bᵏ, or times kᵐ bᵏ f(k + c)."""
    opaque = context.opaque
    if any(counter in opaque.names_within(part) for part in (*x.denominators, *x.bases())):
        return False
    varying = opaque.varying(x, counter)
    for monomial in x.terms:
        powers = [k for name, k in monomial.powers if name in varying]
        if powers not in ([], [1]) or dict(monomial.powers).get(counter, 0) < 0:
            return False
    return all(_place_of_index(context, name, counter) for name in varying)


def _place_of_index(
    context: Context, name: Variable, counter: Variable
) -> tuple[int, Quantity] | None:
    """For f(…, k + c, …): the position of that argument, and c."""
    opaque = context.opaque
    args = opaque.atoms[name].args
    positions = [at for at, arg in enumerate(args) if counter in opaque.names_within(arg)]
    if not opaque.unknowns_of(name) or name in opaque.binders or len(positions) != 1:
        return None
    shift = args[positions[0]] - context.space.indeterminate(counter)
    if counter in opaque.names_within(shift) or context.as_whole(shift) is None:
        return None
    return positions[0], shift


def split_off_unknown(context: Context, piece: Piece[Quantity]) -> tuple[Quantity, Quantity]:
    """The sum over a plain piece of its terms that have such an f, and the terms that are left."""
    x, space = piece.result, context.space
    varying = context.opaque.varying(x, piece.counter)
    total = space.constant(0)
    for name in varying:
        total += _sum_with(context, name, factor := x.coefficient(name), piece)
        x -= factor * space.indeterminate(name)
    return total, x


def _sum_with(
    context: Context, name: Variable, factor: Quantity, piece: Piece[Quantity]
) -> Quantity:
    (function, args), constant = context.opaque.atoms[name], context.space.constant
    place = _place_of_index(context, name, piece.counter)
    assert place
    position, shift = place
    first, others = context.whole(shift), args[:position] + args[position + 1 :]
    total = constant(0)
    for (index, m), coefficient in by_growth(factor, piece.counter).items():
        base = context.space.bases[index]
        for i in range(m + 1):  # kᵐ bᵏ = (j − c)ᵐ bʲ / bᶜ
            weight = constant(math.comb(m, i)) * (-shift) ** (m - i) * raised(context, base, -first)
            summand = _Summand(function, position, others, i, base)
            end = first + piece.length
            span = _up_to(context, summand, end) - _up_to(context, summand, first)
            total += coefficient * weight * span
    return total


def _up_to(context: Context, summand: _Summand, end: Extended) -> Quantity:
    """A(end), with the constant in `end` moved out as single terms."""
    if isinstance(end, float):
        return _series(context, summand)
    offset = end.constant if isinstance(end, Whole) else end
    if abs(offset) > _MOST_TERMS_MOVED and not context.setting.is_point:
        offset = 0
    is_drawn = summand.function.variable not in context.setting.functions  # A model's is exact.
    if abs(offset) > MAX_VALUES_DRAWN + 1 and is_drawn:
        raise TooLarge(f"a sum in it runs past {MAX_VALUES_DRAWN:,} values of an unknown function")
    start = end - offset
    is_zero = isinstance(start, int) and not start
    total = context.space.constant(0) if is_zero else _atom(context, summand, start)
    for k in range(min(offset, 0), max(offset, 0)):
        total += _term(context, summand, start + k) * context.space.constant(1 if k >= 0 else -1)
    return total


def _term(context: Context, summand: _Summand, j: Integer) -> Quantity:
    function, position, others, m, base = summand
    index = context.of_whole(j)
    value = context.applied(function, [*others[:position], index, *others[position:]])
    return index**m * raised(context, base, j) * value


def _series(context: Context, summand: _Summand) -> Quantity:
    function, position, others, m, base = summand
    known = context.setting.functions.get(function.variable) if function.variable else None
    series = known.series if known and not position else None
    numbers = [x for x in (arg.as_number() for arg in (base, *others)) if x is not None]
    if series and context.setting.is_point and len(numbers) > len(others):
        if (value := series(numbers[1:], m, numbers[0])) is None:
            raise Divergent("the series diverges")
        return context.space.constant(value)
    one, signs = context.space.constant(1), context.signs
    if not series or not signs.of(one - base) | signs.of(one + base) <= NONNEGATIVE:
        if function.variable and function.variable.is_standard:
            raise MayDiverge
        context.provisos[UNKNOWN_SERIES_CONVERGE] = None
    return _atom(context, summand, math.inf)


def _atom(context: Context, summand: _Summand, end: Extended) -> Quantity:
    (function, position, others, m, base), space = summand, context.space
    assert function.variable
    ends = [] if isinstance(end, float) else [context.of_whole(end)]
    name = f"{'sum' if ends else 'series'} of {function.variable.name}"
    variable = function.variable._replace(name=name, scope=Scope.PROOF, serial=position)
    head = Term("apply", variable=variable)
    atom = context.opaque.applied(head, [space.constant(m), base, *ends, *others])

    def kernel() -> Quantity:
        j = space.indeterminate(INDEX)
        value = context.opaque.applied(function, [*others[:position], j, *others[position:]])
        return j**m * space.exponential(base, INDEX) * value

    [indeterminate] = atom.names()
    define_sum(context, indeterminate, kernel, INDEX, end, frozenset({function.variable}))
    return atom
