"""From the rows that state a model to its moves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from symclear.errors import InputError, LimitError, printable
from symclear.notation.files.events import SourceRow
from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.clauses import Clause, blamed_on, clauses_of
from symclear.queues.model.letters import (
    assignments,
    filled,
    level_letters,
    names_in,
    phase_letters,
    phase_number,
    phases_of,
    subscript_letters,
    with_target_solved,
)
from symclear.queues.model.limits import MAX_MOVES, MAX_PARAMETERS, MAX_ROWS, MAX_THRESHOLDS
from symclear.queues.model.moves import LEVEL, RISES, Level, Move, StayRow, Step, level_term
from symclear.queues.model.parameters import (
    Fact,
    abbreviations_of,
    require_known,
    require_no_negative_rate,
    restricted,
)
from symclear.queues.model.rational import RationalFunctions
from symclear.queues.model.spans import Span, level_of, outside, spans_of
from symclear.queues.model.specification import Specification
from symclear.queues.model.varying import in_the_level, rational_pieces, require_birth_and_death
from symclear.terms.term import BUILTINS, ZERO, Term, call
from symclear.terms.verdicts import TooLarge

_STEPS = {rise: step for step, rise in RISES.items()}
_IN_A_STAY = {"number", "decimal", "+", "neg", "*", "/", "^", "sum", *BUILTINS}
_RESERVED = {"n": "the level", "z": "the variable of G(z)"}


def read_specification(rows: Sequence[SourceRow], source: str) -> Specification:
    """`source` names the rows in an error that is no single row's."""
    if len(rows) > MAX_ROWS:
        raise LimitError(printable(f"{source}: a model may have at most {MAX_ROWS:,} rows"))
    clauses = []
    for clause in clauses_of(rows):
        with blamed_on(clause.place):
            if not (clause.target and clause.unless and clause.value is ZERO):
                clauses.append(with_target_solved(clause))
    if not any(clause.target for clause in clauses):
        example = r"q_{n,n+1} = \lambda"
        raise InputError(printable(f"{source}: there is no row of a rate, such as {example}"))
    return _Reader(clauses, source).specification()


class _Reader:
    def __init__(self, clauses: list[Clause], source: str) -> None:
        self.source = source
        rates = [clause for clause in clauses if clause.target]
        self.has_phases = rates[0].states[0].phase is not None
        for clause in clauses:
            with blamed_on(clause.place):
                if any((state.phase is not None) != self.has_phases for state in clause.states):
                    raise Unreadable("either every state has a phase, or none has")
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
        self._written_out = {Term(name): body for name, body in self.abbreviations.items()}

    def specification(self) -> Specification:
        moves = self._all_moves()
        ends = (end for move in moves for end in move.ends)
        thresholds = tuple(dict.fromkeys(end.threshold for end in ends if end.threshold))
        in_rates = dict.fromkeys(name for move in moves for name in names_in(move.rate))
        names = tuple(name for name in in_rates if name not in (LEVEL.head, *thresholds))
        with blamed_on(self.source):
            if len(names) > MAX_PARAMETERS:
                raise TooLarge(f"a model may have at most {MAX_PARAMETERS} parameters")
            if len(thresholds) > MAX_THRESHOLDS:
                raise TooLarge(f"a model may have at most {MAX_THRESHOLDS} thresholds")
        for move in moves:
            with blamed_on(move.place):
                self._require_free_names(move)
        require_birth_and_death(moves, thresholds, has_phases=self.has_phases)
        abbreviations = self._checked_abbreviations({*names, *thresholds})
        facts = []
        for fact in self.facts:
            with blamed_on(fact.place):
                if not fact.abbreviates:
                    facts.append(fact._replace(relation=self._expanded(fact.relation, {})))
        parameters, restrictions = restricted(names, thresholds, facts)
        require_no_negative_rate(moves, parameters, thresholds, restrictions)
        return Specification(
            self.phases,
            self.has_phases,
            parameters,
            thresholds,
            restrictions,
            MappingProxyType(abbreviations),
            tuple(moves),
            tuple(self._stay_rows({*names, *thresholds})),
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
            names = condition.symbols()
            if names & own:
                ranges.append(condition)
            elif stray := (names | subscript_letters(condition)) & self.levels:
                letter = plain_name(min(stray))
                raise Unreadable(
                    f"{plain(condition)[:60]} is about {letter}, but is no rate's range"
                )
            elif clause.is_case and clause.source:
                raise Unreadable(
                    f"a case depends on its own level and phases, not on {plain(condition)[:60]}"
                )
            elif names and names <= letters:
                # It ranges over the subscripts of the facts beside it, or only names the phases.
                if not clause.source and all(x.symbols() <= letters for x in clause.conditions):
                    raise Unreadable(f"{plain(condition)[:60]} must stand beside its rates")
            else:
                generic = sorted((subscript_letters(condition) | names) & letters)
                for choice in assignments(generic, clause.conditions, self.phases):
                    self.facts.append(Fact(filled(condition, choice), clause.place, bool(choice)))
                if len(self.facts) > MAX_MOVES:
                    raise TooLarge(f"a model may have at most {MAX_MOVES:,} restrictions")
        beside = tuple(x for x in clause.beside if x.symbols() & own)
        return replace(clause, conditions=tuple(ranges), beside=beside)

    def _expanded(self, term: Term, choice: Mapping[str, int]) -> Term:
        return filled(term, choice).replaced(self._written_out)

    def _all_moves(self) -> list[Move]:
        moves: list[Move] = []
        for clause in (clause for clause in self.clauses if clause.target):
            with blamed_on(clause.place):
                found = list(self._moves(clause))
                if not found:
                    raise Unreadable("its range is empty")
                shared = replace(clause, conditions=clause.beside)
                if clause.beside and list(self._moves(shared)) != found:
                    raise Unreadable("its range may be for one rate or for all: give each its own")
                for move in found:
                    if not RationalFunctions(move.rate.symbols()).is_zero(move.rate):
                        moves.append(move)
                if len(moves) > MAX_MOVES:
                    raise TooLarge(f"a model may have at most {MAX_MOVES:,} moves")
        with blamed_on(self.source):
            if not moves:
                raise Unreadable("every rate is 0")
        return moves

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
                if any(x.threshold is None and x.offset < lowest for x in stated.lower):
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
            body, parts = self.abbreviations[name], name_of(name)
            if fact.is_generic and not body.symbols() <= known:
                continue
            with blamed_on(fact.place):
                is_like_a_rate = parts.is_verbatim or (
                    parts.letter in "qQ" and len(parts.below) > 1
                )
                if name not in used and is_like_a_rate:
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

    def _stay_rows(self, known: set[str]) -> Iterator[StayRow]:
        covered: list[tuple[int, Span]] = []
        for clause in self.clauses:
            if clause.target or not clause.value:
                continue
            with blamed_on(clause.place):
                letter = self._level_letter(clause)
                if letter in known:
                    raise Unreadable("the first argument of T must be the level, or a number")
                for choice, level, spans in self._ranges(clause):
                    (phase,) = self._phases(clause, choice)
                    value = self._expanded(clause.value, choice)
                    _require_formula(value, known | {letter or ""})
                    if letter:
                        shifted = LEVEL - level.offset if level.offset else LEVEL
                        value = value.replaced({Term(letter): shifted})
                    for span in spans:
                        conditions = span.conditions(LEVEL)
                        require_known(call("and", *conditions), known | {LEVEL.head})
                        if any(e == phase and _overlap(span, other) for e, other in covered):
                            raise Unreadable("another row already gives T in some of these states")
                        covered.append((phase, span))
                        if len(covered) > MAX_ROWS:
                            raise TooLarge(f"T may have at most {MAX_ROWS:,} cases")
                        yield StayRow(phase, value, conditions)


def _step(start: Level, end: Level, only: Level | None) -> Step:
    """The step between two levels as they are written. `only` is the one level that it is from."""
    if only and start.threshold != end.threshold:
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


def _overlap(a: Span, b: Span) -> bool:
    """Whether they share a level for all large thresholds."""
    both = a.within(b)
    starts = {end.threshold for end in both.lower} - {None}
    ends = {end.threshold for end in both.upper}
    return not both.is_empty and (not starts or ends <= starts)
