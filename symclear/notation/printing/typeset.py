"""Terms as LaTeX, cut into boxes between which a line may break.

Widths are estimates in ems that err on the wide side. A fraction or a root that cannot fit on a
line is written in linear form, so that nothing overflows however large the formula.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from symclear.notation.alphabet import GREEK, STANDARD_SIGNS
from symclear.notation.names import PARTS, name_of
from symclear.notation.printing.plain import (
    approach,
    argument_list,
    as_written,
    number_text,
    shown_conditions,
    strategy_parts,
)
from symclear.terms.term import BINDERS, ONE, RELATIONS, UNDEFINED, Statement, Term, unbracketed

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_OPERATOR, _BRACKET, _SCRIPT = 1.23, 0.39, 0.8
_NARROW = {"lambda": 0.59, "mu": 0.61, "q": 0.45, "z": 0.5, "r": 0.48, "theta": 0.5, "p": 0.51}
_STYLES = {"bm": "boldsymbol", "mathbbm": "mathbf", "mathscr": "mathcal"}
_HARMLESS = set(
    "leq geq neq in notin cup cap subset subseteq setminus infty frac sqrt sum prod int cdot times "
    "ldots dots cdots min max mathrm mathbb mathcal text bar hat tilde overline "
    "to exp log ln sup inf limsup liminf det gcd colon binom left right".split()
)


class Box(NamedTuple):
    """`depth` counts the brackets around the break before it; a factor's break needs a ×."""

    tex: str
    width: float
    tall: bool = False
    depth: int = 0
    is_factor: bool = False


def tex(term: Term) -> str:
    """On one line, however long."""
    return _unbroken(term).tex


def _unbroken(term: Term) -> Box:
    return whole(boxes(term, float("inf")))


def statement_tex(statement: Statement) -> str:
    return r",\quad ".join(map(tex, (statement.relation, *statement.hypotheses)))


def whole(parts: list[Box]) -> Box:
    text = " ".join(part.tex for part in parts)
    return Box(text, sum(part.width for part in parts), any(part.tall for part in parts))


def name_tex(spelling: str) -> Box:
    name = name_of(spelling)
    if name.is_verbatim:
        # Of the author's commands, only those that are known to be mere signs are passed on.
        text = re.sub(r"\\([A-Za-z]+)", _harmless, re.sub(r"[$%#&]|\^\^", "", spelling[1:-1]))
        return Box(text, 0.5 * len(text))
    style, _, base = name.letter.rpartition(":")
    text = f"\\{base}" if base in GREEK else base
    width = _NARROW.get(base, 0.64 if base[0].islower() else 1.1 if base == "W" else 0.86)
    if style:
        text = rf"\{_STYLES.get(style, style)}{{{text}}}"
    below, label = name.below, name.label
    if below:
        text += _script("_", below)
    if label:
        text += _script("^", f"\\{label}" if len(label) > 1 else label)
    width += (0.66 if (below + label).isupper() else 0.44) * max(len(below), len(label))
    text += "'" * name.primes
    return Box(f"E[{text}]", width + 1.4) if name.prefix else Box(text, width)


def _harmless(command: re.Match[str]) -> str:
    is_known = command[1] in GREEK or command[1] in _HARMLESS
    return command[0] if is_known else rf"\mathrm{{{command[1]}}}"


def boxes(term: Term, room: float) -> list[Box]:
    """No box is wider than `room`, unless it is a single name or number."""
    head, args = term.head, term.args
    match head:
        case "number" | "decimal":
            text = number_text(term)
            return [Box(text, 0.5 * len(text))]
        case "variable" | "apply":
            return boxes(as_written(term), room)
        case "known":
            return boxes(args[0], room)
        case "given":
            return _suffixed(boxes(args[0], room), r" \mid", 0.4) + boxes(args[1], room)
        case "integer" | "real":
            letter = "Z" if head == "integer" else "R"
            return _suffixed(boxes(args[0], room), rf" \in \mathbb{{{letter}}}", 2)
        case "inf":
            return [Box(r"\infty", 1)]
        case "+":
            found = boxes(args[0], room)
            for arg in args[1:]:
                if arg.head == "neg":
                    found += _prefixed("- ", _OPERATOR, _at_least(_PRODUCT, arg.args[0], room))
                else:
                    found += _prefixed("+ ", _OPERATOR, boxes(arg, room))
            return found
        case "neg":
            return _prefixed("-", 0.8, _at_least(_PRODUCT, args[0], room))
        case "*":
            return _product(args, room)
        case "/":
            return _fraction(args[0], args[1], room)
        case "^" if (
            args[0].head == "/" and args[0].args[0] == ONE and len(boxes(args[0], room)) > 1
        ):
            return boxes(args[0].args[1] ** -args[1], room)
        case "^":
            if not args[0].is_named:
                base = _at_least(_ATOM, args[0], room - 2)
            elif set("^'") & set(args[0].head):
                base = _bracketed(args[0], room - 2)
            else:
                base = boxes(args[0], room)
            exponent = whole(boxes(args[1], room))
            return _suffixed(base, _script("^", exponent.tex), _SCRIPT * exponent.width)
        case "sqrt":
            inside = whole(boxes(args[0], room))
            if inside.width + 1 <= room - 2:
                return [Box(rf"\sqrt{{{inside.tex}}}", inside.width + 1, inside.tall)]
            return _suffixed(_bracketed(args[0], room - 2), "^{1/2}", 1.3)
        case "abs":
            return _bracketed(args[0], room, ("|", "|"))
        case "dots":
            return [Box(r"\dots", 1.4)]
        case "exp" | "log":
            sign = r"\exp" if head == "exp" else r"\ln"
            return _prefixed(sign, 1.6, _bracketed(args[0], room - 1.6, ("(", ")")))
        case "factorial":
            return _suffixed(_at_least(_ATOM, args[0], room - 0.3), "!", 0.3)
        case "binomial":
            top, bottom = map(_unbroken, args)
            width = max(top.width, bottom.width) + 1.5
            return [Box(rf"\binom{{{top.tex}}}{{{bottom.tex}}}", width, True)]
        case "cases":
            return [_cases(term)]
        case _ if head in BINDERS:
            first, *rest = _binder(term, room)
            return [first._replace(tall=first.tall or head != "lim"), *rest]
        case _ if head in PARTS.values():
            sign = "^+" if head == PARTS["+"] else "^-"
            return _suffixed(_bracketed(args[0], room - 1, ("(", ")")), sign, _SCRIPT)
        case "threshold" | "reverse":
            shape = "ceil" if head == "threshold" else "floor"
            parts = [whole(boxes(arg, room)) for arg in strategy_parts(term)]
            text = rf"\l{shape} {', '.join(part.tex for part in parts)} \r{shape}"
            return [Box(text, sum(part.width + 0.45 for part in parts) + 0.5)]
        case "and" | "or":
            args = tuple(shown_conditions(term)) if head == "and" else args
            found = boxes(args[0], room)
            for arg in args[1:]:
                found = _suffixed(found, r",\;" if head == "and" else r" \text{ or }", 1.5)
                found += boxes(arg, room)
            return found
    if head in RELATIONS:
        right = _prefixed(f"{STANDARD_SIGNS.get(head, head)} ", 1.35, boxes(args[1], room))
        return [*boxes(args[0], room), right[0]._replace(depth=-1), *right[1:]]
    return [_named(term)]


def _binder(term: Term, room: float) -> list[Box]:
    head, (index, *ends, body) = term.head, term.args
    variable, room = tex(index), room - 2.4
    if head == "derivative":
        found = _prefixed(rf"\frac{{d}}{{d {variable}}}", 1.6, _bracketed(body, room, ("(", ")")))
        return found if tex(ends[0]) == variable else _evaluated(found, variable, ends[0])
    inside = _at_least(_PRODUCT, body, room)
    if head in ("lim", "limit"):
        point, side = approach(term)
        if side == 0:
            return _evaluated(boxes(body, room), variable, point)
        arrow = {None: r"\to", -1: r"\uparrow", 1: r"\downarrow"}[side]
        return _prefixed(rf"\lim_{{{variable} {arrow} {tex(point)}}} ", 2.4, inside)
    low, high = map(tex, ends)
    if ends[0].head == "dots":
        scripts = high if ends[1].is_named else "" if head == "integral" else f"_{{{variable}}}"
    else:
        start = low if head == "integral" else f"{variable}={low}"
        scripts = f"_{{{start}}}^{{{high}}}"
    if head == "integral":
        return _suffixed(_prefixed(rf"\int{scripts} ", 2.4, inside), rf" \, d {variable}", 1.3)
    if head == "prod" and unbracketed(body).head == "*":
        inside = _bracketed(body, room)
    return _prefixed(rf"\{head}{scripts} ", 2.4, inside)


def _evaluated(inside: list[Box], variable: str, point: Term) -> list[Box]:
    opened = _prefixed(r"\biggl[ ", 0.7, inside)
    return _suffixed(opened, rf" \biggr]_{{{variable}={tex(point)}}}", 2.5)


def _cases(term: Term) -> Box:
    *branches, otherwise = term.args
    cells = [_unbroken(part) for part in branches]
    lines = list(zip(cells[1::2], cells[::2], strict=True))
    if otherwise is not UNDEFINED:
        lines.append((_unbroken(otherwise), Box(r"\text{otherwise}", 4.3)))
    body = r" \\ ".join(f"{value.tex} & {when.tex}" for value, when in lines)
    width = sum(max(cell.width for cell in column) for column in zip(*lines, strict=True)) + 2
    return Box(rf"\begin{{cases}} {body} \end{{cases}}", width, True)


def _script(mark: str, text: str) -> str:
    return mark + text if len(text) == 1 else f"{mark}{{{text}}}"


def _named(term: Term) -> Box:
    head = term.head
    name = name_tex(head) if term.is_named else Box(f"\\{head}", 2)
    text = r"\operatorname{sgn}" if head == "sgn" else name.tex
    if not term.args:
        return name
    args = [_unbroken(arg) for arg in term.args]
    inside = argument_list(term, [arg.tex for arg in args], " ")
    width = name.width + sum(arg.width + 0.45 for arg in args) + 0.4
    if any(arg.tall for arg in args):
        return Box(rf"{text}\left({inside}\right)", width + 1, True)
    return Box(f"{text}({inside})", width)


def _level(term: Term) -> int:
    if term.head in ("+", "known") and len(term.args) == 1:
        return _level(term.args[0])
    if term.head in ("+", "neg") or (term.head == "number" and term.value.denominator > 1):
        return _SUM
    if term.head in ("*", "/", *BINDERS):
        return _PRODUCT
    is_marked = term.head in ("^", "sqrt", "exp", "log", "factorial", *PARTS.values())
    return _POWER if is_marked or name_of(term.head).is_standard_function else _ATOM


def _at_least(level: int, term: Term, room: float) -> list[Box]:
    return boxes(term, room) if _level(term) >= level else _bracketed(term, room)


def _product(factors: tuple[Term, ...], room: float) -> list[Box]:
    found: list[Box] = []
    for at, factor in enumerate(factors):
        binds = _ends_in_a_binder(factor) and at < len(factors) - 1
        parts = _bracketed(factor, room) if binds else _at_least(_PRODUCT, factor, room - 1.3)
        seems_mixed = factor.head == "/" and factors[at - 1].head == factor.args[0].head == "number"
        if at and (parts[0].tex[0].isdigit() or seems_mixed):
            parts = _prefixed(r"\cdot ", 0.8, parts)
        found += [parts[0]._replace(is_factor=at > 0, depth=int(at > 0)), *parts[1:]]
    one = whole(found)
    return [one] if one.width <= room - _OPERATOR else found


def _ends_in_a_binder(term: Term) -> bool:
    term = unbracketed(term)
    return term.head in BINDERS or (term.head == "*" and _ends_in_a_binder(term.args[-1]))


def _fraction(top: Term, bottom: Term, room: float) -> list[Box]:
    above, below = map(_unbroken, (top, bottom))
    width = max(above.width, below.width) + 0.3
    if width <= room - _OPERATOR:
        return [Box(rf"\frac{{{above.tex}}}{{{below.tex}}}", width, True)]
    if below.width <= room / 2:
        # A line should not end on the 1/x, if it can end anywhere else.
        first, *rest = _bracketed(top, room)
        return [*_fraction(ONE, bottom, room), first._replace(is_factor=True, depth=9), *rest]
    first, *rest = _suffixed(_bracketed(bottom, room - 1.3), "^{-1}", 1.1)
    if top == ONE:
        return [first, *rest]
    return [*_at_least(_PRODUCT, top, room), first._replace(is_factor=True), *rest]


def _bracketed(term: Term, room: float, shape: tuple[str, str] | None = None) -> list[Box]:
    inside = boxes(term, max(room - 1.5, 10))
    one = whole(inside)
    left, right = shape or (("[", "]") if _nesting(term) % 2 else ("(", ")"))
    if one.width + 2 <= room - _OPERATOR:
        if one.tall:
            return [Box(rf"\left{left}{one.tex}\right{right}", one.width + 1.9, True)]
        return [Box(f"{left}{one.tex}{right}", one.width + 2 * _BRACKET)]
    # \left and \right cannot span lines, so a bracket that may be broken has a fixed size.
    size = r"\bigg" if one.tall else r"\big"
    inside = [inside[0], *(part._replace(depth=part.depth + 2) for part in inside[1:])]
    return _suffixed(_prefixed(f"{size}l{left} ", 0.7, inside), f" {size}r{right}", 0.7)


def _nesting(term: Term) -> int:
    """How deep the brackets inside a term go, so that round and square ones can alternate."""
    needs_one = term.head in ("*", "^", "neg")
    inner = term.args[:1] if term.head == "^" else () if term.is_named else term.args
    return max((_nesting(arg) + (needs_one and _level(arg) == _SUM) for arg in inner), default=0)


def _prefixed(text: str, width: float, parts: list[Box]) -> list[Box]:
    first = parts[0]
    return [Box(text + first.tex, first.width + width, first.tall), *parts[1:]]


def _suffixed(parts: list[Box], text: str, width: float) -> list[Box]:
    last = parts[-1]
    return [*parts[:-1], last._replace(tex=last.tex + text, width=last.width + width)]
