"""Which model each part of a manuscript is judged against."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from symclear.checking.recognition import is_in_the_papers_notation, maps_onto_the_paper
from symclear.errors import InputError
from symclear.formulas import lexicon_of
from symclear.notation.files.events import Directive, Event, Notice, Passage
from symclear.notation.meaning.lexicon import NO_MODEL, Lexicon
from symclear.queues.model.clauses import looks_like_rates
from symclear.queues.model.model import MODEL_DIRECTIVE, Model
from symclear.queues.model.shipped import shipped_names

_UNDECLARED = "these look like transition rates: put '% symclear: model' before them to use them"


@dataclass
class Part:
    """A run of events under one model. `rates` is the display that declares it, if one does."""

    model: Model | None
    why: str
    rates: Passage | None = None
    events: list[Event] = field(default_factory=list)

    @property
    def name(self) -> str | None:
        return (self.model.name or "model") if self.model else None

    @property
    def lexicon(self) -> Lexicon:
        return NO_MODEL if self.model is None else lexicon_of(self.model)

    @property
    def has_rows(self) -> bool:
        return bool(self.rates) or any(isinstance(event, Passage) for event in self.events)


def model_named(given: object, folder: Path = Path()) -> Model | None:
    """A shipped model, "none", or a file, which is looked for in `folder`."""
    if isinstance(given, str) and given.strip().lower() == "none":
        return None
    if isinstance(given, str) and given not in shipped_names() and (folder / given).is_file():
        given = folder / given
    return Model.load(given)  # type: ignore[arg-type]


def parts_of(events: list[Event], given: object, lets: list[str], *, has_file: bool) -> list[Part]:
    """`given` takes the place of whatever model the manuscript starts with."""
    parts, declaring = [Part(None, "")], None
    for event in events:
        if isinstance(event, Directive) and (named := MODEL_DIRECTIVE.fullmatch(event.text)):
            if named[1]:
                parts.append(Part(_named_by(event, named[1]), f"as {event.place} says"))
            else:
                declaring = event
        elif isinstance(event, Passage) and declaring:
            model = Model.from_rows(event.rows, str(event.place))
            parts.append(Part(model, "as declared there", event))
            declaring = None
        else:
            parts[-1].events.append(event)
    if declaring:
        raise InputError(f"{declaring.place}: no display of transition rates follows 'model'")
    first = next((part for part in parts if part.has_rows), parts[-1])
    if given is not None:
        first.model, first.why = model_named(given), "as asked"
    elif first is parts[0]:
        first.model, first.why = _guessed(first, lets, has_file=has_file)
    if first is not parts[0]:  # The instructions that come before it are in its notation.
        for part in parts[: parts.index(first)]:
            part.model = first.model
    return parts


def notices_of(part: Part) -> list[Notice]:
    """Rates that are not declared are not guessed at."""
    found = [event for event in part.events if isinstance(event, Notice)]
    undeclared = (
        x for x in _displays_of_rates(part) if not part.model or _model_of(x) != part.model
    )
    return found + [Notice(passage.place, _UNDECLARED) for passage in undeclared]


def _named_by(directive: Directive, name: str) -> Model | None:
    try:
        return model_named(name, Path(directive.place.file).parent)
    except InputError as error:
        raise type(error)(f"{directive.place}: {error.reason}") from None


def _guessed(part: Part, lets: list[str], *, has_file: bool) -> tuple[Model | None, str]:
    clearing = Model.load("clearing")
    if not has_file:
        return clearing, "as for any formula"
    instructions = [*lets, *(x.text for x in part.events if isinstance(x, Directive))]
    rows = [row.text for x in part.events if isinstance(x, Passage) for row in x.rows]
    has_other_rates = any(_model_of(x) not in (None, clearing) for x in _displays_of_rates(part))
    if maps_onto_the_paper(instructions) or (
        is_in_the_papers_notation(rows) and not has_other_rates
    ):
        return clearing, "whose notation the file uses"
    return None, "so every symbol is the author's"


def _displays_of_rates(part: Part) -> list[Passage]:
    return [x for x in part.events if isinstance(x, Passage) and looks_like_rates(x.rows)]


def _model_of(passage: Passage) -> Model | None:
    try:
        return Model.from_rows(passage.rows, str(passage.place))
    except InputError:
        return None
