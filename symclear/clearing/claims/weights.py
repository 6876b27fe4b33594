"""The stationary law under any strategy (θ₀, θ₁, …), one mode at a time.

Level n holds u Aₑ + v Bₑ, where u is the weight of the mode of ratio r₁ and v that of r₂. These
functions run on symbols in the proofs, and on exact numbers for a witness.
"""

from __future__ import annotations

from collections.abc import Sequence

from symclear.numbers.field import K


def first_weight(r: K, joins: K) -> K:
    """At level 0."""
    return 1 / (1 - (1 - joins) * r)


def next_weight(r: K, below: K, joins_below: K, joins: K) -> K:
    """At a level, given the weight `below` it."""
    return joins_below * r * below / (1 - (1 - joins) * r)


def weight_above(r: K, weight: K, joins: K) -> K:
    """The total over all higher levels, whatever is done at them."""
    return joins * r * weight / (1 - r)


def joining_weight(r: K, strategy: Sequence[K]) -> K:
    """Σ θₙ · weight over all n, if all join at the levels after those listed."""
    joins, *later = strategy
    weight = first_weight(r, joins)
    total = joins * weight
    for joins_next in later:
        weight, joins = next_weight(r, weight, joins, joins_next), joins_next
        total += joins * weight
    return total + weight_above(r, weight, joins)
