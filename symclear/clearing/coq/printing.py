"""Formulas as Coq propositions, in the notation of theories/Definitions.v.

Coq's functions are total: 1/0 is 0, a divergent series has a value, and 0 − 1 is 0 among the
naturals. So a proposition also asserts whatever makes each of its parts mean what it does on paper.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from symclear.terms.term import INFINITY, RELATIONS, Statement, Term

_INDEXED = {"lambda": "lambda", "mu": "mu", "rho": "rho", "A": "A_", "B": "B_", "G": "G_"}
_STATES = {"1": "e1", "2": "e2", "e": "e"}
_CONSTANTS = {
    **{x: x for x in "A B D E Delta z_1 z_2 q_12 q_21 S_fu V_fu".split()},
    **{f"{x}_{e}": f"{x}_{e}" for x in ("lambda", "mu") for e in (1, 2)},
    "R": "reward",
    "C": "cost",
    "V_au^min": "V_au_min",
    "V_au^max": "V_au_max",
}
_FUNCTIONS = {
    # Each with the kinds of its arguments: a level, a state, a real number or a strategy.
    "p": ("p", "ne"),
    "p_ao": ("p_ao", "nes"),
    "p_ao^-": ("p_ao_minus", "ens"),
    "S_ao": ("S_ao", "ns"),
    "p_E": ("p_E", "e"),
    "p_E-arrival": ("p_E_arrival", "e"),
    "S_au": ("S_au", "e"),
    "F": ("F", "nx"),
    "G": ("G", "nx"),
    "H^U": ("H_U", "n"),
    "H^L": ("H_L", "n"),
    "theta": ("theta_of", "n"),
    "threshold": ("threshold", "nx"),
    "reverse": ("reverse", "nx"),
    "sqrt": ("sqrt", "x"),
    "abs": ("Rabs", "x"),
    "min": ("Rmin", "xx"),
    "max": ("Rmax", "xx"),
}
_THRESHOLDS = {
    f"{letter}_{printed}": f"{letter}_{name}"
    for letter in "nm"
    for printed, name in (("L", "L"), ("L^+", "L_plus"), ("U^-", "U_minus"), ("U", "U"))
}
_LEVELS = {"n": "n", "n_0": "n_0", "i": "i", **_THRESHOLDS}
_RANGES = {"theta": "0 <= theta <= 1", "theta'": "0 <= theta' <= 1", "z": "-1 <= z <= 1"}
_TYPES = {"n": "nat", "n_0": "nat", "e": "state", **dict.fromkeys(_RANGES, "R")}
_EITHER_STATE = "or(=(e, 1), =(e, 2))"

# How tightly a piece of text holds together.
_SUM, _PRODUCT, _POWER, _CALL, _ATOM = range(5)


class Unprintable(ValueError):
    """A term that has no meaning in Definitions.v."""


def proposition(assumptions: Sequence[Term], statements: Sequence[Statement]) -> str:
    """That the statements hold under the assumptions, and that their thresholds exist."""
    printer = _Printer()
    assumed = "".join(f"{text} ->\n  " for x in assumptions for text in printer.conditions(x))
    if printer.variables:
        raise Unprintable("an assumption has a variable in it")
    thresholds = [x for x in _THRESHOLDS if any(Term(x) in s.whole.walk() for s in statements)]
    names = [_THRESHOLDS[x] for x in thresholds]
    if _says_infinite(statements):
        body = " /\\ ".join(f"never test_{name}" for name in names)
    else:
        exist = "".join(f"exists {name}, least test_{name} {name} /\\\n  " for name in names)
        body = exist + "\n  /\\ ".join(f"({_statement(x)})" for x in statements)
    if printer.provisos:
        return "\n  /\\ ".join([*printer.provisos, f"({assumed}{body})"])
    return assumed + body


def _says_infinite(statements: Sequence[Statement]) -> bool:
    """Whether they are the links of one chain, n_U = n_L = … = ∞."""
    end = INFINITY
    for statement in reversed(statements):
        match statement:
            case Statement(Term("=", (left, right)), ()) if right is end:
                if left.head not in _THRESHOLDS:
                    return False
                end = left
            case _:
                return False
    return True


def _statement(statement: Statement) -> str:
    """Each proviso comes before the first hypothesis that needs it, so that none is assumed."""
    printer = _Printer()
    text, brackets = "", 0
    for hypothesis in statement.hypotheses:
        conditions = printer.conditions(hypothesis)
        if provisos := printer.take_provisos():
            text += "".join(f"{x} /\\ " for x in provisos) + "("
            brackets += 1
        text += "".join(f"{x} -> " for x in conditions)
    relation = printer.relation(statement.relation)
    conclusion = "\n    /\\ ".join([*printer.take_provisos(), relation])
    used = [x for x in _TYPES if x in printer.variables]
    binders = " ".join(f"({x} : {_TYPES[x]})" for x in used)
    ranges = "".join(f"{_RANGES[x]} -> " for x in used if x in _RANGES)
    start = (f"forall {binders}, " if used else "") + ranges + text
    return (f"{start.rstrip()}\n    " if start else "") + conclusion + ")" * brackets


def _signed(term: Term, sign: int = 1) -> Iterable[tuple[int, Term]]:
    """The terms of a sum, each with its sign."""
    if term.head not in ("+", "neg"):
        return [(sign, term)]
    inner = -sign if term.head == "neg" else sign
    return [part for arg in term.args for part in _signed(arg, inner)]


def _is_level(term: Term) -> bool:
    return any(x.is_symbol and x.head in _LEVELS for _, x in _signed(term))


class _Printer:
    """Prints terms, and keeps their free variables and their provisos."""

    def __init__(self) -> None:
        self.variables: set[str] = set()
        self.provisos: list[str] = []
        self._state = "e"  # What e stands for, which a sum over the states sets.

    def take_provisos(self) -> list[str]:
        taken, self.provisos = self.provisos, []
        return taken

    def _require(self, proviso: str) -> None:
        if proviso not in self.provisos:
            self.provisos.append(proviso)

    def conditions(self, term: Term) -> list[str]:
        if term.head == "and":
            return [text for part in term.args for text in self.conditions(part)]
        if term.head == "real" or repr(term) == _EITHER_STATE:  # The variable's type says so.
            return []
        return [self.relation(term)]

    def relation(self, term: Term) -> str:
        if term.head not in RELATIONS:
            raise Unprintable(f"{term!r} is no relation")
        left, right = term.args
        sign = term.head.replace("!=", "<>")
        if sign == "<" and left.head in _THRESHOLDS and right is INFINITY:
            return f"~ never test_{_THRESHOLDS[left.head]}"
        if not (_is_level(left) or _is_level(right)):
            return f"{self.real(left)} {sign} {self.real(right)}"
        # What one side subtracts, the other adds.
        (a, less_a), (b, less_b) = self._whole_parts(left), self._whole_parts(right)
        return f"({' + '.join(a + less_b) or 0} {sign} {' + '.join(b + less_a) or 0})%nat"

    def _whole_parts(self, term: Term) -> tuple[list[str], list[str]]:
        """What a whole number adds, and what it subtracts."""
        added: list[str] = []
        subtracted: list[str] = []
        for sign, part in _signed(term):
            if part.head == "number" and part.value.denominator == 1:
                text = str(part.value)
            elif part.is_symbol and part.head in _LEVELS:
                text = _LEVELS[part.head]
                self.variables.add(text)
            else:
                raise Unprintable(f"{term!r} is no whole number")
            (added if sign > 0 else subtracted).append(text)
        return added, subtracted

    def _level(self, term: Term) -> str:
        added, subtracted = self._whole_parts(term)
        total = " + ".join(added) or "0"
        if subtracted:
            self._require(f"({' + '.join(subtracted)} <= {total})%nat")
        text = " - ".join([total, *subtracted])
        return f"({text})" if " " in text else text

    def _state_named(self, name: str) -> str:
        if name not in _STATES:
            raise Unprintable(f"{name} is no state")
        state = self._state if name == "e" else _STATES[name]
        if state == "e":
            self.variables.add(state)
        return state

    def real(self, term: Term, at_least: int = _SUM) -> str:
        text, tightness = self._real(term)
        return text if tightness >= at_least else f"({text})"

    def _real(self, term: Term) -> tuple[str, int]:
        match term:
            case Term("number") if term.value.denominator == 1:
                return str(term.value), _ATOM
            case Term("+", (only,)):
                return self._real(only)
            case Term("+", (first, *others)):
                return self.real(first) + "".join(map(self._summand, others)), _SUM
            case Term("neg", (x,)):
                return f"- {self.real(x, _CALL)}", _SUM
            case Term("*", factors):
                return " * ".join(self.real(x, _POWER) for x in factors), _PRODUCT
            case Term("/", (top, bottom)):
                text = f"{self.real(top, _PRODUCT)} / {self.real(bottom, _CALL)}"
                self._require(f"{self.real(bottom)} <> 0")
                return text, _PRODUCT
            case Term("^", (base, exponent)):
                return f"{self.real(base, _CALL)} ^ {self._level(exponent)}", _POWER
            case Term("sum", (index, low, high, body)):
                return self._sum(index.head, low, high, body)
            case Term("lim", (index, Term("H^U", (n,)))) if n is index:
                self._require("ex_finite_lim_seq H_U")
                return "limit H_U", _CALL
            case Term(name, ()) if name in _CONSTANTS:
                return _CONSTANTS[name], _ATOM
            case Term(name, ()) if name in _RANGES:
                self.variables.add(name)
                return name, _ATOM
        return self._call(term), _CALL

    def _summand(self, term: Term) -> str:
        if term.head == "neg":
            return f" - {self.real(term.args[0], _PRODUCT)}"
        return f" + {self.real(term, _PRODUCT)}"

    def _call(self, term: Term) -> str:
        letter, _, index = term.head.removesuffix("]").partition("_")
        if index in _STATES and (name := {**_INDEXED, "E[S": "ES"}.get(letter)):
            rest = [self.real(x, _ATOM) for x in term.args]
            return " ".join([name, self._state_named(index), *rest])
        args = [y for x in term.args for y in (x.args if x.head == "given" else [x])]
        name, kinds = _FUNCTIONS.get(term.head, ("", ""))
        if not name or len(args) != len(kinds):
            raise Unprintable(f"{term!r} has no meaning in Coq")
        texts = [self._argument(kind, x) for kind, x in zip(kinds, args, strict=True)]
        if name in ("S_ao", "p_ao_minus"):
            *_, level, strategy = texts
            self._require(f"arrivals {level} {strategy} <> 0")
        text = " ".join([name, *texts])
        if name == "theta_of":
            self._require(f"only_root {texts[0]} ({text})")
        return text

    def _argument(self, kind: str, term: Term) -> str:
        if kind == "n":
            return self._level(term)
        if kind == "e":
            return self._state_named(repr(term))
        if kind == "s" and term.args[:1] == (INFINITY,):
            return {"threshold": "always_join", "reverse": "always_balk"}[term.head]
        return self.real(term, _ATOM)

    def _sum(self, index: str, low: Term, high: Term, body: Term) -> tuple[str, int]:
        if (index, repr(low), repr(high)) == ("e", "1", "2"):
            outer, parts = self._state, []
            for self._state in ("e1", "e2"):
                parts.append(self.real(body, _PRODUCT))
            self._state = outer
            return " + ".join(parts), _SUM
        start, inner = self._level(low), _Printer()
        inner._state = self._state
        function = f"(fun {index} => {inner.real(body)})"
        self.variables |= inner.variables - {index}
        if index not in _LEVELS or index in start.strip("()").split():
            raise Unprintable(f"{index} cannot be the index of this sum")
        for proviso in inner.provisos:
            if re.search(rf"\b{index}\b", proviso):
                proviso = f"(forall {index}, ({start} <= {index})%nat -> {proviso})"
            self._require(proviso)
        if high is INFINITY:
            self._require(f"converges_from {start} {function}")
            return f"sum_from {start} {function}", _CALL
        if start != "0":
            raise Unprintable("a finite sum must start at 0")
        return f"sum_f_R0 {function} {self._level(high)}", _CALL
