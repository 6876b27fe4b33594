"""From the rates of a birth-death model to its formulas. None of them is proved here."""

from __future__ import annotations

import random
from contextlib import suppress
from fractions import Fraction

from sympy import Rational, Symbol, exp, factor

from symclear.chains.chain import Chain
from symclear.derivation.balance import balance_equations
from symclear.derivation.birth_death.sums import own_last, sums_of
from symclear.derivation.birth_death.weights import Weights
from symclear.derivation.field import NoClosedForm
from symclear.derivation.general import Formulas, Range, abbreviate, find_stays, namer_for
from symclear.derivation.levels import Levels
from symclear.derivation.stability import drawn
from symclear.derivation.steps import Expr, n
from symclear.derivation.to_terms import level_expr, symbol_of
from symclear.errors import InputError
from symclear.model.model import Model
from symclear.model.structure import generic_thresholds

_POINTS, _DRAWS = 7, 400


def find_formulas(model: Model) -> tuple[Formulas, Weights]:
    levels, samples = Levels(model), _stable_points(model)
    found = Formulas(model, levels, samples, samples)
    namer = namer_for(found)
    abbreviate(found)
    point = {symbol_of(name): Rational(x) for name, x in samples[0].items()}
    in_sums, in_products = Symbol(namer.letter("k", "m")), Symbol(namer.letter("j", "i"))
    weights = Weights(levels, point, in_products)
    found.record.pose("balance", balance_equations(levels), "the balance equations")

    total, transform, moment = sums_of(weights, in_sums)
    if not isinstance(total, exp) and not total.is_Pow:
        letter = namer.letter("Z", "Y", "U")
        total = namer.named(letter, total, "the normalising constant", is_only=True)
    found.law[0] = []
    for stretch in weights.stretches:
        first, last = stretch.first, own_last(weights, stretch)
        level = level_expr(first) if first == last else n
        found.law[0].append(Range(first, last, weights.at(stretch, level) / total))
    found.transforms[0], found.mean = _share(transform, total), _share(moment, total)
    try:
        find_stays(found, namer)
    except NoClosedForm as error:
        found.lacking["T"] = error.reason
    return found, weights


def _share(part: Expr, total: Expr) -> Expr:
    if isinstance(total, exp) and isinstance(part, exp):
        return exp(factor(part.args[0] - total.args[0]))
    return (part / total).powsimp(combine="exp") if total.is_Pow else part / total


def _stable_points(model: Model) -> list[dict[str, Fraction]]:
    """Small values of the parameters, with an unstable point second if there is one."""
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}
    chance = random.Random(0)
    stable, unstable = list[dict[str, Fraction]](), list[dict[str, Fraction]]()
    for draw in range(_DRAWS):
        point = {x.name: drawn(x, draw, chance) for x in model.parameters}
        with suppress(InputError):
            kind = stable if Chain(model, point | thresholds).is_stable else unstable
            if point not in kind:
                kind.append(point)
        if len(stable) == _POINTS:
            break
    if not stable:
        raise InputError(
            "no rates were found at which the queue is stable and its restrictions hold"
        )
    return [stable[0], *unstable[:1], *stable[1:]]
