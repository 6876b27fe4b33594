"""The sign of a sum of terms c·nᵏ·bⁿ for every n, by induction.

If b ≥ 0, and x(0) and each x(n+1) − b·x(n) have one sign, then so has each x(n). For a base b of x
that difference is shorter than x. This gives 0 < (aⁿ⁺¹ − bⁿ⁺¹)/(a − b), Bernoulli's inequality,
and that a term of a series is less than a bound on its sum.
"""

from __future__ import annotations

from symclear.prover.arithmetic.polynomials import Growth, by_growth
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.signs.rules import ANY, NONNEGATIVE, SignRules, Signs, product, total
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Undecided

_MAX_ORDER, _MAX_BASES = 8, 4


def sign_by_induction(signs: SignRules, x: Quantity) -> Signs:
    for counter in sorted(name for name in x.numerator.names() if name.kind is Kind.WHOLE):
        try:
            growths = by_growth(x.numerator, counter)
        except Undecided:
            continue
        bases = {index for index, _ in growths}
        if len(bases) > _MAX_BASES or max(m for _, m in growths) + len(bases) > _MAX_ORDER:
            continue
        constants = (*growths.values(), *(x.space.bases[index] for index in bases))
        if any(counter in signs.opaque.names_within(c) for c in constants):
            continue
        if (possible := _for_every(signs, counter, x.numerator)) != ANY:
            return product([possible, *map(signs.of, x.denominators)])
    return ANY


def _for_every(signs: SignRules, counter: Variable, x: Quantity) -> Signs:
    """A fact may hold at one n only, so facts are asked only about what does not vary with n."""
    if counter not in x.names():
        return signs.of(x)
    space, growths = x.space, by_growth(x, counter)
    first = signs.of(sum((c for (_, m), c in growths.items() if not m), space.constant(0)))
    if first >= {-1, 1}:
        return ANY
    following = sum((c * _next(x, counter, g) for g, c in growths.items()), space.constant(0))
    for index in sorted({index for index, _ in growths}, reverse=True):
        base = space.bases[index]
        if not (of_base := signs.of(base)) <= NONNEGATIVE:
            continue
        step = _for_every(signs, counter, following - base * x)
        possible = first
        while not (later := total([product([of_base, possible]), step])) <= possible:
            possible |= later
        if possible != ANY:
            return possible
    return ANY


def _next(x: Quantity, counter: Variable, growth: Growth) -> Quantity:
    """(n+1)ᵐ bⁿ⁺¹."""
    space, (index, m) = x.space, growth
    base, successor = space.bases[index], space.indeterminate(counter) + space.constant(1)
    return successor**m * base * space.exponential(base, counter)
