"""`equilibria` in the terminal."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.render.wording import equals, given
from symclear.display.lines import Line, heading, indented
from symclear.notation.printing.plain import plain_name
from symclear.numbers.algebraic import polynomial_text
from symclear.queues.games.results import Equilibria
from symclear.render.equilibria_wording import Fact, Number, sections

_LONGEST_POLYNOMIAL = 400


def equilibria_lines(found: Equilibria, digits: int) -> Iterator[Line]:
    rates = ", ".join(f"{plain_name(name)} {given(x)}" for name, x in found.at.items())
    prices = f"R {given(found.reward)}, C {given(found.cost)}"
    title = f"{found.model.name}: " if found.model.name else ""
    yield Line(title + "; ".join(filter(None, [rates, prices])))
    for name, facts in sections(found).items():
        yield from heading(name)
        width = max(len(fact.label) for fact in facts) + 2
        for fact in facts:
            yield from _lines(fact, width, digits)
    yield from heading("Scope")
    yield from map(indented, found.notes)
    seen = found.almost_observable
    if seen.searched_to is not None or found.fully_observable.searched_to is not None:
        yield indented(
            "Where no bound on the threshold is proved, --search sets the last one tried."
        )


def _lines(fact: Fact, width: int, digits: int) -> Iterator[Line]:
    lead = (f"{fact.label}:" if fact.label.strip() else "").ljust(width) if fact.label else ""
    texts = (
        part.replace("$", "")
        if isinstance(part, str)
        else f"{part.name} {equals(part.value, digits)}"
        for part in fact.parts
    )
    yield indented("".join(texts), lead)
    for part in fact.parts:
        if isinstance(part, Number) and (polynomial := part.polynomial):
            text = polynomial_text(polynomial, str(part.letter))
            if len(text) > _LONGEST_POLYNOMIAL:
                text = f"a polynomial of degree {len(polynomial) - 1}, which --json gives"
            yield indented(f"a root of {text}", " " * width)
