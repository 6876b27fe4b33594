import random
from fractions import Fraction as F

import pytest

from symclear.errors import InputError, LimitError
from symclear.numbers.surd import sqrt
from symclear.queues.model.model import Model
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.stay import Stay
from tests import chain_oracle as oracle
from tests.chain_oracle import Queue, Row

TWO_SERVERS = r"""
q_{n,n+1} &= \lambda, \quad n \geq 0 \\
q_{n,n-1} &= \mu, \quad n \geq 1 \\
q_{n,n-1} &= \mu, \quad n \geq 2
"""


def stay_of(model, arrivals, **values):
    return Stay(Chain(model, {k: F(x) for k, x in {"lambda": arrivals, **values}.items()}))


def test_worked_values():
    assert stay_of(Model.load("setup"), "1/2", mu=1, gamma="1/20").T(1, 0) == 22
    assert stay_of(Model.load("breakdowns"), 1, mu=2, zeta="1/2", eta=1).T(2, 0) == F(13, 4)
    vacations = stay_of(Model.load("working-vacations"), 1, mu=2, eta="1/2", gamma="1/4")
    assert vacations.T(2, 0) == F(65, 18)


def test_three_clearing_states():
    rows = []
    for e in range(3):
        rows += [Row(e, "up", e, F(1)), Row(e, "stay", (e + 1) % 3, F(1))]
        rows.append(Row(e, "clear", e, F(e + 1), 1))
    queue = Queue(rows)
    stay = Stay(Chain(Model(queue.latex), queue.values))
    for n in (0, 3, 10**30):
        assert [23 * stay.T(n, e) for e in range(3)] == [17, 11, 10]


@pytest.mark.parametrize("seed", range(30))
def test_stays_are_those_of_a_tagged_customer(seed):
    chance = random.Random(seed)
    queue = oracle.random_service(chance, chance.randint(1, 3))
    stay = Stay(Chain(Model(queue.latex), queue.values))
    for n in (2, 0, 1):
        e = chance.choice(queue.phases)
        assert stay.T(n, e) == oracle.stay(queue, n, e, top=n + 3)


def test_far_back_in_the_queue():
    assert stay_of(Model.load("setup"), 1, mu=2, gamma=3).T(10**30, 1) == F(10**30 + 1, 2)
    stay = stay_of(Model.load("disasters"), 2, mu=1, xi=1)
    [e] = stay.chain.model.phases
    assert stay.T(5000, e) == 1 - F(1, 2**5001)
    with pytest.raises(LimitError):
        stay.T(10**30, e)


@pytest.mark.parametrize(
    "rows",
    [
        r"T(n) &= \frac{1}{\mu} + \sum_{k=2}^{n} \frac{1}{2\mu}",
        r"T(n) &= \frac{1}{\mu} + \frac{\max(n-1, 0)}{2\mu}",
        r"T(n) &= \frac{1}{\mu}, \quad n \leq 1 \\ T(n) &= \frac{n+1}{2\mu}, \quad n \geq 2",
    ],
)
def test_a_models_own_rows(rows):
    stay = stay_of(Model(TWO_SERVERS + r"\\" + rows), 1, mu=1)
    [e] = stay.chain.model.phases
    assert [stay.T(n, e) for n in range(4)] == [1, 1, F(3, 2), 2]


def test_a_row_with_a_root_and_a_gap():
    stay = stay_of(Model(TWO_SERVERS + r"\\ T(n) &= \sqrt{n}/\mu, \quad n \geq 1"), 1, mu=1)
    [e] = stay.chain.model.phases
    assert stay.T(2, e) == sqrt(2)
    with pytest.raises(InputError, match="no row"):
        stay.T(0, e)


def test_several_servers_need_a_row():
    with pytest.raises(InputError):
        stay_of(Model(TWO_SERVERS), 1, mu=1)


def test_a_zero_rate_can_make_a_stay_infinite():
    model = Model(r"""
        q_{(n,e)(n+1,e)} &= \lambda, \quad 0 \leq n \leq 3,\; e = 0,1 \\
        q_{(n,1)(n-1,1)} &= \mu, \quad n \geq 1 \\
        q_{(n,1)(n-1,0)} &= \mu, \quad n \geq 1 \\
        q_{(n,0)(n,1)} &= q \mu, \quad n \geq 0 \\
        0 \leq q \leq 1
    """)
    stay = stay_of(model, 1, mu=1, q=0)
    assert stay.T(0, 1) == F(1, 2)
    for n, e in (0, 0), (1, 1), (3, 1):
        with pytest.raises(InputError, match="infinite"):
            stay.T(n, e)


def test_arrivals_that_change_the_phase():
    model = Model(r"""
        q_{(0,0)(1,1)} &= \lambda \\
        q_{(0,3)(0,0)} &= \mu \\
        q_{(n,e)(n+1,e)} &= \lambda, \quad 1 \leq n \leq K-1,\; e = 1,2 \\
        q_{(n,e)(n+1,2)} &= \lambda, \quad n \geq K,\; e = 1,2 \\
        q_{(n,e)(n-1,e)} &= \mu, \quad n \geq 2,\; e = 1,2 \\
        q_{(1,e)(0,0)} &= \mu, \quad e = 1,2
    """)
    stay = stay_of(model, 1, mu=2, K=2)
    assert [stay.T(n, 1) for n in (1, 2, 50)] == [1, F(3, 2), F(51, 2)]
    with pytest.raises(InputError, match="nobody ever waits"):
        stay.T(0, 3)
