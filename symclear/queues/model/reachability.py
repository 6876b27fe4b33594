"""Where the edges of a small graph lead, such as one on the phases."""

from __future__ import annotations

from collections.abc import Collection, Iterable

Edges = Collection[tuple[int, int]]


def reached(starts: Iterable[int], edges: Edges) -> frozenset[int]:
    """The starts, and all that the edges lead to from them."""
    found = set(starts)
    while more := {f for e, f in edges if e in found} - found:
        found |= more
    return frozenset(found)


def reaching(ends: Iterable[int], edges: Edges) -> frozenset[int]:
    """The ends, and all from which the edges lead to them."""
    return reached(ends, [(f, e) for e, f in edges])


def closed_classes(nodes: Iterable[int], edges: Edges) -> list[list[int]]:
    """Those that lie among the nodes, in the order of their least members there."""
    onwards = {e: reached([e], edges) for e in nodes}
    return [
        sorted(group)
        for e, group in onwards.items()
        if e == min(group) and all(onwards.get(f) == group for f in group)
    ]
