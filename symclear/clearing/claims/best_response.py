"""What an equilibrium and a social optimum are, by definition, in terms of signs."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from symclear.clearing.claims.patterns import MIXED, Signs
from symclear.prover.arithmetic.wholes import Extended, Integer


class Candidate(NamedTuple):
    """⌈n₀⌉, ⌈n₀,θ⌉ or ⌊0,θ⌋, for the mixed θ.

    These are all the paper's strategies: ⌈n₀,1⌉ is ⌈n₀+1⌉, ⌊0⌋ is ⌈∞⌉, and by Remark 4.1 every
    other reverse-threshold strategy is ⌈0⌉ in effect.
    """

    kind: Literal["pure", "mixed", "reverse"]
    n0: Extended

    def __str__(self) -> str:
        n0 = "∞" if self.n0 == math.inf else self.n0 if isinstance(self.n0, int) else "n₀"
        return {"pure": f"⌈{n0}⌉", "mixed": f"⌈{n0},θ⌉", "reverse": "⌊0,θ⌋"}[self.kind]


class StrategySet(NamedTuple):
    """The ends of the pure and of the mixed thresholds, and ⌊0,θ(0)⌋ or not.

    The mixed ones have θ = θ(n₀), unless `any_theta`.
    """

    pure: tuple[Extended, Extended] | None = None
    mixed: tuple[Extended, Extended] | None = None
    reverse: bool = False
    any_theta: bool = False

    def names(self, candidate: Candidate) -> bool:
        """Whether it lists the candidate's threshold, whatever its θ."""
        if candidate.kind == "reverse":
            return self.reverse
        ends = self.pure if candidate.kind == "pure" else self.mixed
        return ends is not None and bool(ends[0] <= candidate.n0 <= ends[1])


ALWAYS_BALK = StrategySet((0, 0))
ALWAYS_JOIN = StrategySet((math.inf, math.inf))
ONLY_REVERSE = StrategySet(reverse=True)
EVERY_STRATEGY = StrategySet((0, math.inf), (0, math.inf), reverse=True, any_theta=True)


def is_equilibrium(signs: Signs, candidate: Candidate) -> bool:
    """At each n that can be seen, join only if it is worth ≥ 0, and balk only if it is worth ≤ 0.

    The signs of the benefit are those of (4.56)-(4.63), whose denominators are positive.
    """
    kind, n0 = candidate

    def regrets(n: Integer) -> bool:
        if kind == "reverse":
            return signs.F(n, MIXED) < 0 if n > 0 else signs.F(n, MIXED) != 0
        if n < n0:
            return signs.F(n, 1) < 0
        if kind == "pure":
            return n <= n0 and signs.F(n, 0) > 0
        return signs.F(n, MIXED) != 0 if n <= n0 else n <= n0 + 1 and signs.overflow(n0) > 0

    return bool(signs.first(regrets) == math.inf)


def attains_the_bound(signs: Signs, candidate: Candidate) -> bool:
    """Welfare is Σ wₙ F(n,1) with 0 ≤ wₙ ≤ 1: whether all gains weigh 1 here, and all losses 0."""
    kind, n0 = candidate

    def falls_short(n: Integer) -> bool:
        if kind != "reverse" and n < n0:
            return signs.F(n, 1) < 0
        return signs.F(n, 1) > 0 if kind == "pure" else signs.F(n, 1) != 0

    return bool(signs.first(falls_short) == math.inf)


def find(signs: Signs, test: Callable[[Candidate], bool]) -> Candidate | None:
    """A strategy that passes the test, if any does."""
    for candidate in (Candidate("pure", math.inf), Candidate("reverse", 0)):
        if test(candidate):
            return candidate
    pure = Candidate("pure", signs.first(lambda n0: test(Candidate("pure", n0))))
    if pure.n0 != math.inf:
        return pure
    mixed = Candidate("mixed", signs.first(lambda n0: test(Candidate("mixed", n0))))
    return None if mixed.n0 == math.inf else mixed


def fault_in(answer: StrategySet, signs: Signs) -> str | None:
    """How `answer` differs from the set of all equilibria, or None if it does not."""

    def is_listed(c: Candidate) -> bool:
        return answer.names(c) and (
            c.kind == "pure" or answer.any_theta or not signs.F(c.n0, MIXED)
        )

    def lacks_root(c: Candidate) -> bool:
        needs_root = c.kind != "pure" and not answer.any_theta and answer.names(c)
        return needs_root and signs.F(c.n0, 0) * signs.F(c.n0, 1) >= 0

    if found := find(signs, lambda c: is_listed(c) and not is_equilibrium(signs, c)):
        return f"it gives {found}, which is not an equilibrium"
    if found := find(signs, lambda c: not is_listed(c) and is_equilibrium(signs, c)):
        return f"it leaves out the equilibrium {found}"
    if found := find(signs, lacks_root):
        return f"it gives {found}, but no θ in (0,1) solves F = 0 there"
    return None
