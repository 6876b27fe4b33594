"""Special cases beside a general definition: after p₀ = 1 − ρ, pₙ = ρⁿ does not speak of n = 0."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symclear.notation.meaning.definitions import Definition, Names, Source, slots_of
from symclear.notation.names import verbatim
from symclear.terms.term import Statement, Term, call, joined, rational_value

_GENERAL = verbatim("the general formula")


def exceptions_to(
    name: Term,
    body: Term,
    specials: list[Definition],
    conditions: list[Term],
    names: Names,
    is_proved: Callable[[Statement, Names], bool],
) -> Iterator[Term]:
    """Conditions that keep name = body off those special cases that it may not agree with."""
    for special in specials:
        elsewhere = apart_from(special.left, name)
        if elsewhere is None or special.body is None or any(special.parameters):
            continue
        if conditions and is_proved(Statement(elsewhere, tuple(conditions)), names):
            continue
        slots, values = slots_of(name), slots_of(special.left)
        both = names.with_definition(Term(_GENERAL, slots), body, "", Source.INSTRUCTION)
        if not is_proved(Statement(call("=", Term(_GENERAL, values), special.left)), both):
            yield elsewhere


def apart_from(special: Term, general: Term) -> Term | None:
    """The n ≠ 0 that keeps f(n) off f(0). None unless the one is a special case of the other."""
    pairs = zip(slots_of(general), slots_of(special), strict=True)
    differing = [(slot, value) for slot, value in pairs if slot is not value]
    if differing and all(x.is_symbol and rational_value(y) is not None for x, y in differing):
        return joined("or", [call("!=", slot, value) for slot, value in differing])
    return None
