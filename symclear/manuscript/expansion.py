"""What TeX would typeset: macros expanded, files included, and switched-off text passed over."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from symclear.errors import InputError, LimitError, quoted
from symclear.manuscript.macros import DEFINING, Macro, expansion, read_definition
from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, read_source, spelled, tokenize
from symclear.notation.lexer import is_readable

MAX_TOKENS_FROM_A_MACRO = 50_000
MAX_TOKENS = 3_000_000
MAX_INCLUDED_FILES = 1_000

_INCLUDING = (r"\input", r"\include", r"\subfile")
_LOOKAHEAD = 300  # tokens; without a bound, nested fractions would take quadratic time
_ACTIVE = {*_INCLUDING, *DEFINING}
_ARGUMENT_COUNTS = {r"\frac": 2, r"\dfrac": 2, r"\tfrac": 2, r"\sqrt": 1}
_NOT_CONDITIONALS = (r"\iff", r"\ifthenelse", r"\iftoggle", r"\ifbool", r"\ifstrequal")


class Expander:
    """Adds the kinds of token begin, end and warning. A problem token marks what went wrong."""

    def __init__(self, folder: Path, macros: dict[str, Macro]) -> None:
        self._folder, self._macros = folder, dict(macros)
        self._stream = Stream()
        self._switches = {r"\iftrue": True, r"\iffalse": False}
        self._branches: list[bool] = []  # for each open \if: whether its \else is known to be off
        self._groups: list[dict[str, Macro | None]] = []  # definitions to undo at a group's end
        self._open_files: list[str] = []
        self._in_preamble = False
        self._files = self._tokens = self._from_macro = 0
        self._calls: Counter[str] = Counter()
        self._runaway: set[str] = set()

    def of_file(self, path: Path) -> Iterator[Token]:
        return self.of_tokens(self._file(path, read_source(path)))

    def of_tokens(self, tokens: Iterable[Token]) -> Iterator[Token]:
        stream = self._stream = Stream(tokens)
        while True:
            if not stream.put_back and self._calls:
                self._from_macro, self._calls, self._runaway = 0, Counter(), set()
            if (token := stream.next()) is None:
                return
            self._count(1)
            if token.kind in ("command", "frozen"):
                yield from self._command(token)
            elif token.kind == "directive":
                yield token._replace(text=self._in_directive(token))
            else:
                self._follow_groups(token.kind)
                yield token

    def _count(self, tokens: int) -> None:
        self._tokens += tokens
        if self._tokens > MAX_TOKENS:
            raise LimitError(f"the manuscript expands to more than {MAX_TOKENS:,} tokens")

    def _command(self, token: Token) -> Iterator[Token]:
        name, stream = token.text, self._stream
        if token.kind == "command" and name in self._macros:
            yield from self._expand(name, token)
        elif name in DEFINING:
            self._define(token, is_global=name in (r"\gdef", r"\xdef"))
        elif name == r"\global" and (after := stream.single()):
            if after.text in DEFINING:
                self._define(after, is_global=True)
            else:
                stream.push([after])
        elif name in _ARGUMENT_COUNTS:
            self._brace_arguments(token)
            yield token._replace(kind="command")
        elif name in (r"\begin", r"\end"):
            yield from self._environment(token._replace(kind=name[1:], text=stream.name()))
        elif name in _INCLUDING:
            yield from self._include(token)
        elif name in (r"\begingroup", r"\endgroup"):
            self._follow_groups("{" if name == r"\begingroup" else "}")
        elif name == r"\endinput":
            stream.put_back.clear()
            for _ in stream.sources[-1]:
                pass
        else:
            self._in_preamble |= name == r"\documentclass"
            yield from self._conditional(token._replace(kind="command"))

    def _define(self, command: Token, *, is_global: bool) -> None:
        for name, macro in read_definition(command, self._stream, self._macros).items():
            if command.text in (r"\edef", r"\xdef") and not macro.fault:
                macro = macro._replace(body=tuple(self._expanded_now(macro.body)))
            if False in self._branches and (name in self._macros or is_readable(name)):
                macro = Macro(
                    fault=f"the macro {name} is redefined under a test that is not followed"
                )
            if is_global:
                for group in self._groups:
                    group.pop(name, None)
            elif self._groups:
                self._groups[-1].setdefault(name, self._macros.get(name))
            self._macros[name] = macro

    def _brace_arguments(self, command: Token) -> None:
        """\\frac\\a\\b takes its arguments before they are expanded."""
        stream, braced = self._stream, list[Token]()
        opening, closing = (command._replace(kind=brace, text=brace) for brace in "{}")
        for _ in range(_ARGUMENT_COUNTS[command.text]):
            if (token := stream.single()) is None:
                break
            if token.kind != "{":
                braced += [opening, token, closing] if token.text in self._macros else [token]
            elif (inside := stream.up_to("}", token, most=_LOOKAHEAD)) is not None:
                braced += [opening, *inside, closing]
            else:
                break
        stream.push(braced)

    def _expand(self, name: str, call: Token) -> Iterator[Token]:
        macro = self._macros[name]
        endless = f"the macro {name} loops, or expands past {MAX_TOKENS_FROM_A_MACRO:,} tokens"
        if macro.fault or name in self._runaway:
            yield call._replace(kind="problem", text=macro.fault or endless)
            return
        self._calls[name] += 1
        tokens = expansion(macro, call, self._stream, MAX_TOKENS_FROM_A_MACRO)
        if tokens is None:
            yield call._replace(kind="problem", text=f"the macro {name} lacks an argument")
            return
        self._count(len(tokens))
        self._from_macro += 1 + sum(1 + len(token.text) // 20 for token in tokens)
        if self._from_macro <= MAX_TOKENS_FROM_A_MACRO:
            self._stream.push(tokens)
            return
        # Stop only the macros that ran away, so that what follows them is still read.
        self._runaway |= {name, *(other for other, calls in self._calls.items() if calls > 100)}
        self._from_macro = 0
        outermost = next(iter(self._calls))
        if outermost in self._macros and not self._macros[outermost].arguments:
            self._macros[outermost] = Macro(fault=endless)
        yield call._replace(kind="problem", text=endless)

    def _environment(self, token: Token) -> Iterator[Token]:
        if token.text == "document":
            self._in_preamble = False
            if token.kind == "end" and len(self._open_files) <= 1:
                self._stream.push(self._skip_to(r"\documentclass"))
            return
        if (name := f"\\{token.kind}:{token.text}") in self._macros:
            yield from self._expand(name, token)
        else:
            self._follow_groups("{" if token.kind == "begin" else "}")
            yield token

    def _skip_to(self, command: str) -> list[Token]:
        return next(([token] for token in self._stream if token.text == command), [])

    def _follow_groups(self, kind: str) -> None:
        # Braces in a preamble are mostly arguments, such as those of \AtBeginDocument.
        if kind == "{" and not self._in_preamble:
            self._groups.append({})
        elif kind == "}" and self._groups:
            for name, macro in self._groups.pop().items():
                self._macros.pop(name, None)
                self._macros.update({name: macro} if macro else {})

    def _conditional(self, token: Token) -> Iterator[Token]:
        name = token.text
        setting = next((s for s in ("true", "false") if name.endswith(s)), "")
        switch = r"\if" + name[1:].removesuffix(setting)
        if name == r"\newif":
            self._switches[self._stream.name()] = False
        elif setting and switch in self._switches:
            self._switches[switch] = setting == "true"
        elif name in self._switches or (name == r"\if" and self._stream.take("0")):
            if self._switches.get(name):
                self._branches.append(True)
            elif (end := self._skip_branch(r"\else", r"\fi")) is None:
                yield token._replace(
                    kind="problem", text=rf"{name} has no \fi, so the rest is not read"
                )
            elif end == r"\else":
                self._branches.append(True)
        elif name in (r"\else", r"\fi") and self._branches[-1:] == [True]:
            self._branches.pop()
            if name == r"\else":
                self._skip_branch(r"\fi")
        else:
            # Any other test is not followed: both branches are read, and a row with one is skipped.
            if _opens_conditional(name):
                self._branches.append(False)
            elif name == r"\fi" and self._branches:
                self._branches.pop()
            yield token

    def _skip_branch(self, *ends: str) -> str | None:
        depth = 0
        for token in self._stream:
            if token.kind == "command":
                if not depth and token.text in ends:
                    return token.text
                opens = _opens_conditional(token.text) and token.text not in self._macros
                depth += opens - (token.text == r"\fi")
        return None

    def _include(self, command: Token) -> Iterator[Token]:
        stream, first = self._stream, self._stream.single()
        if first is None:
            return
        if first.kind == "{":
            tokens = stream.up_to("}", first) or []
            name = self._in_directive(first._replace(text=spelled(tokens))).strip().strip('"')
        else:
            rest = stream.next() or first._replace(text="")
            name, _, after = (first.text + rest.text).partition(" ")
            stream.push([rest._replace(text=after)] if after else [])
        places = (self._folder, Path(command.file).parent)
        paths = (folder / (name + ending) for folder in places for ending in (".tex", ""))
        path = next((path for path in paths if os.path.isfile(path)), None)
        self._files += 1
        try:
            if path is None:
                raise InputError(f"the included file {quoted(name)} is not found")
            if os.path.realpath(path) in self._open_files:
                raise InputError(f"the file {quoted(name)} includes itself, in a loop")
            if self._files > MAX_INCLUDED_FILES:
                raise InputError(f"more than {MAX_INCLUDED_FILES:,} files are included")
            text = read_source(path)
        except InputError as error:
            # A preamble's files are mostly TeX's own, and hold no formulas.
            yield command._replace(
                kind="warning" if self._in_preamble else "problem", text=str(error)
            )
            return
        stream.sources += [iter(stream.put_back[::-1]), self._file(path, text)]
        stream.put_back = []

    def _file(self, path: Path, text: str) -> Iterator[Token]:
        self._open_files.append(os.path.realpath(path))
        yield from tokenize(text, str(path))
        self._open_files.pop()

    def _in_directive(self, token: Token) -> str:
        """The text of a comment or a file name, with the macros known so far expanded."""
        return spelled(self._expanded_now(tokenize(token.text, token.file)))

    def _expanded_now(self, tokens: Iterable[Token]) -> list[Token]:
        """Apart from the main text, and with nothing included or defined."""
        macros = {
            k: m for k, m in self._macros.items() if not any(t.text in _ACTIVE for t in m.body)
        }
        inner = Expander(self._folder, macros)
        inner._tokens = self._tokens
        found = list(inner.of_tokens(token for token in tokens if token.text not in _ACTIVE))
        self._tokens = inner._tokens + len(self._macros)
        return found


def _opens_conditional(name: str) -> bool:
    return name.startswith(r"\if") and name not in _NOT_CONDITIONALS
