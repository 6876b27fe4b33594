"""Names that span several words, or that hold a variable in their subscript."""

from __future__ import annotations

import re
from collections.abc import Container
from itertools import pairwise

from symclear.algebra.terms import ZERO, Term, subscript, with_subscript
from symclear.notation import lexer
from symclear.notation.groups import Unreadable
from symclear.notation.symbols import theory
from symclear.notation.vocabulary import Word


def with_names_settled(words: list[Word], constants: Container[str]) -> list[Word]:
    return _states(_double_subscripts(_expectations(words)), constants)


def _expectations(words: list[Word]) -> list[Word]:
    """E[S₁] is one name, however its E and its brackets are set."""
    found: list[Word] = []
    for word in words:
        found.append(word)
        if [w.kind for w in found[-4:]] == ["NAME", "OPEN", "NAME", "CLOSE"]:
            E, opening, S, closing = (w.text for w in found[-4:])
            is_wait = re.fullmatch(r"(math(bb|bf):)?E", E) and re.fullmatch(r"S_\w", S)
            if is_wait and opening + closing in ("[]", "()", r"\{\}"):
                found[-4:] = [Word("NAME", f"E[{S}]")]
    return found


def _double_subscripts(words: list[Word]) -> list[Word]:
    """P_{n,e} is a function of n and e. But q_{1,2} is a rate, and z_{1,2} goes with ±."""
    has_both_signs = any(word.text in (r"\pm", r"\mp") for word in words)
    found: list[Word] = []
    for word in words:
        stem, _, below = word.text.partition("_")
        is_pair = word.kind == "NAME" and "," in below and not re.search(r"[a-z]{2}|['^]", below)
        if is_pair and stem != "q" and not (has_both_signs and below == "1,2"):
            found += [Word("FUNCTION", f"{stem}_"), *lexer.words(f"({below})")]
        else:
            found.append(word)
    return found


def _states(words: list[Word], constants: Container[str]) -> list[Word]:
    """In λᵢ, E[Sⱼ] or p_E(i), the letter stands for the state, as e does in the paper."""
    names = {word.text for word in words if word.kind == "NAME"}

    def is_by_state(name: str) -> bool:
        ours = any(theory().knows(Term(name, args)) for args in ((), (ZERO,)))
        return ours or name in constants or f"{name}(" in constants

    letters = {subscript(name) for name in names if is_by_state(with_subscript(name, "e"))}
    letters |= {
        letter.text
        for (function, _), (_, letter) in pairwise(pairwise(words))
        if function.text in ("p_E", "S_au", "p_E-arrival")
    }
    if not (others := letters & {"i", "j"}):
        return words
    if len(others) > 1 or any("e" in (name, subscript(name)) for name in names):
        raise Unreadable("it has two indices for the state")
    [letter] = others
    renamed = {name: with_subscript(name, "e") for name in names if subscript(name) == letter}
    renamed[letter] = "e"
    return [Word("NAME", renamed.get(w.text, w.text)) if w.kind == "NAME" else w for w in words]
