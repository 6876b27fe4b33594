"""The answer names what it assumes, and rests on no state that never occurs."""

import math
import random
from fractions import Fraction

import pytest

from symclear import Model, equilibria
from tests import chain_oracle
from tests.chain_oracle import Queue, Row
from tests.game_oracle import latex_of, law_from_empty, random_game

MM1 = "n -> n+1 : 1\nn -> n-1 : 2\n"
ERLANG = "(n,0) -> (n,1) : 2\n(n,1) -> (n+1,0) : 2\n(n,e) -> (n-1,e) : 1, e=0,1"
WAITING_ROOM = "(0,0) -> (0,1) : 1\n(n,1) -> (n+1,1) : 1\n(n,1) -> (n-1,1) : 2\n(0,1) -> (0,0) : 2"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ERLANG, "One who balks leaves the phase as it is"),
        (ERLANG, "(n,0) → (n,1) happens whatever the customers do"),
        (WAITING_ROOM, "(n,0) → (n,1) happens whatever the customers do"),
        (MM1 + "n -> 0 : 1", "whom a move to 0 removes gains R"),
        (MM1.replace(": 1", ": 1/(n+1)"), "its probability times its rate up"),
        (MM1 + "T(n) = n/2", "T(0) = 0 by the row and T(0) = 1/2 by the rates"),
        (MM1 + "n -> n-1 : 3", "their rates are added"),
    ],
)
def test_an_assumption_is_named_where_it_matters(text, words):
    assert words in " ".join(equilibria(Model(text), reward=3).notes)
    assert words not in " ".join(equilibria(Model(MM1), reward=3).notes)


def test_a_phase_that_only_an_empty_queue_has():
    rates = (
        "(0,0) -> (1,1) : 1\n(n,1) -> (n+1,1) : 1\n(n,1) -> (n-1,1) : 2, n>1\n(1,1) -> (0,0) : 2"
    )
    seen = equilibria(Model(rates), reward=3).fully_observable
    assert (seen.thresholds, seen.ties) == ({0: math.inf, 1: 6}, ((1, 5, False),))


@pytest.mark.parametrize("seed", range(20))
def test_thresholds_come_from_states_that_occur(seed):
    """The queue always empties into phase 0, so that the others start at level 1."""
    chance, top = random.Random(seed), 4
    rows = [Row(0, "up", chance.randrange(3), Fraction(1), 0, 0)]
    for row in random_game(chance, 3).rows:
        if row.step == "down":
            rows += [row._replace(low=2), row._replace(target=0, high=1)]
        elif row.high is None:
            rows.append(row._replace(low=1, target=0 if row.step == "clear" else row.target))
    queue = Queue([*rows, Row(1, "up", 0, Fraction(1), 0, 0)]).truncated(top)
    arrivals = {row.source for row in rows if row.step == "up" and row.low}
    states = [(n, e) for n, e in law_from_empty(queue, [0]) if n < top and e in arrivals]
    stays = {state: chain_oracle.stay(queue, *state, top) for state in states}
    reward = chance.choice(list(stays.values()))
    seen = equilibria(Model(latex_of(queue)), reward=reward).fully_observable
    for e in arrivals:
        levels = [n for n, f in states if f == e]
        losing = next((n for n in levels if stays[n, e] > reward), top)
        assert [n < seen.thresholds[e] for n in levels] == [n < losing for n in levels]
    ties = {(n, e) for e, n, _ in seen.ties if e in arrivals}
    assert ties == {state for state in states if stays[state] == reward}
