"""Most of what a run makes is kept to its end, so looking for cycles often is a waste."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

SELDOM = 5_000, 50


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """For a call from Python, whose own thresholds come back after it."""
    usual = gc.get_threshold()
    if usual[0]:  # 0 turns the collector off.
        gc.set_threshold(*SELDOM)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
