"""Special cases beside a general definition: after p₀ = 1 − ρ, pₙ = ρⁿ does not speak of n = 0."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.checking.claims import Claim
from symclear.notation.meaning.definitions import Definition, Source, slots_of
from symclear.notation.names import verbatim
from symclear.terms.term import Term, call, joined, rational_value

_GENERAL = verbatim("the general formula")


def exceptions_to(
    name: Term, body: Term, specials: list[Definition], within: Claim
) -> Iterator[Term]:
    """Conditions that keep name = body off those special cases that it may not agree with.

    `within` has the conditions that the definition has already.
    """
    for special in specials:
        elsewhere = apart_from(special.left, name)
        if elsewhere is None or special.body is None or any(special.parameters):
            continue
        if within.hypotheses and within.about(elsewhere).is_proved():
            continue
        slots, values = slots_of(name), slots_of(special.left)
        both = within.names.with_definition(Term(_GENERAL, slots), body, "", Source.INSTRUCTION)
        agreement = call("=", Term(_GENERAL, values), special.left)
        if not Claim(within.checker, both, agreement).is_proved():
            yield elsewhere


def apart_from(special: Term, general: Term) -> Term | None:
    """The n ≠ 0 that keeps f(n) off f(0). None unless the one is a special case of the other."""
    pairs = zip(slots_of(general), slots_of(special), strict=True)
    differing = [(slot, value) for slot, value in pairs if slot is not value]
    if differing and all(x.is_symbol and rational_value(y) is not None for x, y in differing):
        return joined("or", [call("!=", slot, value) for slot, value in differing])
    return None
