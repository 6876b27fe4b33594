"""The formulas that differ from one by where a pair of brackets stands, or whether it does."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.checking.slips.parts import (
    bracketed,
    factors_of,
    is_bracket,
    product,
    signed,
    summands_of,
    total,
)
from symclear.terms.term import BINDERS, Term, unbracketed

_MOST_SUMMANDS_TAKEN_IN = 4


def with_a_bracket_moved(term: Term) -> Iterator[Term]:
    """Only at the top of the term."""
    summands = summands_of(term)
    for at, summand in enumerate(summands):
        before, after = summands[:at], summands[at + 1 :]
        yield from (total([*before, *opened, *after]) for opened in _opened(summand))
        for count in range(1, min(len(after), _MOST_SUMMANDS_TAKEN_IN) + 1):
            for longer in _taking_in_after(summand, after[:count]):
                yield total([*before, longer, *after[count:]])
        for count in range(1, min(len(before), _MOST_SUMMANDS_TAKEN_IN) + 1):
            for longer in _taking_in_before(before[-count:], summand):
                yield total([*before[:-count], longer, *after])
    if term.head == "*":  # a bⁿ as (ab)ⁿ, and 2n! as (2n)!
        for at, factor in enumerate(term.args):
            if at and factor.head in ("^", "factorial"):
                base, *exponent = factor.args
                longer = Term("+", (product([term.args[at - 1], base]),))
                whole = factor.with_args(longer, *exponent)
                yield product([*term.args[: at - 1], whole, *term.args[at + 1 :]])


def _with_sign(is_negative: bool, term: Term) -> Term:
    return -bracketed(term) if is_negative else term


def _opened(summand: Term) -> Iterator[list[Term]]:
    """The summands that it falls into if a bracket closes earlier, opens later, or is left out."""
    is_negative, size = signed(summand)
    factors = factors_of(size)
    for at, factor in enumerate(factors):
        before, after = factors[:at], factors[at + 1 :]
        if is_bracket(factor):
            inside = summands_of(unbracketed(factor))
            for cut in range(1, len(inside)):
                head, tail = inside[:cut], inside[cut:]
                first = _with_sign(is_negative, product([*before, total(head)]))
                yield [first, *tail[:-1], _times(tail[-1], after)]
                if after and not before and not is_negative and cut < len(inside) - 1:
                    yield [*head, product([total(tail), *after])]
        elif factor.head == "^" and is_bracket(factor.args[0]):
            *head, last = summands_of(unbracketed(factor.args[0]))
            is_last_negative, last = signed(last)
            *rest, base = factors_of(last)
            raised = _with_sign(is_last_negative, product([*rest, base ** factor.args[1], *after]))
            if head:
                yield [_with_sign(is_negative, product([*before, head[0]])), *head[1:], raised]
            else:
                yield [_with_sign(is_negative, product([*before, raised]))]
        elif not after and factor.head in ("/", *BINDERS):
            *rest, last = factor.args
            first, *tail = summands_of(unbracketed(last))
            if tail:
                shorter = factor.with_args(*rest, first)
                yield [_with_sign(is_negative, product([*before, shorter])), *tail]


def _times(summand: Term, factors: list[Term]) -> Term:
    is_negative, size = signed(summand)
    return _with_sign(is_negative, product([*factors_of(size), *factors]))


def _taking_in_after(summand: Term, more: list[Term]) -> Iterator[Term]:
    """a b + c as a(b + c), −a + c as −(a + c), and Σ a + c as Σ (a + c)."""
    is_negative, size = signed(summand)
    factors = factors_of(size)
    for cut in range(0 if is_negative else 1, len(factors)):
        inside = total([*summands_of(unbracketed(product(factors[cut:]))), *more])
        yield _with_sign(is_negative, product([*factors[:cut], inside]))
    if (last := factors[-1]).head in ("/", *BINDERS):
        inside = total([*summands_of(unbracketed(last.args[-1])), *more])
        longer = last.with_args(*last.args[:-1], inside if last.head == "/" else bracketed(inside))
        yield _with_sign(is_negative, product([*factors[:-1], longer]))
    *between, end = more
    is_end_negative, end = signed(end)
    ending = factors_of(end)
    for cut in range(0 if is_negative else 1, len(factors)):  # a b + c d as a(b + c)d
        for stop in range(1, len(ending)):
            closing = _with_sign(is_end_negative, product(ending[:stop]))
            inside = total([product(factors[cut:]), *between, closing])
            yield _with_sign(is_negative, product([*factors[:cut], inside, *ending[stop:]]))


def _taking_in_before(more: list[Term], summand: Term) -> Iterator[Term]:
    """a + b c as (a + b)c, a + bⁿ as (a + b)ⁿ, and a + b! as (a + b)!."""
    is_negative, size = signed(summand)
    factors = factors_of(size)
    for cut in range(1, len(factors)):
        closing = _with_sign(is_negative, product(factors[:cut]))
        yield product([total([*more, *summands_of(unbracketed(closing))]), *factors[cut:]])
    for at, factor in enumerate(factors):
        if factor.head in ("^", "factorial"):
            base, *exponent = factor.args
            closing = _with_sign(is_negative, product([*factors[:at], base]))
            power = factor.with_args(bracketed(total([*more, closing])), *exponent)
            yield product([power, *factors[at + 1 :]])
            is_first_negative, first = signed(more[0])
            opening = factors_of(first)
            for cut in range(1, len(opening)):  # a b + cⁿ as a(b + c)ⁿ
                inside = total([product(opening[cut:]), *more[1:], closing])
                power = factor.with_args(bracketed(inside), *exponent)
                whole = product([*opening[:cut], power, *factors[at + 1 :]])
                yield _with_sign(is_first_negative, whole)
