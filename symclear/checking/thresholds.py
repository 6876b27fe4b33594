"""Thresholds such as a capacity K. Nobody who writes p(1) means K = 0 as well."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.checking.claims import Claim
from symclear.notation.meaning.definitions import Names, slots_of
from symclear.terms.term import Statement, Term, call, conjuncts, integer_value

_LEAST_ORDINARY = 2
_MOST_FLOORS_TRIED = 12


def unranged(statement: Statement, claim: Claim) -> list[Term]:
    """The thresholds that it depends on, with no condition on them alone: K ≥ 1, but not n ≤ K."""
    subjects = (x.symbols() for x in conjuncts(*statement.hypotheses) if x.head != "integer")
    ranged = {name for symbols in subjects if len(symbols) == 1 for name in symbols}
    thresholds = claim.variables.intersection(claim.names.lexicon.thresholds)
    return [Term(x) for x in sorted(thresholds - ranged)]


def ordinary(statement: Statement, thresholds: list[Term], names: Names) -> list[Term]:
    """That each is at least 2, and above every level that the statement names."""
    floor, levels = _floor(statement, names), _free_levels(statement, names)
    return [
        *(call(">=", x, floor) for x in thresholds),
        *(call("<", level, x) for x in thresholds for level in levels),
    ]


def ranges_to_try(
    statement: Statement, thresholds: list[Term], names: Names
) -> Iterator[list[Term]]:
    """From the widest to the ordinary one."""
    floor, levels = _floor(statement, names), _free_levels(statement, names)
    for least in range(max(1, floor - _MOST_FLOORS_TRIED), floor + 1):
        if len(thresholds) > 1:
            yield from ([call(">=", x, least)] for x in thresholds)
        yield [call(">=", x, least) for x in thresholds]
    if levels:
        for sign in ("<=", "<"):
            yield [call(sign, level, x) for x in thresholds for level in levels]
        yield ordinary(statement, thresholds, names)


def _floor(statement: Statement, names: Names) -> int:
    """Above the 3 of p(3), of p(K − 3), of a sum up to 3, and of n ≥ 3."""
    places = [x for part in _quantities(statement, names) for x in slots_of(part)]
    places += [
        x for part in statement.relation.walk() if part.head == "sum" for x in part.args[1:3]
    ]
    counted = call("and", *places).symbols()
    places += [x for x in statement.hypotheses if x.symbols() & counted]
    named = (integer_value(x) for x in call("and", *places).walk() if x.head == "number")
    return max([_LEAST_ORDINARY, *(level + 1 for level in named if level is not None)])


def _free_levels(statement: Statement, names: Names) -> list[Term]:
    """Those such as n + 1, where the row gives n no range."""
    lexicon = names.lexicon
    free = statement.relation.symbols() - call("and", *statement.hypotheses).symbols()
    free -= lexicon.constants
    levels = (x.args[0] for x in statement.relation.walk() if x.head in lexicon.levels and x.args)
    return list(dict.fromkeys(x for x in levels if x.symbols() and x.symbols() <= free))


def _quantities(statement: Statement, names: Names) -> Iterator[Term]:
    return (x for x in names.names_behind(statement.relation) if names.is_derived(x))
