"""Seeded values of the parameters. They guide the search, and serve the prover as witnesses."""

from __future__ import annotations

import random
from fractions import Fraction

from symclear.errors import InputError
from symclear.queues.model.model import Model
from symclear.queues.numeric.chain import Chain, sample_chains
from symclear.queues.numeric.law import is_exact

Sample = dict[str, Fraction]

_POINTS = 7
_FAR = 1_000  # levels, past which it takes too long to be choosy
_DRAWS = 3_000


def stable_points(model: Model) -> list[Sample]:
    """Small values at which it is stable; first, those where the law is exact."""
    exact, others = list[Sample](), list[Sample]()
    for chain in sample_chains(model, _DRAWS, {}):
        if (point := _point(chain)) not in exact + others[-_POINTS:] and chain.is_stable:
            is_plain = model.has_varying_rates or chain.last_level > _FAR or is_exact(chain)
            (exact if is_plain else others).append(point)
        if len(exact) == _POINTS:
            break
    if not (exact or others):
        for chain in () if model.names else sample_chains(model, 1, {}):
            chain.require_stable()
        raise InputError(
            "no rates were found at which the queue is stable and its restrictions hold"
        )
    return (exact + others)[:_POINTS]


def unstable_point(model: Model) -> Sample | None:
    """So that a row which states the condition for stability is seen to be a condition."""
    chains = sample_chains(model, _DRAWS // 10, {})
    return next((_point(chain) for chain in chains if not chain.is_stable), None)


def generic_point(model: Model, near: Sample) -> Sample:
    """A stable point close to a small one, at which no roots or rates coincide by accident."""
    chance = random.Random(0)
    for _ in range(_DRAWS):
        close = {k: x * (1 + Fraction(chance.randint(-999, 999), 10_007)) for k, x in near.items()}
        if any(chain.is_stable for chain in sample_chains(model, 1, close)):
            return close
    return near


def _point(chain: Chain) -> Sample:
    return {x.name: chain.values[x.name] for x in chain.model.parameters}
