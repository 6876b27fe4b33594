"""Reading \\newcommand, \\def and their kin."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain

from symclear.notation.files.macros import FALSE, NO_VALUE, Macro, Parameter
from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token, snippet, spelled
from symclear.notation.reading.lexer import is_readable

# An environment is two macros. None takes a name's definition away.
Defined = dict[str, Macro | None]

_AS_IN_LATEX = """newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator
newrobustcmd renewrobustcmd providerobustcmd newenvironment renewenvironment NewEnviron RenewEnviron
""".split()
_AS_IN_XPARSE = [
    f"{verb}{noun}"
    for verb in ("New", "Renew", "Provide", "Declare")
    for noun in ("DocumentCommand", "ExpandableDocumentCommand", "DocumentEnvironment")
]
_AS_IN_PLAIN_TEX = ("def", "gdef", "edef", "xdef")
_PAIRING = ("DeclarePairedDelimiter", "DeclarePairedDelimiterX", "DeclarePairedDelimiterXPP")
_COPYING = ("let", "LetLtxMacro", "NewCommandCopy", "RenewCommandCopy")
DEFINING = frozenset(
    f"\\{name}" for name in chain(_AS_IN_LATEX, _AS_IN_XPARSE, _AS_IN_PLAIN_TEX, _PAIRING, _COPYING)
)

_STAR, _SIZE = Parameter("*", default=FALSE), Parameter("[", "]", "")
_BRACKETS = {"o": ("[", "]"), "g": ("{", "}")}
_NO_MEANING = (r"\relax", r"\undefined", r"\@undefined")


def environment_macro(kind: Kind, name: str) -> str:
    return f"\\{kind.name.lower()}{{{name}}}"


def read_definition(command: Token, stream: Stream, known: Mapping[str, Macro]) -> Defined:
    """What `command` and the tokens after it define."""
    stream.take("*")
    name = stream.name()
    if command.text[1:] in _COPYING:
        return _copied(name, stream, known, braced=command.text != r"\let")
    macro, how = _macro(name, command, stream), command.text.lower()
    defined: Defined = {name: macro}
    if "environ" in how:
        begin, end = (environment_macro(kind, name) for kind in (Kind.BEGIN, Kind.END))
        at = next((at for at, x in enumerate(macro.body) if x.text == r"\BODY"), len(macro.body))
        ending = _body(stream) if how.endswith("environment") else macro.body[at + 1 :]
        defined = {begin: macro._replace(body=macro.body[:at]), end: Macro(ending)}
    only_if_new = how.startswith(r"\provide")
    return {} if only_if_new and (name in known or is_readable(name)) else defined


def _macro(name: str, command: Token, stream: Stream) -> Macro:
    how = command.text[1:]
    if how == "DeclareMathOperator":
        operator = command.turned(Kind.COMMAND, r"\operatorname")
        return Macro((operator, *command.around(_body(stream))))
    if how in _PAIRING:
        return _paired_delimiter(command, stream)
    if how in _AS_IN_PLAIN_TEX:
        parameters = _delimited_parameters(stream)
    else:
        parameters = (_lettered_parameters if how in _AS_IN_XPARSE else _counted_parameters)(stream)
    body = stream.argument()
    if body is None or parameters is None:
        return Macro(fault=f"the definition of {name} is not read")
    return Macro(tuple(body), parameters)


def _body(stream: Stream) -> tuple[Token, ...]:
    return tuple(stream.argument() or ())


def _counted_parameters(stream: Stream) -> tuple[Parameter, ...]:
    """As in [2][default]."""
    count = spelled(stream.optional() or []).strip()
    parameters = [Parameter()] * (int(count) if count in set("0123456789") else 0)
    if parameters and (default := stream.optional()) is not None:
        parameters[0] = Parameter("[", "]", spelled(default))
    return tuple(parameters)


def _lettered_parameters(stream: Stream) -> tuple[Parameter, ...] | None:
    """As in {s O{1} m}."""
    letters, parameters = Stream(_body(stream), stream.budget), list[Parameter]()

    def delimiter() -> str:
        return token.text if (token := letters.single()) else "?"

    for token in iter(letters.single, None):
        letter = token.text
        if letter == "m":
            parameters.append(Parameter())
        elif letter in ("s", "t"):
            parameters.append(_STAR if letter == "s" else Parameter(delimiter(), default=FALSE))
        elif letter.lower() in ("o", "g", "d", "r"):
            opening, closing = _BRACKETS.get(letter.lower()) or (delimiter(), delimiter())
            default = letters.name() if letter.isupper() else NO_VALUE
            parameters.append(Parameter(opening, closing, default, nests=True))
        elif letter not in ("+", "!"):
            return None
    return tuple(parameters) if len(parameters) <= 9 else None


def _delimited_parameters(stream: Stream) -> tuple[Parameter, ...] | None:
    """As in #1#2, (#1,#2) or #1\\ee. A delimiter of several tokens is not read."""
    parameters, opening, is_read = list[Parameter](), "", True
    while (token := stream.single()) and token.kind not in (Kind.OPEN, Kind.PARAGRAPH):
        if token.text == f"#{len(parameters) + 1}":
            parameters.append(Parameter("" if parameters else opening))
        elif parameters and not parameters[-1].closing:
            parameters[-1] = parameters[-1]._replace(closing=token.text)
        elif not parameters and not opening:
            opening = token.text
        else:
            is_read = False
    stream.push([token] if token else [])
    if opening and not (parameters and parameters[0].closing):
        return None
    return tuple(parameters) if is_read else None


def _paired_delimiter(command: Token, stream: Stream) -> Macro:
    """With X it has parameters and a body, and with XPP code before and after its brackets too."""
    has_body, half = "X" in command.text, 2 if command.text.endswith("PP") else 1
    parameters = _counted_parameters(stream) if has_body else (Parameter(),)
    around = [_body(stream) for _ in range(2 * half)]
    inside = _body(stream) if has_body else snippet("#1", command.place)
    shifted = {f"#{k}": f"#{k + 2}" for k in range(1, 8)} | {r"\delimsize": r"\middle"}
    body = chain(*around[:half], inside, *around[half:])
    tokens = tuple(token._replace(text=shifted.get(token.text, token.text)) for token in body)
    return Macro(tokens, (_STAR, _SIZE, *parameters))


def _copied(name: str, stream: Stream, known: Mapping[str, Macro], *, braced: bool) -> Defined:
    stream.take("=")
    meaning = next(iter(_body(stream)), None) if braced else stream.single()
    if meaning is None or meaning.text in _NO_MEANING:
        return {name: None}
    if meaning.kind is Kind.COMMAND:
        return {name: known.get(meaning.text, Macro((meaning.turned(Kind.FROZEN, meaning.text),)))}
    return {name: Macro((meaning,))}
