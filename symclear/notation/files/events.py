"""What is found in a manuscript, in the order in which a reader meets it."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple


class Place(NamedTuple):
    """`cell` counts a notebook's cells from 1, and `line` is then within the cell."""

    file: str
    line: int
    cell: int | None = None

    def __str__(self) -> str:
        if self.cell is None:
            return f"{self.file}:{self.line}"
        return f"{self.file}:cell {self.cell}:{self.line}"


class Directive(NamedTuple):
    """What follows "symclear:". One that trails a display's last line comes before the display."""

    place: Place
    text: str


@dataclass
class SourceRow:
    r"""One row of a display: LaTeX with its macros expanded and its continued lines joined.

    `problem` says why a part of it is not read; `\unread` stands in the text for that part.
    `continues` means that it starts with a relation, and so goes on from the row above.
    `origins` has each offset in `text` at which another source line starts, in order.
    """

    place: Place
    text: str = ""
    label: str | None = None
    problem: str | None = None
    directives: list[Directive] = field(default_factory=list)
    continues: bool = False
    origins: list[tuple[int, Place]] = field(default_factory=list, repr=False, compare=False)

    def place_at(self, offset: int) -> Place:
        """The source line of that character of `text`."""
        passed = bisect_right(self.origins, offset, key=lambda origin: origin[0])
        return self.origins[passed - 1][1] if passed else self.place


@dataclass
class Passage:
    """A display, with the prose around it.

    `prose` is the inline mathematics of its open headings, its theorem, paragraph and sentence.
    `lead` and `trail` are its sentence before and after it, in words and $…$.
    `is_assumed` means that it stands in an environment such as `assumption`.
    `before` has the sentences that ended since the last display or chapter.
    `after` is the inline mathematics of the rest of its paragraph, up to the next display.
    `scope` numbers the proof or example that it stands in, and is 0 outside any.
    """

    place: Place
    rows: list[SourceRow]
    prose: tuple[str, ...] = ()
    lead: str = ""
    trail: str = ""
    is_assumed: bool = False
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    scope: int = 0


class Inline(NamedTuple):
    """A piece of inline mathematics. `lead` is its sentence so far, in words and $…$."""

    place: Place
    text: str
    lead: str
    scope: int = 0


class Heading(NamedTuple):
    """`level` is -1 for a part or a new document, 0 for a chapter, 1 for a section, and so on."""

    place: Place
    level: int


class Problem(NamedTuple):
    """Something that may hold rows and is not read. It becomes a skipped entry."""

    place: Place
    text: str


class Notice(NamedTuple):
    """Something that the author should know of. It becomes a warning."""

    place: Place
    text: str


Event = Passage | Inline | Directive | Heading | Problem | Notice
