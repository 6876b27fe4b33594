"""Terms as one line of Unicode text, for the terminal."""

from __future__ import annotations

from symclear.algebra.prover import Statement
from symclear.algebra.terms import ONE, RELATIONS, ZERO, Term
from symclear.notation.alphabet import GREEK, SUBSCRIPTS, SUPERSCRIPTS
from symclear.notation.symbols import STRATEGIES
from symclear.numbers.printing import integer_text

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def plain_name(name: str) -> str:
    if name.startswith("E["):
        return f"E[{plain_name(name[2:-1])}]"
    name = name.removeprefix("free:")
    if name.startswith("inner:"):  # θ = t/(1+t)
        return "t" + "′" * name.endswith("'") + "₀" * name.endswith("_0")
    stem, primes = name.rstrip("'"), "′" * name.count("'")
    stem, _, label = stem.partition("^")
    base, _, below = stem.partition("_")
    style, _, base = base.rpartition(":")
    letter = GREEK.get(base, base)
    letter = f"{style}({letter})" if style not in ("", "mathrm", "own") else letter
    return letter + _script("_", below, SUBSCRIPTS) + _script("^", label, SUPERSCRIPTS) + primes


def plain(term: Term) -> str:
    return _text(term)[0]


def strategy_parts(term: Term) -> tuple[Term, ...]:
    """⌈n₀, 0⌉ is written ⌈n₀⌉, and ⌊n₀, 1⌋ is written ⌊n₀⌋."""
    pure = ZERO if term.head == "threshold" else ONE
    return term.args[:1] if term.args[1] == pure else term.args


def separators(term: Term) -> list[str]:
    """What stands before each argument after the first: p⁻(e|n; strategy)."""
    marks = [";" if arg.head in STRATEGIES else "," for arg in term.args[1:]]
    return ["|", *marks[1:]] if term.head == "p_ao^-" else marks


def number_text(term: Term) -> str:
    top, bottom = map(integer_text, term.value.as_integer_ratio())
    return top if bottom == "1" else f"{top}/{bottom}"


def _script(mark: str, text: str, table: dict[str, str]) -> str:
    if all(c in table for c in text):
        return "".join(table[c] for c in text)
    return mark + text


def _at_least(level: int, term: Term) -> str:
    text, own = _text(term)
    return text if own >= level else f"({text})"


def _text(term: Term) -> tuple[str, int]:
    """The text, and how tightly it holds together."""
    head, args = term.head, term.args
    match head:
        case "number":
            return number_text(term), _ATOM if term.value.denominator == 1 else _PRODUCT
        case "inf":
            return "∞", _ATOM
        case "+" if len(args) == 1:
            return _text(args[0])
        case "+":
            text = plain(args[0])
            for arg in args[1:]:
                negative = arg.head == "neg"
                text += f" − {_at_least(_PRODUCT, arg.args[0])}" if negative else f" + {plain(arg)}"
            return text, _SUM
        case "neg":
            return "−" + _at_least(_PRODUCT, args[0]), _SUM
        case "*":
            text = _at_least(_POWER, args[0])
            for arg in args[1:]:
                factor = (
                    plain(arg) if arg.head == "sum" and arg is args[-1] else _at_least(_POWER, arg)
                )
                text += ("·" if factor[0].isdigit() else " ") + factor
            return text, _PRODUCT
        case "/":
            return f"{_at_least(_PRODUCT, args[0])}/{_at_least(_POWER, args[1])}", _PRODUCT
        case "^":
            exponent = _at_least(_ATOM, args[1]).replace(" ", "")
            return _at_least(_ATOM, args[0]) + _script("^", exponent, SUPERSCRIPTS), _POWER
        case "sqrt":
            return "√" + _at_least(_ATOM, args[0]), _POWER
        case "abs":
            return f"|{plain(args[0])}|", _ATOM
        case "sum":
            index, low, high = (plain(arg).replace(" ", "") for arg in args[:3])
            return f"Σ[{index}={low}..{high}] {_at_least(_PRODUCT, args[3])}", _SUM
        case "lim":
            return f"lim[{plain(args[0])}→∞] {_at_least(_PRODUCT, args[1])}", _SUM
        case "threshold" | "reverse":
            left, right = "⌈⌉" if head == "threshold" else "⌊⌋"
            return left + ",".join(map(plain, strategy_parts(term))) + right, _ATOM
        case "and":
            return ", ".join(map(plain, args)), _SUM
        case "or":
            return " or ".join(map(plain, args)), _SUM
    if head in RELATIONS:
        return f"{plain(args[0])} {_SIGNS.get(head, head)} {plain(args[1])}", _SUM
    if not args:
        return plain_name(head), _ATOM
    rest = (mark + plain(arg) for mark, arg in zip(separators(term), args[1:], strict=True))
    return f"{plain_name(head)}({plain(args[0])}{''.join(rest)})", _ATOM


def plain_statement(statement: Statement) -> str:
    conditions = ", ".join(map(plain, statement.hypotheses))
    return plain(statement.relation) + (f"  for {conditions}" if conditions else "")
