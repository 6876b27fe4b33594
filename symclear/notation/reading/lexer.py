"""From TeX's pieces to the words of the grammar: numbers, whole names, operators and brackets.

What is not understood becomes an UNREAD word, so that it spoils only its own side of a relation.
"""

from __future__ import annotations

import re
from dataclasses import replace

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK, RELATIONS
from symclear.notation.names import STANDARD_FUNCTIONS
from symclear.notation.reading import operators
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import (
    MAX_NESTING,
    Cursor,
    Group,
    Token,
    Unreadable,
    flattened,
    group,
)
from symclear.notation.reading.matrices import require_no_transpose, without_plain_transposes
from symclear.notation.reading.spelling import (
    BARS,
    latex_of,
    read_name,
    take_bracket,
    with_conditional_arguments,
)
from symclear.notation.reading.vocabulary import (
    COMMA,
    DEFINES,
    DEFINES_RIGHT,
    NO_MATRICES,
    PLAIN,
    SILENT,
    SIZES,
    SPACES,
    STACKED,
    TEXT,
    UPRIGHT,
    Word,
    braced,
    bracketed,
    commands,
)

_ACCENTS = commands(
    "bar hat tilde dot vec overline widehat widetilde mathbf mathcal mathscr mathbb mathbbm "
    "mathds symbb boldsymbol bm"
)
_VECTORS = commands("vec mathbf boldsymbol bm")
_BRACES = commands("underbrace overbrace")
_FRACTIONS = commands("frac dfrac tfrac cfrac nicefrac")
_BINOMIALS = commands("binom dbinom tbinom")
_INFIXES = {r"\over": Word("_FRACTION"), r"\choose": Word("_BINOMIAL")}
_UNEVALUATED = commands("sup inf limsup liminf det gcd")
"""With a bracket after it, each is a number of its own. So is min or max over a set."""
_UNSET_FUNCTION = r"sin|cos|tan|log|exp|max|min|ln[ (\\{]"
_REMARK = re.compile(
    r"\(?(by|from|using|see)\b(?!.*(assum|hypothes|suppos|symmetr))[^$=<>]*"
    r"|\(?(a\. ?s\.?|almost surely)\)?"
)
_DIGITS = set("0123456789")
_CONDITION = re.compile(r"(and )?(for( (all|every|each|any))?|if|when(ever)?|provided( that)?)")
_NUMBER_SETS = re.compile(r"mathbb:[NZR]")
_STANDARD = STANDARD_FUNCTIONS | {"exp", "log", "ln"}
_CALCULUS = re.compile(r"\\(exp|int|partial)(?![A-Za-z])|(?<![A-Za-z_])e\}? ?\^|\{ ?d\}* ?\{")
_ASIDE = re.compile(r"\((?!(for|if|when)\b)[A-Za-z]{2}.*\)\.?")
_SET_BUILDER = re.compile(r"[:=<>]|\\(colon|in|[lg]eq)\b")
_A_PROBABILITY = re.compile(r"[EP]\}?\([^()]*\)$")
_BESIDE_A_FACTORIAL = re.compile(r"!(?!=)|\\(prod|int|Gamma|[cl]?dots)")
_BETWEEN_SIDES = ("RELATION", "ARROW", "_COMMA")
_CLOSING_BRACES = re.compile(r"(\s*\})*")
# Over a relation: a question, a demand, a condition, an approximation, or equality in law.
_CHANGES_A_RELATION = re.compile(
    r"[?!=<>]|\\([lgn]eq|to|in|sim|approx|cdot)|^(\\mathcal ?\{?)?([dDL.]|law|dist\.?|st)\}?$"
)
_LETTERS_OF_AN_OPERATOR = re.compile(r"Var|Cov|Pr(?=[(\[]|\\left)")


def words(text: str, context: Context) -> list[Word]:
    return without_plain_transposes(_Lexer(text, context).read(group(text)), context)


def is_readable(command: str) -> bool:
    """Whether a command such as \\mu or \\le has a meaning here."""
    return command in PLAIN or command in SPACES or command[1:] in (*GREEK, "varDelta")


class _Lexer:
    def __init__(self, text: str, context: Context) -> None:
        self.text, self.context = text, context
        self._has_a_bar = any(bar in text for bar in BARS)

    def read(self, pieces: Group) -> list[Word]:
        if _infixes(pieces) and (signs := _infixes(pieces := _with_fences_grouped(pieces))):
            if len(signs) > 1:
                return [Word("UNREAD", r"it has two \over or \choose in one group")]
            at = pieces.index(signs[0])
            return self._fraction(_INFIXES[signs[0]], pieces[:at], pieces[at + 1 :])
        cursor, found = Cursor(pieces), list[Word]()
        for piece in cursor:
            if isinstance(piece, str):
                found += self._placed(piece, cursor)
            elif _infixes(piece):
                found += self.read(piece)
            else:
                cursor.push(piece)  # Braces do not show, so they group nothing: 2{a+b} reads 2a+b.
        return found

    def braced(self, pieces: Group) -> list[Word]:
        return braced(self.read(pieces))

    def _placed(self, piece: str, cursor: Cursor) -> list[Word]:
        try:
            found = self._word(piece, cursor)
        except Unreadable as unreadable:
            _pass_over_arguments(piece, cursor)
            found = [Word("UNREAD", str(unreadable))]
        if found and isinstance(piece, Token):
            first = found[0]
            end = self._end_of_sign(cursor) if first.kind in _BETWEEN_SIDES else None
            found[0] = Word(first.kind, first.text, (piece.start, end or piece.end), first.term)
        return found

    def _end_of_sign(self, cursor: Cursor) -> int | None:
        """Where the next side starts: after all of \\overset{(a)}{=}, and all of {=}."""
        ends = (x.end for x in reversed(flattened(cursor.last)) if isinstance(x, Token))
        braces = _CLOSING_BRACES.match(self.text, next(ends, 0))
        return braces and braces.end()

    def _raised(self, power: Group) -> list[Word]:
        require_no_transpose(power)
        return [Word("_RAISED", "^"), *self.braced(power)]

    def _word(self, piece: str, cursor: Cursor) -> list[Word]:
        if piece in SILENT:
            if piece in SIZES and cursor.take(".") and piece == r"\left":  # the invisible bracket
                operators.with_evaluation_bracketed(cursor)
            return []
        if piece in SPACES:
            return [Word("SPACE")]
        if piece in (r"\phantom", r"\hphantom", r"\vphantom", r"\hspace", r"\textcolor"):
            cursor.take("*")
            cursor.argument()
            return [Word("GAP")] if piece == r"\hspace" else []
        if piece in (r"\mkern", r"\mskip"):
            while cursor.take(*"-.0123456789"):
                pass
            cursor.take("m")
            cursor.take("u")
            return []
        if piece in STACKED:
            return _stacked(cursor)
        if piece in _BRACES:
            return self._braced_note(cursor)
        if piece == "." and cursor.take("."):
            if not cursor.take("."):
                raise Unreadable("two dots are not read")
            return [PLAIN[r"\ldots"]]
        if piece == "1" and (_is_an_event(cursor) or cursor.peek() == "_"):  # an indicator
            return self._name(piece, cursor)
        if piece in _DIGITS or (piece == "." and str(cursor.peek()) in _DIGITS):
            return _number(piece, cursor)
        if piece == ":":
            return [Word("RELATION", DEFINES)] if cursor.take("=") else [PLAIN[r"\colon"]]
        if piece == "=" and cursor.take(":"):
            return [Word("RELATION", DEFINES_RIGHT)]
        if piece == r"\not":
            return [Word("RELATION", "!=" if cursor.next() == "=" else piece)]
        if piece in ("]", "|", r"\vert") and (at := operators.evaluation(cursor, self.read)):
            return [PLAIN["]"], replace(at[0], text="]"), *at[1:]] if piece == "]" else at
        if piece in _UNEVALUATED or (piece in (r"\min", r"\max") and _is_over_a_set(cursor)):
            return operators.unevaluated(piece, cursor)
        if piece in RELATIONS and cursor.peek() in ("^", r"\limits"):
            return _labelled(piece, cursor)
        if piece in PLAIN:
            return [PLAIN[piece]]
        if piece == "^":
            power = cursor.script()
            sign = latex_of(power)
            return [Word("PART", sign)] if sign in ("+", "-") else self._raised(power)
        if piece == "!":
            return self._factorial(piece, cursor)
        if piece in _FRACTIONS or piece in _BINOMIALS:
            sign_word = _INFIXES[r"\over" if piece in _FRACTIONS else r"\choose"]
            found = self._fraction(sign_word, cursor.argument(), cursor.argument())
            if found[0].kind == "OPEN" and cursor.peek() in ("(", r"\left"):
                raise Unreadable("a bracket after a derivative may be its point or a factor")
            return found
        if piece == r"\sqrt":
            if cursor.peek() == "[":
                raise Unreadable("only square roots are read")
            return [Word("_SQRT"), *self.braced(cursor.argument())]
        if piece in (r"\sum", r"\prod"):
            return operators.sum_or_product(piece, cursor, self.read)
        if piece == r"\lim":
            return operators.limit(cursor, self.read)
        if piece == r"\int":
            return operators.integral(cursor, self.read)
        if piece in (r"\|", r"\Vert", r"\lVert"):
            return operators.norm(cursor)
        if piece[1:] in _STANDARD:
            return self._standard(piece[1:], cursor)
        if piece in UPRIGHT:
            return self._upright(piece, cursor)
        if piece == r"\begin":
            return self._cases(piece, cursor)
        return self._letter(piece, cursor)

    def _letter(self, piece: str, cursor: Cursor) -> list[Word]:
        ahead = piece + cursor.lookahead(4)
        if re.match(_UNSET_FUNCTION, ahead):
            raise Unreadable(r"sin, log and the like are read only with a backslash")
        if operator := _LETTERS_OF_AN_OPERATOR.match(ahead):
            for _ in operator[0][1:]:
                cursor.next()
            return self._name(f"mathrm:{operator[0]}", cursor)
        if piece in _ACCENTS:
            letter = latex_of(cursor.argument(), keep_words=False).strip("\\ ")
            if not letter.isalnum():
                raise Unreadable(f"{quoted(piece)} is read only on a letter")
            if piece in _VECTORS and letter not in ("E", "P", "1"):
                raise Unreadable(NO_MATRICES)
            style = "mathbb" if piece in (r"\mathds", r"\symbb") else piece[1:]
            return self._name(f"{style}:{letter}", cursor)
        if (len(piece) == 1 and piece.isascii() and piece.isalpha()) or piece[1:] in GREEK:
            return self._name(piece.lstrip("\\"), cursor)
        if piece in (r"\varDelta", r"\Pr"):
            return self._name("mathrm:Pr" if piece == r"\Pr" else "Delta", cursor)
        raise Unreadable(f"{quoted(piece)} is not read")

    def _name(self, letter: str, cursor: Cursor) -> list[Word]:
        name, power = read_name(letter, cursor, self.context)
        if self._has_a_bar and power is None and not self.context.known.is_function(name):
            name = with_conditional_arguments(name, cursor)
        if _NUMBER_SETS.fullmatch(letter) and power is None:
            return [Word("NUMBERS", name.removeprefix("mathbb:"))]
        return [Word("NAME", name), *([] if power is None else self._raised(power))]

    def _braced_note(self, cursor: Cursor) -> list[Word]:
        """A brace under a sum may be meant as a bracket around it."""
        inside = cursor.argument()
        if cursor.take("_", "^"):
            cursor.argument()
        is_sum = any(piece in ("+", "-") for piece in inside[1:])
        if is_sum and self.context.either("the brace as a bracket", "the brace as a note"):
            inside = ["(", *inside, ")"]
        cursor.push(inside)
        return []

    def _upright(self, command: str, cursor: Cursor) -> list[Word]:
        """Upright letters: a name, an operator, or one of the few words that join formulas."""
        cursor.take("*")
        argument = cursor.argument()
        text = "".join(" " if piece in SPACES else piece for piece in flattened(argument)).strip()
        unread = Word("WORDS", f"it has words in it: {quoted(text, 30)}")
        is_last = cursor.peek() in (None, ".", ",")
        is_an_aside = _ASIDE.fullmatch(text) and not _REMARK.fullmatch(text.lower())
        if command in TEXT and is_last and is_an_aside:
            return [COMMA, unread]  # Words in brackets are no part of the last side.
        if command in TEXT and "$" in argument:  # \text{for $n \ge 0$}
            at = argument.index("$")
            end = argument.index("$", at + 1) if "$" in argument[at + 1 :] else len(argument)
            before, formula, after = argument[:at], argument[at + 1 : end], argument[end + 1 :]
            cursor.push([command, before, *formula, command, after])
            return []
        phrase = " ".join(text.strip(",.;: ").lower().split())
        if command in TEXT and phrase in ("", "and", "where", "with"):
            return [COMMA] if text else [Word("SPACE")]
        if command in TEXT and _REMARK.fullmatch(phrase) and is_last:
            return [Word("REMARK")]  # "by (3.4)" at the end of a row
        if _CONDITION.fullmatch(phrase):
            return [COMMA, Word("WHEN")]
        if text in ("min", "max", "sgn", "sign"):
            return [Word("FUNCTION", text.replace("sign", "sgn"))]
        if text in _STANDARD:
            return self._standard(text, cursor)
        if text == "e" and cursor.take("^"):
            return [Word("FUNCTION", "exp"), *bracketed(self.read(cursor.script()))]
        if text in ("E", "P") and command not in TEXT:
            return self._name(f"mathrm:{text}", cursor)
        if len(text) == 1 or text[1:] in GREEK or text.startswith(r"\mathbb"):
            cursor.push(argument)
            return []
        is_name = re.fullmatch("Var|Cov|Pr" if command in TEXT else "[A-Za-z]{1,40}", text)
        return self._name(f"mathrm:{text}", cursor) if is_name else [unread]

    def _fraction(self, sign: Word, top: Group, bottom: Group) -> list[Word]:
        above, below = self.read(top), self.read(bottom)
        may_differentiate = sign.kind == "_FRACTION" and not self.context.known.is_number("d")
        derivative = operators.derivative(above, below) if may_differentiate else None
        return derivative or [sign, *braced(above), *braced(below)]

    def _factorial(self, piece: str, cursor: Cursor) -> list[Word]:
        if cursor.take("!"):
            raise Unreadable("a double factorial is not read")
        if isinstance(piece, Token) and self.text.startswith("=", piece.end):
            before, rest = self.text[: piece.start], self.text[piece.end :]
            is_plain = before.endswith((")", *_DIGITS)) or _BESIDE_A_FACTORIAL.search(rest)
            if before.endswith(" ") or _A_PROBABILITY.search(before) or not is_plain:
                raise Unreadable("!= may be a factorial or ≠")
        return [Word("_FACTORIAL", "!")]

    def _standard(self, name: str, cursor: Cursor) -> list[Word]:
        """Its groups are the base and the power, and then the argument if braces show that."""
        scripts = operators.scripts_of(cursor)
        if "_" in scripts and name != "log":
            raise Unreadable(f"a subscript on {name} is not read")
        base = scripts.get("_") or (self._unstated_base() if name == "log" else [])
        head = {"exp": "exp", "log": "log", "ln": "log"}.get(name, f"mathrm:{name}")
        found = [Word("STANDARD", head), *self.braced(base), *self.braced(scripts.get("^", []))]
        if isinstance(argument := cursor.peek(), list):
            shown = [piece for piece in argument if piece != " "]
            if shown[:1] == ["-"] and "+" not in shown[1:] and "-" not in shown[1:]:
                found += self.braced(cursor.argument())
        return found

    def _unstated_base(self) -> Group:
        """Beside calculus a logarithm is the natural one, unless the row also writes ln."""
        if _CALCULUS.search(self.text) and not re.search(r"\\ln\b", self.text):
            return []
        if self.context.either("log to the base e", "log to another base"):
            return []
        return ["2"] if self.context.either("the base 2", "the base 10") else ["1", "0"]

    def _cases(self, begin: str, cursor: Cursor) -> list[Word]:
        """The text of a `cases` as one word. Any other environment is passed over."""
        name, depth = "".join(flattened(cursor.argument())), 1
        for piece in cursor:
            depth += (piece == r"\begin") - (piece == r"\end")
            if not depth:
                cursor.argument()
                if name == "cases" and isinstance(begin, Token) and isinstance(piece, Token):
                    return [Word("CASES", self.text[begin.end : piece.start].partition("}")[2])]
                break
        raise Unreadable(f"{quoted(name)} is not read")


def _infixes(pieces: Group) -> list[str]:
    return [piece for piece in pieces if isinstance(piece, str) and piece in _INFIXES]


def _next_bracket(cursor: Cursor) -> str:
    """The LaTeX of the bracket that comes next, if one does. It is left to be read."""
    taken = take_bracket(cursor) or []
    cursor.push(taken)
    return latex_of(taken)


def _is_an_event(cursor: Cursor) -> bool:
    """Whether a bracket with a relation in it comes next, with no space before it."""
    return cursor.lookahead(1) in ("(", r"\{", r"\left") and bool(
        re.search(r"[=<>]|\\(in|[lg]eq)\b", _next_bracket(cursor))
    )


def _is_over_a_set(cursor: Cursor) -> bool:
    """After min or max: whether it has a range, as against a list of values."""
    return cursor.peek() in ("_", r"\limits") or bool(_SET_BUILDER.search(_next_bracket(cursor)))


def _stacked(cursor: Cursor) -> list[Word]:
    """A relation with a note on it, such as (a) or "def"."""
    note, signs = cursor.argument(), [p for p in flattened(cursor.argument()) if p != " "]
    sign = PLAIN.get(signs[0]) if len(signs) == 1 else None
    if sign is None or sign.kind not in ("RELATION", "ARROW"):
        raise Unreadable("what is stacked on a symbol is not read")
    text = latex_of(note, keep_words=False)
    if sign.text == "=" and re.fullmatch(r"def\.?|\\(Delta|triangle) ", text):
        return [Word("RELATION", DEFINES)]
    if _CHANGES_A_RELATION.search(text):
        return [Word("RELATION", f"{signs[0]} with {text.strip()} on it")]
    return [sign]


def _labelled(sign: str, cursor: Cursor) -> list[Word]:
    """A relation with (a) as its superscript. Any other script, as in ≤ₛₜ, makes another one."""
    scripts = "".join(map(latex_of, operators.scripts_of(cursor).values()))
    return [PLAIN[sign] if scripts.startswith("(") else Word("RELATION", f"{sign} with a script")]


def _number(digits: str, cursor: Cursor) -> list[Word]:
    while True:
        thin = cursor.take(r"\,")
        piece = cursor.peek()
        is_point = piece == "." and "." not in digits and cursor.lookahead(2) != ".."
        if not is_point and str(piece) not in _DIGITS:
            break
        if thin and not re.match(r"\d{3}(?!\d)", cursor.lookahead(4)):
            raise Unreadable("two numbers stand side by side")
        digits += str(cursor.next())
    if piece == [","] or re.match(r",\d{3}(?!\d)", cursor.lookahead(5)):
        cursor.next()
        raise Unreadable("a comma in a number may part thousands, or decimals, or two numbers")
    if digits.endswith("."):
        return [Word("NUMBER", digits[:-1]), PLAIN["."]]
    return [Word("NUMBER", digits)]


def _with_fences_grouped(pieces: Group) -> Group:
    """What stands between \\left and \\right is a group, which an \\over inside does not leave."""
    open_groups: list[Group] = [[]]
    cursor = Cursor(pieces)
    for piece in cursor:
        if piece == r"\right" and len(open_groups) > 1:
            closed = open_groups.pop()
            open_groups[-1].append(closed)
        open_groups[-1].append(piece)
        if piece == r"\left" and cursor.peek() is not None and len(open_groups) <= MAX_NESTING:
            open_groups[-1].append(cursor.next())
            open_groups.append([])
    return [piece for unclosed in open_groups for piece in unclosed]


def _pass_over_arguments(piece: str, cursor: Cursor) -> None:
    """What follows an unknown command belongs to it: the = of \\int_{x=0} relates nothing."""
    if piece in ("_", "^") and cursor.peek() is not None:
        cursor.next()
    while isinstance(following := cursor.peek(), list) or following in ("_", "^", r"\limits"):
        if cursor.next() in ("_", "^") and cursor.peek() is not None:
            cursor.next()
