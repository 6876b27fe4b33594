"""Certificates and witnesses in words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from symclear.notation.alphabet import SUBSCRIPTS, SUPERSCRIPTS
from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.prover.signs.certificates import Certificate, Coefficients, Ground, Summand
from symclear.terms.term import Term
from symclear.terms.theory import Theory
from symclear.terms.variables import Scope
from symclear.terms.verdicts import Witness

_MOST_TERMS_SHOWN = 10
_RAISED = str.maketrans(SUPERSCRIPTS)


def certificate_lines(certificates: Iterable[Certificate], theory: Theory) -> tuple[str, ...]:
    """One line for each certificate that is not evident at sight, after those that it rests on."""
    lines: dict[str, None] = {}
    evident: set[int] = set()

    def visit(certificate: Certificate, names: list[str]) -> None:
        for premise in certificate.premises:
            visit(premise, names)
        subject = _polynomial(certificate.polynomial, names)
        claim = f"{subject} {'>' if certificate.is_strict else '≥'} 0"
        if certificate.ground is not Ground.IDENTITY:
            is_given = certificate.ground is not Ground.STURM
            why = "the conditions and definitions" if is_given else "Sturm's theorem"
            lines[f"{claim}, by {why}"] = None
            return
        if not certificate.summands:
            return
        first = certificate.summands[0]
        if len(certificate.summands) == 1 and first.weight == certificate.polynomial:
            if len(first.weight) > 1:
                evident.add(hash(frozenset(first.weight.items())))
            return
        times = _factor(certificate.multiplier.polynomial, names) if certificate.multiplier else ""
        because = f"{times}{' × it' if times else 'it'} = " + " + ".join(
            _summand(summand, names) for summand in certificate.summands
        )
        lines[f"{claim}, since {because}"] = None

    for certificate in certificates:
        own = [*map(_variable_name, certificate.variables), "√Δ"]
        visit(certificate, own if certificate.variables else _generator_names(theory))
    if evident:
        lines[f"other factors with positive coefficients only: {len(evident)}"] = None
    if any(re.search(r"(?<![a-z])t(?![a-z]|′*\[)", line) for line in lines):
        lines["t > 0 stands for the inside of a range: θ = t/(1+t), or z = (t−1)/(1+t)"] = None
    if any(re.search(r"t′*\[", line) for line in lines):
        lines["t[x] > 0 stands for the inside of the range that the conditions give x"] = None
    return tuple(lines)


def witness_text(witness: Witness, rates: Sequence[str] = ()) -> str:
    """The point at which a statement fails, and its two sides there. All `rates` make one list."""
    what = f"the left side is {witness.left!r} and the right side is {witness.right!r}"
    point, parts = dict(witness.values), []
    if rates and point.keys() >= set(rates):
        parts.append(f"rates ({', '.join(repr(point.pop(name)) for name in rates)})")
    parts += [f"{plain_name(name)} = {value!r}" for name, value in point.items()]
    return (f"at {', '.join(parts)}, " if parts else "") + (witness.note or what)


def _generator_names(theory: Theory) -> list[str]:
    """The inside of each interval has a t of its own, marked as its variable is."""
    intervals = (name_of(variable.name) for variable in theory.intervals)
    inner = ("t" + "′" * x.primes + "".join(SUBSCRIPTS[c] for c in x.below) for x in intervals)
    return [*(plain_name(variable.name) for variable in theory.parameters), *inner, "√Δ"]


def _variable_name(term: Term) -> str:
    """t[x] is the positive variable that a proof has written x in terms of."""
    if term.head != "variable" or not (variable := term.variable):
        return "" if term.head == "undefined" else f"({plain(term)})"
    name = plain_name(variable.name)
    return f"t{'′' * variable.serial}[{name}]" if variable.scope is Scope.PROOF else name


def _summand(summand: Summand, names: list[str]) -> str:
    factors = [f"{_factor(summand.square, names)}²"] if summand.square is not None else []
    factors += [_factor(known.polynomial, names) for known in summand.known]
    weight = _factor(summand.weight, names) if factors else _polynomial(summand.weight, names)
    return " ".join(factors if weight == "1" else [weight, *factors]) or "1"


def _factor(polynomial: Coefficients, names: list[str]) -> str:
    text = _polynomial(polynomial, names)
    return f"({text})" if 1 < len(polynomial) <= _MOST_TERMS_SHOWN else text


def _polynomial(polynomial: Coefficients, names: list[str]) -> str:
    if len(polynomial) > _MOST_TERMS_SHOWN:
        positive = "positive " * all(c > 0 for c in polynomial.values())
        return f"[{len(polynomial)} {positive}terms]"
    text = ""
    for monomial, c in sorted(polynomial.items(), key=lambda t: (t[1] > 0, t[0]), reverse=True):
        powers = zip(names, monomial, strict=True)
        letters = "".join(x + (str(k).translate(_RAISED) if k > 1 else "") for x, k in powers if k)
        text += f" {'−' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not letters else ''}{letters}"
    return text.removeprefix(" + ").strip()
