"""Certificates and witnesses in words."""

from __future__ import annotations

import re
from collections.abc import Iterable

from symclear.algebra.certificates import Certificate, Coefficients, Summand
from symclear.algebra.prover import inner_variable
from symclear.algebra.verdicts import Witness
from symclear.notation.alphabet import SUPERSCRIPTS
from symclear.notation.plain import plain_name
from symclear.notation.symbols import RATES, theory
from symclear.numbers.value import Value

_MOST_TERMS_SHOWN = 10
_RAISED = str.maketrans(SUPERSCRIPTS)


def certificate_lines(certificates: Iterable[Certificate]) -> tuple[str, ...]:
    """One line for each certificate that is not evident at sight, after those that it rests on."""
    lines: dict[str, None] = {}
    evident: set[int] = set()

    def visit(certificate: Certificate) -> None:
        for premise in certificate.premises:
            visit(premise)
        subject, first = _polynomial(certificate.polynomial), certificate.summands[0]
        if len(certificate.summands) == 1 and first.weight == certificate.polynomial:
            if len(first.weight) > 1:
                evident.add(hash(frozenset(first.weight.items())))
            return
        times = _factor(certificate.multiplier.polynomial) if certificate.multiplier else ""
        because = f"{times}{' × it' if times else 'it'} = " + " + ".join(
            map(_summand, certificate.summands)
        )
        lines[f"{subject} {'>' if certificate.is_strict else '≥'} 0, since {because}"] = None

    for certificate in certificates:
        visit(certificate)
    if evident:
        lines[f"other factors with positive coefficients only: {len(evident)}"] = None
    if any(re.search(r"(?<![a-z])t(?![a-z])", line) for line in lines):
        lines["t > 0 stands for the inside of a range: θ = t/(1+t), or z = (t−1)/(1+t)"] = None
    return tuple(lines)


def witness_text(witness: Witness) -> str:
    """The point at which a statement fails, and what its two sides are there."""
    what = (
        witness.note or f"the left side is {witness.left!r} and the right side is {witness.right!r}"
    )
    return f"at {where}, {what}" if (where := point_text(witness.values)) else what


def point_text(values: Iterable[tuple[str, Value]]) -> str:
    point = dict(values)
    parts = []
    if point.keys() >= set(RATES):
        parts.append(f"rates ({', '.join(repr(point.pop(name)) for name in RATES)})")
    return ", ".join(parts + [f"{plain_name(name)} = {value!r}" for name, value in point.items()])


def _summand(summand: Summand) -> str:
    factors = [f"{_factor(summand.square)}²"] if summand.square is not None else []
    factors += [_factor(known.polynomial) for known in summand.known]
    weight = _factor(summand.weight) if factors else _polynomial(summand.weight)
    return " ".join(factors if weight == "1" else [weight, *factors]) or "1"


def _factor(polynomial: Coefficients) -> str:
    text = _polynomial(polynomial)
    return f"({text})" if 1 < len(polynomial) <= _MOST_TERMS_SHOWN else text


def _polynomial(polynomial: Coefficients) -> str:
    if len(polynomial) > _MOST_TERMS_SHOWN:
        positive = "positive " * all(c > 0 for c in polynomial.values())
        return f"[{len(polynomial)} {positive}terms]"
    variables = (*theory().parameters, *map(inner_variable, theory().intervals))
    names = [*map(plain_name, variables), "√Δ"]
    text = ""
    for monomial, c in sorted(polynomial.items(), key=lambda t: (t[1] > 0, t[0]), reverse=True):
        powers = zip(names, monomial, strict=True)
        letters = "".join(x + (str(k).translate(_RAISED) if k > 1 else "") for x, k in powers if k)
        text += f" {'−' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not letters else ''}{letters}"
    return text.removeprefix(" + ").strip()
