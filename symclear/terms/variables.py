"""Variables, as the prover knows them once names have been resolved."""

from __future__ import annotations

import re
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple


class Kind(StrEnum):
    WHOLE = "whole"  # 0, 1, 2, …
    INTEGER = "integer"
    POSITIVE = "positive"
    INTERVAL = "interval"  # between its `ends`, which are included
    REAL = "real"
    OPAQUE = "opaque"  # a function of which nothing is known


class Scope(StrEnum):
    FREE = "free"
    BOUND = "bound"  # by a sum or a limit of the statement
    PROOF = "proof"  # made up in the course of a proof


# Functions that the prover knows nothing of, though they are not the author's to choose.
_ROUGH = frozenset({"threshold", "reverse", "{(•)^+}", "{(•)^-}"})  # ⌈x⌉, ⌊x⌋, x⁺ and x⁻
_SMOOTH = re.compile(r"Gamma|Phi|zeta|mathrm:[a-z]+")  # and sin, erf and the like
_WITHOUT_POLES = re.compile(r"Phi|mathrm:(sinh?|cosh?|tanh|arctan|erfc?)")
_PARTIAL = re.compile(r"Gamma|zeta|mathrm:(tan|coth?|sec|csc|arcsin|arccos)")
_CUSTOMARY = re.compile(r".*\^[+-]|\{\\(gcd|lcm|det|max|min|sup|inf|math(bb|bf) ?\{?1).*")
_RANGES_OF_SUMS = r"{\sum", r"{\prod"


class Variable(NamedTuple):
    """What a variable can be is in its fields; `name` tells only what a function is.

    `serial` tells apart those of one name and scope, such as the indices of nested sums.
    `depends_on` names the bound variables that an opaque quantity varies with.
    """

    name: str
    kind: Kind = Kind.REAL
    scope: Scope = Scope.FREE
    serial: int = 0
    ends: tuple[Fraction, ...] = ()
    depends_on: tuple[str, ...] = ()

    @property
    def is_integer(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.INTEGER)

    @property
    def is_standard(self) -> bool:
        """Of a function: whether it has one meaning, so that no proviso can make it behave."""
        return self.name in _ROUGH or bool(_SMOOTH.fullmatch(self.name))

    @property
    def may_be_singular(self) -> bool:
        """Of a function: whether it is standard, and not known to be smooth on all the reals."""
        return self.is_standard and not _WITHOUT_POLES.fullmatch(self.name)

    @property
    def is_partial(self) -> bool:
        """Of a function: whether it is known to have no value at some real numbers."""
        return bool(_PARTIAL.fullmatch(self.name))

    @property
    def has_a_customary_value(self) -> bool:
        """Whether it is read as a letter, but is spelled as x⁺ or gcd(a, b) is."""
        return bool(_CUSTOMARY.fullmatch(self.name))

    @property
    def is_range_of_a_sum(self) -> bool:
        """Of a function: whether it is the weight that turns a sum over a set into an integral."""
        return self.name.startswith(_RANGES_OF_SUMS)

    @property
    def is_range(self) -> bool:
        """The same, for an integral over a set too."""
        return self.is_range_of_a_sum or self.name.startswith(r"{\int")

    def stand_in(self, kind: Kind) -> Variable:
        """The variable that a proof writes this one in terms of, as the t of θ = t/(1+t)."""
        return Variable(self.name, kind, Scope.PROOF, self.serial + (self.scope is Scope.PROOF))
