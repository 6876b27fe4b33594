"""A point at which a suspect fails, of the kind that its author would have in mind."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from symclear.checking.claims import Claim, Origin
from symclear.checking.laws.spaces import possible_values
from symclear.checking.refutation import (
    PI,
    case_in_which_it_holds,
    narrowings,
    why_no_value_is_harmless,
)
from symclear.checking.slips.examples import witness_by_example
from symclear.notation.meaning.checker import Decision
from symclear.notation.names import name_of
from symclear.terms.term import Term, call, number
from symclear.terms.verdicts import Verdict, Witness

_POSITIVE_BY_CUSTOM = ("lambda", "mu", "rho")
_IDENTITY_MATRIX = call("=", Term("I"), 1)
_BELOW_PI, _ABOVE_PI = number(Fraction(157, 50)), number(Fraction(22, 7))


def witness_of_a_slip(claim: Claim) -> Decision | None:
    """None unless it fails though all that may be a condition on it holds."""
    if case_in_which_it_holds(claim.given([_IDENTITY_MATRIX], Origin.PARAGRAPH)):
        return None
    *_, claim = claim, *(within for within, _ in narrowings(claim))
    letters = (x for x in sorted(claim.variables) if name_of(x).letter in _POSITIVE_BY_CUSTOM)
    rates = [call(">", Term(x), 0) for x in letters]
    if rates and claim.given(rates).is_proved():
        return None
    natural = claim.given((*rates, *possible_values(claim.statement, claim.names)))
    # The prover takes π for a letter. With a range, it is one.
    has_pi = PI in claim.variables and PI not in call("and", *claim.statement.hypotheses).symbols()
    for within in (natural, claim):
        fixed = within.given([call("=", Term(PI), _ABOVE_PI)] if has_pi else [])
        decision = found if (found := fixed.decide()).witness else witness_by_example(fixed)
        if decision and decision.witness:
            if why_no_value_is_harmless(claim, decision.witness):
                return None
            return _at_pi_itself(within, decision) if has_pi else decision
    return None


def _at_pi_itself(claim: Claim, decision: Decision) -> Decision | None:
    """With the other values of a witness, the sides must be proved to differ all around π."""
    assert decision.witness
    pi = Term(PI)
    values = tuple((name, x) for name, x in decision.witness.values if name != PI)
    point = [
        call("=", Term(x), number(y.exact)) for x, y in values if isinstance(y.exact, Fraction)
    ]
    if len(point) < len(values):
        return None
    around = claim.given((*point, call("<", _BELOW_PI, pi), call("<", pi, _ABOVE_PI)))
    differing = around.about(call("!=", *claim.relation.args)).decide(or_refute=False)
    if differing.verdict is not Verdict.PROVED:
        return None
    witness = Witness(values, note="the two sides differ")
    return replace(decision, witness=witness, crosschecked=differing.crosschecked)
