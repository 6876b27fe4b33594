import math
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from symclear.prover.arithmetic.wholes import compare, explore, replaced

small = st.integers(-2, 2)


def covered(case):
    """The small values of (a, b) in a case, with the values of the counters that give them."""
    for counters in product(range(9), repeat=2):
        values = dict(zip("ab", counters, strict=True))
        yield tuple(replaced(case[name], values) for name in "ab"), values


@given(small, small, st.integers(-4, 4))
def test_cases_cover_every_value_and_agree_with_integers(j, k, c):
    seen = set()
    for case, found in explore("ab", lambda _, x: compare(x["a"] * j + x["b"] * k + c, 0)):
        for (a, b), _ in covered(case):
            assert found == compare(a * j + b * k + c, 0)
            seen.add((a, b))
    assert seen >= set(product(range(9), repeat=2))


@given(small, small)
def test_first_agrees_with_counting_up(j, k):
    def holds(n, a, b):
        return n > a + j and n <= b + k and n != 2

    def run(order, x):
        return order.first(lambda n: holds(n, x["a"], x["b"]))

    for case, found in explore("ab", run):
        for (a, b), values in covered(case):
            expected = next((n for n in range(60) if holds(n, a, b)), math.inf)
            assert replaced(found, values) == expected
