"""What the prose and the rest of its display say of one row."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symclear.checking import conditions
from symclear.checking.declarations import Declarations
from symclear.checking.lookahead import OtherRows
from symclear.notation.files.events import Passage
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import letters_in, name_of
from symclear.terms.term import INFINITY, Term, conjuncts


@dataclass(frozen=True)
class Setting:
    """For the row `at`. Each list is read only when a verdict turns on it."""

    passage: Passage
    others: OtherRows
    at: int
    names: Names
    declarations: Declarations
    recent: frozenset[str]  # the places of the rows of this display and of the few before it

    @cached_property
    def cases(self) -> list[Term]:
        """All that may be meant to hold here, the nearest last. Any of it can excuse a failure."""
        declared = self.declarations
        lasting = [x.text for x in declared.conditions.values() if x.is_lasting]
        texts = (*lasting, *declared.displayed, *self.passage.prose)
        found = (*conditions.cases_in(texts, self.names), *self.others.cases(self.at))
        return list(dict.fromkeys(found))

    @cached_property
    def ranges(self) -> list[Term]:
        """What its sentence says of letters, in whatever words."""
        return conditions.ranges_in_its_sentence(self.passage, self.names)

    @cached_property
    def conditions(self) -> list[Term]:
        """Those that its sentence plainly puts on it, with "if" or "for"."""
        return conditions.conditions_of_its_sentence(self.passage, self.names)

    def declared(self, letters: set[str], *, is_near: bool) -> list[Term]:
        """What the section has said of these. `is_near` leaves out what ended with a paragraph."""
        declared, prose = self.declarations, self.passage.prose
        stated = declared.conditions.values()
        texts = [x.text for x in stated if not is_near or x.is_lasting or x.text in prose]
        texts = [x for x in (*declared.kinds.values(), *texts) if letters_in(x) & letters]
        found = conjuncts(
            *(x for text in texts for x in conditions.conditions_in(text, self.names))
        )
        return [x for x in dict.fromkeys(found) if conditions.is_a_range(x)]

    def sends_to_infinity(self, symbols: set[str]) -> bool:
        """Whether its section has set one of these to ∞, or its paragraph lets one tend there."""
        if symbols & conditions.letters_that_grow(self.passage.prose):
            return True
        stated = [x.text for x in self.declarations.conditions.values() if r"\infty" in x.text]
        cases = (*self.cases, *conditions.cases_in(stated, self.names))
        return any(x.head == "=" and x.args[1] is INFINITY and x.symbols() & symbols for x in cases)

    def limits_of(self, slots: set[str]) -> list[Term] | None:
        """Where a definition with these slots holds, or None if that is not read."""
        passage, names = self.passage, self.names
        unread = conditions.letters_with_an_unread_range(passage, names)
        domain = conditions.domain_in_its_sentence(passage, slots, names)
        if domain is None or any(name_of(slot).letter in unread for slot in slots):
            return None
        nearby = (*conditions.cases_in(passage.prose, names), *self.others.conditions(self.at))
        ranges = (x for x in nearby if x.head != "=" and x.symbols() & slots)
        return [*conditions.case_of_its_sentence(passage, names), *ranges, *domain]
