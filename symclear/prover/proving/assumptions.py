"""What a lenient proof has assumed, as provisos in the statement's own letters.

A proviso must not take back part of a range that is stated.
"""

from __future__ import annotations

from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.irreducibles import factors_of, multiplied
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Order
from symclear.prover.context import Setting
from symclear.prover.evaluation import Evaluation
from symclear.prover.provisos import (
    NO_ZERO_DENOMINATOR,
    NO_ZERO_IN_THE_MODEL,
    Proviso,
    is_in_the_statements_terms,
)
from symclear.terms.term import ONE, Statement, Term, call, integer_value, leaf
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import OutsideDomain, Undecided, Undefined, ZeroDivisor

_MOST_PARTS_SHOWN = 30


def having_a_value(undefined: Undefined, statement: Statement) -> Proviso:
    """The proviso that leaves out a case in which the statement has no value."""
    if isinstance(undefined, OutsideDomain) and undefined.is_excused(_restricted(statement)):
        return undefined.proviso
    if not isinstance(undefined, ZeroDivisor):
        raise Undecided(str(undefined))
    if undefined.variables is None:
        uses_the_model = any(part.head == "known" for part in statement.whole.walk())
        return NO_ZERO_IN_THE_MODEL if uses_the_model else NO_ZERO_DENOMINATOR
    if any(x.scope is Scope.BOUND for x in undefined.variables):
        raise Undecided("one of its terms divides by zero")
    if undefined.variables and undefined.variables <= _restricted(statement):
        raise Undecided("it divides by zero within the range that it states")
    return NO_ZERO_DENOMINATOR


def nonzero(divisor: Term) -> Proviso:
    """The proviso for a divisor in one of the model's formulas."""
    if not is_in_the_statements_terms(divisor) or len(list(divisor.walk())) > _MOST_PARTS_SHOWN:
        return NO_ZERO_IN_THE_MODEL
    match divisor:
        case Term("+", (left, Term("neg", (right,)))):
            return call("!=", left, right)
    return call("!=", divisor, 0)


def converging(evaluation: Evaluation, ratio: Quantity, statement: Statement) -> Term | None:
    """|ratio| < 1, as an author would put it. An integral of e⁻ᵃˣ has the ratio e⁻ᵃ."""
    term = evaluation.unshifted(as_term(ratio, evaluation.opaque))
    # A whole number may stand beside a real letter, as in λ/(kμ).
    wholes = {leaf(x): ONE for x in term.free if x.is_integer and x.scope is Scope.FREE}
    reals = term.replaced(wholes)
    if not is_in_the_statements_terms(reals) or reals.free & _restricted(statement):
        return None
    if wholes and (not reals.free or evaluation.opaque.reduced(evaluation.value(term) - ratio)):
        return None
    if _opaque_parts(term) & _opaque_parts(*statement.hypotheses):
        return None
    match term := _in_lowest_terms(term) if wholes or ratio.denominators else term:
        case Term("exp", (Term("neg", (rate,)),)):
            return call(">", rate, 0)
        case Term("exp", (rate,)):
            return call("<", rate, 0)
    return call("<", call("abs", term), 1)


def _in_lowest_terms(term: Term) -> Term:
    """A rational function as one quotient: λ/μ/(1 + k − 1) as λ/(kμ). Any other term stays."""
    for part in term.walk():
        is_whole_power = part.head == "^" and integer_value(part.args[1]) is not None
        if not (is_whole_power or part.head in ("number", "variable", "+", "neg", "*", "/")):
            return term
    setting = Setting(Field(sorted(term.free)), frozenset(), {}, is_point=False)
    evaluation = Evaluation(setting, Order())
    constant, powers = factors_of(evaluation.value(term))
    powers.sort(key=lambda power: repr(as_term(power[0], evaluation.opaque)))
    return as_term(multiplied(evaluation.space.constant(constant), powers), evaluation.opaque)


def _restricted(statement: Statement) -> frozenset[Variable]:
    """The variables that the statement gives a range. To exclude one value is not to give one."""
    return call("and", *(h for h in statement.hypotheses if h.head != "!=")).free


def _opaque_parts(*terms: Term) -> set[Variable | None]:
    return {part.variable for part in call("and", *terms).walk() if part.head == "apply"}
