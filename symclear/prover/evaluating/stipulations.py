"""Conditions that a lenient proof may add, if they take back no part of a range that is stated."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.proving.provisos import Proviso, is_in_the_statements_terms
from symclear.terms.term import RELATIONS, Term, call

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation


def stipulate(evaluation: Evaluation, x: Quantity, relation: str) -> bool:
    """Make `x relation 0` a proviso, and a fact from here on. False if that may not be done."""
    opaque, facts = evaluation.opaque, evaluation.signs.facts
    term = as_term(x, opaque)
    if not term.free or not is_in_the_statements_terms(term):
        return False
    stated = (as_term(fact, opaque) for fact, _ in facts if fact not in evaluation.stipulated)
    if any(term.free & other.free for other in stated):
        return False
    evaluation.provisos[call(relation, term, 0)] = None
    evaluation.stipulated.append(x)
    facts.append((x, frozenset(RELATIONS[relation])))
    return True


def roll_back(evaluation: Evaluation, before: dict[Proviso, None]) -> None:
    """Drop the provisos of an attempt that is given up, but for those that have become facts."""
    evaluation.provisos = before | {x: None for x in evaluation.provisos if isinstance(x, Term)}


def convergence_condition(ratio: Term) -> Term:
    """|ratio| < 1, as an author would put it. An integral of e⁻ᵃˣ has the ratio e⁻ᵃ."""
    match ratio:
        case Term("exp", (Term("neg", (rate,)),)):
            return call(">", rate, 0)
        case Term("exp", (rate,)):
            return call("<", rate, 0)
    return call("<", call("abs", ratio), 1)
