"""Seeded values of the parameters. They guide the search, and serve the prover as witnesses."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction

from symclear.errors import InputError
from symclear.queues.model.model import Model
from symclear.queues.model.thresholds import generic_thresholds
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.law import is_exact
from symclear.terms.variables import Kind, Variable

Sample = dict[str, Fraction]

_POINTS = 7
_DRAWS, _FEW_DRAWS = 3_000, 400
_VALUES = [Fraction(k) for k in (1, 2, 3, 4, 5, 7, 6, 9, 12)] + [Fraction(1, k) for k in (2, 3, 10)]


def stable_points(model: Model) -> list[Sample]:
    """Small values at which it is stable; first, those where the law is exact."""
    exact, others = list[Sample](), list[Sample]()
    fresh = (x for x in _small(model, _DRAWS) if x not in exact and x not in others[-_POINTS:])
    for point, chain in _chains(model, fresh):
        if chain.is_stable:
            (exact if is_exact(chain) else others).append(point)
        if len(exact) == _POINTS:
            break
    return _required(exact + others)[:_POINTS]


def unstable_point(model: Model) -> Sample | None:
    """So that a row which states the condition for stability is seen to be a condition."""
    chains = _chains(model, _small(model, _DRAWS // 10))
    return next((point for point, chain in chains if not chain.is_stable), None)


def points_of_both_kinds(model: Model) -> list[Sample]:
    """Stable ones, exact or not, with an unstable one second if it turns up among them."""
    stable, unstable = list[Sample](), list[Sample]()
    for point, chain in _chains(model, _small(model, _FEW_DRAWS)):
        kind = stable if chain.is_stable else unstable
        if point not in kind:
            kind.append(point)
        if len(stable) == _POINTS:
            break
    first, *others = _required(stable)
    return [first, *unstable[:1], *others]


def generic_point(model: Model, near: Sample) -> Sample:
    """A stable point close to a small one, at which no roots or rates coincide by accident."""
    chance = random.Random(0)
    close = (
        {name: x * (1 + Fraction(chance.randint(-999, 999), 10_007)) for name, x in near.items()}
        for _ in range(_DRAWS)
    )
    return next((point for point, chain in _chains(model, close) if chain.is_stable), near)


def _required(stable: list[Sample]) -> list[Sample]:
    if not stable:
        raise InputError(
            "no rates were found at which the queue is stable and its restrictions hold"
        )
    return stable


def _chains(model: Model, points: Iterable[Sample]) -> Iterator[tuple[Sample, Chain]]:
    """At each of the points where the model is a chain."""
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}
    for point in points:
        try:
            chain = Chain(model, point | thresholds)
        except InputError:
            continue
        yield point, chain


def _small(model: Model, count: int) -> Iterator[Sample]:
    chance = random.Random(0)

    def drawn(parameter: Variable, draw: int) -> Fraction:
        if parameter.kind is Kind.INTERVAL:
            low, high = parameter.ends
            return low + (high - low) * Fraction(chance.randint(1, 5), 6)
        return chance.choice(_VALUES[: 5 + draw // 4])

    for draw in range(count if model.parameters else 1):
        yield {x.name: drawn(x, draw) for x in model.parameters}
