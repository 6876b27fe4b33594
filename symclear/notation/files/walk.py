"""Going through a document's tokens, and telling its displays, headings and prose apart."""

from __future__ import annotations

import re
from collections.abc import Iterable

from symclear.notation.files.blocks import flattened
from symclear.notation.files.environments import (
    ALIGNED,
    GROUPS_OF_DISPLAYS,
    HEADINGS,
    bare_name,
    starts_display,
)
from symclear.notation.files.events import (
    Directive,
    Event,
    Heading,
    Inline,
    Notice,
    Passage,
    Place,
    Problem,
)
from symclear.notation.files.marks import BETWEEN_LINES, without_marks
from symclear.notation.files.relations import is_formula
from symclear.notation.files.rows import Joining, rows_of
from symclear.notation.files.sentences import Prose
from symclear.notation.files.strays import Strays
from symclear.notation.files.stream import Budget, Stream
from symclear.notation.files.tokens import Kind, Token, spelled

_INLINE_CLOSING = {"$": "$", r"\(": r"\)"}
_NOT_PROSE = frozenset(
    r"\label \ref \eqref \cref \Cref \autoref \pageref \cite \citep \citet \index \vspace \hspace "
    r"\includegraphics \bibliography \bibliographystyle \color \tikzset \hypersetup".split()
)
_AROUND_A_PARAGRAPH = ("center", "theorem", "proof", "example", "exercise", "block")
_LAYOUT = ("", ".", ",", r"\noindent", r"\centering", r"\quad", r"\qquad")
_NEW_SENTENCE = (r"\item", r"\caption")
_MESSAGES = (Kind.DIRECTIVE, Kind.PROBLEM, Kind.BAD_MACRO, Kind.NOTICE)
_ONE_ROW = re.compile(r"\s*\\begin\{(multline\*?\}|empheq\}(\[.*\])?\s*\{multline)")
_LABEL_OPTION = re.compile(r"\\begin\{d[a-z]+\*?\}\s*\[[^\]]*?label\s*=\s*\{?([^,{}\]]+)")
_LONGEST_OPENING = 60  # tokens


def events_of(
    tokens: Iterable[Token], budget: Budget, joining: Joining = Joining.BY_SENSE
) -> list[Event]:
    return _Walk(joining).read(Stream(tokens, budget))


class _Walk:
    def __init__(self, joining: Joining) -> None:
        self._events: list[Event] = []
        self._joining, self._prose, self._strays = joining, Prose(), Strays()
        self._reported: set[object] = set()
        # Its last line, and the list and the index at which a directive on that line belongs.
        self._last_display: tuple[Place, list[Event] | list[Directive], int] | None = None

    def read(self, stream: Stream) -> list[Event]:
        before = None  # the last token that shows, or ends a paragraph
        for token in stream:
            is_math, is_begin = token.kind is Kind.MATH, token.kind is Kind.BEGIN
            # An aligned block is out here only if a macro that is not known opened its display.
            is_block = is_begin and bare_name(token) in ALIGNED
            if starts_display(token) or is_block or (is_math and token.text == "$$"):
                self._display(token, stream)
            elif (is_math and token.text in _INLINE_CLOSING) or (is_begin and token.text == "math"):
                inside = _read_inline(token, stream)
                if _stands_alone(inside, before, stream):
                    stream.push([*inside, inside[-1].turned(Kind.END_DISPLAY, "")])
                    self._display(token.turned(Kind.START_DISPLAY, ""), stream)
                    continue
                self._inline(token, inside)
            elif token.kind in _MESSAGES:
                self._message(token)
            elif token.kind is Kind.COMMAND:
                self._command(token, stream)
            else:
                self._text(token)
            before = before if _is_layout(token) else token
        self._prose.end_paragraph()
        self._report(self._strays.end_stretch())
        return self._events

    def _command(self, token: Token, stream: Stream) -> None:
        name = token.text
        if name in HEADINGS:
            stream.arguments("so")
            if stream.is_before("{"):  # In the class exam, \part is an item.
                heading, title = token.turned(Kind.HEADING, str(HEADINGS[name])), stream.argument()
                stream.push([heading, *(title or []), token.turned(Kind.PARAGRAPH, " ")])
        elif name == r"\ensuremath":
            self._inline(token, stream.argument() or [])
        elif name in _NOT_PROSE:
            stream.arguments("som")
        elif name in (r"\par", r"\frame"):
            self._prose.end_paragraph()
        elif name in _NEW_SENTENCE:
            self._prose.end_sentence()
        else:
            self._strays.see(token)
            if name in ("\\ ", "\\\\", r"\,", r"\quad"):
                self._prose.words(" ")

    def _text(self, token: Token) -> None:
        self._report(self._strays.see(token))
        if token.kind in (Kind.TEXT, Kind.WORDS):
            self._prose.words(token.text.replace("$", ""))
        elif token.kind is Kind.PARAGRAPH:
            self._prose.blank_line()
        elif token.kind is Kind.HEADING:
            self._events.append(Heading(token.place, int(token.text)))
            self._prose.heading(int(token.text))
        elif token.kind is Kind.BEGIN:
            self._prose.begin(bare_name(token))
        elif token.kind is Kind.END and bare_name(token) not in GROUPS_OF_DISPLAYS:
            self._prose.end(bare_name(token))
            self._prose.end_paragraph()

    def _inline(self, opening: Token, tokens: list[Token]) -> None:
        text = " ".join(spelled(t for t in tokens if t.text != r"\ensuremath").split())
        if text:
            lead = self._prose.inline(text)
            self._events.append(Inline(opening.place, text, lead, self._prose.scope))
        for token in tokens:
            if token.kind in (Kind.DIRECTIVE, Kind.NOTICE, Kind.PROBLEM):
                self._message(token)

    def _display(self, opening: Token, stream: Stream) -> None:
        self._report(self._strays.end_stretch())
        tokens, last = _up_to_closing(opening, stream)
        if opening.kind is Kind.BEGIN:
            tokens = [opening, *tokens, last.turned(Kind.END, opening.text)]
        between_lines: list[list[Token]] = []
        unmarked = list(without_marks(Stream(tokens, stream.budget), between_lines))
        start = spelled(tokens[:_LONGEST_OPENING])
        joining = Joining.ALL if _ONE_ROW.match(start) else self._joining
        rows = rows_of(*flattened(unmarked, stream.budget), joining, stream.budget)
        for row in rows:
            row.label = row.label or _label_of_display(opening, start)
        self._report(Notice(t.place, t.text) for t in tokens if t.kind is Kind.NOTICE)
        if not rows:
            self._events += [Directive(t.place, t.text) for t in tokens if t.kind is Kind.DIRECTIVE]
            return
        passage = self._events[-1] if self._events else None
        if isinstance(passage, Passage) and self._prose.continued(passage, rows):
            self._last_display = last.place, rows[0].directives, 0
        else:
            passage = self._prose.display(opening.place, rows)
            self._last_display = last.place, self._events, len(self._events)
            self._events.append(passage)
        for text in between_lines:  # The mathematics of an \intertext is prose of its display.
            found = events_of((t for t in text if t.text not in BETWEEN_LINES), stream.budget)
            self._events += found
            stream.budget.spend(len(passage.prose))
            passage.prose += tuple(event.text for event in found if isinstance(event, Inline))

    def _message(self, token: Token) -> None:
        if token.kind is Kind.DIRECTIVE:
            self._directive(Directive(token.place, token.text))
        elif token.kind is Kind.PROBLEM:
            self._report([Problem(token.place, token.text)])
        elif token.kind is Kind.NOTICE or token.text not in self._reported:
            self._reported.add(token.text)  # A bad macro is named once, not at every use.
            self._report([Notice(token.place, token.text)])

    def _directive(self, directive: Directive) -> None:
        """A comment on a display's last line is about that display."""
        if self._last_display and self._last_display[0] == directive.place:
            place, before, at = self._last_display
            before.insert(at, directive)
            self._last_display = place, before, at + 1
        else:
            self._events.append(directive)

    def _report(self, messages: Iterable[Problem | Notice]) -> None:
        for message in messages:
            if message not in self._reported:
                self._reported.add(message)
                self._events.append(message)


def _stands_alone(formula: list[Token], before: Token | None, stream: Stream) -> bool:
    """Whether a relation in $…$ is all of its paragraph, or all of its lines in display style."""
    is_large = any(token.text == r"\displaystyle" for token in formula)
    starts_its_line = before is not None and is_large and before.place != formula[0].place
    if not (starts_its_line or _is_a_break(before)) or not is_formula(spelled(formula)):
        return False
    passed, after = list[Token](), None
    while (after := stream.next()) and _is_layout(after):
        passed.append(after)
    stream.push([*passed, after] if after else passed)
    if after is None or _is_a_break(after):
        return True
    return after.place != formula[-1].place and (is_large or after.kind is Kind.MATH)


def _is_layout(token: Token) -> bool:
    return token.kind in (Kind.TEXT, Kind.WORDS, Kind.COMMAND) and token.text.strip() in _LAYOUT


def _is_a_break(token: Token | None) -> bool:
    if token is None or token.kind in (Kind.PARAGRAPH, Kind.DIRECTIVE):
        return True
    return token.kind in (Kind.BEGIN, Kind.END) and token.text in _AROUND_A_PARAGRAPH


def _label_of_display(opening: Token, start: str) -> str | None:
    if option := _LABEL_OPTION.match(start):
        return option[1].strip()
    return opening.text if opening.text and opening.kind is Kind.START_DISPLAY else None


def _up_to_closing(opening: Token, stream: Stream) -> tuple[list[Token], Token]:
    """The tokens inside, and the one that closes them."""
    is_bounded, tokens = opening.kind is Kind.START_DISPLAY, list[Token]()
    for token in stream:
        if _closes(token, opening):
            return tokens, token
        if is_bounded and token.kind is Kind.MATH and token.text in (r"\[", r"\]", "$$"):
            continue
        starts_another = token.kind is Kind.START_DISPLAY if is_bounded else starts_display(token)
        if starts_another or (token.kind is Kind.PARAGRAPH and opening.text == "$$"):
            stream.push([token])
            break
        tokens.append(token)
    end = next((at for at, t in enumerate(tokens) if t.kind is Kind.PARAGRAPH), len(tokens))
    stream.push(tokens[end:])
    last = tokens[end - 1] if end else opening
    return [*tokens[:end], last.turned(Kind.PROBLEM, "it is never closed")], last


def _closes(token: Token, opening: Token) -> bool:
    if opening.kind is Kind.START_DISPLAY:
        return token.kind is Kind.END_DISPLAY
    if opening.kind is Kind.BEGIN:
        return token.kind is Kind.END and bare_name(token) == bare_name(opening)
    return token.kind is Kind.MATH and token.text == {r"\[": r"\]", "$$": "$$"}[opening.text]


def _read_inline(opening: Token, stream: Stream) -> list[Token]:
    found, depth = list[Token](), 0  # A $ inside braces belongs to a \text.
    closing = _INLINE_CLOSING.get(opening.text, opening.text)
    for token in stream:
        if depth <= 0 and token.text == "$$" and closing == "$":  # $a$$b$
            stream.push([token._replace(text="$")])
            break
        if token.text == closing and token.kind in (Kind.MATH, Kind.END):
            if depth <= 0 or closing != "$":
                break
        elif token.kind is Kind.PARAGRAPH or starts_display(token) or token.text == "$$":
            stream.push([token])  # A stray $ hides nothing.
            break
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        found.append(token)
    return found
