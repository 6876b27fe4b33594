"""Which model each part of a manuscript is judged against."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from symclear.checking.judgements import stopped_by
from symclear.checking.recognition import is_in_the_papers_notation, maps_onto_the_paper
from symclear.checking.results import CheckedRow, Suspect
from symclear.errors import InputError
from symclear.formulas import lexicon_of
from symclear.notation.files.events import Directive, Event, Notice, Passage, Place, SourceRow
from symclear.notation.meaning.lexicon import NO_MODEL, Lexicon
from symclear.queues.model.clauses import looks_like_rates
from symclear.queues.model.model import MODEL_DIRECTIVE, Model
from symclear.queues.model.shipped import shipped_names
from symclear.queues.numeric.stay_conflict import StayConflict, stay_conflict
from symclear.terms.verdicts import Verdict, Witness

_UNDECLARED = "these look like transition rates: put '% symclear: model' before them to use them"
_STAY = "T", "T_•", "T_•,•"
_QUANTITIES = *_STAY, "p", "p_•", "p_•,•", "pi", "pi_•", "pi_•,•", "G", "G_•", "E[N]"


@dataclass
class Part:
    """A run of events under one model. `rates` is the display that declares it, if one does.

    If that model cannot be had, `error` says why, and only the rows with its quantities are lost.
    """

    why: str = ""
    place: Place | None = None
    rates: Passage | None = None
    events: list[Event] = field(default_factory=list)
    model: Model | None = None
    lexicon: Lexicon = NO_MODEL
    error: str | None = None
    conflict: StayConflict | None = None

    @property
    def name(self) -> str | None:
        return (self.model.name or "model") if self.model else None

    @property
    def has_rows(self) -> bool:
        return bool(self.rates) or any(isinstance(event, Passage) for event in self.events)

    def take(self, model: Model | None) -> None:
        """Nothing is proved or refuted by a row for T that the rates contradict."""
        self.lexicon = lexicon_of(model) if model else NO_MODEL
        self.model, self.conflict = model, stay_conflict(model) if model else None
        if self.conflict:
            reserved = dict.fromkeys(_STAY, f"it rests on a doubtful T: {self.conflict}")
            self.lexicon = replace(self.lexicon, reserved={**self.lexicon.reserved, **reserved})

    def try_to_take(self, load: Callable[[], Model | None]) -> None:
        try:
            self.take(load())
        except Exception as error:
            self.error = error.reason if isinstance(error, InputError) else stopped_by(error).reason
            why = f"it rests on a model that is not read: see {self.place}"
            self.model, self.lexicon = None, Lexicon(reserved=dict.fromkeys(_QUANTITIES, why))
            self.why = f"as that of {self.place} is not read"

    def rows_of_the_model(self) -> Iterator[CheckedRow]:
        rows = self.rates.rows if self.rates else []
        if self.error and self.place and not rows:
            rows = [SourceRow(self.place)]
        for row in rows:
            (file, line, cell), conflict = row.place, self.conflict
            checked = CheckedRow(
                file, line, row.label, Verdict.DEFINITION, "of the model", cell=cell
            )
            if self.error:
                yield replace(
                    checked, verdict=Verdict.UNKNOWN, reason=f"the model is not read: {self.error}"
                )
            elif conflict and conflict.place == str(row.place) and "T" in row.text:
                suspect = Suspect(line, row.text.strip(), Witness((), note=conflict.text))
                yield replace(
                    checked,
                    verdict=Verdict.SKIPPED,
                    reason="the rates contradict it",
                    suspect=suspect,
                )
            else:
                yield checked

    def warnings(self) -> Iterator[str]:
        """Rates that are not declared are not guessed at."""
        yield from (f"{x.place}: {x.text}" for x in self.events if isinstance(x, Notice))
        for passage, model in _undeclared_rates(self):
            if not self.model or model != self.model:
                yield f"{passage.place}: {_UNDECLARED}"
        yield from self.model.notices if self.model else ()
        if self.conflict and not self.rates:
            yield str(self.conflict)


def model_named(given: object, folder: Path = Path()) -> Model | None:
    """A shipped model, "none", or a file, which is looked for in `folder`."""
    if isinstance(given, str) and given.strip().lower() == "none":
        return None
    if isinstance(given, str) and given not in shipped_names() and (folder / given).is_file():
        given = folder / given
    return Model.load(given)  # type: ignore[arg-type]


def parts_of(events: list[Event], given: object, lets: list[str], *, has_file: bool) -> list[Part]:
    """`given` takes the place of whatever model the manuscript starts with."""
    parts, declaring = [Part()], None
    for event in events:
        if isinstance(event, Directive) and (named := MODEL_DIRECTIVE.fullmatch(event.text)):
            if named[1]:
                parts.append(Part(f"as {event.place} says", event.place))
                parts[-1].try_to_take(partial(model_named, named[1], Path(event.place.file).parent))
            else:
                declaring = event
        elif isinstance(event, Passage) and declaring:
            parts.append(Part("as declared there", event.place, event))
            parts[-1].try_to_take(partial(Model.from_rows, event.rows, str(event.place)))
            declaring = None
        else:
            parts[-1].events.append(event)
    if declaring:
        parts.append(Part("", declaring.place, error="no display of transition rates follows it"))
    first = next((part for part in parts if part.has_rows), parts[-1])
    if given is not None:
        first.why = "as asked"
        first.take(model_named(given))
    elif first is parts[0]:
        model, first.why = _guessed(first, lets, has_file=has_file)
        first.take(model)
    for part in parts[: parts.index(first)]:  # The instructions before it are in its notation.
        part.lexicon = first.lexicon
    return parts


def _guessed(part: Part, lets: list[str], *, has_file: bool) -> tuple[Model | None, str]:
    clearing = Model.load("clearing")
    if not has_file:
        return clearing, "as for any formula"
    instructions = [*lets, *(x.text for x in part.events if isinstance(x, Directive))]
    rows = [row.text for x in part.events if isinstance(x, Passage) for row in x.rows]
    has_other_rates = any(x not in (None, clearing) for _, x in _undeclared_rates(part))
    if maps_onto_the_paper(instructions) or (
        is_in_the_papers_notation(rows) and not has_other_rates
    ):
        return clearing, "whose notation the file uses"
    return None, "so every symbol is the author's"


def _undeclared_rates(part: Part) -> Iterator[tuple[Passage, Model | None]]:
    """The displays that look like rates, each with its model if it is one."""
    for passage in (x for x in part.events if isinstance(x, Passage)):
        is_like_rates, model = False, None
        with suppress(Exception):  # It is a guess, and must not cost the report.
            if is_like_rates := looks_like_rates(passage.rows):
                model = Model.from_rows(passage.rows, str(passage.place))
        if is_like_rates:
            yield passage, model
