"""What an author tells the checker, with --let or a "% symclear:" comment."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symclear.algebra.terms import Term
from symclear.algebra.verdicts import Undecided
from symclear.errors import InputError, quoted
from symclear.manuscript.definitions import Definitions, can_be_defined, is_ours
from symclear.notation.groups import Unreadable
from symclear.notation.rows import read_conditions
from symclear.notation.symbols import TAKES_STRATEGY, is_derived, theory

_KEYWORD = re.compile(r"\s*(let|assume|skip|reset)\b\s*(.*)", re.IGNORECASE | re.DOTALL)


@dataclass
class Instructions:
    """`for_row` and `skip_row` are cleared by whoever uses them."""

    definitions: Definitions = field(default_factory=Definitions)
    assumptions: list[Term] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)
    for_row: list[Term] = field(default_factory=list)
    skip_row: bool = False

    def follow(self, text: str, place: str, *, everywhere: bool = False) -> None:
        """`everywhere` is for --let, which stands beside no row."""
        match = _KEYWORD.fullmatch(text)
        keyword, rest = (match[1].lower(), match[2].strip()) if match else ("let", text)
        try:
            if keyword == "reset":
                self.assumptions = []
            elif keyword == "skip" and everywhere:
                self.skipped.add(rest)
            elif keyword == "skip":
                self.skip_row = True
            elif keyword == "assume":
                conditions = read_conditions(rest, self.definitions)
                (self.assumptions if everywhere else self.for_row).extend(conditions)
            else:
                for condition in read_conditions(rest, self.definitions):
                    self._let(condition, place)
        except (Unreadable, Undecided) as error:
            raise InputError(f"{place}: cannot follow {quoted(text.strip())}: {error}") from None

    def _let(self, condition: Term, place: str) -> None:
        """A mapping if the left side is the author's name for something; else an assumption."""
        left, right = condition.args[0], condition.args[-1]
        is_mapping = (
            condition.head == "="
            and can_be_defined(left, right)
            and (
                not is_ours(left) or (left.is_symbol and is_derived(left) and not is_derived(right))
            )
        )
        if not is_mapping:
            self.assumptions.append(condition)
            return
        self.definitions.define(left, right, place)
        if left.is_symbol and right.is_symbol:  # π = p renames the function p(n,e)
            for count in (1, 2, 3):
                args = tuple(Term(f"argument:{k}") for k in range(count))
                if theory().knows(Term(right.head, (*args[:-1], _strategy(args[-1], right)))):
                    self.definitions.define(Term(left.head, args), Term(right.head, args), place)


def _strategy(last: Term, function: Term) -> Term:
    return Term("threshold", (last, last)) if function.head in TAKES_STRATEGY else last
