"""The verdict on a step with ≈, which claims something only where one side is a decimal."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from symclear.checking.decimals import at_each_rounding, inputs_of, to_the_digits_shown
from symclear.checking.judgements import Judgement, all_of, in_one_line, skipped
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
        if judgement.witness:
            corners = at_each_rounding(bound, inputs_of(relation))
            if not all(judged(corner).witness for corner in corners):
                return skipped("it is false as written, and can hold if its inputs are rounded")
            return _as_written(judgement, relation, bound)
    both = all_of(list(found.values()))
    if both.verdict is not Verdict.PROVED:
        return skipped(both.reason)
    return both._replace(reason=in_one_line((_DIGITS, both.reason)))


def _as_written(refutation: Judgement, relation: Term, bound: Term) -> Judgement:
    """With the decimal itself in the witness, in place of the end of its range."""
    witness, is_on_the_right = refutation.witness, relation.args[0] is bound.args[0]
    decimal = rational_value(relation.args[is_on_the_right])
    if witness and decimal is not None:
        value, shown = witness.left, Value(decimal)
        left, right = (value, shown) if is_on_the_right else (shown, value)
        witness = replace(witness, left=left, right=right)
    return refutation._replace(reason=f"it is not true {_DIGITS}", witness=witness, failure=None)
