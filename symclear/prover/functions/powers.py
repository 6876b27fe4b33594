"""Powers, with 0⁰ = 1; square roots, exponentials and logarithms.

Each term of a quantity has at most one exponential, since eˣeʸ is merged into eˣ⁺ʸ. A logarithm is
a sum of log|f| over irreducible factors f, which is right whatever their signs. A power bˣ is
exp(x log b). Where b is not shown to be positive, that logarithm is the complex one and is never
split: bˣbʸ = bˣ⁺ʸ then still follows, but neither (bˣ)ʸ = bˣʸ nor bˣ > 0 does.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import partial

from flint import fmpz

from symclear.prover.arithmetic.field import Element
from symclear.prover.arithmetic.irreducibles import cancelled, factors_of
from symclear.prover.arithmetic.opaque import COMPLEX_LOG, EXP, LOG
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Integer, Whole
from symclear.prover.context import Context
from symclear.prover.provisos import POSITIVE_LOGARITHMS, REAL_POWERS, REAL_ROOTS
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE, Signs
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import (
    MayLackAValue,
    NoExactValue,
    OutsideDomain,
    TooLarge,
    ZeroDivisor,
)

MAX_EXPONENT = 10_000
_PRIME_BITS = 16  # Larger factors of an integer stay together.


def power(context: Context, base: Quantity, exponent: Quantity) -> Quantity:
    half = exponent.as_number()
    if isinstance(half, Fraction) and half.denominator == 2:
        return raised(context, square_root(context, base), half.numerator)
    if (whole := context.as_whole(exponent)) is None:
        return real_power(context, base, exponent)
    return raised(context, base, whole)


def raised(context: Context, base: Quantity, exponent: Integer) -> Quantity:
    space, opaque = context.space, context.opaque
    if not base:
        if exponent < 0:
            raise ZeroDivisor(None)
        return space.constant(int(exponent == 0))
    parts = exponent.parts if isinstance(exponent, Whole) else {}
    constant = exponent.constant if isinstance(exponent, Whole) else exponent
    if max(map(abs, (constant, *parts.values()))) > MAX_EXPONENT:
        raise TooLarge(f"an exponent is larger than {MAX_EXPONENT:,}")
    if min(constant, *parts.values(), 0) < 0:
        context.require_nonzero(base)
    if isinstance(exponent, Whole) and (merged := _power_of_a_power(context, base, exponent)):
        return merged
    result = base**constant
    for name, c in parts.items():
        result *= space.exponential(opaque.reduced(base**c), name)
    return opaque.reduced(result)


def _power_of_a_power(context: Context, base: Quantity, n: Whole) -> Quantity | None:
    """(eˣ)ⁿ as eⁿˣ, and (bᵐ)ⁿ as bᵐⁿ, so that each has one spelling."""
    if len(base.terms) > 1:
        return None
    [(monomial, c)], opaque = base.terms.items(), context.opaque
    for name, k in monomial.powers:
        if name in opaque.exponents:
            rest = Quantity(base.space, {monomial.without(name): c}, base.denominators)
            outer = exp(context, opaque.exponents[name] * context.of_whole(n * k))
            return opaque.reduced(outer * raised(context, rest, n))
    if monomial.bases and context.signs.of(base) == POSITIVE:
        return exp(context, log_of_size(context, base) * context.of_whole(n))
    return None


def square_root(context: Context, x: Quantity) -> Quantity:
    opaque, signs = context.opaque, context.signs
    if opaque.exponents.keys() & x.names() and len(x.terms) == 1 and signs.of(x) == POSITIVE:
        return real_power(context, x, x.space.constant(Fraction(1, 2)))
    outside, radical = opaque.square_root(x)
    if opaque.roots.keys() & radical.names() and not _is_nonnegative(context, x):
        _take_as_real(context, x, REAL_ROOTS)
    if (possible := signs.of(outside)) <= NONNEGATIVE:
        return outside * radical
    return -outside * radical if 1 not in possible else opaque.root(x)


def exp(context: Context, x: Quantity) -> Quantity:
    opaque = context.opaque
    outside, x = _without_plain_powers(context, opaque.reduced(x))
    if not x:
        return outside
    if _logarithms(context, x):  # b^(y + 1) must be b · b^y, if that is there already.
        names = opaque.names_within(x)
        for name, known in list(opaque.exponents.items()):
            if opaque.names_within(known) <= names:
                ratio, rest = _without_plain_powers(context, opaque.reduced(x - known))
                if not rest:
                    return opaque.reduced(outside * ratio * x.space.indeterminate(name))
    is_real = all(opaque.atoms[name].function is LOG for name in _logarithms(context, x))
    name = opaque.function(EXP, [x], POSITIVE if is_real else ANY)
    opaque.exponents[name], opaque.exp = x, partial(exp, context)
    return opaque.reduced(outside * x.space.indeterminate(name))


def log(context: Context, x: Quantity, possible: Signs, variables: frozenset[Variable]) -> Quantity:
    """`possible` are the signs of x, and `variables` those that it is written in."""
    if possible != POSITIVE and (whole := context.as_whole(x)) is not None:
        possible = frozenset({int(whole > 0)})
    if 1 not in possible:
        reason = "it takes the logarithm of a number that is not positive"
        raise OutsideDomain(reason, POSITIVE_LOGARITHMS, variables)
    if possible != POSITIVE:
        _take_as_positive(context, x)
    return log_of_size(context, x)


def _take_as_positive(context: Context, x: Quantity) -> None:
    opaque = context.opaque
    while near := context.germ_of(x):
        x = near.value(x)
    possible = context.signs.by_factors(x)
    if possible == POSITIVE or (1 in possible and context.stipulate(x, ">")):
        return
    has_a_power = any(opaque.function_of(name) is COMPLEX_LOG for name in opaque.names_within(x))
    if 1 not in possible or not (has_a_power or opaque.unknowns_in(x)):
        raise MayLackAValue(f"it is not shown that {POSITIVE_LOGARITHMS}")
    _take_as_real(context, x, POSITIVE_LOGARITHMS)


def _is_nonnegative(context: Context, x: Quantity) -> bool:
    sign_of = context.signs.by_factors if context.has_an_index(x) else context.signs.of
    return sign_of(x) <= NONNEGATIVE


def _take_as_real(context: Context, x: Quantity, proviso: str) -> None:
    """Take x not to be negative, unless that would take back part of a range."""
    opaque = context.opaque
    # A variable with a stated range is written in terms of a positive one of the proof's own.
    kinds = {(name.scope, name.kind) for name in as_term(x, opaque).free}
    has_a_range = context.has_an_index(x) or kinds == {(Scope.PROOF, Kind.POSITIVE)}
    is_beyond_choice = has_a_range or opaque.unknowns_in(x)  # such as sin x − 2
    is_fixed = context.germ_of(x) or (proviso is REAL_ROOTS and not kinds)
    if (is_fixed and 1 not in context.signs.of(x)) or (
        is_beyond_choice and not opaque.has_free_function(x)
    ):
        raise MayLackAValue(f"it is not shown that {proviso}")
    context.provisos[proviso] = None


def log_of_size(context: Context, x: Quantity) -> Quantity:
    """log|x|, for an x that is not zero."""
    if not (x := context.opaque.reduced(x)):
        raise NoExactValue("the method would need the logarithm of 0")
    space, (constant, powers) = x.space, factors_of(x)
    for integer, direction in ((abs(constant.numerator), 1), (constant.denominator, -1)):
        primes = fmpz(integer).factor_smooth(_PRIME_BITS)
        powers += [(space.constant(int(p)), direction * int(k)) for p, k in primes]
    logs = (_log_of_factor(context, factor) * space.constant(k) for factor, k in powers)
    return sum(logs, space.constant(0))


def real_power(context: Context, base: Quantity, exponent: Quantity) -> Quantity:
    signs = context.signs
    if not base:
        if signs.of(exponent) == POSITIVE:
            return base
        if signs.of(-exponent) == POSITIVE:
            raise ZeroDivisor(None)
        raise NoExactValue("0 is raised to a power whose sign is not known")
    if (possible := signs.by_factors(base)) != POSITIVE:
        is_closed = base.as_number() is not None and exponent.as_number() is not None
        if 1 not in possible and (is_closed or context.has_an_index(exponent)):
            raise MayLackAValue("a negative number is raised to a power that is not whole")
        germs = (name for name, near in context.continua.items() if near)
        if not context.opaque.names_within(exponent).isdisjoint(germs):  # 0ˣ jumps at x = 0.
            raise NoExactValue("an exponent varies, and its base is not shown to be positive")
        if not (possible <= NONNEGATIVE and signs.of(exponent) <= NONNEGATIVE):
            _take_as_real(context, base, REAL_POWERS)
    return exp(context, exponent * log_of_base(context, base))


def log_of_base(context: Context, base: Quantity) -> Quantity:
    if not base or context.signs.by_factors(base) == POSITIVE:
        return log_of_size(context, base)
    return base.space.indeterminate(context.opaque.function(COMPLEX_LOG, [base], ANY))


def _log_of_factor(context: Context, factor: Quantity) -> Quantity:
    space, opaque, field = factor.space, context.opaque, factor.space.field
    half = space.constant(Fraction(1, 2))
    match list(factor.terms):
        case [Monomial(((name, 1),), ())] if name in opaque.exponents:
            return _real_part(context, opaque.exponents[name])
        case [Monomial(((name, 1),), ())] if name in opaque.roots:
            return half * log_of_size(context, opaque.roots[name])
        case [Monomial((), ((counter, index),))]:
            return space.indeterminate(counter) * log_of_size(context, space.bases[index])
    if field.radicand is not None and not factor - space.scalar(field.element(field.root)):
        return half * log_of_size(context, space.scalar(field.element(field.radicand)))
    return space.indeterminate(opaque.function(LOG, [factor], ANY))


def _real_part(context: Context, exponent: Quantity) -> Quantity:
    for name in _logarithms(context, exponent):
        function, [base] = context.opaque.atoms[name]
        if function is COMPLEX_LOG:
            change = log_of_size(context, base) - base.space.indeterminate(name)
            exponent += exponent.coefficient(name) * change
    return exponent


def _logarithms(context: Context, x: Quantity) -> list[Variable]:
    atoms = context.opaque.atoms
    return sorted(x for x in x.names() & atoms.keys() if atoms[x].function in (LOG, COMPLEX_LOG))


def _without_plain_powers(context: Context, x: Quantity) -> tuple[Quantity, Quantity]:
    """(outside, rest) with eˣ = outside · e^rest, where n log b has gone outside as bⁿ."""
    outside = x.space.constant(1)
    if not (logarithms := _logarithms(context, x)) or (x := cancelled(x)).denominators:
        return outside, x
    for monomial, c in x.terms.items():
        name = next((name for name in logarithms if (name, 1) in monomial.powers), None)
        if name and (found := _plain_power(context, name, monomial.without(name), c)):
            outside *= found[0]
            x -= x.space.monomial(monomial) * x.space.constant(found[1])
    return context.opaque.reduced(outside), x


def _plain_power(
    context: Context, logarithm: Variable, times: Monomial, c: Element
) -> tuple[Quantity, Fraction] | None:
    """exp(k · times · logarithm) and k, for as much k of c as needs no exponential."""
    if c.factors or not isinstance(k := c.constant, Fraction):
        return None
    match times:
        case Monomial((), ()):
            count: Integer = 1
        case Monomial(((Variable(kind=Kind.WHOLE) as counter, 1),), ()):
            count = context.order.counter(counter)
        case _:
            return None
    function, [base] = context.opaque.atoms[logarithm]
    whole = math.floor(k)
    if function is LOG:
        possible = context.signs.of(base)
        if possible >= {-1, 1}:
            whole -= whole % 2
        else:
            base = -base if -1 in possible else base
            if k.denominator == 2 and isinstance(count, int):
                return raised(context, square_root(context, base), k.numerator), k
    return (raised(context, base, count * whole), Fraction(whole)) if whole else None
