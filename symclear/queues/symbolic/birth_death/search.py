"""From the rates of a birth-death model to its formulas. None of them is proved here."""

from __future__ import annotations

from sympy import Expr, Rational, Symbol, exp, factor

from symclear.queues.model.model import Model
from symclear.queues.symbolic.balance import balance_equations
from symclear.queues.symbolic.birth_death.sums import own_last, sums_of
from symclear.queues.symbolic.birth_death.weights import Weights
from symclear.queues.symbolic.formulas import NORMALISING, Formulas, Range
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import stable_points
from symclear.queues.symbolic.search import find_stays
from symclear.queues.symbolic.steps import n
from symclear.queues.symbolic.to_terms import level_expr, symbol_of


def find_formulas(model: Model) -> tuple[Formulas, Weights]:
    levels, samples = Levels(model), stable_points(model)
    found = Formulas(model, levels, samples, samples)
    endless = (x for x in model.moves if not x.upper and levels.support.top is None)
    found.is_solved_at_numbers = not any(move.depends_on_level for move in endless)
    point = {symbol_of(name): Rational(x) for name, x in samples[0].items()}
    in_sums, in_products = Symbol(found.letter("k", "m")), Symbol(found.letter("j", "i"))
    weights = Weights(levels, point, in_products)
    found.record.pose("balance", balance_equations(levels), "the balance equations")

    total, transform, moment = sums_of(weights, in_sums)
    if not isinstance(total, exp) and not total.is_Pow:
        total = found.named(NORMALISING, total, "the normalising constant")
    found.law[0] = []
    for stretch in weights.stretches:
        first, last = stretch.first, own_last(weights, stretch)
        level = level_expr(first) if first == last else n
        found.law[0].append(Range(first, last, weights.at(stretch, level) / total))
    found.transforms[0], found.mean = _share(transform, total), _share(moment, total)
    find_stays(found)
    return found, weights


def _share(part: Expr, total: Expr) -> Expr:
    if isinstance(total, exp) and isinstance(part, exp):
        return exp(factor(part.args[0] - total.args[0]))
    return (part / total).powsimp(combine="exp") if total.is_Pow else part / total
