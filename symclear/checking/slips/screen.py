"""A few exact points, at which most edits fail at a small part of the cost of a proof."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice, tee
from typing import NamedTuple, TypeAlias

from symclear.checking.claims import Claim
from symclear.checking.slips.examples import Example
from symclear.prover.proving.sampling import Point
from symclear.terms.term import BUILTINS, FUNCTIONS, RELATIONS, Statement, Term, call, leaf
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Divergent, MayDiverge, Undecided, Undefined

_POINTS, _POINTS_DRAWN = 3, 24
_TRANSPARENT = frozenset({"+", "neg", "*", "/", "^"}).union(BUILTINS, FUNCTIONS, RELATIONS)
_RANGED = frozenset({"sum", "prod", "integral"})

_Scope: TypeAlias = tuple[Term, ...]  # the enclosing indices, as written


class _Glossary:
    """What the parts of a relation resolved to. Most edits only rearrange those parts."""

    def __init__(self) -> None:
        self._meanings: dict[tuple[_Scope, Term], Term] = {}
        self._eulers: set[tuple[_Scope, Term]] = set()  # the bases that were read as Euler's number

    def learn(self, written: Term, resolved: Term) -> None:
        """Nothing is learnt from an edit that changes what another part means."""
        found: dict[tuple[_Scope, Term], Term] = {}
        pending: list[tuple[_Scope, Term, Term]] = [((), written, resolved)]
        while pending:
            scope, part, meaning = pending.pop()
            if found.setdefault((scope, part), meaning) is not meaning:
                return
            if (part.head, meaning.head) == ("^", "exp"):
                self._eulers.add((scope, part.args[0]))
                pending.append((scope, part.args[1], meaning.args[0]))
            elif part.head == meaning.head and len(part.args) == len(meaning.args):
                pending += zip(_scopes_in(part, scope), part.args, meaning.args, strict=False)
        if all(self._meanings.get(key, meaning) is meaning for key, meaning in found.items()):
            self._meanings |= found

    def meaning_of(self, term: Term, scope: _Scope = ()) -> Term | None:
        """None if it has a part that is new."""
        if term.is_resolved:
            return term
        if known := self._meanings.get((scope, term)):
            return known
        if term.head == "^" and (scope, term.args[0]) in self._eulers:
            exponent = self.meaning_of(term.args[1], scope)
            return exponent and call("exp", exponent)
        args = [*filter(None, map(self.meaning_of, term.args, _scopes_in(term, scope)))]
        return term.with_args(*args) if args and len(args) == len(term.args) else None


def _scopes_in(term: Term, scope: _Scope) -> list[_Scope]:
    """One for each argument; or none, if the term's meaning is not put together from theirs."""
    if term.head in _RANGED and len(term.args) == 4:
        if term.args[1].head == "dots" or term.args[1] is term.args[2]:
            return []
        inner = (*scope, term.args[0])
        return [inner, scope, scope, inner]
    return [scope] * len(term.args) if term.head in _TRANSPARENT else []


class _Probe(NamedTuple):
    phases: dict[str, int]
    glossary: _Glossary
    example: Example
    point: Point
    holds: Callable[[Term], bool]
    is_divergent: bool = False  # whether one side of the step as written diverges there
    is_exact: bool = False  # whether the step as written has an exact value there


class Screen:
    def __init__(self, claim: Claim) -> None:
        self.claim, self._checker, self._names = claim, claim.checker, claim.names
        self._probes: list[_Probe] = []
        self.work = 0
        sampler = self._checker.prover.sampler
        for phases, case in claim.resolved.cases:
            glossary = _Glossary()
            glossary.learn(claim.relation, case.relation)
            example = Example(case.relation)
            drawn = islice(sampler.points(example.statement(case)), _POINTS_DRAWN)
            points = sorted(drawn, key=_coincidences)
            probes = (_Probe(phases, glossary, example, x, sampler.probe(x)) for x in points)
            self._probes += _telling(probes, case.relation)

    def rejects_the_claim(self) -> bool:
        """Not if it fails only at such a value as n = 0, which may never have been meant."""
        return self.holds(self.claim.statement) is False

    def holds(self, statement: Statement) -> bool | None:
        """Whether it holds at the points. None if it diverges at one, as it may not elsewhere."""
        cases, diverges = None, False
        for probe in self._probes:
            try:
                if (relation := probe.glossary.meaning_of(statement.relation)) is None:
                    cases = cases or self._checker.resolve(statement, self._names).cases
                    fitting = (x.relation for at, x in cases if at.items() <= probe.phases.items())
                    if (relation := next(fitting, None)) is None:
                        continue
                    probe.glossary.learn(statement.relation, relation)
            except Undecided:
                return False
            found = _holds_at(relation, probe)
            self.work += self._checker.prover.sampler.work
            if found is False:
                # The point that tells one edit from the truth is likely to tell the next.
                self._probes.sort(key=lambda other: other is not probe)
                return False
            diverges = diverges or found is None
        return None if diverges else True


def _telling(probes: Iterable[_Probe], relation: Term) -> list[_Probe]:
    """The first at which both sides have values; or, if one side never has, where the other has."""
    probes, again = tee(probes)
    if valued := list(islice((x for x in probes if not _lacks_a_value(relation, x)), _POINTS)):
        return [x._replace(is_exact=_fails(relation, x) is not None) for x in valued]
    sides = [call("=", side, 0) for side in relation.args]
    halves = (x for x in again if not all(_lacks_a_value(side, x) for side in sides))
    return [x._replace(is_divergent=True) for x in islice(halves, _POINTS)]


def _lacks_a_value(relation: Term, probe: _Probe) -> bool:
    try:
        _fails(relation, probe)
    except Undefined:
        return True
    return False


def _holds_at(relation: Term, probe: _Probe) -> bool | None:
    """An edit that leaves it without a value would make it true only in vain."""
    try:
        return not _fails(relation, probe)
    except Divergent:
        return False if probe.is_divergent else None
    except Undefined:
        return False


def _fails(relation: Term, probe: _Probe) -> bool | None:
    """None if it is not known. An edit is not let through for making an exact step inexact."""
    relation = probe.example.of(relation)
    # An edit may change what kind of number a letter is, but not its value here.
    values = {x.variable.name: v for x, v in probe.point.items() if x.variable and not x.args}
    probe.point.update({leaf(x): values.get(x.name, _any_value(x)) for x in relation.free})
    try:
        return not probe.holds(relation)
    except Undecided as error:
        return True if probe.is_exact and not isinstance(error, MayDiverge) else None


def _any_value(variable: Variable) -> Fraction:
    """For a letter that an edit brings in: no condition of the step speaks of it."""
    if variable.kind is Kind.INTERVAL:
        low, high = variable.ends
        return Fraction(2 * low + high, 3)
    return Fraction(6)


def _coincidences(point: Point) -> int:
    """Values that repeat, or are 0, 1 or 2, let wrong edits pass."""
    values = list(point.values())
    return len(values) - len(set(values)) + sum(2 * (x in (0, 1)) + (x == 2) for x in values)
