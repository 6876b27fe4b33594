"""The author's own definitions, and the names that are in force beside the model's."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

from symclear.notation.meaning.lexicon import NO_MODEL, Lexicon
from symclear.notation.names import INDEX_LETTERS, free_letters, letters_of, name_of
from symclear.terms.term import Term, call, rational_value

SUBSCRIPT_LETTERS = INDEX_LETTERS | set("erst")
"""In any other subscript, as in L_q, a letter is taken for a label unless a sum binds it."""
_DUMMIES = frozenset("ijklmnx")  # the letters that sums and integrals bind again and again
_RUNNING_LETTERS = SUBSCRIPT_LETTERS - set("KMNrs")
"""pₙ = … speaks of every n. With no range, p_K = … speaks of one K, such as the capacity."""


class Source(Enum):
    INSTRUCTION = "a directive or an option"
    DISPLAY = "a displayed row"
    PROSE = "inline mathematics, or a guess"
    LAW = "a law of probability"


@dataclass(frozen=True, eq=False)
class Definition:
    """left = body, where the conditions hold. With no body, its meaning is not known.

    Each subscript and argument of `left` is one of the `parameters`, or else None: f(0) = 1 and
    f(a) = 0 say nothing of f elsewhere. `letters` are what the name may vary with.
    """

    left: Term
    parameters: tuple[str | None, ...]
    body: Term | None
    conditions: tuple[Term, ...]
    letters: frozenset[str]
    place: str
    source: Source
    may_be_rebound: bool = False  # as the variable of an integral, a limit or a derivative
    is_earlier: bool = False  # than the last heading, so that it may be about another queue

    @cached_property
    def key(self) -> tuple[str, int]:
        return name_of(self.left.head).family, len(self.left.args)

    @property
    def is_in_the_text(self) -> bool:
        return self.source in (Source.DISPLAY, Source.PROSE)

    @property
    def is_constant(self) -> bool:
        return self.body is not None and rational_value(self.body) is not None


def slots_of(term: Term) -> tuple[Term, ...]:
    return (*name_of(term.head).indices, *term.args)


@dataclass(frozen=True)
class Names:
    """The model's names and the author's. Later definitions come first, and hide the model's."""

    lexicon: Lexicon = NO_MODEL
    by_letter: dict[str, tuple[Definition, ...]] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Definition]:
        return (definition for group in self.by_letter.values() for definition in group)

    def definitions_of(self, spelling: str, arguments: int) -> list[Definition]:
        if not (group := self.by_letter.get(_letter(spelling))):
            return []
        name = name_of(spelling)
        key = name.family, arguments
        found = [x for x in group if x.key == key]
        if name.may_be_two_subscripts:
            return [x for x in found if x.source is Source.INSTRUCTION or not x.parameters[0]]
        return found

    def definition_of(self, term: Term) -> Definition | None:
        """The one that speaks of a named term as it is written."""
        for definition in self.definitions_of(term.head, len(term.args)):
            slots = zip(
                definition.parameters, slots_of(definition.left), slots_of(term), strict=True
            )
            if all(parameter or fixed is given for parameter, fixed, given in slots):
                return definition
        return None

    def is_number(self, name: str) -> bool:
        if self.definition_of(Term(name)):
            return True
        return self.lexicon.is_variable(name) or self.lexicon.is_symbol(name)

    def is_function(self, name: str) -> bool:
        is_defined = any(self.definitions_of(name, count) for count in (1, 2, 3))
        return is_defined or self.lexicon.is_function(name) or bool(self.derivative_of(name))

    def derivative_of(self, spelling: str) -> tuple[str, int] | None:
        """The function and the order, if the name is that of a derivative, as G′ is.

        A prime on anything but the model's G, or a function with a formula, only makes a new name.
        """
        found = name_of(spelling).as_derivative
        if not found or self.is_number(spelling) or self.definitions_of(spelling, 1):
            return None
        function, _ = found
        if definitions := self.definitions_of(function, 1):
            arguments = [x.parameters[-1] for x in definitions if x.body]
            return found if any(x and x not in INDEX_LETTERS for x in arguments) else None
        is_generating = name_of(function).letter == "G" and self.lexicon.is_symbol(function, 1)
        return found if is_generating else None

    def underived(self, term: Term) -> Term:
        """G(x) for G′(x), and any other term as it is."""
        found = self.derivative_of(term.head) if term.is_named and len(term.args) == 1 else None
        return Term(found[0], term.args) if found else term

    def is_the_models(self, term: Term) -> bool:
        """Whether a named term is one of the model's variables or symbols."""
        if not term.is_named or self.definition_of(term):
            return False
        is_variable = term.is_symbol and self.lexicon.is_variable(term.head)
        return is_variable or self.lexicon.is_symbol(term.head, len(term.args))

    def is_given(self, term: Term) -> bool:
        """Whether the model or an instruction has fixed what a named term means."""
        definition = self.definition_of(term)
        return definition.source is Source.INSTRUCTION if definition else self.is_the_models(term)

    def is_derived(self, term: Term) -> bool:
        """Whether it mentions a quantity that the model derives, beyond mere abbreviations."""
        lexicon = self.lexicon
        return any(
            lexicon.is_symbol(part.head, len(part.args)) and not lexicon.is_abbreviation(part.head)
            for part in self.names_behind(term)
            if not self.definition_of(part)
        )

    def is_firm(self, definition: Definition) -> bool:
        """Whether it may help to refute a row. One such as x = 2 may hold only for a while."""
        left, body = definition.left, definition.body
        if definition.source is Source.INSTRUCTION or body is None:
            return definition.source is Source.INSTRUCTION
        # The prose counts only where it gives a new letter to a formula, as in "where ρ = λ/μ".
        is_new = left.is_symbol and not self.lexicon.is_symbol(left.head)
        if definition.source is Source.PROSE and (not is_new or body.is_symbol):
            return False
        return any(x.head != "n" for x in self.names_behind(body) if self.is_the_models(x))

    def names_behind(self, term: Term) -> Iterator[Term]:
        """The named parts of a term and of the definitions that it uses."""
        pending, seen = [term], set[Definition]()
        while pending:
            for part in (self.underived(x) for x in pending.pop().walk() if x.is_named):
                yield part
                definition = self.definition_of(part)
                if definition and definition.body and definition not in seen:
                    seen.add(definition)
                    pending.append(definition.body)

    def letters_behind(self, letters: Iterable[str], *, stop_at: str = "") -> frozenset[str]:
        """These letters, and all that the definitions of any of them may vary with."""
        found, pending = set[str](), list(letters)
        while pending:
            if (letter := pending.pop()) not in found:
                found.add(letter)
                if letter != stop_at:
                    pending += (x for d in self.by_letter.get(letter, ()) for x in d.letters)
        return frozenset(found)

    def letters_of(self, term: Term, *, without: Term | None = None) -> frozenset[str]:
        """Those that it shows, and the model's if it uses one of the model's symbols."""
        parts = (self.underived(x) for x in term.walk() if x.is_named and x is not without)
        uses_model = any(self.lexicon.is_symbol(part.head, len(part.args)) for part in parts)
        return free_letters(term) | self.lexicon.letters if uses_model else free_letters(term)

    def is_tied(self, name: Term, body: Term) -> bool:
        """Whether `name` has a meaning whose variables also reach `body` in another way.

        Then it cannot vary alone: as ρ = λ/μ grows, nothing says what μ does.
        """
        letter = name_of(name.head).letter
        if definition := self.definition_of(name):
            if definition.may_be_rebound:
                return False
            behind = self.letters_behind(definition.letters)
        else:
            behind = self.lexicon.letters if self.lexicon.is_symbol(name.head) else frozenset()
        in_body = self.letters_behind(self.letters_of(body, without=name), stop_at=letter)
        return bool(behind & in_body - {letter})

    def with_definition(
        self,
        left: Term,
        body: Term | None,
        place: str,
        source: Source,
        conditions: tuple[Term, ...] = (),
        letters: frozenset[str] = frozenset(),
        *,
        besides: bool = False,
    ) -> Names:
        """`letters` are those of a body that is not read. `besides` keeps other meanings."""
        if body is not None:
            letters = self.letters_of(call("and", body, *conditions))
        parameters = self._parameters(left, body, conditions, letters, source)
        own = {name_of(parameter).letter for parameter in parameters if parameter}
        # With the parameter λ₂, a λ₁ in the body is still something that it varies with.
        others = (x for x in body.walk() if x.is_named) if body else ()
        own -= {name_of(x.head).letter for x in others if x.head not in parameters}
        new = Definition(left, parameters, body, conditions, letters - own, place, source)
        is_partial = bool(conditions) or None in parameters
        return (self if besides else self.without(left, unless_fixed=is_partial))._with(new)

    def with_dependence(self, left: Term, letters: frozenset[str], place: str) -> Names:
        """After an equation that defines nothing. The name varies with these, and has no value."""
        old = self.definition_of(left)
        if not old and (not letters or name_of(left.head).letter in _RUNNING_LETTERS):
            return self
        letters |= old.letters if old else frozenset()
        return self.with_definition(left, None, place, Source.PROSE, letters=letters)

    def without(self, left: Term, *, unless_fixed: bool = False) -> Names:
        """With no definition of this name. What was defined through the old one loses its value."""
        name, kept, dropped = name_of(left.head), [], False
        for old in self.by_letter.get(_letter(left.head), ()):
            is_same_name = name_of(old.left.head).family == name.family
            is_elsewhere = None in old.parameters and slots_of(old.left) != slots_of(left)
            is_general = None not in old.parameters and bool(old.parameters)
            is_fixed_here = any(not slot.is_symbol for slot in slots_of(left))
            is_beside = unless_fixed and (is_elsewhere or (is_general and is_fixed_here))
            # After a heading, a new q₀ starts a new law, of which the old qₖ says nothing.
            if not is_same_name or (is_beside and not old.is_earlier):
                kept.append(old)
            else:
                dropped = dropped or old.body is not None
        by_letter = {**self.by_letter, _letter(left.head): tuple(kept)}
        if dropped:
            by_letter = {
                letter: tuple(_unread(d) if _mentions(d, name.family) else d for d in group)
                for letter, group in by_letter.items()
            }
        return Names(self.lexicon, by_letter)

    def after_a_heading(self, *, is_a_section: bool) -> Names:
        """In a new section x = g(y) hinders no ∫ … dx, and N = n₁ + … + nₖ ties N to no k."""

        def older(old: Definition) -> Definition:
            if old.source is Source.INSTRUCTION:
                return old
            if is_a_section and not slots_of(old.left):
                letters = old.letters if old.body else old.letters - INDEX_LETTERS
                old = replace(old, letters=letters, may_be_rebound=old.left.head in _DUMMIES)
            return old if old.is_earlier else replace(old, is_earlier=True)

        groups = self.by_letter.items()
        return Names(self.lexicon, {k: tuple(map(older, group)) for k, group in groups})

    def only(self, source: Source) -> Names:
        groups = self.by_letter.items()
        return Names(
            self.lexicon, {k: tuple(d for d in g if d.source is source) for k, g in groups}
        )

    def _with(self, new: Definition) -> Names:
        letter = _letter(new.left.head)
        group = new, *self.by_letter.get(letter, ())
        return Names(self.lexicon, {**self.by_letter, letter: group})

    def _parameters(
        self,
        left: Term,
        body: Term | None,
        conditions: tuple[Term, ...],
        letters: frozenset[str],
        source: Source,
    ) -> tuple[str | None, ...]:
        slots, subscripts = slots_of(left), name_of(left.head).indices
        ranged, behind = letters_of(call("and", *conditions)), self.letters_behind(letters)
        running = SUBSCRIPT_LETTERS if source is Source.INSTRUCTION else _RUNNING_LETTERS

        def is_parameter(slot: Term) -> bool:
            if not slot.is_symbol or slots.count(slot) > 1:
                return False
            letter = name_of(slot.head).letter
            if slot in subscripts and letter not in running | ranged:
                return False
            if body is None or (source is Source.INSTRUCTION and slot not in subscripts):
                return True
            return letter in behind and not self.is_tied(slot, body)

        return tuple(slot.head if is_parameter(slot) else None for slot in slots)


def _letter(spelling: str) -> str:
    name = name_of(spelling)
    return spelling if name.is_verbatim else name.prefix + name.letter


def _mentions(definition: Definition, family: str) -> bool:
    if definition.body is None or definition.source is Source.INSTRUCTION:
        return False
    names = [name_of(part.head) for part in definition.body.walk() if part.is_named]
    names += [name_of(found[0]) for name in names if (found := name.as_derivative)]
    return family not in definition.parameters and any(name.family == family for name in names)


def _unread(definition: Definition) -> Definition:
    return replace(definition, body=None)
