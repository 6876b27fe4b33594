"""Markdown, Quarto and Jupyter notebooks, as the tokens of the LaTeX that would show the same.

As in Jupyter and Pandoc, mathematics binds more tightly than Markdown: a line of a display that
starts with + or > is no list and no quotation. So the library finds the code and the headings,
and the mathematics is found here, in the source, where every line keeps its number.
"""

from __future__ import annotations

import re
import sys
from bisect import bisect_right
from collections.abc import Iterator

from symclear.errors import quoted
from symclear.notation.files.defining import DEFINING
from symclear.notation.files.environments import KNOWN
from symclear.notation.files.events import Place
from symclear.notation.files.markdown_blocks import Code, blocks_of, environment_of
from symclear.notation.files.sources import cells_of
from symclear.notation.files.stream import Budget
from symclear.notation.files.tokens import Kind, Token, snippet, tokenize

_STEPS_FOR_A_CELL = 200
_FAR = sys.maxsize
_LONGEST_RUN = 200  # characters of prose in one token
_DEFINING = "|".join(name[1:] for name in sorted(DEFINING))
_NEXT = re.compile(
    rf"""
      (?P<line_end> \n )
    | (?P<code_span> `+ )
    | (?P<comment> <!-- )
    | <(?P<html_code> pre|code|script|style )\b
    | (?P<display> \$\$ | \\\\?\[ | :{{3,20}}\ ?\{{math\}} )
    | (?P<inline> \$ | \\\\?\( )
    | \\begin\{{(?P<environment> (?:{"|".join(KNOWN)})\*? )\}}
    | (?P<latex> \\(?:begin|end|input|include)\{{[^{{}}\n]{{1,200}}\}} )
    | (?P<definition> \\(?:{_DEFINING})(?=\*?\ ?[{{\\]) )
    | (?<!\{{)\{{\{{<\ ?include\ (?P<include> [^>\n]{{1,300}} )>\}}\}}
    | (?P<unread> (?<!\{{)\{{\{{<\ ?embed\ | \{{%-?\ ?include | \{{\{{\#include
        | ^!include | ^--8<-- | !\[\[ )
    | (?P<escape> \\[^A-Za-z\n] | \]\([^()\s$]{{0,500}}\)
        | </?[a-z]{{1,10}}(?:\ [^<>$\n]{{0,300}})?> )
    """,
    re.VERBOSE | re.MULTILINE,
)
_CLOSING = {"$$": "$$", r"\[": r"\]", r"\\[": r"\\]", r"\(": r"\)", r"\\(": r"\\)"}
_BLANK_LINE = r"\n[ \t>]*\n"
_PARAGRAPH_OF_PROSE = _BLANK_LINE + r"[ \t>]*([A-Za-z]{3}|[A-Z][a-z] |#)"
_DOLLAR = r"(?<!\\)\$"
_DIV = re.compile(r"[ \t>]*:{3,} *(\{[^}\n]*\}?|\w*)")
_QUOTE_MARK = re.compile(r"\n[ \t]{0,40}>")
_MARKUP = re.compile(r"[*#>`|]+|:::+")
_PER_CENT = re.compile(r"(?<=\d)%(?!\s*symclear)")  # In 50% it is hardly meant for a comment.
_DIRECTIVE = re.compile(r"\s*%?\s*symclear\s*:(.*)", re.IGNORECASE | re.DOTALL)
_LABEL = re.compile(r"\s{0,10}\{ ?#([^\s{}]{1,200})[^{}\n]{0,200}\}| *\(([\w:.-]{1,200})\)(?= *\n)")
_BOOKDOWN_LABEL = re.compile(r"\(\\#([\w:.-]{1,200})\)")
_MYST_OPTION = re.compile(r"^[ \t]*:([a-z]+):( .*)?$", re.MULTILINE)
_LOOKS_LIKE_MATH = re.compile(r"[=<>^_+≤≥]|\\[A-Za-z]")
_DOUBLED_ESCAPE = re.compile(r"\\(\\(?=[\\{},;])|[_*])")
_HOLDS_A_DISPLAY = re.compile(
    r"^[ \t>]*(\$\$|\\\[|\\begin\{(equation|align)|\.\. math::|[`~:]{3,9}\{?math)", re.MULTILINE
)
_BRACE = re.compile(r"\\.|[{}\n]")
_OTHER_FILE = re.compile(r"\{(include\}|r\b.*\bchild ?=)")


def file_tokens(text: str, file: str, budget: Budget) -> Iterator[Token]:
    return _Scanner(text, Place(file, 1), budget).tokens()


def notebook_tokens(text: str, file: str, budget: Budget) -> Iterator[Token]:
    for number, cell in enumerate(cells_of(text, file), 1):
        start = Place(file, 1, number)
        if cell.kind != "code":
            budget.spend(_STEPS_FOR_A_CELL)
            yield from _Scanner(cell.text, start, budget).tokens()
        elif cell.text.lstrip().startswith(("%%latex", "%%markdown")):
            yield Token(Kind.NOTICE, "code cells are not read; make this a Markdown cell", start)


class _Scanner:
    """`_at` is the offset of what is to be read next."""

    def __init__(self, text: str, start: Place, budget: Budget) -> None:
        self._text, self._start, self._budget, self._at = text + "\n", start, budget, 0
        self._blocks = blocks_of(self._text, budget, has_front_matter=start.cell is None)
        self._line_starts = [0, *(match.end() for match in re.finditer("\n", self._text))]
        fences = [line for line, code in self._blocks.code.items() if code.info is not None]
        fences += [*self._blocks.directives, *self._blocks.closings]
        self._fences = [*sorted(self._line_starts[line] for line in fences), len(self._text)]
        self._environments: list[str] = []  # those of the open directives and divs
        self._title_end: int | None = None
        self._found: dict[str, re.Match[str] | None] = {}

    def tokens(self) -> Iterator[Token]:
        yield from self._start_of_line()
        while match := _NEXT.search(self._text, self._at):
            self._budget.spend()
            yield from self._words(match.start())
            self._at = match.end()
            yield from self._construct(match)
        yield self._token(Kind.PARAGRAPH, " ", len(self._text) - 1)

    def _construct(self, match: re.Match[str]) -> Iterator[Token]:
        start = match.start()
        match match.lastgroup:
            case "line_end":
                yield self._token(Kind.TEXT, " ", start)
                yield from self._start_of_line()
            case "code_span" if len(match[0]) <= 10:
                self._skip_to(rf"(?<!`){match[0]}(?!`)", self._paragraph_end())
            case "html_code":
                self._skip_to(f"</{match['html_code']}>", _FAR)
            case "comment":
                yield from self._comment(match)
            case "display" if "math" in match[0] and (closing := self._next(":::+", _FAR)):
                yield from self._math_directive(self._at, closing.start())
                self._at = closing.end()
            case "display":
                yield from self._display(match)
            case "inline":
                yield from self._inline(match)
            case "environment":
                yield from self._environment(match)
            case "latex":
                yield from snippet(match[0], self._place(start))
            case "definition":
                yield from self._definition(start)
            case "include":
                name = self._token(Kind.TEXT, match["include"].strip(" '\""), start)
                yield from [name.turned(Kind.FROZEN, r"\input"), *name.around([name])]
            case "unread":
                yield self._token(Kind.NOTICE, "the file that is included here is not read", start)

    def _start_of_line(self) -> Iterator[Token]:
        line = self._line(self._at)
        while code := self._blocks.code.get(line):
            yield from self._code(code, line)
            line, self._at = code.end, self._line_starts[code.end]
        if self._at == len(self._text):
            return
        text = self._text[self._at : self._line_starts[line + 1]]
        ends_title = self._title_end is not None and line >= self._title_end
        if ends_title or not text.strip(" \t\n>"):
            self._title_end = None
            yield self._token(Kind.PARAGRAPH, " ", self._at)
        div = _DIV.match(text)
        if line in self._blocks.closings or (div and not div[1]):
            self._at += div.end() if div else len(text) - 1
            if self._environments:
                yield self._token(Kind.END, self._environments.pop(), self._at)
        elif environment := self._blocks.directives.get(line):
            yield self._begin(environment, text.find("}") + 1 or len(text) - 1)
        elif div and div[1] != "{math}":
            known = filter(None, map(environment_of, div[1].split()))
            yield self._begin(next(known, "block"), div.end())
        elif title := self._blocks.titles.get(line):
            # A line of a display that is only = or - underlines nothing.
            whole = self._text[self._at : self._line_starts[title.end]]
            if title.end == line + 1 or not re.search(r"\$\$|\\\[|\\begin", whole):
                self._title_end = title.end
                yield self._token(Kind.HEADING, str(title.level), self._at)
        elif line in self._blocks.items:
            yield self._token(Kind.COMMAND, r"\item", self._at)
            self._at += len(text) - len(text.lstrip(" \t>").lstrip("0123456789").lstrip("-+*.)"))

    def _begin(self, environment: str, length: int) -> Token:
        self._environments.append(environment)
        self._at += length
        return self._token(Kind.BEGIN, environment, self._at)

    def _code(self, code: Code, line: int) -> Iterator[Token]:
        """Code is passed over, unless its fence says that it is mathematics or LaTeX."""
        info, place, is_fenced = code.info or "", self._place(self._at), code.info is not None
        start = self._line_starts[line + is_fenced]
        end = self._line_starts[code.end - (is_fenced and code.is_closed)]
        if info.partition(" ")[0].lower() in ("math", "{math}", "{.math}"):
            # MyST lets the formula start on the fence's own line.
            start = self._text.index("}", self._at) + 1 if info.startswith("{math} ") else start - 1
            yield from self._math_directive(start, end)
        elif info in ("{=latex}", "{=tex}"):
            yield from tokenize(self._text[start:end], self._place(start))
        elif _OTHER_FILE.match(info):
            yield Token(Kind.NOTICE, f"the file that {quoted(info)} includes is not read", place)
        elif _HOLDS_A_DISPLAY.search(self._text, start, end):
            # Other code may show LaTeX on purpose.
            if not is_fenced:
                yield Token(Kind.NOTICE, "this is indented as code, so it is not read", place)
            elif not code.is_closed:
                problem = "this code is never closed, so the rest is not read"
                yield Token(Kind.PROBLEM, problem, place)
            elif info.startswith("{"):
                yield Token(Kind.NOTICE, f"the formulas in {quoted(info)} are not read", place)
        else:
            yield Token(Kind.PARAGRAPH, " ", place)

    def _math_directive(self, start: int, end: int) -> Iterator[Token]:
        options = dict(_MYST_OPTION.findall(self._text, start, end))
        yield self._token(Kind.START_DISPLAY, options.get("label", "").strip(), self._at)
        yield from self._math(start, end)
        yield self._token(Kind.END_DISPLAY, "", min(end, len(self._text) - 1))

    def _words(self, end: int) -> Iterator[Token]:
        words = _MARKUP.sub("", self._text[self._at : end])
        for at in range(0, len(words), _LONGEST_RUN):
            yield self._token(Kind.WORDS, words[at : at + _LONGEST_RUN], self._at)

    def _comment(self, opening: re.Match[str]) -> Iterator[Token]:
        closing = self._skip_to("-->", _FAR)
        if closing and (directive := _DIRECTIVE.match(self._text[opening.end() : closing.start()])):
            yield self._token(Kind.DIRECTIVE, " ".join(directive[1].split()), opening.start())

    def _display(self, opening: re.Match[str]) -> Iterator[Token]:
        start = opening.end()
        # \[1\] is how Markdown writes [1], but not with a space inside.
        is_certain = opening[0] == "$$" or self._text[start].isspace()
        # Only a display that is set off on lines of its own may have blank lines in it.
        is_set_off = self._text[start : start + 40].partition("\n")[0].strip() == ""
        limit = self._next_fence() if is_set_off else self._paragraph_end()
        closing = self._next(r"(?<!\\)" + re.escape(_CLOSING.get(opening[0], ":::")), limit)
        if closing and closing.start() > self._paragraph_end():
            has_prose = self._next(_PARAGRAPH_OF_PROSE, closing.start())
            closing = closing if self._starts_its_line(closing) and not has_prose else None
        if closing is None:
            if is_certain:
                problem = f"the display that {opening[0]} opens is never closed"
                yield self._token(Kind.PROBLEM, problem, opening.start())
            return
        is_alone = self._starts_its_line(opening) and self._text[closing.end()] == "\n"
        if not (is_certain or is_alone or self._next(_LOOKS_LIKE_MATH.pattern, closing.start())):
            return
        label = _LABEL.match(self._text, closing.end())
        self._at = (label or closing).end()
        name = (label[1] or label[2]) if label else ""
        yield self._token(Kind.START_DISPLAY, name, opening.start())
        yield from self._math(start, closing.start(), doubled=opening[0].startswith("\\\\"))
        yield self._token(Kind.END_DISPLAY, "", self._at - 1)

    def _environment(self, opening: re.Match[str]) -> Iterator[Token]:
        closing = self._skip_to(re.escape(rf"\end{{{opening['environment']}}}"), self._next_fence())
        if closing is None:
            yield self._token(Kind.PROBLEM, f"{opening[0]} is never closed", opening.start())
            return
        yield self._token(Kind.START_DISPLAY, "", opening.start())
        yield from self._math(opening.start(), closing.end())
        yield self._token(Kind.END_DISPLAY, "", closing.start())

    def _inline(self, opening: re.Match[str]) -> Iterator[Token]:
        pattern = _DOLLAR if opening[0] == "$" else re.escape(_CLOSING[opening[0]])
        closing = self._next(pattern, self._paragraph_end())
        if closing is None or (opening[0] == "$" and not self._is_pair(opening, closing)):
            return
        start, end = opening.end(), closing.start()
        if self._text[start] == self._text[end - 1] == "`" and end - start > 1:  # GitHub's $`x`$
            start, end = start + 1, end - 1
        if self._next("`|<!--", end, start):
            return
        self._at = closing.end()
        yield self._token(Kind.MATH, r"\(", opening.start())
        yield from self._math(start, end, doubled=opening[0].startswith("\\\\"))
        yield self._token(Kind.MATH, r"\)", end)

    def _is_pair(self, opening: re.Match[str], closing: re.Match[str]) -> bool:
        """Whether two dollar signs enclose mathematics, and neither is that of a price."""
        text = self._text
        after_closing, is_spaced = text[closing.end()], text[closing.start() - 1].isspace()
        if text[opening.end()].isdigit():
            return not (is_spaced or after_closing.isdigit() or after_closing == "$")
        return not (is_spaced and (after_closing.isdigit() or after_closing == "$"))

    def _definition(self, start: int) -> Iterator[Token]:
        """It runs to the end of the first line on which its braces are closed."""
        depth, end = 0, self._paragraph_end()
        for brace in _BRACE.finditer(self._text, start, end):
            depth += (brace[0] == "{") - (brace[0] == "}")
            if brace[0] == "\n" and depth <= 0:
                end = brace.start()
                break
        self._at = end
        yield from self._math(start, end)

    def _math(self, start: int, end: int, *, doubled: bool = False) -> list[Token]:
        """`doubled` is for an author who has escaped every backslash for Markdown."""
        latex = self._text[start:end]
        for _ in range(self._blocks.quotes.get(self._line(start), 0)):
            latex = _QUOTE_MARK.sub("\n", latex)
        latex = _MYST_OPTION.sub("", latex)
        if doubled:
            latex = _DOUBLED_ESCAPE.sub(r"\1", latex.replace("\\" * 4, "\0")).replace("\0", "\\\\")
        latex = _PER_CENT.sub(r"\\%", latex)
        return snippet(_BOOKDOWN_LABEL.sub(r"\\label{\1}", latex), self._place(start))

    def _next(self, pattern: str, limit: int, start: int | None = None) -> re.Match[str] | None:
        """The next match that starts before `limit`. No stretch is searched twice for it."""
        start = self._at if start is None else start
        known = self._found.get(pattern)
        if pattern not in self._found or (known and known.start() < start):
            known = self._found[pattern] = re.compile(pattern).search(self._text, start)
        return known if known and known.start() < limit else None

    def _skip_to(self, pattern: str, limit: int) -> re.Match[str] | None:
        if closing := self._next(pattern, limit):
            self._at = closing.end()
        return closing

    def _paragraph_end(self) -> int:
        fence = self._next_fence()
        blank = self._next(_BLANK_LINE, fence)
        return blank.start() if blank else fence - 1

    def _next_fence(self) -> int:
        return self._fences[bisect_right(self._fences, self._at - 1)]

    def _starts_its_line(self, mark: re.Match[str]) -> bool:
        before = self._text[max(0, mark.start() - 40) : mark.start()].rpartition("\n")[2]
        return not before.strip(" \t>")

    def _line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset) - 1

    def _place(self, offset: int) -> Place:
        return Place(self._start.file, self._line(offset) + 1, self._start.cell)

    def _token(self, kind: Kind, text: str, offset: int) -> Token:
        return Token(kind, text, self._place(offset))
