"""The author's macros: filling in their arguments, and how long a definition lasts."""

from __future__ import annotations

from typing import NamedTuple

from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token, snippet

NO_VALUE, TRUE, FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"


class Parameter(NamedTuple):
    """With no `opening` or `closing` it is a plain argument; with `opening` alone, a star.

    `default` is LaTeX, and makes it optional. `nests` is as for `Stream.up_to`.
    """

    opening: str = ""
    closing: str = ""
    default: str | None = None
    nests: bool = False


class Macro(NamedTuple):
    """`fault` says why it cannot be expanded, if it cannot."""

    body: tuple[Token, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    fault: str = ""


class Macros(dict[str, Macro]):
    """The macros in force. A definition ends with its group, unless it is global."""

    def __init__(self) -> None:
        super().__init__()
        self.groups: list[dict[str, Macro | None]] = []  # what each open one is to restore

    def define(self, name: str, macro: Macro | None, *, is_global: bool) -> None:
        if is_global:
            for saved in self.groups:
                saved.pop(name, None)
        elif self.groups:
            self.groups[-1].setdefault(name, self.get(name))
        self._set(name, macro)

    def close_group(self) -> None:
        for name, macro in self.groups.pop().items() if self.groups else ():
            self._set(name, macro)

    def _set(self, name: str, macro: Macro | None) -> None:
        if macro is None:
            self.pop(name, None)
        else:
            self[name] = macro


def expansion(macro: Macro, call: Token, stream: Stream, most: int) -> list[Token] | None:
    """The body with its arguments, cut off after `most` tokens; None if an argument is missing.

    The body's tokens take the place of the call, so that a fault is blamed where it shows.
    """
    arguments: dict[str, list[Token]] = {}
    for number, parameter in enumerate(macro.parameters, 1):
        if (argument := _argument(parameter, call, stream)) is None:
            return None
        arguments[f"#{number}"] = argument
    found: list[Token] = []
    for token in macro.body:
        if token.kind is not Kind.PARAMETER:
            found.append(call.turned(token.kind, token.text))
        elif token.text in arguments:
            found += arguments[token.text]
        else:  # a parameter of a definition inside this one
            found.append(call.turned(token.kind, token.text.replace("##", "#")))
        if len(found) > most:
            break
    stream.budget.spend(len(macro.body) + len(found))
    return found


def _argument(parameter: Parameter, call: Token, stream: Stream) -> list[Token] | None:
    if not parameter.opening:
        return stream.up_to(parameter.closing) if parameter.closing else stream.argument()
    if opening := stream.take(parameter.opening):
        if not parameter.closing:
            return [call.turned(Kind.COMMAND, TRUE)]
        if (given := stream.up_to(parameter.closing, opening, nests=parameter.nests)) is not None:
            return given
    if parameter.default is None:
        return None
    stream.budget.spend(len(parameter.default))
    return snippet(parameter.default, call.place)
