"""Rates that vary with the level: cutting their ranges at min and max, and at their zeros."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.limits import require_few
from symclear.queues.model.moves import LEVEL, Level, Move, Span, level_term
from symclear.queues.model.rational import is_zero
from symclear.queues.model.spans import level_of, outside, spans_of
from symclear.terms.term import ZERO, Term, call, joined


def in_the_level(rate: Term, letter: str | None, offset: int, levels: set[str]) -> Term:
    """The rate of a move from the level `letter` + `offset`, with n for that level."""
    shown = plain(rate)[:60]
    for part in rate.walk():
        slots = (*name_of(part.head).indices, *part.args) if part.is_named else ()
        if any(x.symbols() & levels for x in slots):
            raise Unreadable(
                f"the rate {shown} depends on the level in a way that is not stated: "
                r"write it out, as in n\mu"
            )
    if stray := rate.symbols() & levels - {letter}:
        raise Unreadable(f"the rate {shown} holds {plain_name(min(stray))}, unlike its states")
    if letter != LEVEL.head and LEVEL.head in rate.symbols():
        raise Unreadable("n is kept for the level: use another letter")
    if letter not in rate.symbols():
        return rate
    level = level_term(Level(-offset, LEVEL.head))
    return _simplified(rate.replaced({Term(letter): level}))


def _simplified(term: Term) -> Term:
    """Without what substitution leaves behind, as in (n − 1 + 1) μ + 0 θ."""
    term = term.mapped(_simplified)
    if term.head == "*" and ZERO in term.args:
        return ZERO
    if term.head != "+":
        return term
    if LEVEL.head in term.symbols() and (level := level_of(term)):
        return level_term(level)
    kept = [x for x in term.args if x is not ZERO]
    return term if len(kept) == len(term.args) else joined("+", kept or [ZERO])


def rational_pieces(rate: Term, span: Span) -> Iterator[tuple[Term, Span]]:
    """On each piece the rate has no min or max of the level."""
    pending, count = [(rate, span)], 0
    while pending:
        rate, span = pending.pop()
        pairs = (x for x in rate.walk() if x.head in ("min", "max") and len(x.args) == 2)
        if not (choices := [x for x in pairs if LEVEL.head in x.symbols()]):
            yield rate, span
            continue
        require_few("pieces in a range", count := count + 1)
        choice = min(choices, key=lambda x: x.depth)  # an innermost one
        varying, other = sorted(choice.args, key=lambda x: LEVEL.head not in x.symbols())
        is_below = [call("<=", varying, other)]
        below, above = (varying, other) if choice.head == "min" else (other, varying)
        for value, spans in (
            (above, outside([span], is_below, LEVEL.head)),
            (below, [span.within(x) for x in spans_of(is_below, LEVEL.head)]),
        ):
            chosen = _simplified(rate.replaced({choice: value}))
            pending += [(chosen, x.tidied()) for x in spans if not x.is_empty]


def without_zeros(moves: Iterable[Move]) -> list[Move]:
    """Those whose rate is not 0, and less the levels at their ends where it is."""
    trimmed = (_trimmed(move) for move in moves if not is_zero(move.rate))
    return [move for move in trimmed if not move.span.is_empty]


def _trimmed(move: Move) -> Move:
    """(N − n)λ for n ≤ N is a move for n ≤ N − 1."""

    def moved(end: Level, inwards: int) -> Level:
        with suppress(Unreadable):  # A pole, which is refused later if it is within the range.
            while move.depends_on_level and is_zero(move.rate_from(level_term(end))):
                end = end.shifted(inwards)
        return end

    lower, upper = (moved(x, 1) for x in move.lower), (moved(x, -1) for x in move.upper)
    return move.on(Span(tuple(lower), tuple(upper)))


def varies(move: Move, thresholds: Iterable[str]) -> bool:
    """Whether its rate holds the level or a threshold."""
    return not move.rate.symbols().isdisjoint((LEVEL.head, *thresholds))
