"""Claims of our own: the very functions that `solve` runs, run on symbols, give the derivation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from symclear.clearing.claims.best_response import (
    ALWAYS_BALK,
    ALWAYS_JOIN,
    EVERY_STRATEGY,
    ONLY_REVERSE,
    StrategySet,
    fault_in,
)
from symclear.clearing.claims.case_analysis import on_patterns
from symclear.clearing.claims.claims import INDICATOR, Check, Claim, Finding, finding_on
from symclear.clearing.claims.patterns import Signs, thresholds
from symclear.clearing.claims.theorems import GAME
from symclear.clearing.rates import STATES, Rates
from symclear.clearing.solver import formulas
from symclear.clearing.solver.decision import Decision, decide
from symclear.clearing.solver.formulas import ClearingChain, Recurrence
from symclear.clearing.symbols import RATES, read_expression
from symclear.notation.meaning.checker import Checker
from symclear.notation.printing.plain import plain_statement
from symclear.prover.arithmetic.wholes import Extended
from symclear.terms.term import Statement, Term, call

R, C, n, theta = map(Term, ("R", "C", "n", "theta"))

Pairs = Iterator[tuple[Term, str]]
"""(what the evaluator computes, what it should be, as LaTeX)"""


def _agrees(pairs: Callable[[ClearingChain[Term]], Pairs], *hypotheses: str) -> Check:
    def check(_: Claim, checker: Checker) -> Iterator[Finding]:
        unequal = tuple(call("!=", read_expression(text), 0) for text in hypotheses)
        for computed, text in pairs(ClearingChain(Rates(*map(Term, RATES)))):
            derived = read_expression(text)
            # The computed side is long, and the source shows it better.
            shown = plain_statement(Statement(call("=", Term("computed"), derived), unequal))
            yield finding_on(Statement(call("=", computed, derived), unequal), checker, shown)

    return check


def _starting_at_n(chain: ClearingChain[Term], term: str) -> Recurrence[Term]:
    """The evaluator's sequence, started from the derived terms at n and n + 1."""
    x0, x1 = (read_expression(term.replace("@", at)) for at in ("n", "n+1"))
    return chain.G()._replace(x0=x0, x1=x1)


def _section_3(chain: ClearingChain[Term]) -> Pairs:
    for e, wait in zip(STATES, chain.waits(), strict=True):
        yield wait, f"E[S_{e}]"
    *benefits, scale = chain.scaled_benefits(R, C)
    for e, benefit in zip(STATES, benefits, strict=True):
        yield benefit / scale, rf"\lambda_{e} p_E({e}) (R - C E[S_{e}])"
    yield chain.V_fu(), "V_{fu}"
    yield chain.case_indicator(), rf"\lambda_1 \lambda_2 \mu_1 \mu_2 {INDICATOR}"


def _sequences(chain: ClearingChain[Term]) -> Pairs:
    """Two starting values and the recurrence fix a sequence for every n."""
    named = {
        "p(@,1)": chain.p(1),
        "p(@,2)": chain.p(2),
        "F(@,1)": chain.F(R, C),
        "F(@,0)": chain.F_summed(R, C),
        "G(@,1)": chain.G(),
    }
    for term, x in named.items():
        yield x.x0, term.replace("@", "0")
        yield x.x1, term.replace("@", "1")
        yield _starting_at_n(chain, term).shifted().x1, term.replace("@", "n+2")
    f, root = chain.F(R, C), call("sqrt", Term("Delta")) / chain.det_M
    yield f.discriminant(), "(r_1 - r_2)^2"
    yield root, "r_1 - r_2"
    for mode, names in zip(f.modes(root), ((r"\alpha", "r_1"), (r"\beta", "r_2")), strict=True):
        yield from zip(mode, names, strict=True)


def _integer_signs(chain: ClearingChain[Term]) -> Pairs:
    """The sequences in integers are positive multiples of F(n,1) and F(n,0)."""
    det = chain.det_M
    scale = chain.kappa * (chain.rates.q12 + chain.rates.q21) * det
    upper, lower = chain.scaled_F(R, C)
    for x, joins, factor in ((upper, 1, scale), (lower, 0, scale * chain.kappa)):
        yield x.x0 / factor, f"F(0,{joins})"
        yield x.x1 / (factor * det), f"F(1,{joins})"
        yield x.tau / det, "r_1 + r_2"
        yield x.delta / (det * det), "r_1 r_2"
        yield call("sgn", factor), "1"
    yield call("sgn", det), "1"


def _strategies(chain: ClearingChain[Term]) -> Pairs:
    for f in "FG":
        tail = _starting_at_n(chain, f"{f}(@,1)").tail(theta)
        yield tail.x0, rf"{f}(n,\theta)"
        yield tail.x1, rf"{f}(n+1,\theta)"
    for e in STATES:
        x = _starting_at_n(chain, f"p(@,{e})")
        yield x.tail(theta).x0, rf"p_{{ao}}(n,{e}; \lceil n,\theta \rceil)"
        yield x.overflow(theta).x0, rf"p_{{ao}}(n+1,{e}; \lceil n,\theta \rceil)"
        yield x.delayed(theta).x1, rf"p_{{ao}}(n+1,{e}; \lfloor 0,\theta \rfloor)"


def _theta(chain: ClearingChain[Term]) -> Pairs:
    f = _starting_at_n(chain, "F(@,1)")
    yield formulas.indifference(f.tau, f.x0, f.x1), r"\theta(n)"


def _welfare(chain: ClearingChain[Term]) -> Pairs:
    f, u = chain.F(R, C), 1 - theta
    total, beyond, at = map(read_expression, ("F(0,0)", "F(n,0)", r"F(n,\theta)"))
    yield formulas.threshold_welfare(total, beyond, at, theta), r"W(\lceil n,\theta \rceil)"
    yield formulas.reverse_welfare(f, theta), r"W(\lfloor 0,\theta \rfloor)"
    a, b, c = formulas.welfare_slope(f)
    slope = (a - 2 * b * u + c * u * u) / (1 - u * f.tau + u * u * f.delta) ** 2
    yield slope, r"\sum_{k=0}^\infty (1-\theta)^k F(k,\theta)"


def _fault_of_decide(signs: Signs) -> str | None:
    def crossing(joins: int) -> tuple[Extended, bool]:
        at = signs.first(lambda k: signs.F(k, joins) != -signs.indicator)
        return at, signs.F(at, joins) == 0

    decision = decide(signs.indicator, signs.F(0, 1), signs.limit, crossing)
    if signs.indicator and decision.thresholds != thresholds(signs, signs.indicator):
        return "a threshold differs from its definition"
    by_kind = {"always_balk": ALWAYS_BALK, "always_join": ALWAYS_JOIN}.get(decision.kind)
    return fault_in(_as_answer(decision), signs) or (by_kind and fault_in(by_kind, signs))


def _as_answer(decision: Decision) -> StrategySet:
    if decision.kind == "any":
        return EVERY_STRATEGY._replace(pure=decision.pure, mixed=decision.mixed)
    if decision.case != "B":
        return StrategySet(decision.pure, decision.mixed)
    meanings = {
        ((0, 0), None): ALWAYS_JOIN,
        ((math.inf, math.inf), None): ALWAYS_BALK,
        (None, (0, 0)): ONLY_REVERSE,
    }
    return meanings[decision.pure, decision.mixed]


def _claim(name: str, what: str, check: Check, *uses: str) -> Claim:
    return Claim(f"evaluator/{name}", words=what, uses=uses, checks=(check,))


CLAIMS = (
    _claim(
        "critical-values",
        "The evaluator's E[Sₑ], V_fu and case are the derived ones.",
        _agrees(_section_3),
        "3.5",
    ),
    _claim(
        "sequences",
        "The evaluator's p(n,e), F(n,1) and G(n,1), and their modes, are the derived ones.",
        _agrees(_sequences),
        "4.53",
        "4.54",
    ),
    _claim(
        "integer-signs",
        "The integers whose signs give the thresholds have the signs of F(n,1) and F(n,0).",
        _agrees(_integer_signs),
        "evaluator/sequences",
    ),
    _claim(
        "strategies",
        "The evaluator's F(n,θ), G(n,θ) and laws under strategies are the derived ones.",
        _agrees(_strategies),
        "evaluator/sequences",
        "proposition-4.3",
    ),
    _claim(
        "theta",
        "The evaluator's θ(n₀) is the derived one.",
        _agrees(_theta, "z_1 z_2 F(n,0) - (1-z_1)(1-z_2) F(n,1)"),
        "derivation/theta",
    ),
    _claim(
        "welfare",
        "The evaluator's welfare and its slope are the derived ones.",
        _agrees(_welfare),
        "derivation/welfare",
    ),
    _claim(
        "equilibria",
        "From the signs of F, the evaluator finds the thresholds, and exactly the equilibria among "
        "threshold and reverse-threshold strategies.",
        on_patterns("its answer is the set of best responses to themselves", _fault_of_decide),
        *GAME,
    ),
)
