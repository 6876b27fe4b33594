"""From the rows that state a model to its moves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from symclear.notation.files.events import SourceRow
from symclear.notation.names import free_names, name_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.clauses import Clause, clauses_of
from symclear.queues.model.letters import (
    assignments,
    filled,
    is_like_a_rate,
    level_letters,
    names_in,
    phase_letters,
    phase_number,
    phases_of,
    subscript_letters,
    with_target_solved,
)
from symclear.queues.model.limits import require_few
from symclear.queues.model.moves import LEVEL, RISES, Level, Move, Span, StayRow, Step, level_term
from symclear.queues.model.overlaps import Overlaps, Row, agree
from symclear.queues.model.parameters import (
    Fact,
    abbreviations_of,
    require_birth_and_death,
    require_known,
    require_no_negative_rate,
    restricted,
)
from symclear.queues.model.rational import RationalFunctions, is_zero
from symclear.queues.model.remarks import Remarks, blamed_on, error_at
from symclear.queues.model.spans import level_of, outside, spans_of
from symclear.queues.model.specification import Specification
from symclear.queues.model.thresholds import EndOrder
from symclear.queues.model.varying import in_the_level, rational_pieces, without_zeros
from symclear.terms.term import BUILTINS, ZERO, Term, call

_STEPS = {rise: step for step, rise in RISES.items()}
_IN_A_STAY = {"number", "decimal", "+", "neg", "*", "/", "^", "sum", *BUILTINS}
_LEVEL_ZERO = Span((Level(0),), (Level(0),))
_RESERVED = {"n": "the level", "z": "the variable of G(z)"}


def read_specification(rows: Sequence[SourceRow], source: str, remarks: Remarks) -> Specification:
    """`source` names the rows in an error that is no single row's."""
    with blamed_on(source):
        require_few("rows", len(rows))
    clauses = []
    for clause in clauses_of(rows, remarks):
        with blamed_on(clause.place):
            if not (clause.target and clause.unless and clause.value is ZERO):
                clauses.append(with_target_solved(clause))
    if not any(clause.target for clause in clauses):
        raise error_at(source, r"there is no row of a rate, such as q_{n,n+1} = \lambda")
    return _Reader(clauses, source).specification(remarks)


class _Reader:
    def __init__(self, clauses: list[Clause], source: str) -> None:
        self.source = source
        rates = [clause for clause in clauses if clause.target]
        self.has_phases = rates[0].states[0].phase is not None
        for clause in clauses:
            if any((state.phase is not None) != self.has_phases for state in clause.states):
                raise error_at(clause.place, "either every state has a phase, or none has")
        self.levels = level_letters(rates)
        self.phase_letters = {letter for clause in clauses for letter in phase_letters(clause)}
        for clause in clauses:
            with blamed_on(clause.place):
                self._require_distinct_letters(clause)
        self.phases = phases_of(rates) if self.has_phases else (0,)
        self.facts: list[Fact] = []
        self.clauses = []
        for clause in clauses:
            with blamed_on(clause.place):
                self.clauses.append(self._without_facts(clause))
        self.abbreviations = abbreviations_of(self.facts)

    def specification(self, remarks: Remarks) -> Specification:
        rows = self._rows()
        moves = without_zeros(move for row in rows for case in row for move in case)
        thresholds = tuple(dict.fromkeys(x.threshold for m in moves for x in m.ends if x.threshold))
        in_rates = dict.fromkeys(name for move in moves for name in names_in(move.rate))
        names = tuple(name for name in in_rates if name not in (LEVEL.head, *thresholds))
        with blamed_on(self.source):
            require_few("parameters", len(names))
            require_few("thresholds", len(thresholds))
        for move in moves:
            with blamed_on(move.place):
                self._require_free_names(move)
        abbreviations = self._checked_abbreviations({*names, *thresholds})
        parameters, restrictions = restricted(
            names, thresholds, self.facts, self.abbreviations, remarks
        )
        stated = Specification(
            self.phases,
            self.has_phases,
            parameters,
            thresholds,
            restrictions,
            MappingProxyType(abbreviations),
            moves=tuple(map(_by_effect, moves)),
            stay_rows=(),
            notices=(),
        )
        require_birth_and_death(stated)
        require_no_negative_rate(stated)
        order = EndOrder(stated)
        moves = Overlaps(order, remarks, has_phases=self.has_phases).moves_of(rows)
        return replace(
            stated,
            moves=tuple(map(_by_effect, moves)),
            stay_rows=tuple(self._stay_rows({*names, *thresholds}, order)),
            notices=tuple(dict.fromkeys(remarks.notices)),
        )

    def _level_letter(self, clause: Clause) -> str | None:
        letters = names_in(clause.source.level) if clause.source else []
        return next((x for x in letters if x in self.levels or not clause.target), None)

    def _require_distinct_letters(self, clause: Clause) -> None:
        if self.levels & set(phase_letters(clause)):
            raise Unreadable("a state is (level, phase), and a phase cannot depend on the level")
        if not self.levels and LEVEL.head in phase_letters(clause):
            raise Unreadable("a state is (level, phase): the level comes first")

    def _without_facts(self, clause: Clause) -> Clause:
        """With only the conditions on its own level and phases. The others go to `facts`."""
        own = {*phase_letters(clause), self._level_letter(clause)}
        letters = self.phase_letters
        if self.has_phases and not clause.source:
            letters = letters | {x for c in clause.conditions for x in c.symbols() & set("eij")}
        ranges = []
        for condition in clause.conditions:
            names, shown = condition.symbols(), plain(condition)[:60]
            if names & own:
                ranges.append(condition)
            elif stray := min(free_names(condition) & self.levels, default=None):
                raise Unreadable(f"{shown} is about {plain_name(stray)}, but is no rate's range")
            elif clause.is_case and clause.source:
                raise Unreadable(f"a case depends on its own level and phases, not on {shown}")
            elif names and names <= letters:
                # It ranges over the subscripts of the facts beside it, or only names the phases.
                if not clause.source and all(x.symbols() <= letters for x in clause.conditions):
                    raise Unreadable(f"{shown} must stand beside its rates")
            else:
                generic = sorted((subscript_letters(condition) | names) & letters)
                for choice in assignments(generic, clause.conditions, self.phases):
                    self.facts.append(Fact(filled(condition, choice), clause.place, bool(choice)))
                require_few("restrictions", len(self.facts))
        beside = tuple(x for x in clause.beside if x.symbols() & own)
        return replace(clause, conditions=tuple(ranges), beside=beside)

    def _expanded(self, term: Term, choice: Mapping[str, int]) -> Term:
        return filled(term, choice).replaced(self.abbreviations)

    def _rows(self) -> list[Row]:
        rows: dict[object, Row] = {}
        count = 0
        for clause in (clause for clause in self.clauses if clause.target):
            with blamed_on(clause.place):
                case = list(self._moves(clause))
                is_nil = clause.value is ZERO or any(is_zero(move.rate) for move in case)
                if not (is_nil or without_zeros(case)):
                    raise Unreadable("its range is empty")
                shared = replace(clause, conditions=clause.beside)
                if clause.beside and without_zeros(self._moves(shared)) != without_zeros(case):
                    raise Unreadable("its range may be for one rate or for all: give each its own")
                require_few("moves", count := count + len(without_zeros(case)))
            rows.setdefault(clause.origin, []).append(case)
        if not count:
            raise error_at(self.source, "every rate is 0")
        return list(rows.values())

    def _ranges(self, clause: Clause) -> Iterator[tuple[dict[str, int], Level, list[Span]]]:
        """Each choice of its phase letters, with the level as written and the levels it is for."""
        letters, letter = phase_letters(clause), self._level_letter(clause)
        if letters and not self.phases:
            raise Unreadable(f"the phases must be numbers: add a range such as {letters[0]} = 0,1")
        for condition in clause.conditions:
            if letter not in condition.symbols() and not condition.symbols() <= set(letters):
                raise Unreadable(f"the phases must be numbers, unlike in {plain(condition)[:60]}")
        for choice in assignments(letters, clause.conditions, self.phases):
            level = self._level(clause.states[0].level, choice)
            spans = spans_of((self._expanded(x, choice) for x in clause.conditions), letter or "")
            for case in clause.unless:
                spans = outside(spans, (self._expanded(x, choice) for x in case), letter or "")
            if letter:
                yield choice, level, [span.shifted(level.offset) for span in spans]
            elif spans:
                yield choice, level, [Span((level,), (level,))]

    def _level(self, term: Term, choice: Mapping[str, int]) -> Level:
        level = level_of(self._expanded(term, choice))
        if level is None:
            raise Unreadable(f"a level is written as n, n + 1 or 0, not as {plain(term)[:40]}")
        return level

    def _phases(self, clause: Clause, choice: Mapping[str, int]) -> list[int]:
        found = [phase_number(x.phase, choice) if x.phase else 0 for x in clause.states]
        for phase in found:
            if phase not in self.phases:
                raise Unreadable(f"it has the phase {phase}, which no rate names: list its phases")
        return found

    def _moves(self, clause: Clause) -> Iterator[Move]:
        assert clause.value and clause.target
        letter = self._level_letter(clause)
        for choice, start, spans in self._ranges(clause):
            source, target = self._phases(clause, choice)
            rate = self._expanded(clause.value, choice)
            end = self._level(clause.target.level, choice)
            rate = in_the_level(rate, letter, start.offset, self.levels)
            if stray := (rate.symbols() | subscript_letters(rate) & {"e"}) & self.phase_letters:
                raise Unreadable(
                    f"{plain_name(min(stray))} is a phase, but not of this row's states"
                )
            for stated in spans:
                step = _step(start, end, stated.point)
                if step is Step.STAY and source == target:
                    raise Unreadable("it leads from a state to itself: leave out the diagonal")
                lowest = 1 if step is Step.DOWN else 0
                least = 0 if step is Step.DOWN and agree(rate, ZERO, _LEVEL_ZERO) else lowest
                if any(x.threshold is None and x.offset < least for x in stated.lower):
                    raise Unreadable("it has a move to or from a negative level")
                span = stated.within(Span((Level(max(lowest, start.offset if letter else 0)),)))
                for value, piece in rational_pieces(rate, span):
                    if not piece.is_empty:
                        yield Move(source, target, step, value, *piece, clause.place)

    def _require_free_names(self, move: Move) -> None:
        reserved = _RESERVED | ({"e": "the phase"} if self.has_phases else {})
        own = [end.threshold for end in move.ends if end.threshold]
        for name in (*(x for x in names_in(move.rate) if x != LEVEL.head), *own):
            if name in reserved:
                raise Unreadable(f"{name} is kept for {reserved[name]}: use another letter")
            if name_of(name).is_verbatim or name_of(name).is_operator:
                raise Unreadable(f"{plain_name(name)[:40]} is no name for a parameter")
        for name in own:
            if name in self.levels | self.phase_letters:
                raise Unreadable(f"{plain_name(name)} is both a threshold and part of a state")

    def _checked_abbreviations(self, known: set[str]) -> dict[str, Term]:
        found, functions = {}, RationalFunctions(known)
        used = {
            name
            for clause in self.clauses
            for choice in assignments(phase_letters(clause), clause.conditions, self.phases)
            for name in (filled(clause.value, choice).symbols() if clause.value else ())
        }
        for fact in self.facts:
            if (name := fact.abbreviates) is None:
                continue
            body = self.abbreviations[Term(name)]
            if fact.is_generic and not body.symbols() <= known:
                continue
            with blamed_on(fact.place):
                if name not in used and is_like_a_rate(name):
                    example = "q_{(1,0)(0,0)}" if self.has_phases else "q_{1,0}"
                    raise Unreadable(
                        f"{plain_name(name)[:40]} is no pair of states such as {example}"
                    )
                if name in _RESERVED:
                    raise Unreadable(f"{name} is kept for {_RESERVED[name]}: use another letter")
                require_known(body, known)
                functions.key(body)
            found[name] = body
        return found

    def _stay_rows(self, known: set[str], order: EndOrder) -> Iterator[StayRow]:
        covered: list[tuple[StayRow, Span]] = []
        for clause in (x for x in self.clauses if x.value and not x.target):
            with blamed_on(clause.place):
                for row, span in self._stays(clause, known):
                    for other, taken in covered:
                        if other.phase != row.phase or not order.must_meet(span, taken):
                            continue
                        if not agree(row.value, other.value, span.within(taken)):
                            where = span.within(taken)
                            raise Unreadable(f"T is given twice, and differently, for {where}")
                    covered.append((row, span))
                    require_few("cases of T", len(covered))
                    yield row

    def _stays(self, clause: Clause, known: set[str]) -> Iterator[tuple[StayRow, Span]]:
        assert clause.value
        letter = self._level_letter(clause)
        if letter in known:
            raise Unreadable("the first argument of T must be the level, or a number")
        for choice, level, spans in self._ranges(clause):
            (phase,) = self._phases(clause, choice)
            value = self._expanded(clause.value, choice)
            _require_formula(value, known | {letter or ""})
            if letter:
                value = value.replaced({Term(letter): level_term(Level(-level.offset, LEVEL.head))})
            for span in spans:
                conditions = span.conditions(LEVEL)
                require_known(call("and", *conditions), known | {LEVEL.head})
                yield StayRow(phase, value, conditions, clause.place), span


def _by_effect(move: Move) -> Move:
    """n → 0 for n = 1 is a move down, once it has been told apart from service."""
    is_down = move.step is Step.CLEAR and move.span.point == Level(1)
    return move._replace(step=Step.DOWN) if is_down else move


def _step(start: Level, end: Level, only: Level | None) -> Step:
    """The step between two levels as they are written. `only` is the one level that it is from."""
    if only and start.threshold != end.threshold and (only, end) != (Level(1), Level(0)):
        start = only
    if end.threshold is None and end.offset < 0:
        raise Unreadable("it has a move to or from a negative level")
    if start.threshold == end.threshold and end.offset - start.offset in _STEPS:
        return _STEPS[end.offset - start.offset]
    if end == Level(0):
        return Step.CLEAR
    raise Unreadable(
        f"it jumps from level {plain(level_term(start))} to {plain(level_term(end))}: "
        "a move goes up one, down one or to level 0, or stays"
    )


def _require_formula(value: Term, known: set[str]) -> None:
    require_known(value, known)
    for part in value.walk():
        is_captured = part.head == "sum" and part.args[0].head in {*known, LEVEL.head}
        if is_captured or not (part.is_symbol or part.head in _IN_A_STAY):
            raise Unreadable(
                f"T must be a formula in n and the parameters, unlike {plain(part)[:60]}"
            )
