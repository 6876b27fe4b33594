"""The clearing queue's states and rates by name."""

from __future__ import annotations

from typing import Any, NamedTuple

STATES = (1, 2)


class Rates(NamedTuple):
    """The six rates of (2.1)-(2.4), as integers, fractions or symbols."""

    lambda1: Any
    lambda2: Any
    mu1: Any
    mu2: Any
    q12: Any
    q21: Any
