"""The clearing queue's states and rates by name."""

from __future__ import annotations

from typing import Generic, NamedTuple, TypeVar

STATES = (1, 2)

_Rate = TypeVar("_Rate")


class Rates(NamedTuple, Generic[_Rate]):
    """The six rates of (2.1)-(2.4), as integers, fractions or symbols."""

    lambda1: _Rate
    lambda2: _Rate
    mu1: _Rate
    mu2: _Rate
    q12: _Rate
    q21: _Rate
