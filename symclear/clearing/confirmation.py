"""The second evaluator's word on the paper's derivation, whose symbols go beyond the chain's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from symclear.clearing.derivation.record import clearing_derivation
from symclear.clearing.symbols import clearing, read_statements
from symclear.crosscheck.opinions import Opinion
from symclear.notation.meaning.checker import Checker
from symclear.queues.model.model import Model
from symclear.queues.symbolic.confirmation import Confirmed, confirmed
from symclear.terms.term import INFINITY, ONE, Statement, Term, call

_THRESHOLD, _REVERSE = r"\lceil n_0,\theta \rceil", r"\lfloor 0,\theta \rfloor"
_OVER_STATES = r"\sum_{e=1}^2 \lambda_e"
_FROM_N = r"\sum_{k=0}^\infty (1-\theta)^k p(n+k,e)"

# Each in terms of the chain's p, G and T, or of those above it.
_MEANINGS = (
    r"p_E(e) = G_e(1)",
    rf"p_{{E-arrival}}(j) = \frac{{\lambda_j p_E(j)}}{{{_OVER_STATES} p_E(e)}}",
    r"S_{au}(e) = R - C T(0,e)",
    r"S_{fu} = \sum_{e=1}^2 p_{E-arrival}(e) S_{au}(e)",
    r"V_{au}^{min} = \min(T(0,1), T(0,2))",
    r"V_{au}^{max} = \max(T(0,1), T(0,2))",
    rf"F(n,\theta) = {_OVER_STATES} S_{{au}}(e) {_FROM_N}",
    rf"G(n,\theta) = {_OVER_STATES} {_FROM_N}",
    r"H^U(n) = \frac{F(n,1)}{G(n,1)}",
    r"H^L(n) = \frac{F(n,0)}{G(n,0)}",
    r"F(n_0,\theta(n_0)) = 0",
    rf"p_E(e) = \sum_{{n=0}}^{{n_0+1}} p_{{ao}}(n,e; {_THRESHOLD})",
    rf"p_E(e) = \sum_{{n=0}}^\infty p_{{ao}}(n,e; {_REVERSE})",
    rf"W({_THRESHOLD}) = \theta F(n_0,\theta) + \sum_{{n=0}}^{{n_0-1}} F(n,1)",
    rf"W({_REVERSE}) = F(0,0) - (1-\theta) F(0,\theta)",
)

# (5.12)-(5.15) and (5.34)-(5.37): the least n at which F(n,θ) has this relation to 0.
_THRESHOLDS = {
    "n_U": (1, "<"),
    "n_L": (0, "<="),
    "n_U^-": (1, "<="),
    "n_L^+": (0, "<"),
    "m_U": (1, ">"),
    "m_L": (0, ">="),
    "m_U^-": (1, ">="),
    "m_L^+": (0, ">"),
}
_LEVELS_TRIED = 6
# Subcase II is a narrow range of rewards. These lie in it, and are where a proof would go wrong.
_A_TIE = call(
    "or", *(call("=", call("F", n, theta), 0) for n in (2, 0) for theta in (1, 0, ONE / 2))
)


@cache
def confirmed_clearing() -> Confirmed:
    meanings = [statement for text in _MEANINGS for statement in read_statements(text)]
    found = confirmed(Model.load("clearing"), clearing_derivation(), clearing(), meanings)
    return found._replace(lexicon=clearing()) if found.derivation else found


def opinion_on_signs(formula: Statement, case: Sequence[Term]) -> Opinion:
    """Of a formula about the thresholds, which are found by trying n = 0, 1, … in turn.

    `case` has the condition for Case A or B, and then the one or two for its subcase.
    """
    if INFINITY in formula.relation.args:
        return Opinion()
    checker, (on_the_rates, *on_the_reward) = _with_thresholds(), case
    ties = [_A_TIE] if len(on_the_reward) == 2 else []
    statement = Statement(
        formula.relation, (on_the_rates, *ties, *on_the_reward, *formula.hypotheses)
    )
    # Resolved first, a limit keeps its n apart from the n of the formula.
    resolved = checker.resolver.of_the_model
    limits = {part: resolved(part) for part in statement.whole.walk() if part.head == "lim"}
    [(_, at_stations)] = checker.resolve(statement.mapped(lambda term: term.replaced(limits))).cases
    return checker.second.on_proof(at_stations, may_lack_a_value=False, most_points=2)


@cache
def _with_thresholds() -> Checker:
    def least(theta: int, relation: str) -> Term:
        found = INFINITY  # which the second evaluator does not reach
        for n in reversed(range(_LEVELS_TRIED)):
            found = call("cases", call(relation, call("F", n, theta), 0), n, found)
        return found

    thresholds = {(name, 0): partial(least, *x) for name, x in _THRESHOLDS.items()}
    lexicon = replace(clearing(), symbols={**clearing().symbols, **thresholds}, reserved={})
    return Checker(lexicon, strict=True)
