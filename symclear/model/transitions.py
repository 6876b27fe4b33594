"""The transition rates (2.1)-(2.4): the one input of the derivation."""

from __future__ import annotations

from enum import Enum
from typing import Any, NamedTuple

STATES = (1, 2)


class Rates(NamedTuple):
    """The six rates, as integers, fractions or symbols."""

    lambda1: Any
    lambda2: Any
    mu1: Any
    mu2: Any
    q12: Any
    q21: Any


class Queue(Enum):
    """What a transition does to the number of customers n."""

    GROWS = "n + 1"
    CLEARS = "0"
    STAYS = "n"


class Transition(NamedTuple):
    """From (n, source) to (queue, target), at `rate`."""

    source: int
    target: int
    queue: Queue
    rate: Any


def transitions(rates: Rates) -> tuple[Transition, ...]:
    return (
        Transition(1, 1, Queue.GROWS, rates.lambda1),  # (2.1)
        Transition(2, 2, Queue.GROWS, rates.lambda2),
        Transition(1, 1, Queue.CLEARS, rates.mu1),  # (2.2)
        Transition(2, 2, Queue.CLEARS, rates.mu2),
        Transition(1, 2, Queue.STAYS, rates.q12),  # (2.3)
        Transition(2, 1, Queue.STAYS, rates.q21),  # (2.4)
    )
