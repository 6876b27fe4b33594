"""The grammar of an expression, and the terms that it builds.

Until names are resolved, two binders say more than the prover's do. The point of a `limit` may be
given(a, side), where the side is −1 from below, 1 from above, and 0 for the value at a itself. A
sum, a product or an integral without two ends has dots for the lower, and its range for the upper.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from lark import Lark, Token, Transformer, v_args
from lark.exceptions import UnexpectedToken
from lark.lexer import Lexer

from symclear.errors import quoted
from symclear.notation.names import INDEX_LETTERS, PARTS, free_names, name_of, verbatim
from symclear.notation.printing.typeset import name_tex, tex
from symclear.notation.reading.dots import without_dots
from symclear.notation.reading.groups import LONGEST_REMEMBERED, Unreadable
from symclear.notation.reading.vocabulary import DOTS as DOTS
from symclear.notation.reading.vocabulary import Word
from symclear.terms.term import (
    BINDERS,
    INFINITY,
    ONE,
    ZERO,
    Term,
    call,
    joined,
    number,
    unbracketed,
)

_GRAMMAR = r"""
sum:        [SIGN] product (SIGN product)*
product:    factor ((TIMES SIGN? | OVER)? factor)*
?factor:    raised
          | RANGED NAME braced braced               -> ranged
          | _LIMIT braced braced braced             -> limit
          | _DERIVATIVE braced                      -> derivative
?raised:    marked
          | marked _RAISED braced                   -> power
?marked:    atom
          | raised _FACTORIAL                       -> factorial
          | atom PART                               -> part
?atom:      NUMBER                                  -> number
          | NAME                                    -> name
          | TERM                                    -> ready
          | INFINITY                                -> ready
          | DOTS                                    -> ready
          | bracket_list                            -> bracket
          | FUNCTION bracket_list                   -> function
          | RAISED_FUNCTION _RAISED braced bracket_list -> raised_function
          | _FRACTION braced braced                 -> fraction
          | _BINOMIAL braced braced                 -> binomial
          | _SQRT braced                            -> sqrt
          | _INTEGRAL NAME braced braced braced     -> integral
          | _AT NAME braced braced [braced]         -> evaluation
bracket_list: OPEN entry (_COMMA entry)* CLOSE
?entry:     sum
          | sum MID sum                             -> given
?braced:    _BEGIN sum _END

%declare NUMBER NAME TERM FUNCTION RAISED_FUNCTION INFINITY DOTS SIGN TIMES OVER OPEN CLOSE MID PART
%declare _COMMA _RAISED _FACTORIAL _FRACTION _BINOMIAL _SQRT _BEGIN _END
%declare RANGED _LIMIT _INTEGRAL _DERIVATIVE _AT
"""

PLUS_MINUS = "±"
_PAIRS = {"(": ")", "[": "]", r"\{": r"\}", "|": "|", r"\lceil": r"\rceil", r"\lfloor": r"\rfloor"}


class Bracketed(NamedTuple):
    opening: str
    parts: tuple[Term, ...]
    closing: str


class _Binder(NamedTuple):
    head: str
    args: tuple[Term, ...]


class _Product(NamedTuple):
    """With the indices of the sums and limits that reach to its end."""

    term: Term
    open_indices: list[str]


_Factor: TypeAlias = Term | _Binder | Token
"""What a product is made of: a Token is a sign between its factors."""


def parse_expression(words: list[Word]) -> Term:
    return (_remembered if len(words) <= LONGEST_REMEMBERED else _expression)(tuple(words))


def _expression(words: tuple[Word, ...]) -> Term:
    term = _parsed(words, "sum")
    assert isinstance(term, Term)
    if any(DOTS in part.args and part.head not in BINDERS for part in term.walk()):
        raise Unreadable("it has dots in place of terms")
    return term


_remembered = lru_cache(maxsize=4_096)(_expression)


def parse_list(words: list[Word]) -> Bracketed:
    """An interval or a set."""
    found = _parsed(words, "bracket_list")
    assert isinstance(found, Bracketed)
    return found


def _parsed(words: Sequence[Word], start: str) -> object:
    if unread := next((word for word in words if word.kind in ("UNREAD", "WORDS")), None):
        raise Unreadable(unread.text)
    try:
        return _parser().parse(list(words), start)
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
            for word in found:
                token = Token(word.kind, word.text)
                token.value = word.term or word.text
                yield token

    starts = ["sum", "bracket_list"]
    return Lark(_GRAMMAR, start=starts, parser="lalr", lexer=Words, transformer=_Builder())


def _signed(sign: str | None, term: Term) -> Term:
    if sign in (r"\pm", r"\mp"):
        term = Term(PLUS_MINUS, (term,))
    return -term if sign in ("-", r"\mp") else term


@v_args(inline=True)
class _Builder(Transformer[Token, object]):
    def given(self, event: Term, _: Token, condition: Term) -> Term:
        return call("given", event, condition)

    def sum(self, *parts: _Product | Token | None) -> Term:
        signs = [part for part in parts if not isinstance(part, _Product)]
        products = [part for part in parts if isinstance(part, _Product)]
        terms = [_signed(sign, product.term) for sign, product in zip(signs, products, strict=True)]
        for at, product in enumerate(products[:-1]):
            if any(_occurs(index, *terms[at + 1 :]) for index in product.open_indices):
                raise Unreadable(
                    "a sum or a limit may end at the next sign or take in what follows, "
                    "where its index occurs again: add brackets"
                )
        return joined("+", without_dots("+", terms))

    def product(self, *parts: _Factor) -> _Product:
        """Left to right, except that a sum or a limit takes in all that follows it."""
        open_indices = []
        for at in reversed(range(len(parts))):
            following = parts[at + 1 :]
            if isinstance(binder := parts[at], _Binder):
                _require_clear_reach(binder, following)
                parts = (*parts[:at], Term(binder.head, (*binder.args, _folded(following))))
                open_indices += [] if binder.head == "derivative" else [binder.args[0].head]
            elif _may_reach(binder, following):
                raise Unreadable("an integral may end at its dx or take in what follows")
        return _Product(_folded(parts), open_indices)

    def power(self, base: Term, exponent: Term) -> Term:
        return base**exponent

    def factorial(self, whole: Term) -> Term:
        return call("factorial", whole)

    def binomial(self, top: Term, bottom: Term) -> Term:
        return call("binomial", top, bottom)

    def part(self, whole: Term, sign: Token) -> Term:
        return call(PARTS[sign], unbracketed(whole))

    def ranged(self, head: Token, index: Token, low: Term, high: Term) -> _Binder:
        """A sum, a product, or an integral whose dx comes first."""
        return _Binder(str(head), (Term(str(index)), low, high))

    def integral(self, variable: Token, low: Term, high: Term, body: Term) -> Term:
        return call("integral", Term(str(variable)), low, high, body)

    def derivative(self, variable: Term) -> _Binder:
        return _Binder("derivative", (variable, variable))

    def limit(self, variable: Term, point: Term, side: Term) -> _Binder:
        if not variable.is_symbol:
            raise Unreadable("a limit needs a single variable")
        if point is INFINITY:
            return _Binder("lim", (variable,))
        is_two_sided = side is ZERO or point is -INFINITY
        return _Binder("limit", (variable, point if is_two_sided else call("given", point, side)))

    def evaluation(self, name: Token, body: Term, low: Term, high: Term | None) -> Term:
        def at(point: Term) -> Term:
            if point is INFINITY:
                return call("lim", Term(str(name)), body)
            where = point if point is -INFINITY else call("given", point, ZERO)
            return call("limit", Term(str(name)), where, body)

        return at(low) if high is None else at(high) - at(low)

    def ready(self, token: Token) -> Term:
        term: Term = token.value
        return term

    def number(self, digits: Token) -> Term:
        value, places = Fraction(Decimal(str(digits))), len(digits.partition(".")[2])
        return Term("decimal", (number(places),), value) if places else number(value)

    def name(self, name: Token) -> Term:
        return Term(str(name))

    def bracket_list(self, opening: Token, *rest: Term | Token) -> Bracketed:
        return Bracketed(str(opening), tuple(_factors(rest)), str(rest[-1]))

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
        has_dots = DOTS in found.parts and name not in ("exp", "log", "sgn")
        parts = found.parts if has_dots else _contents(found)
        most = {"sgn": 1, "exp": 1, "log": 2}.get(name, len(parts))
        if found.opening not in ("(", "[", r"\{") or len(parts) > most:
            raise Unreadable(f"the arguments of {name} are not read")
        if name in ("min", "max") and len(parts) < 2:
            raise Unreadable(f"{name} is read only of a list of values")
        if name == "log" and len(parts) == 2:
            return call("log", parts[0]) / call("log", parts[1])
        term = Term(str(name), parts)
        return Term(verbatim(tex(term))) if has_dots else term

    def raised_function(self, name: Token, power: Term, found: Bracketed) -> Term:
        """Pⁿ(i,j) and F⁻¹(u) are functions of their own."""
        if name_of(name).is_verbatim or name_of(name).suffix:
            raise Unreadable("a superscript on a function may be a power or an inverse")
        return Term(verbatim(f"{name_tex(str(name)).tex}^{{{tex(power)}}}"), _contents(found))

    def fraction(self, top: Term, bottom: Term) -> Term:
        if all(_first_factor(part).head == "d" for part in (top, bottom)):
            raise Unreadable("it may be a derivative, in a form that is not read")
        return top / bottom

    def sqrt(self, inside: Term) -> Term:
        return call("sqrt", inside)


def _may_reach(integral: _Factor, following: tuple[_Factor, ...]) -> bool:
    if not isinstance(integral, Term) or integral.head != "integral":
        return False
    return _occurs(integral.args[0].head, *_factors(following))


def _factors(parts: tuple[_Factor, ...]) -> list[Term]:
    return [part for part in parts if isinstance(part, Term)]


def _require_clear_reach(binder: _Binder, following: tuple[_Factor, ...]) -> None:
    """A factor means the same inside a sum as after it. For a product or d/dx it does not."""
    factors, index = _factors(following), binder.args[0].head
    if len(factors) < 2:
        return
    if binder.head == "prod" and _occurs(index, *factors) and not _occurs(index, factors[-1]):
        raise Unreadable("a product may take in its last factor or not: add brackets")
    is_closed = factors[0].head in ("+", "/") or (factors[0].is_named and factors[0].args)
    is_parted = any(isinstance(x, Token) and x.type == "TIMES" for x in following)
    has_another = any(factor.head == "derivative" for factor in factors[1:])
    if binder.head == "derivative" and (is_closed or is_parted or has_another):
        raise Unreadable("a derivative may take in the factors after its first: add brackets")


def _occurs(index: str, *terms: Term) -> bool:
    def is_free_in(term: Term) -> bool:
        if term.head in BINDERS and term.args[0].head == index:
            return DOTS not in term.args and any(map(is_free_in, term.args[1:-1]))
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


def _folded(parts: tuple[_Factor, ...]) -> Term:
    if not parts or not isinstance(parts[0], Term):
        raise Unreadable("a sum or a limit has nothing to act on")
    factors, operators, after_slash = [parts[0]], list[Token](), False
    for part in parts[1:]:
        if not isinstance(part, Term):
            assert isinstance(part, Token)  # Each binder has taken in what follows it.
            operators.append(part)
            continue
        if not operators and after_slash:
            raise Unreadable(r"a/bc may be a/(bc) or (a/b)c: use \frac, or brackets")
        if not operators and _is_literal(factors[-1]) and _is_literal(part):
            raise Unreadable("two numbers stand side by side")
        is_plain_fraction = part.head == "/" and all(arg.head == "number" for arg in part.args)
        if not operators and factors[-1].head == "number" and is_plain_fraction:
            raise Unreadable("a number before a fraction may be a product or a mixed number")
        after_slash = bool(operators) and operators[0].type == "OVER"
        if after_slash:
            factors = [joined("*", without_dots("*", factors)) / part]
        else:
            factors.append(_signed(operators[1], part) if len(operators) > 1 else part)
        operators = []
    return joined("*", without_dots("*", factors))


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
