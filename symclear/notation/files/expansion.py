"""What TeX would typeset: macros expanded, and switched-off text passed over."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from symclear.notation.files.conditionals import CHOOSING, SWITCHES, Conditionals, chosen_branch
from symclear.notation.files.defining import DEFINING, environment_macro, read_definition
from symclear.notation.files.environments import DISPLAYS, HEADINGS, KNOWN, bare_name
from symclear.notation.files.macros import Macro, Macros, expansion
from symclear.notation.files.stream import Budget, Stream
from symclear.notation.files.tokens import DEEPER, Kind, Token, snippet, spelled
from symclear.notation.reading.lexer import is_readable

MAX_TOKENS_FROM_A_MACRO = 50_000

_CALLS_IN_A_LOOP = 100
_LOOKAHEAD = 300  # tokens; without a bound, nested fractions would take quadratic time
_ARGUMENT_COUNTS = {r"\frac": 2, r"\dfrac": 2, r"\tfrac": 2, r"\binom": 2, r"\sqrt": 1}
_GROUPING = {r"\begingroup": Kind.OPEN, r"\endgroup": Kind.CLOSE}
# \equation and \endequation, as they stand in the definition of another environment
_AS_COMMANDS = {
    f"\\{prefix}{name}": (kind, name)
    for name in DISPLAYS
    for prefix, kind in (("", Kind.BEGIN), ("end", Kind.END))
}
# However these are restyled, they play the same part. Authors do take \part for \partial.
_FIXED = {
    *(HEADINGS.keys() - {r"\part"}),
    *r"\begin \end \\ \label \tag \item \input \include \usepackage \par \ensuremath".split(),
    *DEFINING,
}


@dataclass
class Meanings:
    """What commands mean. Every file of a manuscript shares them."""

    budget: Budget = field(default_factory=Budget)
    macros: Macros = field(default_factory=Macros)
    switches: dict[str, bool] = field(default_factory=SWITCHES.copy)


class Expander:
    r"""Reads one stream. It turns \begin{…} and \end{…} into single tokens.

    While `has_groups` is off, as in a preamble, a definition outlasts its braces. They are then
    mostly the branches of some test, so a definition inside them is in doubt.
    `is_global` makes every definition last. `defined` collects the names that were given a meaning.
    """

    def __init__(self, tokens: Iterable[Token], meanings: Meanings, *, defines: bool = True):
        self.stream = Stream(tokens, meanings.budget)
        self.conditionals = Conditionals(meanings.switches)
        self.has_groups, self.is_global = True, False
        self.defined: set[str] = set()
        self._meanings, self._macros, self._defines = meanings, meanings.macros, defines
        self._ungrouped_braces = 0
        self._from_macro = 0  # tokens since the last one that came from the source
        self._calls: Counter[str] = Counter()
        self._runaway: set[str] = set()

    def __iter__(self) -> Iterator[Token]:
        while True:
            if self._calls and self.stream.is_at_source:
                self._from_macro, self._calls, self._runaway = 0, Counter(), set()
            if (token := self.stream.next()) is None:
                return
            if token.kind is not Kind.FROZEN and self._is_macro(token):
                yield from self._expand(token.text, token)
            elif token.kind in (Kind.COMMAND, Kind.FROZEN):
                yield from self._command(token.turned(Kind.COMMAND, token.text))
            elif token.kind is Kind.DIRECTIVE and self._defines:
                yield token._replace(text=self.as_text(snippet(token.text, token.place)))
            else:
                if token.kind in (Kind.OPEN, Kind.CLOSE):
                    self._follow_groups(token.kind)
                yield token

    @property
    def in_doubt(self) -> bool:
        """Whether the text at hand may be switched off."""
        in_branch = not self.has_groups and self._ungrouped_braces > 0
        return in_branch or bool(self.conditionals.unfollowed)

    def as_text(self, tokens: Iterable[Token]) -> str:
        """Expanded apart from the main text, with nothing defined."""
        return spelled(Expander(tokens, self._meanings, defines=False)).strip()

    def _is_macro(self, token: Token) -> bool:
        return token.kind in (Kind.COMMAND, Kind.MATH) and token.text in self._macros

    def _command(self, token: Token) -> Iterator[Token]:
        name, stream = token.text, self.stream
        if name in CHOOSING:
            stream.push(chosen_branch(token, stream))
        elif name in _ARGUMENT_COUNTS:
            self._brace_arguments(token)
            yield token
        elif not self._defines:
            yield token
        elif name in DEFINING:
            self._define(token, is_global=name in (r"\gdef", r"\xdef"))
        elif name == r"\global":
            if (after := stream.peek()) and after.text in DEFINING:
                stream.single()
                self._define(after, is_global=True)
        elif name in (r"\begin", r"\end"):
            kind = Kind.BEGIN if name == r"\begin" else Kind.END
            yield from self._environment(token.turned(kind, self.as_text(stream.argument() or [])))
        elif name in _AS_COMMANDS:
            yield from self._environment(token.turned(*_AS_COMMANDS[name]))
        elif name in _GROUPING:
            self._follow_groups(_GROUPING[name])
        elif name == r"\csname":
            self._build_name(token)
        elif name == r"\expandafter":
            yield from self._expand_after()
        else:
            yield from self.conditionals.follow(token, stream, self._macros, in_doubt=self.in_doubt)

    def _define(self, command: Token, *, is_global: bool) -> None:
        lasts = is_global or self.is_global or not self.has_groups
        for name, macro in read_definition(command, self.stream, self._macros).items():
            if name in _FIXED:
                continue
            if macro and command.text in (r"\edef", r"\xdef"):
                body = Expander(macro.body, self._meanings, defines=False)
                macro = macro._replace(body=tuple(body))
            if self.in_doubt and self._changes(name, macro):
                fault = f"the macro {name} is redefined under a test that is not followed"
                macro = Macro(fault=fault)
            self.stream.budget.spend(len(self._macros.groups))
            self._macros.define(name, macro, is_global=lasts)
            self.defined.add(name)

    def _changes(self, name: str, macro: Macro | None) -> bool:
        if (old := self._macros.get(name)) is None:
            return macro is not None and is_readable(name)
        self.stream.budget.spend(len(old.body))
        before = spelled(old.body), old.parameters
        return not macro or (spelled(macro.body), macro.parameters) != before

    def _build_name(self, csname: Token) -> None:
        if (inside := self.stream.up_to(r"\endcsname", most=_LOOKAHEAD)) is not None:
            self.stream.push([csname.turned(Kind.COMMAND, "\\" + (self.as_text(inside) or " "))])

    def _expand_after(self) -> Iterator[Token]:
        first, second = self.stream.next(), self.stream.next()
        if second and second.text == r"\csname":
            self._build_name(second)
        elif second and self._is_macro(second):
            yield from self._expand(second.text, second)
        elif second:
            self.stream.push([second])
        self.stream.push([first] if first else [])

    def _brace_arguments(self, command: Token) -> None:
        """\\frac\\a\\b takes its arguments before they are expanded."""
        stream, braced = self.stream, list[Token]()
        for _ in range(_ARGUMENT_COUNTS[command.text]):
            if (token := stream.single()) is None:
                break
            if token.kind is not Kind.OPEN:
                braced += token.around([token]) if self._is_macro(token) else [token]
            elif (inside := stream.up_to("}", token, most=_LOOKAHEAD)) is not None:
                braced += [token, *inside, (inside or [token])[-1].turned(Kind.CLOSE, "}")]
            else:
                break
        stream.push(braced)

    def _expand(self, name: str, call: Token) -> list[Token]:
        """Put what the macro gives back on the stream. Returns why not, if that fails."""
        macro = self._macros[name]
        endless = f"the macro {name} loops, or expands past {MAX_TOKENS_FROM_A_MACRO:,} tokens"
        if macro.fault:
            return [call.turned(Kind.BAD_MACRO, macro.fault)]
        if name in self._runaway:
            return [call.turned(Kind.PROBLEM, endless)]
        self._calls[name] += 1
        tokens = expansion(macro, call, self.stream, MAX_TOKENS_FROM_A_MACRO)
        if tokens is None:
            return [call.turned(Kind.PROBLEM, f"the macro {name} lacks an argument")]
        size = 1 + sum(1 + len(token.text) // 20 for token in tokens)
        self.stream.budget.spend(size - len(tokens))
        self._from_macro += size
        if self._from_macro <= MAX_TOKENS_FROM_A_MACRO:
            self.stream.push(tokens)
            return []
        # Stop only the macros that ran away, so that what follows them is still read.
        looping = (other for other, calls in self._calls.items() if calls > _CALLS_IN_A_LOOP)
        self._runaway |= {name, *looping}
        self._from_macro = 0
        outermost = next(iter(self._calls))
        if outermost in self._macros and not self._macros[outermost].parameters:
            self._macros[outermost] = Macro(fault=endless)
        return [call.turned(Kind.PROBLEM, endless)]

    def _environment(self, token: Token) -> Iterator[Token]:
        if token.text == "document":
            yield token
        elif name := self._macro_for(token):
            yield from self._expand(name, token)
        else:
            self._follow_groups(token.kind)
            yield token

    def _macro_for(self, token: Token) -> str | None:
        """What an environment of the author's does here, if both of its ends are known."""
        if bare_name(token) in KNOWN:
            return None
        for begin, end in (
            (environment_macro(Kind.BEGIN, token.text), environment_macro(Kind.END, token.text)),
            (f"\\{token.text}", f"\\end{token.text}"),
        ):
            if all(name in self._macros and not self._macros[name].fault for name in (begin, end)):
                return begin if token.kind is Kind.BEGIN else end
        return None

    def _follow_groups(self, kind: Kind) -> None:
        if not self._defines:
            return
        if not self.has_groups:
            self._ungrouped_braces = max(0, self._ungrouped_braces + DEEPER[kind])
        elif DEEPER[kind] > 0:
            self._macros.groups.append({})
        else:
            self._macros.close_group()
