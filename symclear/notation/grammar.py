"""The grammar of a row of formulas, and the terms that it builds."""

from __future__ import annotations

from collections.abc import Container, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, v_args
from lark.exceptions import UnexpectedToken
from lark.lexer import Lexer

from symclear.algebra.terms import INFINITY, ONE, ZERO, Term, call, joined, number
from symclear.errors import quoted
from symclear.notation.groups import Unreadable
from symclear.notation.lexer import words
from symclear.notation.roles import with_roles
from symclear.notation.symbols import theory
from symclear.notation.vocabulary import Word

_GRAMMAR = r"""
row:        item (_SEPARATOR item)*
item:       [WHEN] (chain | member | dots)
chain:      [RELATION] sum (RELATION sum)*
member:     sum _IN (bracket_list | naturals)
naturals:   NATURALS
dots:       DOTS

sum:        [SIGN] product (SIGN product)*
product:    factor ((TIMES SIGN? | OVER)? factor)*
?factor:    atom
          | atom _RAISED braced                     -> power
          | _SUM NAME braced braced                 -> summation
          | _LIMIT braced                           -> limit
?atom:      NUMBER                                  -> number
          | NAME                                    -> name
          | INFINITY                                -> infinity
          | bracket_list                            -> bracket
          | FUNCTION bracket_list                   -> function
          | _FRACTION braced braced                 -> fraction
          | _SQRT braced                            -> sqrt
bracket_list: OPEN (sum | dots) (_COMMA (sum | dots))* CLOSE
?braced:    _BEGIN sum _END

%declare NUMBER NAME FUNCTION INFINITY NATURALS DOTS WHEN RELATION SIGN TIMES OVER OPEN CLOSE
%declare _SEPARATOR _COMMA _IN _RAISED _SUM _LIMIT _FRACTION _SQRT _BEGIN _END
"""

DOTS = Term("…")
PLUS_MINUS = "±"
_PAIRS = {"(": ")", "[": "]", r"\{": r"\}", "|": "|", r"\lceil": r"\rceil", r"\lfloor": r"\rfloor"}
_ALIASES = {"q_1,2": "q_12", "q_2,1": "q_21"}


class Item(NamedTuple):
    """One formula of a row: sides[0] relations[0] sides[1] …, or a condition such as θ ∈ [0,1].

    A row that continues a chain has None as its first side.
    """

    sides: tuple[Term | None, ...] = ()
    relations: tuple[str, ...] = ()
    condition: Term | None = None
    after_when: bool = False
    given: tuple[Term, ...] = ()  # the conditions that go with it


class _Bracketed(NamedTuple):
    opening: str
    parts: tuple[Term, ...]
    closing: str


class _Binder(NamedTuple):
    head: str
    args: tuple[Term, ...]


def parse(text: str, constants: Container[str] = ()) -> list[Item]:
    found = with_roles(words(text), constants)
    if not found:
        raise Unreadable("it is empty")
    try:
        items: Any = _parser().parse(found)
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable("it ends too soon") from None
        shown = str(error.token) or error.token.type.strip("_").lower()
        raise Unreadable(f"{quoted(shown)} is not expected where it stands") from None
    return list(items)


def one_of(x: Term, values: list[Term]) -> Term:
    """The condition x = a, b, c, or x = a, a+1, …, or x = a, …, z."""
    if DOTS not in values:
        return joined("or", [call("=", x, value) for value in values])
    at = values.index(DOTS)
    before, after = values[:at], values[at + 1 :]
    if (
        not before
        or len(after) > 1
        or any(v not in _successors(before[0], k) for k, v in enumerate(before))
    ):
        raise Unreadable("a list with dots must count up in steps of one")
    return joined("and", [call(">=", x, before[0]), *(call("<=", x, last) for last in after)])


def _successors(start: Term, k: int) -> tuple[Term, ...]:
    if start.head == "number":
        return (number(start.value + k),)
    return (start + k,) if k else (start,)


@cache
def _parser() -> Lark:
    class Words(Lexer):
        def __init__(self, _: object) -> None: ...

        def lex(self, found: list[Word]) -> Iterator[Token]:  # type: ignore[override]
            return (Token(*word) for word in found)

    return Lark(_GRAMMAR, start="row", parser="lalr", lexer=Words, transformer=_Builder())


def _signed(sign: str | None, term: Term) -> Term:
    if sign in (r"\pm", r"\mp"):
        term = Term(PLUS_MINUS, (term,))
    return -term if sign in ("-", r"\mp") else term


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def row(self, *items: Item) -> tuple[Item, ...]:
        return items

    def item(self, when: Token | None, found: Item | Term) -> Item:
        item = found if isinstance(found, Item) else Item((found,))
        return item._replace(after_when=when is not None)

    def chain(self, leading: Token | None, *rest: Any) -> Item:
        parts: tuple[Any, ...] = (None, leading, *rest) if leading else rest
        return Item(parts[::2], tuple(map(str, parts[1::2])))

    def member(self, x: Term, where: _Bracketed | Term) -> Item:
        if isinstance(where, Term):
            return Item(condition=call(">=", x, where))
        if (where.opening, where.closing) == (r"\{", r"\}"):
            return Item(condition=one_of(x, list(where.parts)))
        if len(where.parts) != 2 or where.opening not in "([" or where.closing not in ")]":
            raise Unreadable("∈ must be followed by an interval or a set of values")
        low, high = where.parts
        bounds = [call("<=" if where.opening == "[" else "<", low, x)]
        if high != INFINITY:
            bounds.append(call("<=" if where.closing == "]" else "<", x, high))
        return Item(condition=joined("and", bounds))

    def naturals(self, word: Token) -> Term:
        return number(int(word))  # Plain ℕ may lack 0: claim no more than is sure.

    def dots(self, _: Token) -> Term:
        return DOTS

    def sum(self, *parts: Any) -> Term:
        terms = [_signed(*pair) for pair in zip(parts[::2], parts[1::2], strict=True)]
        for at, term in enumerate(parts[1::2]):
            last = term.args[-1] if term.head == "*" else term
            if (
                last.head == "sum"
                and terms[at + 1 :]
                and last.args[0].head in theory().variables_in(joined("+", terms[at + 1 :]))
            ):
                raise Unreadable("it is not clear where a sum ends: its index occurs after a sign")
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
        return number(Fraction(Decimal(str(digits))))

    def name(self, name: Token) -> Term:
        return Term(_ALIASES.get(name, str(name)))

    def infinity(self, _: Token) -> Term:
        return INFINITY

    def bracket_list(self, opening: Token, *rest: Any) -> _Bracketed:
        return _Bracketed(str(opening), rest[:-1], str(rest[-1]))

    def bracket(self, found: _Bracketed) -> Term:
        parts = _contents(found)
        if found.opening in (r"\lceil", r"\lfloor") and len(parts) <= 2:
            head, pure = ("threshold", ZERO) if found.opening == r"\lceil" else ("reverse", ONE)
            return Term(head, (*parts, pure)[:2])
        if len(parts) > 1:
            raise Unreadable("a list in brackets is not a number")
        # A bracket stays in the tree as a sum of one term, so that 2(1/2) is not a mixed number.
        return Term("abs" if found.opening == "|" else "+", parts)

    def function(self, name: Token, found: _Bracketed) -> Term:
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


def _contents(found: _Bracketed) -> tuple[Term, ...]:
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
            raise Unreadable(r"a/bc is ambiguous: use \frac, or brackets")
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


def _is_plain_fraction(term: Term) -> bool:
    return term.head == "/" and all(arg.head == "number" for arg in term.args)
