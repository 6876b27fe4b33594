"""The closed class, against a search in a long finite chain; and the reading of T."""

import random

import pytest

from symclear.errors import InputError
from symclear.notation.printing.plain import plain
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Move, Step
from symclear.queues.model.service import entry_phases, first_phases, service
from symclear.queues.model.support import support
from symclear.queues.model.thresholds import generic_thresholds
from symclear.terms.term import ONE

UP, DOWN = r"q_{n,n+1} = \lambda", r"q_{n,n-1} = \mu"
SERVICE = [r"q_{(n,1)(n-1,1)} = \mu, n \ge 2", r"q_{(1,1)(0,0)} = \mu"]


def model(*rows):
    return Model("\n".join(rows))


def random_moves(rng, phases):
    moves = []
    for _ in range(rng.randint(2, 4 * len(phases) + 1)):
        step = rng.choice([Step.UP, Step.UP, Step.DOWN, Step.DOWN, Step.STAY, Step.CLEAR])
        low = max(rng.choice([0, 0, 0, 1, 2, 3]), step is Step.DOWN)
        upper = (Level(low + rng.randint(0, 2)),) if rng.random() < 0.3 else ()
        moves.append(Move(*rng.choices(phases, k=2), step, ONE, (Level(low),), upper, ""))
    return moves


def searched(moves, phases, seen_to=12, cut_at=30):
    """The closed classes' states up to `seen_to`, and the states that the lowest ones lead to."""
    edges = {(n, e): set() for n in range(cut_at + 1) for e in phases}
    for n, e in edges:
        for x in moves:
            level = {"UP": n + 1, "DOWN": n - 1, "STAY": n, "CLEAR": 0}[x.step.name]
            if x.source == e and x.applies(n, {}) and level <= cut_at:
                edges[n, e] |= {(level, x.target)} - {(n, e)}
    reach = {}
    for state in (state for state in edges if state[0] <= 2 * seen_to - 6):
        reach[state], pending = {state}, [state]
        while pending:
            new = edges[pending.pop()] - reach[state]
            reach[state] |= new
            pending += new
    closed = {
        frozenset(x for x in reach[state] if x[0] <= seen_to)
        for state in reach
        if state[0] <= 9 and all(state in reach[x] for x in reach[state] if x in reach)
    }
    lowest = min((n for n, e in edges if edges[n, e]), default=0)
    starts = [(lowest, e) for e in phases if edges[lowest, e]] or [(0, phases[0])]
    reached = {x for start in starts for x in reach[start] if x in reach}
    real = [x for x in closed if x & reached or len({n for n, _ in x}) > 1]
    return real, [reach[x] for x in reached]


def compare_supports(seed, count):
    rng, outcomes = random.Random(seed), []
    for _ in range(count):
        phases = list(range(rng.randint(1, 3)))
        moves = random_moves(rng, phases)
        classes, futures = searched(moves, phases)
        is_sound = len(classes) == 1 and all(future & classes[0] for future in futures)
        try:
            found = support(moves, phases, {})
        except InputError as error:
            outcomes.append(str(error)[:9])
            if "high levels" in str(error):
                assert len({frozenset(e for n, e in classes[0] if n == k) for k in (10, 11)}) == 2
            else:
                assert not is_sound, moves
            continue
        outcomes.append("finite" if found.top is not None else "infinite")
        assert is_sound, moves
        assert {(n, e) for n in range(13) for e in found.phases_at(n)} == classes[0], moves
        assert found.top in (None, max(classes[0])[0])
    return set(outcomes)


def test_support_against_a_search():
    assert compare_supports(1, 250) >= {"finite", "infinite", "there are", "the queue"}


def test_states_above_a_capacity_are_none_of_the_chains():
    queue = model(
        r"q_{(n,e)(n+1,e)} = \lambda, n < K, e = 0,1",
        r"q_{(n,1)(n-1,1)} = \mu, 1 \le n \le K",
        r"q_{(n,e)(n,1-e)} = \eta",
    )
    for capacity in (0, 1, 500):
        states = support(queue.moves, queue.phases, {"K": capacity})
        assert (states.top, states.phases_at(capacity)) == (capacity, (0, 1))
        assert states.phases_at(capacity + 1) == states.phases_at(10**9) == ()
    assert service(queue).serves.keys() == {(1, 1)}


def test_phases_that_settle_far_above_the_last_end():
    queue = model(
        r"q_{(n,e)(n+1,e+1)} = \lambda, e = 0,1,\ldots,8",
        r"q_{(n,9)(n+1,9)} = \lambda",
        r"q_{(n,9)(0,0)} = \mu",
    )
    states = support(queue.moves, queue.phases, {})
    assert (states.top, states.settled) == (None, 9)
    assert [states.phases_at(n) for n in (0, 8, 9, 99)] == [(0,), (8,), (9,), (9,)]


def test_phases_that_never_settle():
    with pytest.raises(InputError, match="same at all high levels"):
        model(r"q_{(n,e)(n+1,1-e)} = \lambda, e = 0,1", r"q_{(n,e)(0,0)} = \mu, n \ge 1")


def test_generic_thresholds():
    rows = [rf"{UP}, 3 \le n < K", rf"{UP}, n < 3", DOWN, r"q_{n,0} = \xi, n \ge N + 2"]
    values = generic_thresholds(model(*rows, "N < K"))
    assert values["N"] > 3 + 4 and values["K"] - 1 > values["N"] + 2 + 4
    values = generic_thresholds(model(*rows))
    assert values["N"] < values["K"]  # or the disasters would never occur
    values = generic_thresholds(model(*rows, r"K + 1 < N \le 40", "K > 30"))
    assert 30 < values["K"] < values["N"] - 4 < 37


def shown(rates):
    return {key: plain(rate) for key, rate in rates.items()}


def test_service_of_the_shipped_models():
    found = service(Model.load("working-vacations"))
    assert shown(found.serves) == {(0, 0): "η", (1, 1): "μ"}
    assert shown(found.switches) == {(0, 1): "γ"}
    assert shown(found.leaves) == {0: "0", 1: "0"}
    found = service(Model.load("clearing"))
    assert (shown(found.leaves), found.serves, found.phases) == ({1: "μ₁", 2: "μ₂"}, {}, (1, 2))
    found = service(Model.load("disasters"))
    assert (shown(found.leaves), shown(found.serves)) == ({0: "ξ"}, {(0, 0): "μ"})
    assert "first" in found.reading and "everyone" in found.reading


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([UP, DOWN, rf"{DOWN}, n \ge 2"], "several servers"),
        ([UP, DOWN, r"q_{n,n-1} = \nu, n > K"], "several servers"),
        ([UP, DOWN, r"q_{n,0} = \xi, n \ge 2"], "several servers"),
        (
            [r"q_{(n,e)(n+1,e)} = \lambda", r"q_{(n,0)(n,1)} = \gamma, n \ge N", *SERVICE],
            "changes of phase depend on the level",
        ),
        (
            [
                r"q_{(n,0)(n+1,0)} = \lambda, n < N - 1",
                r"q_{(N-1,0)(N,1)} = \lambda",
                r"q_{(n,1)(n+1,1)} = \lambda",
                *SERVICE,
            ],
            "wait for later arrivals",
        ),
        (
            [r"q_{(n,e)(n+1,1)} = \lambda", r"q_{(n,e)(n-1,0)} = \mu_e"],
            "a later arrival can change the phase",
        ),
        (
            [
                r"q_{(n,0)(n,1)} = \lambda",
                r"q_{(n,1)(n+1,1)} = \lambda p",
                r"q_{(n,1)(n,0)} = \mu",
                r"q_{(n,0)(n-1,1)} = \alpha",
            ],
            "retrials",
        ),
    ],
)
def test_where_the_rates_do_not_define_the_stay(rows, cause):
    reason = service(model(*rows))
    assert cause in reason and "a row T(n" in reason


def test_arrivals_may_change_a_phase_that_does_not_matter():
    queue = model(
        r"q_{(n,0)(n,1)} = \lambda", r"q_{(n,1)(n+1,0)} = \lambda", r"q_{(n,e)(n-1,e)} = \mu"
    )
    assert shown(service(queue).serves) == {(0, 0): "μ", (1, 1): "μ"}


def test_the_phases_that_an_arrival_brings_about():
    queue = model(
        r"q_{(0,0)(1,e)} = a_e, e = 1,2",
        r"q_{(n,e)(n+1,e)} = \lambda, 1 \le n < K, e = 1,2",
        r"q_{(n,e)(n-1,e)} = \mu_e, n \ge 2, e = 1,2",
        r"q_{(1,e)(0,0)} = \mu_e, e = 1,2",
    )
    assert shown(first_phases(queue, 0)) == {1: "a₁", 2: "a₂"}
    assert shown(entry_phases(queue, 7, 2, {"K": 7})) == {2: "λ"}
    assert first_phases(queue, 1) == {1: ONE}
    assert service(queue).phases == (1, 2)
