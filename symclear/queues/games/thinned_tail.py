"""The high levels when each arrival joins with probability q, for all q at once.

There p(n + 1) = p(n) R, and R's eigenvalues are the roots inside the unit disc of
χ(q,x) = det(q up + x stay + x² down). No root meets the circle while the queue is stable, so one q
shows how each factor of χ lies for a whole stretch of q. If none has roots on both sides, R is
rational in q. If one has a lone root t on one side and is linear in q, R and q are rational in t.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from symclear.numbers.algebraic import fraction_between, value_at
from symclear.numbers.roots import Root, X, roots_between
from symclear.numbers.value import Value
from symclear.queues.games.game import Game
from symclear.queues.games.ratios import ZERO, Matrix, Ratio
from symclear.queues.model.moves import Step
from symclear.queues.numeric.matrices import identity, ones, selection, to_fraction
from symclear.queues.numeric.polynomials import (
    Polynomial,
    divided,
    evaluated,
    has_all_roots_inside,
    multiplied,
)

_RING = fmpq_mpoly_ctx.get(("q", "x"), "lex")


class NoFormInQ(Exception):
    """Why the mean stay is not found as a function of q."""


class Stretch(NamedTuple):
    """The queue is stable for low < q < high."""

    low: Value
    high: Value


class Branch(NamedTuple):
    """q and R as functions of a variable t, which lies in (−1,1) wherever 0 < q < 1."""

    q: Ratio
    R: Matrix


def thinned_stay(game: Game, n: int, q: Ratio) -> Matrix:
    """The block within level n, with minus the total rates on its diagonal."""
    return Matrix.of(game.block(Step.STAY, n)) + Matrix.of(game.arrival_block(n)) * (Ratio(1) - q)


def stable_stretches(game: Game, level: int) -> list[Stretch]:
    """By the drift of each closed class of phases that is never cleared. `level` is a high one."""
    q, phases, rates = Ratio(X), game.phases_at(level), game.chain.rates_at(level)
    up, down = Matrix.of(game.block(Step.UP, level)) * q, Matrix.of(game.block(Step.DOWN, level))
    generator, drifts = up + thinned_stay(game, level, q) + down, list[Ratio]()
    for group in rates.uncleared_classes(phases):
        pick = Matrix.of(selection(group, phases))
        law = (pick @ generator @ pick.transposed()).null_row(Matrix.of(ones(len(group))))
        [[drift]] = (law @ pick @ (up - down) @ Matrix.of(ones(len(phases)))).rows
        drifts.append(drift)
    if not all(drifts):
        return []
    inner = [value_at(root) for drift in drifts for root in roots_between(drift.top, 0, 1)]
    ends = [value_at(Root.rational(0)), *sorted(inner), value_at(Root.rational(1))]
    samples = {Stretch(a, b): fraction_between(a, b) for a, b in pairwise(ends) if a != b}
    return [x for x, at in samples.items() if all(d.top(at) / d.bottom(at) < 0 for d in drifts)]


def branch_of(game: Game, level: int, stretch: Stretch) -> Branch:
    up, down = game.block(Step.UP, level), game.block(Step.DOWN, level)
    if not any(down.entries()):
        q = Ratio(X)
        inverse = thinned_stay(game, level, q).solve(Matrix.of(identity(up.nrows())))
        return Branch(q, Matrix.of(-up) @ inverse * q)
    chi, adjugate = _determinant_and_adjugate(game, level)
    q, inner = _inner_factor(chi, fraction_between(*stretch), up.nrows())

    def remainder(polynomial: Polynomial) -> Polynomial:
        _, rest = divided(polynomial, inner, ZERO)
        return rest

    # The matrix under χ is (x − R) times one that is regular in the disc. So its adjugate V has
    # V x = V R modulo the inner factor, which is linear in R.
    left, right = list[list[Ratio]](), list[list[Ratio]]()
    for row in adjugate:
        reduced = [remainder(_in_x(entry, q)) for entry in row]
        left += Matrix(reduced).transposed().rows
        right += Matrix(remainder([ZERO, *x]) for x in reduced).transposed().rows
    return Branch(q, Matrix(left).solve(Matrix(right)))


def _determinant_and_adjugate(game: Game, level: int) -> tuple[Any, list[list[Any]]]:
    """Up to sign, by Faddeev and LeVerrier's rule, which divides only by whole numbers."""
    q, x = _RING.gens()
    up, stay, down = (game.block(step, level) for step in (Step.UP, Step.STAY, Step.DOWN))
    places, arrivals = range(up.nrows()), game.arrival_block(level)
    matrix = [[q * up[i, j] + x * stay[i, j] + x * x * down[i, j] for j in places] for i in places]
    for i in places:
        matrix[i][i] += x * (1 - q) * arrivals[i, i]
    zero = _RING.constant(0)
    power, coefficient = [[zero for _ in places] for _ in places], _RING.constant(1)
    for k in places:
        adjugate = [[power[i][j] + (coefficient if i == j else 0) for j in places] for i in places]
        power = [
            [sum((row[m] * adjugate[m][j] for m in places), zero) for j in places] for row in matrix
        ]
        coefficient = -sum((power[i][i] for i in places), zero) / (k + 1)
    return coefficient, adjugate


def _inner_factor(chi: Any, sample: fmpq, count: int) -> tuple[Ratio, Polynomial]:
    """q, and the polynomial of the `count` roots inside the disc."""
    inside, split = [], []
    for factor, multiplicity in chi.factor()[1]:
        values = [c(sample) for c in _coefficients(factor)]
        coefficients = [to_fraction(c) for c in values]
        is_on_circle = not factor.degrees()[0] and fmpq_poly(values).numer().is_cyclotomic()
        if has_all_roots_inside(coefficients):
            inside += [factor] * multiplicity
            count -= (len(values) - 1) * multiplicity
        elif not (is_on_circle or has_all_roots_inside(coefficients[::-1])):
            split.append((factor, multiplicity))
    q, parts = Ratio(X), list[Polynomial]()
    if len(split) > 1:
        raise NoFormInQ("the mean stay needs the roots of more than one polynomial in q")
    for factor, multiplicity in split:
        q, part = _by_lone_root(factor, count // multiplicity)
        parts += [part] * multiplicity
    inner = [Ratio(1)]
    for part in [*parts, *(_in_x(factor, q) for factor in inside)]:
        inner = multiplied(inner, part, ZERO)
    return q, inner


def _by_lone_root(factor: Any, count: int) -> tuple[Ratio, Polynomial]:
    """t is the one root inside, or the reciprocal of the one outside."""
    degree_in_q, degree = factor.degrees()
    if degree_in_q != 1 or count not in (1, degree - 1):
        raise NoFormInQ(
            f"the mean stay needs a root of degree {degree} that varies with q, "
            "and has no closed form"
        )
    coefficients = _coefficients(factor) if count == 1 else _coefficients(factor)[::-1]
    fixed, slope = (fmpq_poly([c[k] for c in coefficients]) for k in range(2))
    q = Ratio(-fixed, slope)
    if count == 1:
        return q, [Ratio(-X), Ratio(1)]
    others, _ = divided(_in_x(factor, q), [Ratio(-1), Ratio(X)], ZERO)
    return q, others


def _coefficients(polynomial: Any) -> list[fmpq_poly]:
    """Those of the powers of x, as polynomials in q."""
    found = [fmpq_poly() for _ in range(polynomial.degrees()[1] + 1)]
    for (of_q, of_x), c in polynomial.terms():
        found[of_x] += c * X ** int(of_q)
    return found


def _in_x(polynomial: Any, q: Ratio) -> Polynomial:
    return [evaluated(c.coeffs(), q, ZERO) for c in _coefficients(polynomial)]
