"""Terms as one line of Unicode text, for the terminal."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from symclear.notation.alphabet import FROM_UNICODE, GREEK, STANDARD_SIGNS, SUBSCRIPTS, SUPERSCRIPTS
from symclear.notation.names import PARTS, name_of
from symclear.numbers.printing import integer_text
from symclear.terms.term import (
    INFINITY,
    ONE,
    RELATIONS,
    UNDEFINED,
    ZERO,
    Statement,
    Term,
    conjuncts,
    integer_value,
)

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_COMMANDS = {tex.strip(): character for character, tex in reversed(FROM_UNICODE.items())}
_COMMANDS |= {tex: _SIGNS[sign] for sign, tex in STANDARD_SIGNS.items()}


@lru_cache(maxsize=20_000)
def plain_name(spelling: str) -> str:
    name = name_of(spelling.removeprefix("free:"))  # as a witness of version 0.1 may have it
    if name.is_verbatim:
        return _unicode(spelling[1:-1])
    style, _, base = name.letter.rpartition(":")
    letter = GREEK.get(base, base)
    letter = f"{style}({letter})" if style not in ("", "mathrm") else letter
    scripts = _script("_", _unicode(name.below), SUBSCRIPTS)
    scripts += _script("^", name.label, SUPERSCRIPTS)
    return name.prefix + letter + scripts + "′" * name.primes + ("]" if name.prefix else "")


def as_written(term: Term) -> Term:
    """A resolved variable or opaque function as the name that it came from."""
    if term.variable is None:
        return term
    name, hidden = name_of(term.variable.name), len(term.variable.depends_on)
    indices, args = term.args[: name.slots], term.args[name.slots : len(term.args) - hidden]
    spelling = name.at(plain(x).replace(" ", "") for x in indices) if indices else name.spelling
    return Term(spelling.replace("−", "-"), args)


def spelling_of(unknown: Term) -> str:
    """The name under which a witness lists a variable, or an opaque function at a point."""
    written = as_written(unknown)
    assert unknown.variable
    bound = unknown.variable.depends_on
    values = unknown.args[len(unknown.args) - len(bound) :]
    where = [f"{plain_name(name)} = {plain(x)}" for name, x in zip(bound, values, strict=True)]
    if not written.args and not where:
        return written.head
    return f"{{{' at '.join([plain(written), *where])}}}"


def _unicode(latex: str) -> str:
    text = re.sub(r"\\(?:math\w+|text|operatorname) ?\{([^{}]*)\}", r"\1", latex)
    return re.sub(r"(\\[A-Za-z]+) ?", lambda match: _COMMANDS.get(match[1], match[0]), text)


def plain(term: Term) -> str:
    return _text(term)[0]


def strategy_parts(term: Term) -> tuple[Term, ...]:
    """⌈n₀, 0⌉ is written ⌈n₀⌉, and ⌊n₀, 1⌋ is written ⌊n₀⌋."""
    pure = ZERO if term.head == "threshold" else ONE
    return term.args[:1] if term.args[1] is pure else term.args


def approach(limit: Term) -> tuple[Term, int | None]:
    """The point of a limit, and the side as it is written: −1 or 1, or 0 for the value there."""
    point = INFINITY if limit.head == "lim" else limit.args[1]
    return (point.args[0], integer_value(point.args[1])) if point.head == "given" else (point, None)


def argument_list(call: Term, texts: Sequence[str], space: str = "") -> str:
    """The texts of its arguments, with a semicolon before a strategy: n,e;⌈n₀⌉."""
    marks = (";" if arg.head in ("threshold", "reverse") else "," for arg in call.args[1:])
    return texts[0] + "".join(x + space + text for x, text in zip(marks, texts[1:], strict=True))


def number_text(term: Term) -> str:
    if term.head == "decimal":
        places = int(term.args[0].value)
        digits = integer_text(int(term.value * 10**places)).zfill(places + 1)
        return f"{digits[:-places]}.{digits[-places:]}"
    top, bottom = map(integer_text, term.value.as_integer_ratio())
    return top if bottom == "1" else f"{top}/{bottom}"


def _script(mark: str, text: str, table: dict[str, str]) -> str:
    if all(c in table for c in text):
        return "".join(table[c] for c in text)
    return f"{mark}({text})" if re.search(r".[+-]", text) else mark + text


def _exponent(term: Term) -> str:
    text, level = _text(term)
    text = text.replace(" ", "")
    return _script("^", text, SUPERSCRIPTS) if level == _ATOM else f"^({text})"


def _range(binder: Term, *, named: bool) -> str:
    index, low, high = (plain(arg).replace(" ", "") for arg in binder.args[:3])
    if binder.args[1].head == "dots":
        return high if binder.args[2].is_named else f"[{index}]" if named else ""
    return f"[{index}={low}..{high}]" if named else f"[{low}..{high}]"


def _at_least(level: int, term: Term) -> str:
    text, own = _text(term)
    return text if own >= level else f"({text})"


def _text(term: Term) -> tuple[str, int]:
    """The text, and how tightly it holds together."""
    head, args = term.head, term.args
    match head:
        case "number" | "decimal":
            return (text := number_text(term)), _PRODUCT if "/" in text else _ATOM
        case "variable" | "apply":
            return _text(as_written(term))
        case "known":
            return _text(args[0])
        case "given":
            return f"{plain(args[0])}|{plain(args[1])}", _SUM
        case "integer" | "real":
            return f"{plain(args[0])} ∈ {'ℤ' if head == 'integer' else 'ℝ'}", _SUM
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
                is_last_binder = arg.head in ("sum", "prod") and arg is args[-1]
                factor = plain(arg) if is_last_binder else _at_least(_POWER, arg)
                text += ("·" if factor[0].isdigit() else " ") + factor
            return text, _PRODUCT
        case "/":
            return f"{_at_least(_PRODUCT, args[0])}/{_at_least(_POWER, args[1])}", _PRODUCT
        case "^":
            return _at_least(_ATOM, args[0]) + _exponent(args[1]), _POWER
        case "sqrt":
            return "√" + _at_least(_ATOM, args[0]), _POWER
        case "abs":
            return f"|{plain(args[0])}|", _ATOM
        case "dots":
            return "…", _ATOM
        case "log":
            return f"ln({plain(args[0])})", _ATOM
        case "factorial":
            return _at_least(_ATOM, args[0]) + "!", _POWER
        case "binomial":
            return f"binomial({plain(args[0])}, {plain(args[1])})", _ATOM
        case "cases":
            pairs = zip(args[:-1:2], args[1::2], strict=True)
            branches = [f"{plain(value)} if {plain(when)}" for when, value in pairs]
            branches += [] if args[-1] is UNDEFINED else [f"{plain(args[-1])} otherwise"]
            return "{" + "; ".join(branches) + "}", _ATOM
        case "integral":
            body = _at_least(_PRODUCT, args[3])
            return f"∫{_range(term, named=False)} {body} d{plain(args[0])}", _SUM
        case "derivative":
            variable, point, inside = map(plain, args)
            where = "" if point == variable else f" at {variable} = {point}"
            return f"d/d{variable} ({inside}){where}", _SUM
        case "lim" | "limit":
            index, (target, side) = plain(args[0]), approach(term)
            if side == 0:
                return f"({plain(args[-1])}) at {index} = {plain(target)}", _SUM
            arrow = {None: "→", -1: "↑", 1: "↓"}[side]
            return f"lim[{index}{arrow}{plain(target)}] {_at_least(_PRODUCT, args[-1])}", _SUM
        case "sum" | "prod":
            sign = "Σ" if head == "sum" else "Π"
            return f"{sign}{_range(term, named=True)} {_at_least(_PRODUCT, args[3])}", _SUM
        case "threshold" | "reverse":
            left, right = "⌈⌉" if head == "threshold" else "⌊⌋"
            return left + ",".join(map(plain, strategy_parts(term))) + right, _ATOM
        case "and":
            return ", ".join(map(plain, shown_conditions(term))), _SUM
        case "or":
            return " or ".join(map(plain, args)), _SUM
    if head in RELATIONS:
        return f"{plain(args[0])} {_SIGNS.get(head, head)} {plain(args[1])}", _SUM
    if not args:
        return plain_name(head), _ATOM
    if head in PARTS.values():
        return f"({plain(args[0])}){'⁺' if head == PARTS['+'] else '⁻'}", _POWER
    return f"{plain_name(head)}({argument_list(term, [*map(plain, args)])})", _ATOM


def shown_conditions(*conditions: Term) -> list[Term]:
    """Without those that only say what kind of number a variable with a range is."""
    found = conjuncts(*conditions)
    ranged = {side for link in found if link.head in RELATIONS for side in link.args}
    return [x for x in found if x.head not in ("integer", "real") or x.args[0] not in ranged]


def _listed(conditions: Sequence[Term]) -> str:
    return ", ".join(map(plain, conditions))


def plain_statement(statement: Statement, listed: Callable[[Sequence[Term]], str] = _listed) -> str:
    conditions = listed(statement.hypotheses)
    return plain(statement.relation) + (f"  for {conditions}" if conditions else "")
