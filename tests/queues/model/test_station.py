import math
from fractions import Fraction

import pytest

from symclear import InputError, ReverseThreshold, Station, Threshold

GOOD = {"lambda1": 4, "lambda2": 2, "mu1": 1, "mu2": 2, "q12": 1, "q21": 1}


@pytest.mark.parametrize(
    ("change", "names"),
    [
        ({"mu1": -1}, ("mu1",)),
        ({"q21": 0}, ("q21",)),
        ({"q12": None}, ("q12",)),
        ({"lambda2": "sqrt(2)"}, ("lambda2",)),
        ({"lambda1": "1e501"}, ("lambda1",)),
        ({"mu1": 0, "mu2": 0}, ("mu1", "mu2")),
        ({"lambda1": 0, "lambda2": 0}, ("lambda1", "lambda2")),
    ],
)
def test_bad_rates_are_named(change, names):
    with pytest.raises(InputError) as caught:
        Station(**GOOD | change)
    assert caught.value.names == names


def test_a_station_is_a_value():
    station = Station(**GOOD | {"mu1": "0.5"})
    assert station == Station(4, 2, Fraction(1, 2), 2, 1, 1)
    assert repr(station) == "Station(lambda1=4, lambda2=2, mu1='1/2', mu2=2, q12=1, q21=1)"
    with pytest.raises(AttributeError):
        station.mu1 = 3


def test_strategies_show_in_the_papers_notation():
    shown = Threshold(4), Threshold(4, "1/2"), Threshold(math.inf), ReverseThreshold(0, "1/3")
    assert list(map(repr, shown)) == ["⌈4⌉", "⌈4, 1/2⌉", "⌈∞⌉", "⌊0, 1/3⌋"]
    assert Threshold(0) != ReverseThreshold(0, 0)


@pytest.mark.parametrize("arguments", [(-1,), ("1/2",), (1, 2), (1, -1), ("1e3000",)])
def test_bad_strategies_are_refused(arguments):
    with pytest.raises(InputError):
        Threshold(*arguments)
