"""Decimals that may have been rounded."""

from __future__ import annotations

from fractions import Fraction
from itertools import product

from symclear.checking.claims import Claim
from symclear.notation.printing.plain import plain
from symclear.terms.term import Term, call, integer_value, number, unbracketed
from symclear.terms.verdicts import TooLarge

MAX_ROUNDED_DECIMALS = 8
_ROUND_DENOMINATOR, _LEAST_ROUNDED_WHOLE = 20, 100


def rounding(claim: Claim) -> str | None:
    """In words, how rounding explains an equation that fails, if it does."""
    relation = claim.relation
    if relation.head != "=":
        return None
    if (nearest := to_the_nearest_whole(relation)) and claim.about(nearest).is_proved():
        return "it is true to the digits shown"

    def is_explained_by(rounded: list[Term]) -> bool:
        return claim.given([beyond_rounding(relation, rounded)]).decide().witness is None

    if shown_result(relation) and is_explained_by([]):
        why = "it is true to the digits shown"
    elif (inputs := inputs_of(relation)) and is_explained_by(inputs):
        shown = f"{', '.join(map(plain, inputs))} {'are' if len(inputs) > 1 else 'is'}"
        why = f"it is false as written, and can hold if {shown} rounded"
    else:
        return None
    return f"{why}, at every point that was tried" if claim.variables else why


def shown_result(relation: Term) -> Term | None:
    """The decimal that makes up a whole side, as in "= 0.29" or "= −1.5 × 10⁻³"."""
    left, right = relation.args
    return _as_decimal(right) or _as_decimal(left)


def to_the_digits_shown(relation: Term) -> list[Term] | None:
    """The two bounds that left ≈ right claims; None unless just one side is a decimal.

    The decimal may have been rounded or cut off, so 0.28 and 0.29 both stand for 2/7.
    """
    result, (shown, (value, *_)) = shown_result(relation), _sides(relation)
    if result is None or shown is None or _as_decimal(value) or integer_value(value) is not None:
        return None
    unit = Fraction(1, 10 ** int(result.args[0].value))
    near, far = (shown.replaced({result: number(result.value + x)}) for x in (-unit / 2, unit))
    if not result.value:
        return [call(">", value, -call("abs", far)), call("<", value, call("abs", far))]
    if unbracketed(shown).head == "neg":
        return [call("<=", value, near), call(">", value, far)]
    return [call(">=", value, near), call("<", value, far)]


def to_the_nearest_whole(relation: Term) -> Term | None:
    """What 1000/e = 368 claims if 368 is rounded. A small number is taken as exact."""
    if not any(abs(integer_value(side) or 0) >= _LEAST_ROUNDED_WHOLE for side in relation.args):
        return None
    left, right = relation.args
    return call("<=", call("abs", left - right), number(Fraction(1, 2)))


def _as_decimal(side: Term) -> Term | None:
    side = unbracketed(side)
    side = side.args[0] if side.head == "neg" else side
    match side:
        case Term("decimal"):
            return side
        case Term("*", (Term("decimal") as digits, Term("^", (Term("number") as base, _)))):
            return digits if base.value == 10 else None
    return None


def inputs_of(relation: Term) -> list[Term]:
    """The decimals inside a formula that may be rounded. One such as 0.95 or 0.125 is exact."""
    parts = dict.fromkeys(part for side in _sides(relation)[1] for part in side.walk())
    return [x for x in parts if x.head == "decimal" and not _is_round(x)]


def at_each_rounding(term: Term, inputs: list[Term]) -> list[Term]:
    """The term with these decimals at the ends of what they may have been rounded from."""
    if len(inputs) > MAX_ROUNDED_DECIMALS:
        raise TooLarge(f"it has more than {MAX_ROUNDED_DECIMALS} decimals that may be rounded")
    corners = product(*map(_ends, inputs))
    return [term.replaced(dict(zip(inputs, corner, strict=True))) for corner in corners]


def beyond_rounding(relation: Term, inputs: list[Term]) -> Term:
    """The condition that the sides differ at every corner, however these and the result round."""
    result, (shown, others) = shown_result(relation), _sides(relation)
    differences = []
    for corner in at_each_rounding(call("and", *others), inputs):
        first, *rest = corner.args
        if result and shown:
            rest = [shown.replaced({result: end}) for end in _ends(result)]
        differences += [first - other for other in rest]
    return call(">", call("min", *differences) * call("max", *differences), 0)


def _sides(relation: Term) -> tuple[Term | None, tuple[Term, ...]]:
    """The side that is a decimal result, if one is, and the others."""
    left, right = relation.args
    if _as_decimal(right):
        return right, (left,)
    return (left, (right,)) if _as_decimal(left) else (None, (left, right))


def _ends(decimal: Term) -> tuple[Term, Term]:
    half = Fraction(1, 2 * 10 ** int(decimal.args[0].value))
    return number(decimal.value - half), number(decimal.value + half)


def _is_round(decimal: Term) -> bool:
    """A simple fraction, or one digit such as 0.003, or the complement of one such as 0.999."""
    value, unit = decimal.value, Fraction(1, 10 ** int(decimal.args[0].value))
    return value.denominator <= _ROUND_DENOMINATOR or value < 10 * unit or value == 1 - unit
