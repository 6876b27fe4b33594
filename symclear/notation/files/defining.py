"""Reading \\newcommand, \\def and their kin."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import chain

from symclear.notation.files.macros import FALSE, NO_VALUE, Macro, Parameter
from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token, snippet, spelled
from symclear.notation.reading.lexer import is_readable

# An environment is two macros. None takes a name's definition away.
Defined = dict[str, Macro | None]

_STAR, _SIZE = Parameter("*", default=FALSE), Parameter("[", "]", "")
_BRACKETS = {"o": ("[", "]"), "g": ("{", "}")}
_NO_MEANING = (r"\relax", r"\undefined", r"\@undefined")


def environment_macro(kind: Kind, name: str) -> str:
    return f"\\{kind.name.lower()}{{{name}}}"


def read_definition(command: Token, stream: Stream, known: Mapping[str, Macro]) -> Defined:
    """What `command` and the tokens after it define."""
    stream.take("*")
    name = stream.name()
    if command.text in _COPYING:
        return _copied(name, stream, known, braced=command.text != r"\let")
    defined = _READER_OF[command.text](name, command, stream)
    only_if_new = command.text.lower().startswith(r"\provide")
    return {} if only_if_new and (name in known or is_readable(name)) else defined


def _body(stream: Stream) -> tuple[Token, ...]:
    return tuple(stream.argument() or ())


def _macro(name: str, parameters: tuple[Parameter, ...] | None, stream: Stream) -> Macro:
    body = stream.argument()
    if body is None or parameters is None:
        return Macro(fault=f"the definition of {name} is not read")
    return Macro(tuple(body), parameters)


def _environment(name: str, begin: Macro, end: tuple[Token, ...]) -> Defined:
    return {
        environment_macro(Kind.BEGIN, name): begin,
        environment_macro(Kind.END, name): Macro(end),
    }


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


def _command(name: str, _: Token, stream: Stream) -> Defined:
    return {name: _macro(name, _counted_parameters(stream), stream)}


def _document_command(name: str, _: Token, stream: Stream) -> Defined:
    return {name: _macro(name, _lettered_parameters(stream), stream)}


def _plain_tex(name: str, _: Token, stream: Stream) -> Defined:
    return {name: _macro(name, _delimited_parameters(stream), stream)}


def _operator(name: str, command: Token, stream: Stream) -> Defined:
    operator = command.turned(Kind.COMMAND, r"\operatorname")
    return {name: Macro((operator, *command.around(_body(stream))))}


def _paired_delimiter(name: str, command: Token, stream: Stream) -> Defined:
    """With X it has parameters and a body, and with XPP code before and after its brackets too."""
    has_body, half = "X" in command.text, 2 if command.text.endswith("PP") else 1
    parameters = _counted_parameters(stream) if has_body else (Parameter(),)
    around = [_body(stream) for _ in range(2 * half)]
    inside = _body(stream) if has_body else snippet("#1", command.place)
    shifted = {f"#{k}": f"#{k + 2}" for k in range(1, 8)} | {r"\delimsize": r"\middle"}
    body = chain(*around[:half], inside, *around[half:])
    tokens = tuple(token._replace(text=shifted.get(token.text, token.text)) for token in body)
    return {name: Macro(tokens, (_STAR, _SIZE, *parameters))}


def _new_environment(name: str, _: Token, stream: Stream) -> Defined:
    return _environment(name, _macro(name, _counted_parameters(stream), stream), _body(stream))


def _document_environment(name: str, _: Token, stream: Stream) -> Defined:
    return _environment(name, _macro(name, _lettered_parameters(stream), stream), _body(stream))


def _environment_with_body(name: str, _: Token, stream: Stream) -> Defined:
    whole = _macro(name, _counted_parameters(stream), stream)
    at = next((at for at, token in enumerate(whole.body) if token.text == r"\BODY"), None)
    if at is None:
        return _environment(name, whole, ())
    return _environment(name, whole._replace(body=whole.body[:at]), whole.body[at + 1 :])


def _copied(name: str, stream: Stream, known: Mapping[str, Macro], *, braced: bool) -> Defined:
    stream.take("=")
    meaning = next(iter(_body(stream)), None) if braced else stream.single()
    if meaning is None or meaning.text in _NO_MEANING:
        return {name: None}
    if meaning.kind is Kind.COMMAND:
        return {name: known.get(meaning.text, Macro((meaning.turned(Kind.FROZEN, meaning.text),)))}
    return {name: Macro((meaning,))}


_READERS: dict[Callable[[str, Token, Stream], Defined], str] = {
    _command: "newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd "
    "renewrobustcmd providerobustcmd",
    _document_command: "NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand "
    "DeclareDocumentCommand NewExpandableDocumentCommand RenewExpandableDocumentCommand "
    "ProvideExpandableDocumentCommand DeclareExpandableDocumentCommand",
    _plain_tex: "def gdef edef xdef",
    _operator: "DeclareMathOperator",
    _paired_delimiter: "DeclarePairedDelimiter DeclarePairedDelimiterX DeclarePairedDelimiterXPP",
    _new_environment: "newenvironment renewenvironment",
    _document_environment: "NewDocumentEnvironment RenewDocumentEnvironment "
    "ProvideDocumentEnvironment DeclareDocumentEnvironment",
    _environment_with_body: "NewEnviron RenewEnviron",
}
_READER_OF = {f"\\{name}": read for read, names in _READERS.items() for name in names.split()}
_COPYING = (r"\let", r"\LetLtxMacro", r"\NewCommandCopy", r"\RenewCommandCopy")
DEFINING = frozenset([*_READER_OF, *_COPYING])
