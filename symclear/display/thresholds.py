"""What is said of threshold strategies in any queue."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby

from symclear.display.answers import Fact, Quantity
from symclear.numbers.printing import integer_text
from symclear.numbers.value import Value

WELFARE = "Welfare per unit time, seeing only the queue"


def span(first: float, last: float) -> str:
    """The finite levels from `first` to `last`, as in "4, 5, 6" and "4, …, 9"."""
    if first == last:
        return integer_text(first)
    between = {1: [], 2: [integer_text(first + 1)]}.get(int(last - first), ["…"])
    return ", ".join([integer_text(first), *between, integer_text(last)])


def levels_text(levels: Iterable[float]) -> str:
    """Rising levels, with each run of them shortened."""
    levels = list(levels)
    finite = [n for n in levels if n != math.inf]
    runs = ([n for _, n in run] for _, run in groupby(enumerate(finite), lambda x: x[1] - x[0]))
    texts = [span(run[0], run[-1]) for run in runs]
    return ", ".join([*texts, "∞"] if math.inf in levels else texts)


def strategies(symbol: str, levels: str) -> str:
    """Such as ⌈n₀⌉ at the `levels` "4, 5". A single level takes the place of n₀."""
    if "," in levels:
        return f"${symbol}$ for $n₀ = {levels}$"
    return f"${symbol.replace('n₀', levels)}$" if levels else "none"


def welfare_facts(
    worst: Value | None,
    best: Value | None,
    optimal: Iterable[str | Quantity],
    optimum: Value | None,
    price: Value | None,
) -> Iterator[Fact]:
    """The equilibria's welfare, the `optimal` strategies and theirs, and the price of anarchy."""
    if worst is not None and best is not None:
        if worst == best:
            yield Fact("in equilibrium", Quantity("W", best))
        else:
            yield Fact("worst equilibrium", Quantity("W", worst))
            yield Fact("best equilibrium", Quantity("W", best))
    yield Fact("social optimum", *optimal)
    if optimum is not None:
        yield Fact("its welfare", Quantity("W", optimum))
    if price is not None:
        yield Fact("price of anarchy", Quantity("P", price))
    elif worst is not None and not worst:
        yield Fact("price of anarchy", "undefined, as an equilibrium has no welfare")
