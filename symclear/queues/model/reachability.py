"""Where the edges of a graph lead: one on the phases, or on the states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

Edges = Iterable[tuple[int, int]]


class Digraph:
    def __init__(self, edges: Edges) -> None:
        self.ahead = defaultdict[int, list[int]](list)
        self.behind = defaultdict[int, list[int]](list)
        for a, b in edges:
            self.ahead[a].append(b)
            self.behind[b].append(a)

    def reached(self, starts: Iterable[int]) -> set[int]:
        """The starts, and all that the edges lead to from them."""
        return _flood(starts, self.ahead, set())

    def closed_classes(self, nodes: Iterable[int]) -> list[set[int]]:
        """In linear time, if no edge leads out of the nodes."""
        # No root leads to an earlier one. So one that leads to no later one is in a closed class.
        roots = self._roots(reversed(self._roots(nodes)))
        return [self.reached([root]) for root in roots]

    def _roots(self, nodes: Iterable[int]) -> list[int]:
        """Those that lead to none of the nodes before them."""
        roots, seen = list[int](), set[int]()
        for node in nodes:
            if node not in seen:
                roots.append(node)
                _flood([node], self.behind, seen)
        return roots


def reaching(ends: Iterable[int], edges: Edges) -> frozenset[int]:
    """The ends, and all from which the edges lead to them."""
    return frozenset(Digraph((b, a) for a, b in edges).reached(ends))


def closed_classes(nodes: Iterable[int], edges: Edges) -> list[list[int]]:
    """Those that lie among the nodes, in the order of their least members."""
    graph, among = Digraph(edges), set(nodes)
    classes = graph.closed_classes(graph.reached(among))
    return sorted(sorted(group) for group in classes if group <= among)


def _flood(starts: Iterable[int], following: dict[int, list[int]], seen: set[int]) -> set[int]:
    """`seen`, with all that is reached from `starts` without passing through it."""
    seen.update(pending := list(starts))
    while pending:
        fresh = [x for x in following.get(pending.pop(), ()) if x not in seen]
        seen.update(fresh)
        pending += fresh
    return seen
