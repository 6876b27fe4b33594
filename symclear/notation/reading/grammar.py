"""The grammar of an expression, and the terms that it builds."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, v_args
from lark.exceptions import UnexpectedToken
from lark.lexer import Lexer

from symclear.algebra.terms import INFINITY, ONE, ZERO, Term, call, joined, number
from symclear.errors import quoted
from symclear.notation.names import INDEX_LETTERS, free_names, name_of
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.vocabulary import Word

_GRAMMAR = r"""
sum:        [SIGN] product (SIGN product)*
product:    factor ((TIMES SIGN? | OVER)? factor)*
?factor:    atom
          | atom _RAISED braced                     -> power
          | _SUM NAME bound bound                   -> summation
          | _LIMIT braced                           -> limit
?atom:      NUMBER                                  -> number
          | NAME                                    -> name
          | INFINITY                                -> infinity
          | bracket_list                            -> bracket
          | FUNCTION bracket_list                   -> function
          | _FRACTION braced braced                 -> fraction
          | _SQRT braced                            -> sqrt
bracket_list: OPEN entry (_COMMA entry)* CLOSE
?entry:     sum
          | DOTS                                    -> dots
          | sum MID sum                             -> given
?bound:     _BEGIN entry _END
?braced:    _BEGIN sum _END

%declare NUMBER NAME FUNCTION INFINITY DOTS SIGN TIMES OVER OPEN CLOSE MID
%declare _COMMA _RAISED _SUM _LIMIT _FRACTION _SQRT _BEGIN _END
"""

DOTS = Term("dots")
PLUS_MINUS = "±"
_PAIRS = {"(": ")", "[": "]", r"\{": r"\}", "|": "|", r"\lceil": r"\rceil", r"\lfloor": r"\rfloor"}


class Bracketed(NamedTuple):
    opening: str
    parts: tuple[Term, ...]
    closing: str


class _Binder(NamedTuple):
    head: str
    args: tuple[Term, ...]


def parse_expression(words: list[Word]) -> Term:
    term: Term = _parsed(words, "sum")
    return term


def parse_list(words: list[Word]) -> Bracketed:
    """An interval or a set."""
    found: Bracketed = _parsed(words, "bracket_list")
    return found


def _parsed(words: list[Word], start: str) -> Any:
    if unread := next((word for word in words if word.kind in ("UNREAD", "WORDS")), None):
        raise Unreadable(unread.text)
    try:
        return _parser().parse(words, start)
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable("it ends too soon") from None
        if error.token.type == "DOTS":
            raise Unreadable("it has dots in place of terms") from None
        shown = str(error.token) or error.token.type.strip("_").lower()
        raise Unreadable(f"{quoted(shown)} is not expected where it stands") from None


@cache
def _parser() -> Lark:
    class Words(Lexer):
        def __init__(self, _: object) -> None: ...

        def lex(self, found: list[Word]) -> Iterator[Token]:  # type: ignore[override]
            return (Token(word.kind, word.text) for word in found)

    starts = ["sum", "bracket_list"]
    return Lark(_GRAMMAR, start=starts, parser="lalr", lexer=Words, transformer=_Builder())


def _signed(sign: str | None, term: Term) -> Term:
    if sign in (r"\pm", r"\mp"):
        term = Term(PLUS_MINUS, (term,))
    return -term if sign in ("-", r"\mp") else term


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def dots(self, _: Token) -> Term:
        return DOTS

    def given(self, event: Term, _: Token, condition: Term) -> Term:
        return call("given", event, condition)

    def sum(self, *parts: Any) -> Term:
        signs, products = parts[::2], parts[1::2]
        terms = [_signed(sign, product) for sign, product in zip(signs, products, strict=True)]
        for at, product in enumerate(products[:-1]):
            if any(_runs_on(index, terms[at + 1 :]) for index in _open_indices(product)):
                raise Unreadable(
                    "a sum or a limit may end at the next sign or take in what follows, "
                    "where its index occurs again: add brackets"
                )
        return joined("+", terms)

    def product(self, *parts: Any) -> Term:
        """Left to right, except that a sum or a limit takes in all that follows it."""
        for at in reversed(range(len(parts))):
            if isinstance(binder := parts[at], _Binder):
                parts = (*parts[:at], Term(binder.head, (*binder.args, _folded(parts[at + 1 :]))))
        return _folded(parts)

    def power(self, base: Term, exponent: Term) -> Term:
        return base**exponent

    def summation(self, index: Token, low: Term, high: Term) -> _Binder:
        return _Binder("sum", (Term(str(index)), low, high))

    def limit(self, index: Term) -> _Binder:
        if not index.is_symbol:
            raise Unreadable("a limit needs a single variable")
        return _Binder("lim", (index,))

    def number(self, digits: Token) -> Term:
        value, places = Fraction(Decimal(str(digits))), len(digits.partition(".")[2])
        return Term("decimal", (number(places),), value) if places else number(value)

    def name(self, name: Token) -> Term:
        return Term(str(name))

    def infinity(self, _: Token) -> Term:
        return INFINITY

    def bracket_list(self, opening: Token, *rest: Any) -> Bracketed:
        return Bracketed(str(opening), rest[:-1], str(rest[-1]))

    def bracket(self, found: Bracketed) -> Term:
        parts = _contents(found)
        if found.opening in (r"\lceil", r"\lfloor") and len(parts) <= 2:
            head, pure = ("threshold", ZERO) if found.opening == r"\lceil" else ("reverse", ONE)
            return Term(head, (*parts, pure)[:2])
        if len(parts) > 1 or parts[0].head == "given":
            raise Unreadable("a list in brackets is not a number")
        if found.opening in ("[", r"\{") and _may_be_rounded(parts[0]):
            raise Unreadable("its brackets may mean a set, or a whole or fractional part")
        # A bracket stays in the tree as a sum of one term, so that 2(1/2) is not a mixed number.
        return Term("abs" if found.opening == "|" else "+", parts)

    def function(self, name: Token, found: Bracketed) -> Term:
        parts = _contents(found)
        if found.opening not in ("(", "[", r"\{") or (name == "sgn" and len(parts) > 1):
            raise Unreadable(f"the arguments of {name} are not read")
        if name in ("min", "max") and len(parts) < 2:
            raise Unreadable(f"{name} is read only of a list of values")
        return Term(str(name), parts)

    def fraction(self, top: Term, bottom: Term) -> Term:
        if all(_first_factor(part).head == "d" for part in (top, bottom)):
            raise Unreadable("derivatives are not read")
        return top / bottom

    def sqrt(self, inside: Term) -> Term:
        return call("sqrt", inside)


def _open_indices(product: Term) -> Iterator[str]:
    """The indices of the sums and limits that reach to the end of a product."""
    last = product.args[-1] if product.head in ("*", "/") else product
    if last.head in ("sum", "lim"):
        yield last.args[0].head
        yield from _open_indices(last.args[-1])


def _runs_on(index: str, terms: list[Term]) -> bool:
    def is_free_in(term: Term) -> bool:
        if term.head in ("sum", "lim") and term.args[0].head == index:
            return any(map(is_free_in, term.args[1:-1]))
        is_here = term.is_named and (
            index in free_names(Term(term.head)) or index in name_of(term.head).letters
        )
        return is_here or any(map(is_free_in, term.args))

    return any(map(is_free_in, terms))


def _contents(found: Bracketed) -> tuple[Term, ...]:
    if _PAIRS[found.opening] != found.closing:
        raise Unreadable(f"{found.opening} is closed by {found.closing}")
    if DOTS in found.parts:
        raise Unreadable("it has dots in place of terms")
    return found.parts


def _folded(parts: tuple[Any, ...]) -> Term:
    if not parts or isinstance(parts[0], Token):
        raise Unreadable("a sum or a limit has nothing to act on")
    factors, operators, after_slash = [parts[0]], list[Token](), False
    for part in parts[1:]:
        if isinstance(part, Token):
            operators.append(part)
            continue
        if not operators and after_slash:
            raise Unreadable(r"a/bc may be a/(bc) or (a/b)c: use \frac, or brackets")
        if not operators and _is_literal(factors[-1]) and _is_literal(part):
            raise Unreadable("two numbers stand side by side")
        if not operators and factors[-1].head == "number" and _is_plain_fraction(part):
            raise Unreadable("a number before a fraction may be a product or a mixed number")
        after_slash = bool(operators) and operators[0].type == "OVER"
        if after_slash:
            factors = [joined("*", factors) / part]
        else:
            factors.append(_signed(operators[1], part) if len(operators) > 1 else part)
        operators = []
    return joined("*", factors)


def _first_factor(term: Term) -> Term:
    return _first_factor(term.args[0]) if term.head in ("*", "^") else term


def _is_literal(term: Term) -> bool:
    return term.head in ("number", "decimal")


def _may_be_rounded(term: Term) -> bool:
    """Like 3.7, 7/2 or n/2, which need no square brackets to hold them together."""
    if term.head != "/":
        return _is_literal(term)
    top, bottom = term.args
    return _is_literal(bottom) and (_is_literal(top) or top.head in INDEX_LETTERS)


def _is_plain_fraction(term: Term) -> bool:
    return term.head == "/" and all(arg.head == "number" for arg in term.args)
