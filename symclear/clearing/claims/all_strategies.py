"""Claims of our own, on every strategy (θ₀, θ₁, …): the paper looks only among two classes.

Each is an induction on the level. The machine proves its start and its step, with θ for the chance
of joining at a level and θ′ for that at the next. A level holds u Aₑ + v Bₑ, where u is the weight
of the mode of ratio r₁ and v that of r₂. The weights are symbols in the proofs, and exact numbers
for a witness.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise, product

from symclear.clearing.claims.best_response import Candidate, attains_the_bound
from symclear.clearing.claims.case_analysis import PATTERNS, Example, on_patterns, point_of
from symclear.clearing.claims.claims import CASE_A, DETERMINANT, Check, Claim, Finding, built, steps
from symclear.clearing.claims.patterns import MIXED, Signs, thresholds
from symclear.clearing.rates import STATES
from symclear.clearing.solver.solution import Solution, solve
from symclear.clearing.solver.station import Station
from symclear.clearing.symbols import read_conditions
from symclear.numbers.field import K
from symclear.numbers.surd import sqrt
from symclear.numbers.value import Value, as_value
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Move, Step
from symclear.terms.term import Statement, Term, call
from symclear.terms.verdicts import Verdict, Witness

LAW, BENEFIT, BOUND = (f"all-strategies/{name}" for name in ("law", "benefit", "welfare-bound"))

u, v, k, theta, theta_next, alpha, beta = map(
    Term, ("u", "v", "k", "theta", "theta'", "alpha", "beta")
)
_RATIOS = Term("r_1"), Term("r_2")


def first_weight(r: K, joins: K) -> K:
    """At level 0."""
    return 1 / (1 - (1 - joins) * r)


def next_weight(r: K, below: K, joins_below: K, joins: K) -> K:
    """At a level, given the weight `below` it."""
    return joins_below * r * below / (1 - (1 - joins) * r)


def weight_above(r: K, weight: K, joins: K) -> K:
    """The total over all higher levels, whatever is done at them."""
    return joins * r * weight / (1 - r)


def _at_level_0() -> list[Term]:
    return [first_weight(r, theta) for r in _RATIOS]


def _at_the_next_level() -> list[Term]:
    return [next_weight(r, x, theta, theta_next) for r, x in zip(_RATIOS, (u, v), strict=True)]


def _mass(e: int, first: Term, second: Term) -> Term:
    return first * Term(f"A_{e}") + second * Term(f"B_{e}")


def _statement(left: Term, relation: str, right: Term | int, where: str = "") -> Statement:
    return Statement(call(relation, left, right), read_conditions(where) if where else ())


def _balance_equations() -> Iterator[Statement]:
    """Flow out = flow in, by the model's moves. Those of level 1 are those of every later level."""
    moves = Model.load("clearing").moves

    def rate(move: Move, joins: Term) -> Term:
        return move.rate * joins if move.step is Step.UP else move.rate

    for level, weights, joins in (0, _at_level_0(), theta), (1, _at_the_next_level(), theta_next):
        here = {e: _mass(e, *weights) for e in STATES}
        # For each kind of move that ends at this level, the mass that it starts from.
        origins = {Step.STAY: here}
        if level == 0:
            origins[Step.CLEAR] = {e: call("p_E", e) - here[e] for e in STATES}
        else:
            origins[Step.UP] = {e: _mass(e, u, v) for e in STATES}
        for e in STATES:
            out = (rate(x, joins) for x in moves if x.source == e and x.applies(level, {}))
            into = (
                rate(x, theta) * origins[x.step][x.source]
                for x in moves
                if x.target == e and x.step in origins
            )
            yield _statement(call("+", *out) * here[e], "=", call("+", *into))


def _total_mass() -> Iterator[Statement]:
    """What lies above a level is what the next holds and what lies above that; and it dies out."""
    start = [x + weight_above(r, x, theta) for r, x in zip(_RATIOS, _at_level_0(), strict=True)]
    for e in STATES:
        yield _statement(_mass(e, *start), "=", call("p_E", e))
    for r in _RATIOS:
        above, following = weight_above(r, u, theta), next_weight(r, u, theta, theta_next)
        beyond = weight_above(r, following, theta_next)
        yield _statement(above, "=", following + beyond)
        yield _statement(beyond, "<=", r * above, "u > 0")


def _order_of_the_weights() -> Iterator[Statement]:
    """0 < v ≤ u at level 0, and v/u falls to each level that is reached."""
    first, second = _at_level_0()
    yield _statement(second, ">", 0)
    yield _statement(second, "<=", first)
    reached = r"u > 0, v > 0, \theta > 0"
    first, second = _at_the_next_level()
    yield _statement(first, ">", 0, reached)
    yield _statement(second, ">", 0, reached)
    yield _statement(second / first, "<", v / u, reached)


def _potential() -> Iterator[Statement]:
    """aₖ − (1−θ)aₖ₊₁ is F(k,1) at level 0, and at a later level it is θaₖ₊₁ of the one below."""

    def a(index: Term, first: Term, second: Term) -> Term:
        return alpha * first * _RATIOS[0] ** index + beta * second * _RATIOS[1] ** index

    def term(joins: Term, weights: list[Term]) -> Term:
        return a(k, *weights) - (1 - joins) * a(k + 1, *weights)

    yield _statement(term(theta, _at_level_0()), "=", call("F", k, 1))
    yield _statement(term(theta_next, _at_the_next_level()), "=", theta * a(k + 1, u, v))
    yield _statement(call("lim", k, a(k, u, v)), "=", 0)


Joins = Fraction | int
Succession = Callable[[Joins, Joins], bool]
"""Whether a class of strategies allows these chances of joining at a level and at the next."""

CLASSES: Mapping[int, Succession] = {
    -1: lambda here, after: here == 1 or after == 0,  # 1, …, 1, θ, 0
    1: lambda here, after: after == 1,  # θ, 1, 1, …
    0: lambda here, after: here == after == 1,  # 0, or 1, 1, …
}
"""By the sign of (μ₁−μ₂)(ρ₁−ρ₂). After a level where nobody joins there is no next."""


def equilibria_keep_to(classes: Mapping[int, Succession]) -> Check:
    """Tries all signs of the benefit at two levels in a row, with all best responses to them."""
    text = "at two levels in a row, best responses keep to the class"
    responses: dict[int, tuple[Joins, ...]] = {-1: (0,), 0: (0, MIXED, 1), 1: (1,)}

    def check(*_: object) -> list[Finding]:
        cases = [
            classes[direction](here, after)
            for direction, worth, worth_after in product((-1, 0, 1), repeat=3)
            # Zero twice is impossible if the benefit moves, and is the tie if it does not.
            if worth == worth_after != 0 or (worth_after - worth) * direction > 0
            for here, after in product(responses[worth], responses[worth_after])
            if here > 0
        ]
        if all(cases):
            return [Finding(text, Verdict.PROVED, "case analysis of signs", len(cases))]
        reason = "some signs of the benefit allow an equilibrium outside the class"
        return [Finding(text, Verdict.UNKNOWN, "case analysis of signs", reason=reason)]

    return check


def _n_U_falls_short(signs: Signs) -> str | None:
    best = Candidate("pure", thresholds(signs, -1).U)
    return None if attains_the_bound(signs, best) else f"{best} falls short of the bound"


def welfare_of(solution: Solution, strategy: tuple[Fraction, ...]) -> Value:
    """If all join at the levels after those listed."""
    f, total = solution._f, as_value(0)
    for gain, r in f.modes(sqrt(f.discriminant())):
        weight = first_weight(r, strategy[0])
        for joins, joins_next in pairwise(strategy):
            total += gain * joins * weight
            weight = next_weight(r, weight, joins, joins_next)
        total += gain * (strategy[-1] * weight + weight_above(r, weight, strategy[-1]))
    return total


def beats_the_classes(example: Example, *strategy: Fraction) -> Check:
    def check(*_: object) -> list[Finding]:
        solution = solve(Station(*example[0]), example[1])
        best, better = solution.welfare.optimum, welfare_of(solution, strategy)
        name = f"({', '.join(map(str, strategy))}, 1, 1, …)"
        text = f"{name} has more welfare than the best of the paper's strategies"
        if solution.almost_observable.case != "B" or not best < better:
            reason = "the example does not show it"
            return [Finding(text, Verdict.UNKNOWN, "exact witness", reason=reason)]
        note = (
            f"the best ⌊0,θ⌋ has W ≈ {best.decimal(5)}, and {name} has "
            f"W = {better!r} ≈ {better.decimal(5)}"
        )
        witness = Witness(point_of(solution), best, better, note)
        return [Finding(text, Verdict.PROVED, "exact witness", witness=witness)]

    return check


_SHARE = r"0 \leq t \leq 1"
_FALL = r"\max(x - (1-\theta) y, 0) - \max(\theta y, 0) \geq \max(x, 0) - \max(y, 0)"
"""Term k of the fall in potential from a level to the next, where x is aₖ and y is aₖ₊₁."""

CLAIMS = (
    Claim(
        LAW,
        words="Under any strategy (θ₀, θ₁, …), a level that is reached holds uAₑ + vBₑ with "
        "0 < v ≤ u, and t = v/u falls strictly from each such level to the next. The machine "
        "proves, at level 0 and from any level to the next, the balance equations, these "
        "inequalities, and that the mass above a level is what remains of p_E(e) and shrinks "
        "geometrically. The rest is induction on the level.",
        uses=("derivation/environment", "derivation/generating-functions"),
        checks=(
            built(_balance_equations),
            built(_order_of_the_weights),
            built(_total_mass),
            steps("0 < r_2 < r_1 < 1", f"A_e + t B_e > 0, {_SHARE}"),
        ),
    ),
    Claim(
        BENEFIT,
        words="Under any strategy, joining at a level is worth (α + βt)/(D + Et), for that level's "
        "t = v/u. As t falls from one level to the next, this falls strictly in Case A and rises "
        "strictly in Case B. In Case C it is H^U(0) throughout.",
        uses=(LAW, "3.12", "4.37", "4.38", "4.39", "4.40"),
        checks=(
            steps(
                r"\sum_{e=1}^2 \lambda_e (u A_e + v B_e) S_{au}(e) = \alpha u + \beta v",
                r"\sum_{e=1}^2 \lambda_e (u A_e + v B_e) = D u + E v",
                f"D + E t > 0, {_SHARE}",
                r"(\alpha + \beta s)(D + E t) - (\alpha + \beta t)(D + E s) = C (t - s)(BD - AE)",
                DETERMINANT,
                r"\frac{\alpha + \beta}{D + E} = H^U(0)",
            ),
        ),
    ),
    Claim(
        "all-strategies/equilibria",
        words="At the levels that it reaches, every equilibrium (θ₀, θ₁, …) is a threshold "
        "strategy in Case A, a reverse-threshold strategy in Case B, and ⌈0⌉ or ⌈∞⌉ in Case C. The "
        "one exception is Case C with H^U(0) = 0: joining is then worth 0 at every level, and "
        "every strategy is an equilibrium, in those classes or not. The machine checks each two "
        "levels in a row; the rest is induction on the level.",
        uses=(BENEFIT,),
        checks=(equilibria_keep_to(CLASSES),),
    ),
    Claim(
        BOUND,
        words="No strategy has more welfare than the sum of the positive F(k,1). With "
        "aₖ = αur₁ᵏ + βvr₂ᵏ, a level yields θa₀; let its potential be the sum of the positive "
        "aₖ − (1−θ)aₖ₊₁. The machine proves that at level 0 these are the F(k,1), and an "
        "inequality for each k whose sum over k says that a level yields no more than the "
        "potential falls to the next. The rest is adding up over k and over the levels.",
        uses=(BENEFIT, "4.53"),
        checks=(
            built(_potential),
            # The four quadrants are several times quicker to prove apart.
            steps(*(f"{_FALL}, x {a} 0, y {b} 0" for a, b in product((">", r"\leq"), repeat=2))),
            steps(r"\theta x \leq \max(x, 0)"),
        ),
    ),
    Claim(
        "all-strategies/optimum-case-a",
        words="In Case A, ⌈n_U⌉ is optimal among all strategies: its welfare is the sum of the "
        "positive F(k,1), which none exceeds.",
        assumptions=(CASE_A,),
        uses=(BOUND, "derivation/welfare", PATTERNS),
        checks=(on_patterns("⌈n_U⌉ takes every gain and no loss", _n_U_falls_short),),
    ),
    Claim(
        "all-strategies/better-in-case-b",
        words="In Case B, a strategy can have more welfare than every threshold and "
        "reverse-threshold strategy.",
        uses=(
            BENEFIT,
            "section-6/social-optimum-case-b/correction",
            "evaluator/sequences",
            "evaluator/welfare",
        ),
        checks=(
            beats_the_classes(
                ((1, 11, "1/5", "1/2", "1/4", "3/2"), "389/100"), Fraction(1, 20), Fraction(1, 4)
            ),
        ),
    ),
)
