"""Trees as LaTeX, in the varied spellings of real authors. Each has one conventional reading."""

import re
from enum import IntEnum

from tests.generated import clearing
from tests.generated.trees import (
    INFINITY,
    ONE,
    ZERO,
    kind,
    letter,
    number,
    rebuilt,
    signs_and_sides,
    substituted,
    subtrees,
)

MACROS = r"""\newcommand{\ratio}[2]{\frac{#1}{#2}}
\newcommand{\paren}[1]{\left(#1\right)}
\newcommand{\total}[3]{\sum_{#1=#2}^{#3}}
\def\lam{\lambda}
\DeclarePairedDelimiter{\abs}{\lvert}{\rvert}"""

GREEK = "alpha beta theta lambda mu rho phi psi Delta".split()
SIGNS = {
    "=": ["="],
    ":=": [":=", r"\coloneqq"],
    "~": [r"\approx"],
    "!=": [r"\neq", r"\ne"],
    "<": ["<"],
    ">": [">"],
    "<=": [r"\leq", r"\le", r"\leqslant"],
    ">=": [r"\geq", r"\ge", r"\geqslant"],
}
ROUND = ["(%s)", "(%s)", r"\left(%s\right)"]
BRACKETS = [*ROUND, *ROUND, r"\bigl(%s\bigr)", r"\paren{%s}", r"\left[%s\right]"]
FRACTIONS = [*[r"\frac{%s}{%s}"] * 3, r"\dfrac{%s}{%s}", r"{%s \over %s}", r"\ratio{%s}{%s}"]
BARS = [r"\left|%s\right|", r"\lvert %s\rvert", r"\abs{%s}"]


class Grip(IntEnum):
    """How firmly a printed expression holds together."""

    OPEN = 0  # runs on to the right, as a limit does
    SUM = 1
    SERIES = 2  # a Σ, which ends at the next plus or minus
    SLASH = 3
    PRODUCT = 4
    POWER = 5
    ATOM = 6


def tidied(tree):
    """A term of a sum with dots, as an author would write it: x, not 1·x^(2-1)."""
    match tree := rebuilt(tree, tidied):
        case "+", ("number", a), ("number", b):
            return number(a + b)
        case "-", ("number", a), ("number", b):
            return number(a - b)
        case "*", ("number", a), ("number", b):
            return number(a * b)
        case "^", _, ("number", 0):
            return ONE
        case ("^", part, ("number", 1)) | ("*", ("number", 1), part):
            return part
    return tree


class Printer:
    def __init__(self, row, random):
        self.row, self.random = row, random
        self.defined = {signs_and_sides(part)[1][0] for part in row.definitions}

    def one_of(self, *spellings):
        return self.random.choice(spellings)

    def sign(self, sign):
        return self.one_of(*SIGNS[sign])

    def text(self, tree, least=Grip.OPEN):
        text, grip = self.printed(tree)
        return text if grip >= least else self.one_of(*BRACKETS) % text

    def script(self, tree):
        text = self.text(tree)
        return text if len(text) == 1 and self.random.random() < 0.6 else f"{{{text}}}"

    def listed(self, trees):
        return self.one_of(",", ", ").join(map(self.text, trees))

    def name(self, name):
        parts = re.fullmatch(r"([A-Za-z]+)(\d*)", name)
        if not parts:
            return name
        stem, subscript = parts.groups()
        if stem in GREEK:
            stem = self.one_of(r"\lambda", r"\lam") if stem == "lambda" else f"\\{stem}"
        return f"{stem}_{self.script(number(int(subscript)))}" if subscript else stem

    def relation(self, tree):
        signs, (first, *others) = signs_and_sides(tree)
        steps = [f"{self.sign(s)} {self.text(side)}" for s, side in zip(signs, others, strict=True)]
        return " ".join([self.text(first), *steps])

    def product(self, left, right):
        before = self.text(left, Grip.PRODUCT)
        is_series = kind(right) == "sum" and self.random.random() < 0.8
        after = self.text(right, Grip.SERIES if is_series else Grip.PRODUCT)
        last = left
        while kind(last) == "*":
            last = last[-1]
        bracketed = after.startswith(("(", r"\left", r"\bigl", r"\paren"))
        # Side by side, these could be a call, one number, or a mixed fraction.
        like_a_call = bracketed and (
            last in self.defined
            or last == letter("theta")
            or (kind(last) in ("letter", "entry") and self.random.random() < 0.7)
        )
        like_a_number = after[0].isdigit() or (
            before.rstrip("}")[-1].isdigit()
            and after.startswith((r"\frac", r"\dfrac", r"\ra", "{"))
        )
        joints = [r" \cdot ", r" \cdot ", r" \times "]
        if not like_a_call and not like_a_number:
            joints += [" "] * 8 + [r"\, "]
        return before + self.one_of(*joints) + after, Grip.SERIES if is_series else Grip.PRODUCT

    def big_operator(self, operation, index, low, high):
        index, start, end = self.text(index), self.text(low), self.script(high)
        spellings = [rf"\{operation}_{{{index}={start}}}^{end}"] * 4
        spellings.append(rf"\{operation}\limits_{{{index} = {start}}}^{end}")
        if operation == "sum":
            spellings.append(rf"\total{{{index}}}{{{start}}}{{{self.text(high)}}}")
            if high == INFINITY:
                spellings.append(rf"\sum_{{{index} \geq {start}}}")
        return self.one_of(*spellings)

    def dots(self, index, low, high, body):
        def term(at):
            return self.text(tidied(substituted(body, index, at)), Grip.SLASH)

        first = [term(tidied(("+", low, number(step)))) for step in range(3)]
        last = [] if high == INFINITY else [term(high)]
        return " + ".join([*first, self.one_of(r"\cdots", r"\dots", r"\ldots"), *last])

    def cases(self, branches):
        lead = self.one_of("& ", ", & ", r"& \text{if } ")
        lines = [
            f"{self.text(value)} {lead}{self.relation(condition)}"
            for value, condition in zip(branches[::2], branches[1::2], strict=True)
        ]
        return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"

    def printed(self, tree):
        text, one_of = self.text, self.one_of
        match tree:
            case "number" | "decimal", value:
                return str(value), Grip.ATOM
            case "letter", name:
                return self.name(name), Grip.ATOM
            case ("infinity",):
                return r"\infty", Grip.ATOM
            case "both", *members:
                return self.listed(members), Grip.ATOM
            case "model", name, *arguments:
                return one_of(*clearing.SPELLINGS[name]) % tuple(map(text, arguments)), Grip.ATOM
            case "call", name, *arguments:
                return self.name(name) + one_of(*ROUND) % self.listed(arguments), Grip.ATOM
            case "prime", name, at:
                return f"{self.name(name)}'({text(at)})", Grip.POWER
            case "entry", name, argument:
                return f"{self.name(name)}_{self.script(argument)}", Grip.ATOM
            case "entry", name, *arguments:
                return f"{self.name(name)}_{{{self.listed(arguments)}}}", Grip.ATOM
            case "+" | "-" as operation, a, b:
                return f"{text(a, Grip.SUM)} {operation} {text(b, Grip.SERIES)}", Grip.SUM
            case "negative", a:
                return f"-{text(a, Grip.SERIES)}", Grip.SUM
            case "*", a, b:
                return self.product(a, b)
            case "/", a, b if self.random.random() < 0.25:
                return f"{text(a, Grip.PRODUCT)}/{text(b, Grip.POWER)}", Grip.SLASH
            case "/", a, b:
                return one_of(*FRACTIONS) % (text(a), text(b)), Grip.PRODUCT
            case "^", a, b:
                return f"{text(a, Grip.ATOM)}^{self.script(b)}", Grip.POWER
            case "abs", a:
                is_nested = any(kind(part) == "abs" for part in subtrees(a))
                return one_of(*BARS, *([] if is_nested else ["|%s|"])) % text(a), Grip.ATOM
            case "min" | "max" as operation, *arguments:
                brackets = one_of(*ROUND, r"\{%s\}")
                return f"\\{operation}" + brackets % self.listed(arguments), Grip.POWER
            case "sqrt", a:
                return rf"\sqrt{{{text(a)}}}", Grip.POWER
            case "exp", a:
                # In the clearing model, e is the state.
                powers = ["e^{%s}", r"\mathrm{e}^{%s}"] if self.row.model == "none" else []
                return one_of(r"\exp(%s)", *powers) % text(a), Grip.POWER
            case "log", a:
                return one_of(r"\ln", r"\log") + one_of(*ROUND) % text(a), Grip.POWER
            case "factorial", a:
                return f"{text(a, Grip.ATOM)}!", Grip.POWER
            case "binomial", n, k:
                return one_of(r"\binom{%s}{%s}", r"{%s \choose %s}") % (
                    text(n),
                    text(k),
                ), Grip.POWER
            case "sum", index, low, high, body:
                head = self.big_operator("sum", index, low, high)
                return f"{head} {text(body, Grip.SERIES)}", Grip.SERIES
            case "product", index, low, high, body:
                head = self.big_operator("prod", index, low, high)
                return f"{head} {text(body, Grip.PRODUCT)}", Grip.OPEN
            case "dots", index, low, high, body:
                return self.dots(index, low, high, body), Grip.OPEN
            case "limit", variable, target, body:
                arrow = one_of(r"\to", r"\rightarrow")
                head = rf"\lim_{{{text(variable)} {arrow} {text(target)}}}"
                return f"{head} {text(body, Grip.SERIES)}", Grip.OPEN
            case "derivative", variable, body:
                d = one_of("d", r"\mathrm{d}", r"\partial")
                return rf"\frac{{{d}}}{{{d} {text(variable)}}} {text(body, Grip.ATOM)}", Grip.OPEN
            case "integral", variable, low, high, body:
                head, d = (
                    rf"\int_{self.script(low)}^{self.script(high)}",
                    one_of("d", r"\mathrm{d}"),
                )
                return rf"{head} {text(body, Grip.PRODUCT)} \, {d}{text(variable)}", Grip.SERIES
            case "cases", *branches:
                return self.cases(branches), Grip.OPEN
        raise ValueError(f"cannot print {tree}")

    def condition(self, tree):
        text, spellings = self.text, [self.relation(tree)]
        match tree:
            case "chain", "<= <=", ("number", 1), ("letter", "e"), ("number", 2):
                return self.one_of("e = 1,2", r"e \in \{1,2\}")
            case "chain", ">=", ("letter", name) as whole, low if name in self.row.wholes:
                if kind(low) == "number":
                    spellings.append(rf"{text(whole)} = {low[1]}, {low[1] + 1}, \ldots")
            case "chain", "<= <=", low, ("letter", name) as whole, high if name in self.row.wholes:
                start = "0, 1" if low == ZERO else text(low)
                spellings.append(rf"{text(whole)} = {start}, \ldots, {text(high)}")
                spellings.append(rf"{text(whole)} \in \{{{start}, \dots, {text(high)}\}}")
            case "chain", "< <" | "< <=" | "<= <" | "<= <=" as signs, low, middle, high:
                lower, upper = signs.split()
                opening, closing = "(" if lower == "<" else "[", ")" if upper == "<" else "]"
                if kind(low) == kind(high) == "number" and middle[1] not in self.row.wholes:
                    spellings.append(rf"{text(middle)} \in {opening}{low[1]},{high[1]}{closing}")
        return self.one_of(*spellings)
