"""The prover's imports run one way, under TYPE_CHECKING and inside functions too."""

from collections import defaultdict
from graphlib import TopologicalSorter

from tests.test_layers import imports

PREFIX = "symclear.prover."
PARTS = "proving evaluation calculus sums functions context provisos signs arithmetic".split()


def within_the_prover():
    pairs = [(a, b) for a, b in imports() if a.startswith(PREFIX) and b.startswith(PREFIX)]
    assert len(pairs) > 100
    return [(a.removeprefix(PREFIX), b.removeprefix(PREFIX)) for a, b in pairs]


def test_no_modules_import_each_other_in_a_circle():
    graph = defaultdict(set)
    for importer, imported in within_the_prover():
        graph[importer].add(imported)
    TopologicalSorter(graph).prepare()  # It raises CycleError, and names the circle.


def test_imports_run_down_its_parts():
    def height(module):
        return -PARTS.index(module.partition(".")[0])

    assert [(a, b) for a, b in within_the_prover() if height(a) < height(b)] == []
