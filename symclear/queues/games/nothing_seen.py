"""Customers who see nothing, and join with probability q.

The welfare W(q) is the rate of joining times what joining is worth. So the equilibria inside (0,1)
are its zeros, and the optimum is among the zeros of its slope and the two ends.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_poly

from symclear.notation.printing.plain import plain_name
from symclear.numbers.linear import Matrix
from symclear.numbers.quotients import Quotient
from symclear.numbers.roots import Root, X, roots_between
from symclear.numbers.value import Value, as_value
from symclear.queues.games.asymptotics import CONSTANT, ExponentialPolynomial, UnknownGrowth, sum_at
from symclear.queues.games.game import Game, TailPayoff
from symclear.queues.games.ratios import Ratio
from symclear.queues.games.results import BestQ, NothingSeen, QueueSeen
from symclear.queues.games.thinned_tail import (
    FIELD,
    NoFormInQ,
    Stretch,
    block,
    branch_of,
    stable_stretches,
    t,
)
from symclear.queues.model.moves import Step
from symclear.queues.numeric.matrices import ones

MAX_PHASES = 12
MAX_STATES = 250
MAX_LENGTH = 40_000
"""For states × phases × the length of the rates in bits."""

_NOBODY, _EVERYBODY = as_value(0), as_value(1)


class _Curve(NamedTuple):
    """q and W on one stretch, as functions of a variable that names each q once."""

    stretch: Stretch
    q: Ratio
    welfare: Ratio

    def zeros(self, polynomial: fmpq_poly) -> Iterator[tuple[Value, Value]]:
        """(q, W) at those within the stretch."""
        roots = [] if polynomial.is_zero() else roots_between(polynomial, -1, 1)
        q, (low, high) = self.q, self.stretch
        finite = (root for root in roots if root.sign(q.bottom))
        return ((at, self.welfare.at(root)) for root in finite if low < (at := q.at(root)) < high)

    def at_one(self) -> Value:
        is_q_itself = self.q.top == X and self.q.bottom.is_one()
        gap = self.q.top - self.q.bottom
        [root] = [Root.rational(1)] if is_q_itself else roots_between(gap, -1, 1)
        return self.welfare.at(root)


def nothing_seen(game: Game, queue_seen: QueueSeen) -> NothingSeen:
    """q = 0 is threshold 0, so that verdict is taken from `queue_seen`."""
    try:
        _require_fixed_stay(game)
        for n, is_mixed, reason in queue_seen.left_out:
            if n == 0 and not is_mixed:
                raise NoFormInQ(f"at q = 0, {reason}")
        curves = list(_curves(game))
    except NoFormInQ as reason:
        return NothingSeen((), False, None, None, None, str(reason))
    found = [(_NOBODY, _NOBODY)] if 0 in queue_seen.pure else []
    candidates = [(_NOBODY, _NOBODY)]
    for curve in curves:
        found += curve.zeros(curve.welfare.top)
        candidates += curve.zeros(curve.welfare.slope)
    if is_stable := game.chain.is_stable:
        candidates.append(everybody := (_EVERYBODY, curves[-1].at_one()))
        if everybody[1] >= 0:
            found.append(everybody)
    best = max(welfare for _, welfare in candidates)
    optimal = sorted(q for q, welfare in candidates if welfare == best)
    stretches = tuple((curve.stretch.low, curve.stretch.high) for curve in curves)
    return NothingSeen(
        equilibria=tuple(sorted(q for q, _ in found)),
        every_q=all(curve.welfare.top.is_zero() for curve in curves),
        optimum=BestQ(optimal[0], best, tuple(optimal[1:])),
        welfare=tuple(welfare for _, welfare in sorted(found)),
        stable=None if is_stable and stretches == ((_NOBODY, _EVERYBODY),) else stretches,
        reason=None,
    )


def _require_fixed_stay(game: Game) -> None:
    model = game.chain.model
    arriving = set[str]().union(*(x.rate.symbols() for x in model.moves if x.step is Step.UP))
    in_rows = set[str]().union(*(row.value.symbols() for row in model.stay_rows))
    if shared := arriving & in_rows & {x.name for x in model.parameters}:
        raise NoFormInQ(
            f"{plain_name(min(shared))} is in the rate of arrivals and in a row for T, "
            "which does not say what T is when only some join"
        )


def _curves(game: Game) -> Iterator[_Curve]:
    if game.capacity is not None:
        _require_within_limits(game, game.capacity)
        welfare = _welfare(game, t, game.capacity, None)
        yield _Curve(Stretch(_NOBODY, _EVERYBODY), Ratio.of(t), welfare)
        return
    if game.uniform_from is None:
        raise NoFormInQ("the rates change at every level, so the law has no closed form in q")
    try:
        above = game.tail_payoff()
    except UnknownGrowth:
        raise NoFormInQ("the sum of T over the law has no closed form") from None
    if any(order.base > 1 for terms in above.joining.values() for order in terms):
        raise NoFormInQ("T grows geometrically, so its mean may be infinite")
    _require_within_limits(game, above.start)
    if not (stretches := stable_stretches(game, above.start)):
        raise NoFormInQ("the queue is unstable for every q > 0")
    is_always_stable = game.chain.is_stable and len(stretches) == 1 and stretches[0].low == 0
    if game.has_rows and not is_always_stable and not all(map(_falls, above.joining.values())):
        raise NoFormInQ("the rows keep T bounded even where the queue is unstable")
    for stretch in stretches:
        q, R = branch_of(game, above.start, stretch)
        yield _Curve(stretch, Ratio.of(q), _welfare(game, q, above.start, (R, above)))


def _falls(terms: ExponentialPolynomial) -> bool:
    """Without limit. Then W falls so too as q nears instability, and has its maximum before."""
    return bool(terms) and max(terms) > CONSTANT and terms[max(terms)] < 0


def _require_within_limits(game: Game, last: int) -> None:
    phases = len(game.chain.model.phases)
    if phases > MAX_PHASES:
        raise NoFormInQ(f"a closed form in q is sought for at most {MAX_PHASES} phases")
    if (states := (last + 1) * phases) > MAX_STATES:
        raise NoFormInQ(
            f"a closed form in q is sought for at most {MAX_STATES} states "
            "up to the last change of rates"
        )
    if states * phases * game.chain.rate_bits > MAX_LENGTH:
        raise NoFormInQ("the closed form in q is too long at these rates")


def _welfare(game: Game, q: Quotient, last: int, tail: tuple[Matrix, TailPayoff] | None) -> Ratio:
    """From the top down, each level's law is written as that of the level below times a ratio."""

    def own(n: int) -> Matrix:
        """Per unit of time on level n: that time, the payoff, and the flow to level 0."""
        joining, waiting = game.payoff(n)
        rows = ([FIELD.one, q * x + waiting] for x in game.column(n, joining).entries())
        return Matrix(FIELD, rows).beside(block(game, Step.CLEAR, n, q))

    within, onwards = block(game, Step.STAY, last, q), own(last)
    if tail is not None:
        R, above = tail
        within += R @ block(game, Step.DOWN, last + 1, q)
        time, geometric = Matrix(FIELD, ones(len(R.rows))), (R.identity() - R).solve
        payoff = _tail_sum(game, R, last, above.joining) * q
        payoff += _tail_sum(game, R, last, dict.fromkeys(game.phases_at(last), above.waiting))
        onwards = geometric(time).beside(payoff).beside(geometric(block(game, Step.CLEAR, last, q)))
    for n in reversed(range(last)):
        ratio = within.transposed().solve(block(game, Step.UP, n, -q).transposed()).transposed()
        within = block(game, Step.STAY, n, q) + ratio @ block(game, Step.DOWN, n + 1, q)
        onwards = own(n) + ratio @ onwards
    times, payoffs, *cleared = onwards.transposed().rows
    law = (within + Matrix(FIELD, cleared).transposed()).null_row(times)
    return Ratio.of((law @ Matrix(FIELD, [payoffs]).transposed()).rows[0][0])


def _tail_sum(
    game: Game, R: Matrix, start: int, by_phase: dict[int, ExponentialPolynomial]
) -> Matrix:
    """Σ Rᵏ v(start + k). For a polynomial v, Σ Yᵏ v(k) = Σ Yʲ (1 − Y)⁻ʲ⁻¹ Δʲv(0)."""
    phases, orders = game.phases_at(start), {x for terms in by_phase.values() for x in terms}
    total = nothing = Matrix(FIELD, ([0] for _ in phases))
    for base in {order.base for order in orders}:
        parts = [{x: c for x, c in by_phase.get(e, {}).items() if x.base == base} for e in phases]
        values = [
            Matrix(FIELD, ([sum_at(part, start + k) / Fraction(base) ** k] for part in parts))
            for k in range(1 + max(order.power for order in orders))
        ]
        differences = []
        while values:
            differences.append(values[0])
            values = [b - a for a, b in pairwise(values)]
        Y, series = R * base, nothing
        for difference in reversed(differences):
            series = (Y.identity() - Y).solve(difference + Y @ series)
        total += series
    return total
