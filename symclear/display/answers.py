"""The answer to a game as titled facts, which the terminal, LaTeX and Jupyter each set."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from symclear.display.lines import Line, heading, indented
from symclear.display.prose import math_latex, sentence_latex
from symclear.numbers.value import Value, short_latex, short_text, text_of

CONTINUED = " "
"""The label of a fact that goes on from the one before."""

# In characters. A polynomial that is longer is described by its degree.
_LONGEST_INPUT, _ROW_IN_JUPYTER = 300, 64
_POLYNOMIAL_IN_TEXT, _POLYNOMIAL_IN_LATEX, _POLYNOMIAL_IN_A_ROW = 400, 2_000, 80


class Parameter(NamedTuple):
    name: str
    tex: str
    value: Value


class Quantity(NamedTuple):
    """`name` = `value`. One with no exact form may come with a polynomial that it is a root of."""

    name: str
    value: Value
    polynomial: str = ""
    degree: int = 0


class Fact:
    """One line of an answer, in Unicode.

    After a label, dollar signs may mark formulas. With no label it is a sentence, which may quote
    a user's text, so nothing in it is markup.
    """

    def __init__(self, label: str, *parts: str | Quantity) -> None:
        self.label, self.parts = label, parts

    def pieces(self, text: str) -> list[str]:
        """Words and formulas in turn."""
        return text.split("$") if self.label else [text]


Sections: TypeAlias = Mapping[str, Sequence[Fact]]


class Answer(NamedTuple):
    rates: Sequence[Parameter]
    reward: Value
    cost: Value
    sections: Sections
    title: str | None = None


def answer_lines(answer: Answer, digits: int) -> Iterator[Line]:
    prices = f"R {given(answer.reward)}, C {given(answer.cost)}"
    title = f"{answer.title}: " if answer.title else ""
    yield Line(title + "; ".join(filter(None, [parameters_text(answer.rates), prices])))
    for name, facts in answer.sections.items():
        yield from heading(name)
        width = max(len(fact.label) for fact in facts) + 2
        for fact in facts:
            yield from _lines(fact, width, digits)


def parameters_text(parameters: Iterable[Parameter]) -> str:
    return ", ".join(f"{x.name} {given(x.value)}" for x in parameters)


def given(value: Value) -> str:
    """An input, exactly if it can be: a hair's breadth may decide the answer."""
    exact = text_of(value)
    return f"= {exact}" if exact and len(exact) <= _LONGEST_INPUT else equals(value, 15)


def equals(value: Value, digits: int) -> str:
    """ "= 1/3 ≈ 0.333", "= 3/4 = 0.75", "= 2" or "≈ 0.333"."""
    exact, decimal = short_text(value), value.decimal(digits)
    if exact == decimal:
        return f"= {exact}"
    sign = "=" if _is_exactly(value, decimal) else "≈"
    return f"= {exact} {sign} {decimal}" if exact else f"{sign} {decimal}"


def _is_exactly(value: Value, decimal: str) -> bool:
    return value.exact is not None and value == Fraction(Decimal(decimal))


def _lines(fact: Fact, width: int, digits: int) -> Iterator[Line]:
    lead = (f"{fact.label}:" if fact.label.strip() else "").ljust(width) if fact.label else ""
    texts = (
        "".join(fact.pieces(x)) if isinstance(x, str) else f"{x.name} {equals(x.value, digits)}"
        for x in fact.parts
    )
    yield indented("".join(texts), lead)
    for x in fact.parts:
        if isinstance(x, Quantity) and (text := x.polynomial):
            if len(text) > _POLYNOMIAL_IN_TEXT:
                text = f"a polynomial of degree {x.degree}, which --json gives"
            yield indented(f"a root of {text}", " " * width)


def answer_latex(answer: Answer, digits: int) -> str:
    """A fragment that needs only amsmath and amssymb."""
    inputs = [*((x.tex, x.value) for x in answer.rates), ("R", answer.reward), ("C", answer.cost)]
    *others, last = (
        f"${name} = {exact}$" if (exact := short_latex(x)) else f"${name} {math_latex(given(x))}$"
        for name, x in inputs
    )
    lines = [
        r"\begin{flushleft}",
        r"\lineskiplimit=3pt \lineskip=3pt",  # Or fractions on successive lines touch.
        f"Let {', '.join(others)} and {last}.",
        r"\begin{description}",
    ]
    for title, facts in answer.sections.items():
        lines.append(rf"\item[{title}.]")
        for fact in facts:
            if fact.label == CONTINUED:
                lines[-1] = lines[-1].removesuffix(".") + ";"
            lines.append(_latex(fact, digits, _POLYNOMIAL_IN_LATEX) + ("." if fact.label else ""))
    return "\n".join([*lines, r"\end{description}", r"\end{flushleft}", ""])


def section_rows(sections: Sections, digits: int) -> Iterator[str]:
    """Rows in math mode, for Jupyter."""
    for title, facts in sections.items():
        yield rf"\textbf{{{title}}}"
        for fact in facts:
            first, *others = rows_of(_latex(fact, digits, _POLYNOMIAL_IN_A_ROW))
            yield (r"\qquad " if fact.label == CONTINUED else r"\quad ") + first
            yield from (rf"\qquad {row}" for row in others)


def rows_of(sentence: str) -> Iterator[str]:
    """A sentence of LaTeX in math mode, where nothing breaks a line that is not broken here."""
    lines: list[str] = []
    for word in re.findall(r"(?:\\\$|\$[^$]*\$|\S)+", sentence):
        if lines and len(re.sub(r"\\[a-z]+|[${}_^]", "", lines[-1] + word)) < _ROW_IN_JUPYTER:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    for line in lines:
        parts = enumerate(re.split(r"(?<!\\)\$", line))
        yield "".join(x if at % 2 else rf"\text{{{x}}}" for at, x in parts if x)


def _latex(fact: Fact, digits: int, longest_polynomial: int) -> str:
    label = f"{fact.label.capitalize()}: " if fact.label.strip() else ""
    return label + "".join(
        _words_latex(fact.pieces(x))
        if isinstance(x, str)
        else _quantity_latex(x, digits, longest_polynomial)
        for x in fact.parts
    )


def _words_latex(pieces: list[str]) -> str:
    def prose(words: str) -> str:
        return re.sub(r"\S(.*\S)?", lambda match: sentence_latex(match[0]), words)

    return "".join(f"${math_latex(x)}$" if at % 2 else prose(x) for at, x in enumerate(pieces))


def _quantity_latex(x: Quantity, digits: int, longest_polynomial: int) -> str:
    exact, decimal = short_latex(x.value), x.value.decimal(digits)
    text = math_latex(x.name) + (f" = {exact}" if exact else "")
    if not _is_exactly(x.value, decimal):
        text += rf" \approx {math_latex(decimal)}"
    elif not exact:
        text += f" = {math_latex(decimal)}"
    if not x.polynomial:
        return f"${text}$"
    if len(x.polynomial) > longest_polynomial:
        return f"${text}$, a root of a polynomial of degree {x.degree}"
    braced = re.sub(r"\^(\d+)", r"^{\1}", x.polynomial.replace("*", ""))
    return f"${text}$, a root of ${math_latex(braced)}$"
