"""The high levels when each arrival joins with probability q, for all q at once.

There p(n + 1) = p(n) R, and R's eigenvalues are the roots inside the unit disc of
χ(q,x) = det(q up + x stay + x² down). No root meets the circle while the queue is stable, so one q
shows how each factor of χ lies for a whole stretch of q. If none has roots on both sides, R is
rational in q. If one has a lone root t on one side and is linear in q, R and q are rational in t.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from symclear.numbers.algebraic import fraction_between, value_at
from symclear.numbers.linear import Matrix
from symclear.numbers.quotients import FunctionField, Quotient, divided
from symclear.numbers.roots import Root, roots_between
from symclear.numbers.value import Value
from symclear.queues.games.game import Game
from symclear.queues.games.ratios import Ratio, univariate
from symclear.queues.model.moves import Step
from symclear.queues.numeric.matrices import ones, selection, to_fraction
from symclear.queues.numeric.recurrences import has_all_roots_inside

FIELD = FunctionField("tx")
t, x = map(FIELD.variable, "tx")
"""t is q itself, until a root takes its place."""


class NoFormInQ(Exception):
    """Why the mean stay is not found as a function of q."""


class Stretch(NamedTuple):
    """The queue is stable for low < q < high."""

    low: Value
    high: Value


def block(game: Game, step: Step, n: int, q: Quotient) -> Matrix:
    """A block of the generator when each arrival joins with probability q."""
    rates = Matrix(FIELD, game.block(step, n))
    if step is Step.STAY:  # Its diagonal has minus the total rates.
        return rates + Matrix(FIELD, game.arrival_block(n)) * (1 - q)
    return rates * q if step is Step.UP else rates


def stable_stretches(game: Game, level: int) -> list[Stretch]:
    """By the drift of each closed class of phases that is never cleared. `level` is a high one."""
    phases, drifts = game.phases_at(level), list[Ratio]()
    up, stay, down = (block(game, step, level, t) for step in (Step.UP, Step.STAY, Step.DOWN))
    for group in game.chain.rates_at(level).uncleared_classes(phases):
        pick = Matrix(FIELD, selection(group, phases))
        law = (pick @ (up + stay + down) @ pick.transposed()).null_row([1] * len(group))
        [[drift]] = (law @ pick @ (up - down) @ Matrix(FIELD, ones(len(phases)))).rows
        if not drift:
            return []
        drifts.append(Ratio.of(drift))
    inner = [value_at(root) for drift in drifts for root in roots_between(drift.top, 0, 1)]
    ends = [value_at(Root.rational(0)), *sorted(inner), value_at(Root.rational(1))]
    samples = {Stretch(a, b): fraction_between(a, b) for a, b in pairwise(ends) if a != b}
    return [s for s, at in samples.items() if all(d.top(at) / d.bottom(at) < 0 for d in drifts)]


def branch_of(game: Game, level: int, stretch: Stretch) -> tuple[Quotient, Matrix]:
    """q and R as functions of t, which lies in (−1,1) wherever 0 < q < 1."""
    up, stay, down = (block(game, step, level, t) for step in (Step.UP, Step.STAY, Step.DOWN))
    if not any(map(any, down.rows)):
        return t, up @ stay.solve(stay.identity()) * -1
    matrix = up + stay * x + down * x**2
    adjugate = matrix.adjugate()
    chi = (Matrix(FIELD, matrix.rows[:1]) @ adjugate).rows[0][0]
    q, inner = _inner_factor(chi, to_fraction(fraction_between(*stretch)), len(matrix.rows))

    # The matrix under χ is (x − R) times one that is regular in the disc. So its adjugate V has
    # V x = V R modulo the inner factor, which is linear in R.
    left, right = list[tuple[Quotient, ...]](), list[tuple[Quotient, ...]]()
    for row in adjugate.rows:
        reduced = [divided(_in_x(entry, q), inner)[1] for entry in row]
        left += zip(*reduced, strict=True)
        right += zip(*(divided([FIELD.zero, *rest], inner)[1] for rest in reduced), strict=True)
    return q, Matrix(FIELD, left).solve(Matrix(FIELD, right))


def _inner_factor(chi: Quotient, sample: Fraction, count: int) -> tuple[Quotient, list[Quotient]]:
    """q, and the coefficients of the polynomial of the `count` roots inside the disc."""
    inside, split = FIELD.one, list[tuple[Quotient, int]]()
    for polynomial, multiplicity in chi.a.factor()[1]:
        factor = FIELD.of(polynomial)
        values = [c.at({"t": sample}) for c in factor.coefficients("x")]
        is_on_circle = factor.names == {"x"} and univariate(polynomial).numer().is_cyclotomic()
        if has_all_roots_inside(values):
            inside *= factor**multiplicity
            count -= (len(values) - 1) * multiplicity
        elif not (is_on_circle or has_all_roots_inside(values[::-1])):
            split.append((factor, multiplicity))
    if len(split) > 1:
        raise NoFormInQ("the mean stay needs the roots of more than one polynomial in q")
    if not split:
        return t, inside.coefficients("x")
    [(factor, multiplicity)] = split
    q, part = _by_lone_root(factor, count // multiplicity)
    return q, (inside.replaced("t", q) * part**multiplicity).coefficients("x")


def _by_lone_root(factor: Quotient, count: int) -> tuple[Quotient, Quotient]:
    """q and the inner part of the factor. t is the one root inside, or 1/t the one outside."""
    degree_in_q, degree = factor.a.degrees()
    if degree_in_q != 1 or count not in (1, degree - 1):
        raise NoFormInQ(
            f"the mean stay needs a root of degree {degree} that varies with q, "
            "and has no closed form"
        )
    fixed, slope = factor.coefficients("t")
    q = (-fixed / slope).replaced("x", t if count == 1 else t**-1)
    return q, x - t if count == 1 else factor.replaced("t", q) / (t * x - 1)


def _in_x(polynomial: Quotient, q: Quotient) -> list[Quotient]:
    return [c.replaced("t", q) for c in polynomial.coefficients("x")]
