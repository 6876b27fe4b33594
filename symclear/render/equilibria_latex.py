"""The results of `equilibria` as a LaTeX fragment, and as rows for a notebook. Imports no SymPy."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symclear.clearing.render.solution_latex import equation_latex, fragment
from symclear.display.prose import math_latex, sentence_latex
from symclear.notation.printing.typeset import name_tex
from symclear.numbers.algebraic import polynomial_text
from symclear.queues.games.results import Equilibria
from symclear.render.equilibria_wording import Fact, Number, sections

_LONGEST_POLYNOMIAL = 2_000
_LONGEST_POLYNOMIAL_IN_A_ROW = 80


def equilibria_latex(found: Equilibria, digits: int) -> str:
    named = [(name_tex(name).tex, x) for name, x in found.at.items()]
    items = {title: _sentences(facts, digits) for title, facts in sections(found).items()}
    items["Scope"] = list(map(sentence_latex, found.notes))
    return fragment([*named, ("R", found.reward), ("C", found.cost)], items)


def equilibria_rows(found: Equilibria, digits: int) -> Iterator[str]:
    """In math mode."""
    for title, facts in sections(found).items():
        yield rf"\textbf{{{title}}}"
        for fact in facts:
            parts = _sentence(fact, digits, _LONGEST_POLYNOMIAL_IN_A_ROW).split("$")
            row = "".join(x if at % 2 else rf"\text{{{x}}}" for at, x in enumerate(parts) if x)
            yield (r"\qquad " if fact.label.isspace() else r"\quad ") + row
    yield from (rf"\text{{{note}}}" for note in found.notes if "$" not in sentence_latex(note))


def _sentences(facts: list[Fact], digits: int) -> list[str]:
    lines: list[str] = []
    for fact in facts:
        if fact.label.isspace():  # It goes on from the fact before.
            lines[-1] = lines[-1].removesuffix(".") + ";"
        lines.append(_sentence(fact, digits, _LONGEST_POLYNOMIAL) + ("." if fact.label else ""))
    return lines


def _sentence(fact: Fact, digits: int, longest: int) -> str:
    label = f"{fact.label.capitalize()}: " if fact.label.strip() else ""
    return label + "".join(
        _words(part) if isinstance(part, str) else _number(part, digits, longest)
        for part in fact.parts
    )


def _words(text: str) -> str:
    def prose(words: str) -> str:
        return re.sub(r"\S(.*\S)?", lambda match: sentence_latex(match[0]), words)

    parts = enumerate(text.split("$"))
    return "".join(f"${math_latex(part)}$" if at % 2 else prose(part) for at, part in parts)


def _number(number: Number, digits: int, longest: int) -> str:
    shown = f"${equation_latex(number.name, number.value, digits)}$"
    if not (polynomial := number.polynomial):
        return shown
    text = polynomial_text(polynomial, str(number.letter))
    if len(text) > longest:
        return f"{shown}, a root of a polynomial of degree {len(polynomial) - 1}"
    braced = re.sub(r"\^(\d+)", r"^{\1}", text.replace("*", ""))
    return f"{shown}, a root of ${math_latex(braced)}$"
