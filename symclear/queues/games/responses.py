"""Whether a threshold, pure or mixed, is a best response to itself.

Under ⌈n₀⌉ arrivals see the levels 0 to n₀, and under ⌈n₀,θ⌉ also n₀ + 1. Levels that nobody sees
set no condition.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from symclear.numbers.algebraic import fraction_between, value_at, whole_coefficients
from symclear.numbers.roots import Root, roots_between
from symclear.numbers.value import Value
from symclear.queues.games.level_reduction import PAYOFF, TIME_EMPTY, CensoredLevel, LevelReduction
from symclear.queues.games.ratios import Ratio
from symclear.queues.games.results import Mixed, Trial
from symclear.queues.model.reachability import Digraph, reaching
from symclear.queues.numeric.matrices import edges_of, ones, to_fraction

STUCK = "a customer who joins may never leave, whatever the rows for T say"
SEVERAL_CLASSES = "its chain has several closed classes, so the outcome depends on the start"


class Pure(NamedTuple):
    """If there is a `doubt`, `is_equilibrium` is False and the welfare may be lacking."""

    is_equilibrium: bool
    doubt: str | None
    has_one_class: bool
    welfare: fmpq | None = None
    trial: Trial | None = None


def judge_pure(reduction: LevelReduction, n: int, unsure_from: int) -> Pure:
    """The levels below `unsure_from` are known to gain. All closed classes must agree."""
    level = reduction[n]
    laws = level.laws()
    totals = [law * level.totals for law in laws]
    if not all(total[0, TIME_EMPTY] for total in totals):
        return Pure(False, STUCK, has_one_class=False)
    welfare = totals[0][0, PAYOFF]
    if any(total[0, PAYOFF] != welfare for total in totals):
        return Pure(False, SEVERAL_CLASSES, has_one_class=False)

    def is_best_response(law: fmpq_mat) -> bool:
        lower = islice(reduction.downwards(n, law), max(0, n - unsure_from))
        return _gain_rate(level, law) <= 0 and all(_gain_rate(*x) >= 0 for x in lower)

    verdicts = set(map(is_best_response, laws))
    doubt = SEVERAL_CLASSES if len(verdicts) > 1 else None
    if any(_traps_a_joiner(reduction, n, law) for law in laws):
        doubt = STUCK
    below = at = None
    if (has_one_class := len(laws) == 1) and not doubt:
        at = _benefit(level, laws[0])
        below = _benefit(*next(reduction.downwards(n, laws[0]))) if n else None
    trial = Trial(n, Value(to_fraction(welfare)), below, at)
    return Pure(all(verdicts) and not doubt, doubt, has_one_class, welfare, trial)


def _gain_rate(level: CensoredLevel, law: fmpq_mat) -> fmpq:
    """Σₑ p(n,e) λ(n,e) (R − C·T(n,e)), which has the sign of the benefit on seeing n."""
    return (law * level.flows)[0, 0]


def _benefit(level: CensoredLevel, law: fmpq_mat) -> Value | None:
    seen = (law * level.arrivals * ones(law.ncols()))[0, 0]
    return Value(to_fraction(_gain_rate(level, law) / seen)) if seen else None


def _traps_a_joiner(reduction: LevelReduction, n: int, law: fmpq_mat) -> bool:
    """Whether one who joins at n can get where only a further arrival would help."""
    if not reduction.game.has_rows or n == reduction.game.capacity:
        return False  # The rates define T only if nobody needs a later arrival.
    within, entered = reduction[n + 1].within, law * reduction[n].up
    phases, edges = range(within.nrows()), edges_of(within)
    exits = [i for i in phases if (within * ones(len(phases)))[i, 0]]
    return not Digraph(edges).reached(i for i in phases if entered[0, i]) <= reaching(exits, edges)


def mixed_equilibria(reduction: LevelReduction, n: int, unsure_from: int) -> list[Mixed]:
    """Every ⌈n,θ⌉ with 0 < θ < 1, by rising θ."""
    here, next_up, time, payoff = reduction.mixture(n)

    def gain_rate(level: CensoredLevel, law: fmpq_mat) -> fmpq_poly:
        return fmpq_poly((law * level.flows).entries())

    def conditions() -> Iterator[fmpq_poly]:
        """None of these may be negative."""
        yield -gain_rate(reduction[n + 1], next_up)
        for level, law in islice(reduction.downwards(n, here, next_up), max(0, n - unsure_from)):
            yield gain_rate(level, law)

    indifference = gain_rate(reduction[n], here)
    if indifference.is_zero():
        return [_mixed(n, *ends, payoff, time) for ends in _where_none_negative(list(conditions()))]
    roots = sorted(roots_between(indifference, 0, 1), key=value_at)
    for condition in conditions() if roots else ():
        if not (roots := [root for root in roots if root.sign(condition) >= 0]):
            break
    return [_mixed(n, root, root, payoff, time) for root in roots]


def _where_none_negative(conditions: list[fmpq_poly]) -> list[tuple[Root, Root]]:
    """The ends of each stretch of (0,1). A stretch may be a single point."""
    inner: list[Root] = []
    for condition in conditions:
        found = [] if condition.is_zero() else roots_between(condition, 0, 1)
        inner += [root for root in found if not any(map(root.is_same, inner))]
    stretches: list[tuple[Root, Root]] = []
    for low, high in pairwise([Root.rational(0), *sorted(inner, key=value_at), Root.rational(1)]):
        sample = fraction_between(value_at(low), value_at(high))
        if all(condition(sample) >= 0 for condition in conditions):
            goes_on = stretches and stretches[-1][1] is low
            stretches.append((stretches.pop()[0] if goes_on else low, high))
        elif high in inner and all(high.sign(condition) >= 0 for condition in conditions):
            stretches.append((high, high))
    return stretches


def _mixed(n: int, low: Root, high: Root, payoff: fmpq_poly, time: fmpq_poly) -> Mixed:
    if low is high:
        welfare = value_at(low, payoff, time)
        return Mixed(n, value_at(low), whole_coefficients(low.polynomial), None, welfare, welfare)
    ends = value_at(low), value_at(high)
    curve = Ratio(payoff, time)  # In lowest terms, since both may vanish at θ = 0.
    turns = [] if curve.slope.is_zero() else roots_between(curve.slope, 0, 1)
    extremes = [low, high, *(root for root in turns if ends[0] < value_at(root) < ends[1])]
    welfares = list(map(curve.at, extremes))
    # An end inside (0,1) is itself an equilibrium, and stands for the stretch.
    inside = next((root for root in (low, high) if 0 < value_at(root) < 1), None)
    if inside is None:
        return Mixed(n, None, None, ends, min(welfares), max(welfares))
    polynomial = whole_coefficients(inside.polynomial)
    return Mixed(n, value_at(inside), polynomial, ends, min(welfares), max(welfares))
