"""Pickles from release 0.1.0 still open, and programs written against it still run."""

import json
import pickle
from pathlib import Path

import pytest

import symclear
from tests.released.interface import interface
from tests.released.results import described, results

FOLDER = Path(__file__).with_name("released")
PICKLES = sorted(path.stem for path in (FOLDER / "pickles").glob("*.pickle"))
RELEASED = json.loads((FOLDER / "interface.json").read_text())


def loaded(name):
    return pickle.loads((FOLDER / "pickles" / f"{name}.pickle").read_bytes())


def differences(old, new, path=""):
    """Where `new` lacks or changes something in `old`. Added keys are no difference."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from differences(old[key], new.get(key, "nothing"), f"{path}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{path}[{position}]")
    elif old != new:
        yield f"{path}: {old!r} became {new!r}"


def accepts_the_same_calls(old, new):
    def positional(parameters):
        return [part for part in parameters if part.startswith("POSITIONAL")]

    def by_keyword(parameters):
        return {part.replace("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY") for part in parameters}

    added = by_keyword(new) - by_keyword(old)
    return (
        positional(new)[: len(positional(old))] == positional(old)
        and by_keyword(old) <= by_keyword(new)
        and all("=" in part or "*" in part for part in added)
    )


@pytest.fixture(scope="module")
def fresh():
    return results()


@pytest.fixture(scope="module")
def today(fresh):
    return interface(fresh)


def test_every_result_has_its_pickle(fresh):
    assert sorted(fresh) == PICKLES


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickle_says_what_it_said(name, fresh):
    said = json.loads((FOLDER / "pickles" / f"{name}.json").read_text())
    for result in loaded(name), pickle.loads(pickle.dumps(loaded(name))):
        assert type(result) is type(fresh[name])
        assert list(differences(said, json.loads(json.dumps(described(result))))) == []


@pytest.mark.parametrize(
    "name", ["station", "threshold", "fraction", "surd", "solution", "solution_read", "boundaries"]
)
def test_a_pickle_equals_a_fresh_result(name, fresh):
    assert (loaded(name), hash(loaded(name))) == (fresh[name], hash(fresh[name]))


@pytest.mark.parametrize("name", ["solution", "solution_read", "report"])
def test_a_pickle_can_be_typeset(name):
    assert r"\begin{" in symclear.latex(loaded(name))


@pytest.mark.parametrize("part", [part for part in RELEASED if part != "parameters"])
def test_nothing_released_is_gone(part, today):
    assert RELEASED[part]
    assert sorted(set(RELEASED[part]) - set(today[part])) == []


def test_released_calls_are_still_accepted(today):
    broken = {
        name: today["parameters"].get(name)
        for name, old in RELEASED["parameters"].items()
        if not accepts_the_same_calls(old, today["parameters"].get(name, []))
    }
    assert broken == {}


def test_the_comparisons_notice_a_break():
    old = {"rows": [{"line": 1, "label": None}]}
    assert not list(differences(old, {"rows": [{"line": 1, "label": None, "cell": 2}]}))
    for rows in [], [{"line": 1}], [{"line": 2, "label": None}]:
        assert list(differences(old, {"rows": rows}))
    first, second = "POSITIONAL_OR_KEYWORD a", "POSITIONAL_OR_KEYWORD b=1"
    assert accepts_the_same_calls([first, second], [first, second, "KEYWORD_ONLY c=None"])
    for new in [first], [second, first], [first, f"{second}0"], [first, second, "KEYWORD_ONLY c"]:
        assert not accepts_the_same_calls([first, second], new)
