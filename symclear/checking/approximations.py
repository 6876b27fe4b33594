"""The verdict on a step with ≈, which claims something only where one side is a decimal."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from symclear.checking.decimals import at_each_rounding, inputs_of, to_the_digits_shown
from symclear.checking.judge import Judgement, skipped
from symclear.numbers.value import Value
from symclear.terms.term import Term, rational_value
from symclear.terms.verdicts import Verdict

_DIGITS = "to the digits shown"


def judge_approximation(relation: Term, judged: Callable[[Term], Judgement]) -> Judgement:
    """`relation` has = in place of the ≈."""
    bounds = to_the_digits_shown(relation)
    if bounds is None:
        return skipped("≈ is judged only between a formula and a decimal")
    found = {bound: judged(bound) for bound in bounds}
    for bound, judgement in found.items():
        if judgement.verdict is Verdict.REFUTED:
            corners = at_each_rounding(bound, inputs_of(relation, ()))
            if any(judged(corner).verdict is not Verdict.REFUTED for corner in corners):
                return skipped("it is false as written, and can hold if its inputs are rounded")
            return _as_written(judgement, relation, bound)
    if failed := next((x for x in found.values() if x.verdict is not Verdict.PROVED), None):
        return skipped(failed.reason)
    notes = (note for x in found.values() for note in (x.reason or "").split("; ") if note)
    reason = "; ".join(dict.fromkeys((_DIGITS, *notes)))
    return Judgement(
        Verdict.PROVED, reason, crosschecked=all(x.crosschecked for x in found.values())
    )


def _as_written(refutation: Judgement, relation: Term, bound: Term) -> Judgement:
    """With the decimal itself in the witness, in place of the end of its range."""
    witness, is_on_the_right = refutation.witness, relation.args[0] is bound.args[0]
    decimal = rational_value(relation.args[is_on_the_right])
    if witness and decimal is not None:
        value, shown = witness.left, Value(decimal)
        left, right = (value, shown) if is_on_the_right else (shown, value)
        witness = replace(witness, left=left, right=right)
    return refutation._replace(reason=f"it is not true {_DIGITS}", witness=witness, failure=None)
