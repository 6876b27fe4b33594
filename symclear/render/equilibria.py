"""What `equilibria` answers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby

from symclear.display.answers import (
    CONTINUED,
    Answer,
    Fact,
    Parameter,
    Quantity,
    answer_latex,
    answer_lines,
)
from symclear.display.lines import Line, indented
from symclear.display.thresholds import WELFARE, levels_text, strategies, welfare_facts
from symclear.notation.printing.plain import plain_name
from symclear.notation.printing.typeset import name_tex
from symclear.numbers.algebraic import Algebraic, polynomial_text
from symclear.numbers.value import Value
from symclear.queues.games.results import Equilibria, LeftOut, Mixed, NothingSeen, QueueSeen
from symclear.queues.games.strategies import Level

_MOST_LISTED = 10


def equilibria_lines(found: Equilibria, digits: int) -> Iterator[Line]:
    yield from answer_lines(equilibria_answer(found), digits)
    if {found.almost_observable.searched_to, found.fully_observable.searched_to} != {None}:
        yield indented(
            "Where no bound on the threshold is proved, --search sets the last one tried."
        )


def equilibria_latex(found: Equilibria, digits: int) -> str:
    return answer_latex(equilibria_answer(found), digits)


def equilibria_answer(found: Equilibria) -> Answer:
    """Without phases, the queue is all that there is to see."""
    queue, state = list(_queue_seen(found.almost_observable)), list(_all_seen(found))
    sections = (
        {"Seeing the queue but not the phase": queue, "Seeing the queue and the phase": state}
        if found.model.has_phases
        else {"Seeing the queue": [*queue[:1], *state, *queue[1:]]}
    )
    sections |= {
        "Seeing nothing": list(_nothing_seen(found.fully_unobservable)),
        WELFARE: list(_welfare(found.almost_observable)),
        "Scope": [Fact("", note) for note in found.notes],
    }
    rates = [Parameter(plain_name(name), name_tex(name).tex, x) for name, x in found.at.items()]
    return Answer(rates, found.reward, found.cost, sections, found.model.name)


def _strategies(symbol: str, levels: Iterable[Level]) -> str:
    return strategies(symbol, levels_text(levels))


def _root(name: str, x: Value, letter: str) -> Quantity:
    """With its polynomial in `letter`, if it has no exact form."""
    if not isinstance(x, Algebraic):
        return Quantity(name, x)
    coefficients = x.polynomial
    return Quantity(name, x, polynomial_text(coefficients, letter), len(coefficients) - 1)


def _queue_seen(seen: QueueSeen) -> Iterator[Fact]:
    yield Fact("", "Under ⌈n₀⌉, customers join only if they see fewer than n₀ others.")
    yield Fact("pure equilibria", _strategies("⌈n₀⌉", seen.pure))
    levels = dict.fromkeys(found.n for found in seen.mixed)
    yield Fact("mixed equilibria", _strategies("⌈n₀,θ(n₀)⌉", levels))
    if any(found.theta is not None for found in seen.mixed) or len(seen.mixed) < 2:
        yield from map(_mixed, seen.mixed[:_MOST_LISTED])
        if len(seen.mixed) > _MOST_LISTED:
            yield Fact(CONTINUED, f"and {len(seen.mixed) - _MOST_LISTED} more")
    else:
        yield Fact(CONTINUED, "every $θ(n₀)$ will do")
    if seen.capacity in seen.pure:
        yield Fact("", f"Under ⌈{seen.capacity}⌉ everybody joins, as no more fit.")
    yield from _left_out(seen)
    if not seen.has_all_equilibria:
        yield Fact("", f"There may be others: {_tried(seen)}.")
    elif seen.pure or seen.mixed:
        yield Fact("", "No other threshold is an equilibrium.")
    else:
        yield Fact("", "No threshold is an equilibrium.")


def _left_out(seen: QueueSeen) -> Iterator[Fact]:
    """One that is listed as an equilibrium lacks only its welfare."""

    def kind(gap: LeftOut) -> tuple[str, bool, bool]:
        return gap.reason, gap.mixed, not gap.mixed and gap.n in seen.pure

    for (reason, mixed, is_listed), gaps in groupby(sorted(seen.left_out, key=kind), kind):
        which = _strategies("⌈n₀,θ⌉" if mixed else "⌈n₀⌉", (gap.n for gap in gaps))
        yield Fact("not settled", f"{'the welfare of ' if is_listed else ''}{which}, as {reason}")


def _tried(seen: QueueSeen) -> str:
    return f"the finite thresholds were searched up to {seen.searched_to}"


def _mixed(found: Mixed) -> Fact:
    name = f"θ({found.n})"
    if found.theta is None:
        return Fact(CONTINUED, f"every ${name}$ will do")
    if found.between is None:
        return Fact(CONTINUED, _root(name, found.theta, "θ"))
    low, high = (_root("θ", end, "θ") for end in found.between)
    return Fact(CONTINUED, f"every ${name}$ from ", low, " to ", high)


def _all_seen(found: Equilibria) -> Iterator[Fact]:
    seen = found.fully_observable
    for e, threshold in seen.thresholds.items():
        again = [n for phase, n in seen.joins_again if phase == e]
        if threshold is None:
            parts = [f"join on seeing up to {seen.searched_to}; longer queues were not tried"]
        elif threshold == 0:
            parts = ["balk at an empty queue" if again else "balk"]
        else:
            parts = ["join" if threshold == math.inf else f"join on seeing fewer than {threshold}"]
        parts += [f"joining pays again at $n = {n}$" for n in again]
        if ties := levels_text(tie.n for tie in seen.ties if tie.phase == e and not tie.onwards):
            parts.append(f"a tie at $n = {ties}$")
        parts += [f"a tie at every $n ≥ {x.n}$" for x in seen.ties if x.phase == e and x.onwards]
        yield Fact(f"in phase {e}" if found.model.has_phases else "best response", "; ".join(parts))
    if seen.searched_to is not None and None not in seen.thresholds.values():
        yield Fact("", f"The sign of the gain was checked up to n = {seen.searched_to}.")


def _nothing_seen(unseen: NothingSeen) -> Iterator[Fact]:
    if unseen.optimum is None:
        yield Fact("not found", str(unseen.reason))
        return
    yield Fact("", "Customers join with probability q.")
    for low, high in unseen.stable or ():
        start = ("from ", Quantity("q", low), " ") if low else ()
        yield Fact("stable", *start, "below ", Quantity("q", high))
    if unseen.every_q:
        yield Fact("", "Joining is worth exactly nothing, so every q is an equilibrium.")
        return
    for q, welfare in zip(unseen.equilibria, unseen.welfare or (), strict=True):
        yield Fact("equilibrium", _root("q", q, "q"), ", with ", Quantity("W", welfare))
    if not unseen.equilibria:
        yield Fact("equilibrium", "none")
    for q in (unseen.optimum.q, *unseen.optimum.others):
        yield Fact("social optimum", _root("q", q, "q"))
    yield Fact("its welfare", Quantity("W", unseen.optimum.welfare))


def _welfare(seen: QueueSeen) -> Iterator[Fact]:
    thresholds, optimum = seen.optimum
    optimal = _strategies("⌈n₀⌉", thresholds), "" if seen.has_all_optima else ", among those tried"
    worst, best = seen.worst_equilibrium, seen.best_equilibrium
    yield from welfare_facts(worst, best, optimal, optimum, seen.price_of_anarchy)
    if not seen.has_all_optima:
        yield Fact("", f"Another threshold may do as well or better: {_tried(seen)}.")
