"""Every claim, in the paper's order, and the way from a user's name for one to its id."""

from __future__ import annotations

import re

from symclear.clearing.claims import (
    all_strategies,
    benefits,
    conclusions,
    evaluator,
    figure,
    foundations,
    lemmas,
    model,
    monotonicity,
    stationary,
    theorems,
)
from symclear.clearing.claims.claims import Claim
from symclear.errors import InputError, UnknownNameError

SECTIONS = (
    *(f"Section {k}" for k in range(2, 7)),
    "Figure 1",
    "All strategies",
    "Derivation",
    "Evaluator",
)
_ABBREVIATIONS = {
    "thm": "theorem",
    "prop": "proposition",
    "cor": "corollary",
    "fig": "figure",
    "eq": "",
}


def section_of(id: str) -> str:
    if numbered := re.match(r"(?:[a-z]+-)?([2-6])\b", id):
        return f"Section {numbered[1]}"
    return id.partition("/")[0].replace("-", " ").capitalize()


def _place(claim: Claim) -> tuple[int, float]:
    """Within a section, the equations by number and then the statements."""
    number = claim.id.partition(".")[2] if claim.id[0].isdigit() else "inf"
    return SECTIONS.index(section_of(claim.id)), float(number)


_TOPICS = model, stationary, benefits, monotonicity, lemmas, theorems, conclusions, figure
_OUR_OWN = all_strategies, foundations, evaluator
CLAIMS = tuple(sorted((c for topic in (*_TOPICS, *_OUR_OWN) for c in topic.CLAIMS), key=_place))


def select(name: object) -> list[Claim]:
    """The claim with this id or label, or all the parts of "figure-1" or "section-4"."""
    if not isinstance(name, str):
        raise InputError('a claim is named by text, such as "4.10"')
    if labelled := [claim for claim in CLAIMS if claim.label == name]:
        return labelled
    words = name.strip("() ").lower().split()
    id = "-".join(filter(None, (_ABBREVIATIONS.get(word.rstrip("."), word) for word in words)))
    id = id.strip("()").removesuffix("/correction")
    found = [claim for claim in CLAIMS if claim.id == id] or [
        claim for claim in CLAIMS if section_of(claim.id).lower().replace(" ", "-") == id
    ]
    if not found:
        names = (key for claim in CLAIMS for key in (claim.id, claim.label) if key)
        raise UnknownNameError.among(name, names, "claim")
    return found
