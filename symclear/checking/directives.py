"""What an author tells the checker, with --let or a "% symclear:" comment."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from symclear.checking.claims import Claim
from symclear.errors import InputError, quoted
from symclear.notation.files.events import Directive
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import Definition, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.statements import read_conditions
from symclear.notation.names import letters_in
from symclear.notation.reading.groups import Unreadable
from symclear.terms.term import Term
from symclear.terms.verdicts import Undecided

_KEYWORD = re.compile(r"\s*(let|assume|skip|reset|model)\b\s*(.*)", re.IGNORECASE | re.DOTALL)


class Unfollowed(NamedTuple):
    """A comment that is not read, and so may have been meant for some of the rows after it."""

    directive: Directive

    @property
    def is_for_one_row(self) -> bool:
        match = _KEYWORD.fullmatch(self.directive.text)
        return match is not None and match[1].lower() == "assume"

    def may_govern(self, claim: Claim) -> bool:
        """A `let` governs the rows with its letters, and any other those with letters at all."""
        letters = claim.names.letters_behind(claim.names.letters_of(claim.relation))
        match = _KEYWORD.fullmatch(self.directive.text)
        named = letters_in(match[2]) if match and match[1].lower() == "let" else None
        return bool(letters & (named or letters))


@dataclass
class Instructions:
    """`for_row` and `skip_row` are cleared by whoever uses them."""

    names: Names
    assumptions: list[Term] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)
    for_row: list[Term] = field(default_factory=list)
    skip_row: bool = False

    def follow(self, text: str, place: str, *, everywhere: bool = False) -> None:
        """`everywhere` is for --let, which stands beside no row, and is an error if it is bad."""
        match = _KEYWORD.fullmatch(text)
        keyword, rest = (match[1].lower(), match[2].strip()) if match else ("let", text)
        try:
            if keyword == "model":
                raise Unreadable("a model is named before a display, or with --model")
            if keyword == "reset":
                self.assumptions = []
            elif keyword == "skip" and everywhere:
                self.skipped.add(rest)
            elif keyword == "skip":
                self.skip_row = True
            elif keyword == "assume":
                conditions = read_conditions(rest, self.names)
                (self.assumptions if everywhere else self.for_row).extend(conditions)
            else:
                for condition in read_conditions(rest, self.names):
                    self._let(condition, place)
        except (Unreadable, Undecided) as error:
            why = f"cannot follow {quoted(text.strip())}: {error}"
            raise (InputError(f"{place}: {why}") if everywhere else Unreadable(why)) from None

    def use(self, lexicon: Lexicon) -> None:
        """What rows have defined ends with a model, unless its letters keep their sense."""
        old, new = self.names, Names(lexicon)
        if lexicon is old.lexicon:
            return

        def carries_over(definition: Definition) -> bool:
            if definition.source is Source.INSTRUCTION:
                return True
            if definition.body is None or new.is_the_models(definition.left):
                return False
            parts = (x for x in old.names_behind(definition.body) if not old.definition_of(x))
            letters = [x.head for x in parts if x.is_symbol]
            return (
                not old.is_derived(definition.body)
                and bool(letters)
                and all(map(lexicon.is_variable, letters))
            )

        kept = {
            letter: tuple(filter(carries_over, group)) for letter, group in old.by_letter.items()
        }
        self.names = Names(lexicon, kept)

    def _let(self, condition: Term, place: str) -> None:
        """A mapping if the left side is the author's name for something; else an assumption."""
        names, lexicon = self.names, self.names.lexicon
        if condition.head != "=" or not self._is_mapping(*condition.args):
            self.assumptions.append(condition)
            return
        left, right = condition.args
        names = names.with_definition(left, right, place, Source.INSTRUCTION)
        if left.is_symbol and right.is_symbol:  # π = p renames the function p(n,e)
            for count in (count for count in (1, 2, 3) if lexicon.is_symbol(right.head, count)):
                args = tuple(Term(f"x_{k}") for k in range(count))
                call, body = Term(left.head, args), Term(right.head, args)
                names = names.with_definition(call, body, place, Source.INSTRUCTION, besides=True)
        self.names = names

    def _is_mapping(self, left: Term, right: Term) -> bool:
        names = self.names
        if not can_define(left, right, names):
            return False
        is_remapped = left.is_symbol and names.is_derived(left) and not names.is_derived(right)
        return not names.is_the_models(left) or is_remapped
