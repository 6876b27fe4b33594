"""A queue, stated by its transition rates."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from symclear.errors import InputError, UnknownNameError, printable
from symclear.notation.files.events import Directive, Event, Passage, Place, Problem, SourceRow
from symclear.notation.files.manuscript import read_bare, read_manuscript
from symclear.notation.files.sources import is_markdown, is_notebook, read_source
from symclear.notation.printing.plain import plain_name
from symclear.queues.model.reader import read_specification
from symclear.queues.model.remarks import Remarks, error_at
from symclear.queues.model.sameness import normal_form
from symclear.queues.model.shipped import description_of, shipped_texts
from symclear.queues.model.specification import Specification
from symclear.queues.model.spelling import with_latex_comments
from symclear.queues.model.support import support
from symclear.queues.model.thresholds import generic_thresholds
from symclear.queues.model.varying import varies

_UNNAMED = "<model>"
MODEL_DIRECTIVE = re.compile(r"\s*model\b\s*(.*?)\s*", re.IGNORECASE | re.DOTALL)
_WHOLE_DOCUMENT = re.compile(r"^[^%\n]*\\(documentclass|begin\s*\{document\})", re.MULTILINE)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Model(Specification):
    r"""A queue with a level n and finitely many phases, from its transition rates in LaTeX.

    Two models are equal if they state the same chain, however they spell it.

    >>> Model(r"q_{k,k+1} = \lambda \\ q_{k,k-1} = \mu") == Model.load("mm1")
    True
    """

    name: str | None
    description: str
    text: str
    _rows: tuple[tuple[Place, str], ...]

    def __init__(self, text: str, name: str | None = None) -> None:
        if not isinstance(text, str):
            raise InputError("must be the rates, in LaTeX", "text")
        if name is not None and not isinstance(name, str):
            raise InputError("must be text", "name")
        source = name or _UNNAMED
        events = read_bare(with_latex_comments(text), source)
        declared = _declaration(events)
        rows = declared if isinstance(declared, list) else _all_rows(events)
        vars(self).update(vars(_of_rows(rows, text, name, source)))

    @classmethod
    def from_rows(cls, rows: Sequence[SourceRow], name: str) -> Model:
        """The model that a display of a manuscript states."""
        lines = " \\\\\n".join(row.text.strip() for row in rows)
        text = f"\\begin{{align}}\n{lines}\n\\end{{align}}\n"
        return _of_rows(rows, text, name, str(rows[0].place) if rows else name)

    @classmethod
    def load(cls, name_or_path: str | os.PathLike[str] | Model) -> Model:
        """A shipped model, a file of rates, or the first model that a manuscript declares."""
        if isinstance(name_or_path, Model):
            return name_or_path
        if not isinstance(name_or_path, str | os.PathLike):
            raise InputError("must be a Model, a shipped model's name, or a file", "model")
        if isinstance(name_or_path, str):
            is_word = not re.search(r"[./\\]", name_or_path) and not os.path.exists(name_or_path)
            if "=" in name_or_path and not os.path.exists(name_or_path):
                raise InputError("must be a name or a file; Model(text) takes the rates", "model")
            if is_word or name_or_path in shipped_texts():
                return _shipped(name_or_path.strip().lower())
        return _of_file(Path(name_or_path))

    @cached_property
    def has_varying_rates(self) -> bool:
        """Whether a rate holds the level or a threshold. It is then a birth-death model."""
        return any(varies(move, self.thresholds) for move in self.moves)

    @cached_property
    def _normal_form(self) -> Hashable:
        return normal_form(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return self is other or self._normal_form == other._normal_form

    def __hash__(self) -> int:
        return hash((self.phases, frozenset(self.parameters)))

    def __reduce__(self) -> tuple[object, ...]:
        # The rows go along with the text, since a file's macros and includes may be gone.
        return _unpickled, (self.text, self.name, self._rows)

    def __repr__(self) -> str:
        names = ", ".join(map(plain_name, self.names))
        phases = f"phases {', '.join(map(str, self.phases))}" if self.has_phases else "no phases"
        title = f"Model {printable(self.name)}" if self.name else "Model"
        return f"<{title}: {phases}; {names or 'no parameters'}>"


def _of_rows(
    rows: Sequence[SourceRow], text: str, name: str | None, source: str, *, is_stored: bool = False
) -> Model:
    stated = read_specification(rows, source, Remarks(is_stored))
    thresholds = generic_thresholds(stated)
    try:
        support(stated.moves, stated.phases, thresholds)
    except InputError as error:
        values = ", ".join(f"{plain_name(x)} = {value}" for x, value in thresholds.items())
        reason = f"at {values}, {error.reason}" if values else error.reason
        raise error_at(source, reason, type(error)) from None
    model = object.__new__(Model)
    vars(model).update(
        vars(stated),
        name=name,
        description=description_of(with_latex_comments(text)),
        text=text,
        _rows=tuple((row.place, row.text) for row in rows),
    )
    return model


def _unpickled(text: str, name: str | None, rows: Iterable[tuple[Place, str]]) -> Model:
    return _of_rows([SourceRow(*row) for row in rows], text, name, name or _UNNAMED, is_stored=True)


@cache
def _shipped(name: str) -> Model:
    texts = shipped_texts()
    if name not in texts:
        error = UnknownNameError.among(name, texts, "model or file")
        is_helpful = error.reason.endswith("?")
        raise error if is_helpful else UnknownNameError(f"{error}; shipped are {', '.join(texts)}")
    return Model(texts[name], name)


def _of_file(path: Path) -> Model:
    text = read_source(path)
    is_manuscript = is_markdown(path) or is_notebook(path) or _WHOLE_DOCUMENT.search(text)
    events = (
        read_manuscript(path) if is_manuscript else read_bare(with_latex_comments(text), str(path))
    )
    match _declaration(events):
        case Directive(place, name):
            try:
                return _shipped(name.lower())
            except UnknownNameError as error:
                raise error_at(place, error.reason, UnknownNameError) from None
        case list(rows):
            return Model.from_rows(rows, path.name)
    if is_manuscript:
        hint = "put '% symclear: model' before the display of its rates"
        raise InputError(printable(f"{path} declares no model: {hint}"))
    return _of_rows(_all_rows(events), text, path.name, str(path))


def _declaration(events: Iterable[Event]) -> list[SourceRow] | Directive | None:
    """The rows of the first display marked as a model, or a directive with just a name."""
    mark: Place | None = None
    for event in events:
        directives = [event] if isinstance(event, Directive) else []
        if isinstance(event, Passage):
            directives = [directive for row in event.rows for directive in row.directives]
        for place, text in directives:
            if (named := MODEL_DIRECTIVE.fullmatch(text)) and named[1].lower() != "none":
                if named[1]:
                    return Directive(place, named[1])
                mark = place
        if mark and isinstance(event, Problem):
            raise error_at(event.place, event.text)
        if mark and isinstance(event, Passage):
            return event.rows
    if mark:
        raise error_at(mark, "no display of rates follows the directive")
    return None


def _all_rows(events: Sequence[Event]) -> list[SourceRow]:
    for event in events:
        if isinstance(event, Problem):
            raise error_at(event.place, event.text)
    return [row for event in events if isinstance(event, Passage) for row in event.rows]
