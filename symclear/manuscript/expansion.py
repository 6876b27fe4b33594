"""What TeX would typeset: macros expanded, files included, and switched-off text passed over."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from symclear.errors import InputError, LimitError
from symclear.manuscript.conditionals import Conditionals
from symclear.manuscript.includes import Files
from symclear.manuscript.macros import DEFINING, Macro, expansion, read_definition
from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, spelled, tokenize
from symclear.notation.lexer import is_readable

MAX_TOKENS_FROM_A_MACRO = 50_000
MAX_TOKENS = 3_000_000

_INCLUDING = (r"\input", r"\include", r"\subfile")
_LOOKAHEAD = 300  # tokens; without a bound, nested fractions would take quadratic time
_ACTIVE = {*_INCLUDING, *DEFINING}
_ARGUMENT_COUNTS = {r"\frac": 2, r"\dfrac": 2, r"\tfrac": 2, r"\sqrt": 1}


class Expander:
    """Adds the kinds of token begin, end and warning. A problem token marks what went wrong."""

    def __init__(self, folder: Path, macros: dict[str, Macro]) -> None:
        self._files, self._macros = Files(folder), dict(macros)
        self._stream = Stream()
        self._conditionals = Conditionals()
        self._groups: list[dict[str, Macro | None]] = []  # definitions to undo at a group's end
        self._in_preamble = False
        self._tokens = self._from_macro = 0
        self._calls: Counter[str] = Counter()
        self._runaway: set[str] = set()

    def of_file(self, path: Path) -> Iterator[Token]:
        return self.of_tokens(self._files.tokens(path))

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
            yield from self._conditionals.follow(
                token._replace(kind="command"), stream, self._macros
            )

    def _define(self, command: Token, *, is_global: bool) -> None:
        for name, macro in read_definition(command, self._stream, self._macros).items():
            if command.text in (r"\edef", r"\xdef") and not macro.fault:
                macro = macro._replace(body=tuple(self._expanded_now(macro.body)))
            if self._conditionals.in_doubt and (name in self._macros or is_readable(name)):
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
            if token.kind == "end" and len(self._files.open) <= 1:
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

    def _include(self, command: Token) -> Iterator[Token]:
        try:
            self._stream.interrupt(self._files.included(self._file_name(), command))
        except InputError as error:
            # A preamble's files are mostly TeX's own, and hold no formulas.
            kind = "warning" if self._in_preamble else "problem"
            yield command._replace(kind=kind, text=str(error))

    def _file_name(self) -> str:
        """In braces, or up to a space."""
        stream = self._stream
        if (first := stream.single()) is None:
            return ""
        if first.kind == "{":
            return spelled(self._expanded_now(stream.up_to("}", first) or [])).strip().strip('"')
        rest = stream.next() or first._replace(text="")
        name, _, after = (first.text + rest.text).partition(" ")
        stream.push([rest._replace(text=after)] if after else [])
        return name

    def _in_directive(self, token: Token) -> str:
        """The text of a comment, with the macros known so far expanded."""
        return spelled(self._expanded_now(tokenize(token.text, token.file)))

    def _expanded_now(self, tokens: Iterable[Token]) -> list[Token]:
        """Apart from the main text, and with nothing included or defined."""
        macros = {
            k: m for k, m in self._macros.items() if not any(t.text in _ACTIVE for t in m.body)
        }
        inner = Expander(self._files.folder, macros)
        inner._tokens = self._tokens
        found = list(inner.of_tokens(token for token in tokens if token.text not in _ACTIVE))
        self._tokens = inner._tokens + len(self._macros)
        return found
