"""The author's macros: reading their definitions, and filling in their arguments."""

from __future__ import annotations

from typing import NamedTuple

from symclear.manuscript.stream import Stream
from symclear.manuscript.tokens import Token, spelled
from symclear.notation.lexer import is_readable

DEFINING = frozenset(
    f"\\{name}"
    for name in [
        "newcommand",
        "renewcommand",
        "providecommand",
        "DeclareRobustCommand",
        "DeclareMathOperator",
        "DeclarePairedDelimiter",
        "def",
        "gdef",
        "edef",
        "xdef",
        "let",
        "newenvironment",
        "renewenvironment",
        "NewDocumentCommand",
        "RenewDocumentCommand",
    ]
)


class Macro(NamedTuple):
    """`fault` says why it cannot be expanded, if it cannot."""

    body: tuple[Token, ...] = ()
    arguments: int = 0
    default: tuple[Token, ...] | None = None
    fault: str = ""
    has_star: bool = False


def read_definition(command: Token, stream: Stream, known: dict[str, Macro]) -> dict[str, Macro]:
    """What `command` and the tokens after it define. An environment is two macros."""

    def made(*parts: tuple[str, str]) -> tuple[Token, ...]:
        return tuple(command._replace(kind=kind, text=text) for kind, text in parts)

    def group() -> tuple[Token, ...]:
        return tuple(stream.argument() or ())

    how = command.text[1:]
    stream.take("*")
    name = stream.name()
    if how == "let":
        stream.take("=")
        meaning = group()
        # A primitive keeps its meaning even if its name is then redefined.
        frozen = tuple(t._replace(kind="frozen") if t.kind == "command" else t for t in meaning)
        return {name: known.get(spelled(list(meaning)).strip(), Macro(frozen))}
    if how.endswith("def"):
        return {name: _plain_tex(name, stream)}
    if how == "DeclareMathOperator":
        opening = made(("command", r"\operatorname"), ("{", "{"))
        return {name: Macro((*opening, *group(), *made(("}", "}"))))}
    if how == "DeclarePairedDelimiter":
        return {name: Macro((*group(), *made(("text", "#1")), *group()), 1, has_star=True)}
    if how.endswith("DocumentCommand"):
        kinds, body = stream.name().replace(" ", ""), group()
        fault = f"the arguments of {name} are not read" if kinds.strip("m") else ""
        return {name: Macro(body, len(kinds), fault=fault)}
    count = spelled(stream.optional() or []).strip()
    default = stream.optional() if count else None
    arguments = int(count) if count in set("0123456789") else 0
    macro = Macro(group(), arguments, None if default is None else tuple(default))
    if how.endswith("environment"):
        return {rf"\begin:{name}": macro, rf"\end:{name}": Macro(group())}
    return {} if how == "providecommand" and (name in known or is_readable(name)) else {name: macro}


def _plain_tex(name: str, stream: Stream) -> Macro:
    parameters = []
    while (token := stream.single()) and token.kind not in ("{", "paragraph"):
        parameters.append(token.text)
    body = stream.up_to("}", token) if token and token.kind == "{" else None
    if body is None or parameters != [f"#{k + 1}" for k in range(len(parameters))]:
        return Macro(fault=f"the definition of {name} is not read")
    return Macro(tuple(body), len(parameters))


def expansion(macro: Macro, call: Token, stream: Stream, most: int) -> list[Token] | None:
    """The body with its arguments, cut off after `most` tokens; None if an argument is missing.

    The body's tokens take the place of the call, so that a fault is blamed where it shows.
    """
    arguments: list[list[Token]] = []
    if macro.has_star:
        stream.take("*")
    for index in range(macro.arguments):
        if not index and macro.default is not None:
            given = stream.optional()
            arguments.append(_placed(macro.default, call) if given is None else given)
        elif (given := stream.argument()) is not None:
            arguments.append(given)
        else:
            return None
    found: list[Token] = []
    for token in _placed(macro.body, call):
        if token.kind == "text" and token.text[:1] == "#" and token.text[1:].isdigit():
            found += (
                arguments[int(token.text[1]) - 1]
                if int(token.text[1]) <= len(arguments)
                else [token]
            )
        elif token.text == "##":  # a parameter of a definition inside this one
            found.append(token._replace(text="#"))
        elif found and found[-1].text == "#" and token.text[:1].isdigit():
            found[-1:] = [
                token._replace(text=text) for text in ("#" + token.text[0], token.text[1:])
            ]
        else:
            found.append(token)
        if len(found) > most:
            break
    return found


def _placed(tokens: tuple[Token, ...], call: Token) -> list[Token]:
    return [Token(token.kind, token.text, call.file, call.line) for token in tokens]
