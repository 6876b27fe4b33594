import random
from fractions import Fraction as F

import pytest

from symclear import Station, stationary
from symclear.errors import InputError, LimitError
from symclear.numbers.surd import sqrt
from symclear.queues.model.model import Model
from symclear.queues.numeric.chain import Chain, Unstable
from symclear.queues.numeric.law import Law, is_exact
from symclear.queues.numeric.matrices import to_flint, to_fraction
from symclear.queues.numeric.tail import NotExact
from tests import chain_oracle as oracle
from tests.benchmarks.models import BREAKDOWNS, RATES
from tests.chain_oracle import Queue, Row


def table_of(law, last):
    return [{e: law.p(n, e) for e in law.chain.model.phases} for n in range(last + 1)]


def chain_of(queue):
    return Chain(Model(queue.latex), queue.values)


def shipped(name, arrivals, **values):
    return Chain(Model.load(name), {k: F(x) for k, x in {"lambda": arrivals, **values}.items()})


def written(*rows):
    return Queue([Row(e, step, f, F(rate), *levels) for e, step, f, rate, *levels in rows])


def assert_is_the_law(queue, law, levels=9):
    """A summable, non-negative solution of the balance equations. Level 0 follows from the rest."""
    table = table_of(law, levels + 1)
    assert table[levels] == {e: law.p(levels, e) for e in queue.phases}
    assert all(p >= 0 for row in table for p in row.values())
    for n in range(1, levels + 1):
        for e in queue.phases:
            assert oracle.imbalance(queue, lambda m, f: table[m][f], n, e) == 0
    assert sum(law.G(e, F(1)) for e in queue.phases) == 1
    assert sum(law.series(e, 0, 0, F(1)) for e in queue.phases) == 1
    assert sum(law.series(e, 0, 1, F(1)) for e in queue.phases) == law.mean()


def test_worked_values():
    law = Law(Chain(Model(BREAKDOWNS), {**RATES, "K": F(2)}))
    assert [399 * law.p(n, e) for n in (0, 2) for e in (0, 1)] == [32, 128, 65, 58]
    assert law.p(3, 0) == law.p(-1, 0) == law.p(0, 7) == 0
    law = Law(shipped("disasters", 2, mu=1, xi=1))
    [e] = law.chain.model.phases
    assert law.p(0, e) == sqrt(2) - 1
    assert law.p(1000, e) == (sqrt(2) - 1) * (2 - sqrt(2)) ** 1000


def test_fractions_made_without_a_gcd_are_ordinary_ones():
    for x in (F(0), F(-3), F(-2, 7), F(3**200, 2**300)):
        made = to_fraction(to_flint(x))
        assert (made, hash(made), repr(made), made + 1) == (x, hash(x), repr(x), x + 1)
        assert type(made.numerator) is type(made.denominator) is int


@pytest.mark.parametrize("seed", range(80))
def test_finite_laws_are_the_oracles(seed):
    chance = random.Random(seed)
    # In the long chains, many levels with the same ratio are taken at once.
    top = chance.randint(1, 6) if seed < 60 else chance.randint(7, 14)
    queue = oracle.random_queue(chance, chance.randint(1, 4), top)
    law, expected = Law(chain_of(queue)), oracle.law(queue, top)
    found = {(n, e): p for n, row in enumerate(table_of(law, top + 2)) for e, p in row.items() if p}
    assert found == expected
    assert law.mean() == sum(n * p for (n, _), p in expected.items())
    start, power, z = chance.randint(-2, 7), chance.randint(0, 3), F(chance.randint(-3, 3), 2)
    for e in queue.phases:
        terms = (k**power * z**k * expected.get((start + k, e), 0) for k in range(top + 3))
        assert law.series(e, start, power, z) == sum(terms)


@pytest.mark.parametrize("seed", range(60))
def test_infinite_laws_balance_and_are_the_limits_of_truncations(seed):
    chance = random.Random(seed)
    while True:
        queue = oracle.random_queue(chance, chance.randint(1, 3))
        if is_exact(chain := chain_of(queue)) and chain.support.top is None:
            break
    law = Law(chain)
    assert_is_the_law(queue, law)
    if len(oracle.closed_classes(queue, 24)) == 1:
        truncated = oracle.law(queue, 24)
        beyond = sum(law.series(e, 22, 0, F(1)) for e in queue.phases)
        errors = (abs(law.p(n, e) - truncated.get((n, e), 0)) for n in (0, 1) for e in queue.phases)
        assert max(errors) <= 25 * beyond
    start, power, z = chance.randint(-3, 8), chance.randint(0, 3), F(chance.choice([-1, 1]), 4)
    for e in queue.phases:
        partial = sum(k**power * z**k * law.p(start + k, e) for k in range(40))
        assert abs(law.series(e, start, power, z) - partial) < F(1, 10**18)


@pytest.mark.parametrize("seed", range(10))
def test_clearing_agrees_with_the_papers_formulas(seed):
    chance = random.Random(seed)
    l1, l2, m1, m2, q12, q21 = rates = [F(chance.randint(1, 9), 2) for _ in range(6)]
    rows = [(1, "up", 1, l1), (2, "up", 2, l2), (1, "stay", 2, q12), (2, "stay", 1, q21)]
    queue = written(*rows, (1, "clear", 1, m1, 1), (2, "clear", 2, m2, 1))
    table = table_of(Law(chain_of(queue)), 12)
    assert tuple((row[1], row[2]) for row in table) == stationary(Station(*rates), 12)


def test_coincident_roots():
    law = Law(shipped("setup", 1, mu=2, gamma=1))  # μ = λ + γ
    for n in range(30):
        assert (law.p(n, 0), law.p(n, 1)) == (F(1, 4 * 2**n), F(n, 4 * 2**n))


def test_equal_rates_up_and_down():
    queue = written((0, "up", 0, 1), (0, "down", 0, 1, 1))
    assert table_of(Law(chain_of(queue.truncated(9))), 9) == [{0: F(1, 10)}] * 10
    assert not chain_of(queue).is_stable


@pytest.mark.parametrize(
    "rows",
    [
        # The phase changes with each step, so −1 is a root.
        [(0, "up", 1, 1), (1, "up", 0, 2), (0, "down", 1, 3, 1), (1, "down", 0, 4, 1),
         (0, "stay", 1, 1, 0, 0), (1, "stay", 0, 1, 0, 0)],
        # Arrivals in two stages: a zero root.
        [(0, "stay", 1, 2), (1, "up", 0, 2), (0, "down", 0, 2, 1), (1, "down", 1, 2, 1)],
        # Disasters in three phases, each left only downwards: three square roots.
        [*((e, "up", e, e + 1) for e in range(3)), *((e, "down", e, 1, 1) for e in range(3)),
         (0, "stay", 1, 1), (1, "stay", 2, 2), (2, "clear", 0, 3, 1)],
        # A cubic wholly inside the disc.
        [*((e, "up", e, 1) for e in range(3)), *((e, "stay", (e + 1) % 3, 1) for e in range(3)),
         *((e, "clear", e, e + 1, 1) for e in range(3))],
        # The same beside a phase with service, so that χ is factored.
        [*((e, "up", e, 1) for e in range(4)), *((e, "stay", (e + 1) % 3, 1) for e in range(3)),
         *((e, "clear", 3, e + 1, 1) for e in range(3)), (3, "down", 3, 2, 1), (3, "stay", 0, 2)],
        # Level 0 is left for good.
        [(0, "up", 0, 1), (0, "down", 0, 2, 3)],
    ],
)  # fmt: skip
def test_awkward_tails(rows):
    queue = written(*rows)
    assert_is_the_law(queue, Law(chain_of(queue)))


def test_a_series_converges_up_to_the_pole_of_its_own_phase():
    law = Law(shipped("setup", 1, mu=2, gamma=3))  # the ratios are 1/4 and, in phase 1, also 1/2
    first = law.p(0, 0)
    assert law.series(0, 0, 0, F(2)) == law.G(0, F(2)) == 2 * first
    assert law.series(0, 0, 0, 4 - F(1, 10**300)) == 4 * 10**300 * first
    assert law.series(0, 0, 0, sqrt(2)) == first / (1 - sqrt(2) / 4)
    assert law.series(0, 0, 0, F(4)) is law.series(0, 5, 2, F(-4)) is None
    assert law.series(1, 0, 0, F(2)) is None
    assert law.G(0, F(8)) == -first
    with pytest.raises(ZeroDivisionError):
        law.G(1, F(2))


def test_a_pole_that_is_a_surd_and_not_its_conjugate():
    law = Law(shipped("disasters", 2, mu=1, xi=1))
    [e] = law.chain.model.phases
    pole, conjugate = 1 / (2 - sqrt(2)), 1 / (2 + sqrt(2))
    assert law.series(e, 0, 0, pole) is None
    assert law.G(e, conjugate) == (sqrt(2) - 1) / (1 - conjugate / pole)


def test_stability_is_exact():
    def at(arrivals):
        return shipped("breakdowns", arrivals, mu=2, zeta=F(1, 2), eta=1)

    assert at(F(4, 3) - F(1, 10**300)).is_stable
    assert not at(F(4, 3)).is_stable
    assert not is_exact(at(2))
    with pytest.raises(Unstable, match=r"up, 2, .* down, 4/3"):
        Law(at(2))


def test_a_cubic_is_refused():
    rows = [(0, "up", 0, 1), (1, "up", 1, 1), (0, "down", 0, 2, 1), (1, "down", 1, 5, 1)]
    chain = chain_of(written(*rows, (0, "stay", 1, 1), (1, "stay", 0, 2)))
    assert chain.is_stable and not is_exact(chain)
    with pytest.raises(NotExact, match="degree 3"):
        Law(chain)


def test_limits():
    model, law = Model(BREAKDOWNS), Law(shipped("setup", 1, mu=2, gamma=3))
    for too_much in (
        lambda: Law(Chain(model, {**RATES, "K": F(10**5)})),
        lambda: Law(Chain(model, {**RATES, "mu": 2 + F(1, 10**1000), "K": F(500)})),
        lambda: law.p(10**30, 0),
        lambda: law.series(0, -(10**30), 0, F(1, 2)),
        lambda: law.series(0, 0, 10**30, F(1, 2)),
    ):
        with pytest.raises(LimitError):
            too_much()
    with pytest.raises(InputError, match="rational"):
        Chain(model, {**RATES, "mu": sqrt(2), "K": F(2)})
