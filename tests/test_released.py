"""Pickles from each release still open, and programs written against it still run."""

import json
import pickle
from pathlib import Path

import pytest

import symclear
from tests.released.interface import interface
from tests.released.results import described, results

FOLDER = Path(__file__).with_name("released")
RELEASES = "1d97fc8", "7d64992"
PICKLES = sorted((path.parent.name, path.stem) for path in FOLDER.glob("*/*.pickle"))
INTERFACES = {x: json.loads((FOLDER / x / "interface.json").read_text()) for x in RELEASES}
each_release = pytest.mark.parametrize("release", RELEASES)


def loaded(release, name):
    return pickle.loads((FOLDER / release / f"{name}.pickle").read_bytes())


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
    assert sorted(fresh) == [name for release, name in PICKLES if release == RELEASES[-1]]


@pytest.mark.parametrize(("release", "name"), PICKLES)
def test_a_pickle_says_what_it_said(release, name, fresh):
    said = json.loads((FOLDER / release / f"{name}.json").read_text())
    stored = loaded(release, name)
    for result in stored, pickle.loads(pickle.dumps(stored)):
        assert type(result) is type(fresh[name])
        assert list(differences(said, json.loads(json.dumps(described(result))))) == []


@each_release
@pytest.mark.parametrize(
    "name", ["station", "threshold", "fraction", "surd", "solution", "solution_read", "boundaries"]
)
def test_a_pickle_equals_a_fresh_result(release, name, fresh):
    stored = loaded(release, name)
    assert (stored, hash(stored)) == (fresh[name], hash(fresh[name]))


@pytest.mark.parametrize(
    ("release", "name"),
    [x for x in PICKLES if x[1] in ("solution", "solution_read", "report", "equilibria")],
)
def test_a_pickle_can_be_typeset(release, name):
    assert r"\begin{" in symclear.latex(loaded(release, name))


@each_release
@pytest.mark.parametrize("part", [x for x in INTERFACES[RELEASES[0]] if x != "parameters"])
def test_nothing_released_is_gone(release, part, today):
    released = INTERFACES[release][part]
    assert released
    assert sorted(set(released) - set(today[part])) == []


@each_release
def test_released_calls_are_still_accepted(release, today):
    broken = {
        name: today["parameters"].get(name)
        for name, old in INTERFACES[release]["parameters"].items()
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
