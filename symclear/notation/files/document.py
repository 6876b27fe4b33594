"""A whole document as one run of tokens: its files included, and its own packages loaded."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from symclear.errors import InputError, LimitError, printable
from symclear.notation.files.books import shared_with
from symclear.notation.files.environments import HEADINGS, starts_display
from symclear.notation.files.events import Place
from symclear.notation.files.expansion import Expander, Meanings
from symclear.notation.files.includes import Files, split_at_document
from symclear.notation.files.macros import Macro
from symclear.notation.files.packages import ALWAYS, STANDARD, programs_among
from symclear.notation.files.sources import is_markdown, is_notebook
from symclear.notation.files.tokens import Kind, Token, snippet, spelled, tokenize
from symclear.notation.reading.lexer import is_readable

MAX_NESTED_PACKAGES = 20

_INPUTS = (r"\input", r"\include", r"\@input")
_SUBFILES = (r"\subfile", r"\subfileinclude")
_IMPORTS = tuple(
    f"\\{sub}{name}" for sub in ("", "sub") for name in ("import", "inputfrom", "includefrom")
)
_PACKAGES = (r"\usepackage", r"\RequirePackage", r"\RequirePackageWithOptions")
_CLASSES = (r"\documentclass", r"\LoadClass", r"\LoadClassWithOptions")
_HOOKS = (r"\AtBeginDocument", r"\AtEndOfPackage", r"\AtEndOfClass", r"\AtEndPreamble")
_OTHER_FORMATS = (r"\markdownInput", r"\includestandalone")


@dataclass
class _Package:
    """The options that a package is given, and the code of those that it declares."""

    given: list[str]
    declared: dict[str, list[Token]] = field(default_factory=dict)


class Document:
    """`folder` is the main file's, and `macros` gives the LaTeX of some from outside."""

    def __init__(self, folder: Path, macros: Mapping[str, str]) -> None:
        self._meanings = Meanings()
        self.budget = self._meanings.budget
        self._files = Files(folder, self.budget)
        self.parts = self._files.parts
        self._packages: list[_Package] = []  # those that are being loaded
        self._loaded: set[str] = set()
        self._class_options: list[str] = []
        self._in_preamble = False
        self._define(ALWAYS)
        for name, latex in macros.items():
            self._meanings.macros[name] = Macro(tuple(snippet(latex, Place("--let", 1))))

    def of_file(self, path: Path) -> Iterator[Token]:
        expander = Expander(self._files.tokens(path), self._meanings)
        # In MathJax and in Pandoc a definition lasts, wherever it stands.
        expander.is_global = is_markdown(path) or is_notebook(path)
        return self._read(expander)

    def take_macros_of_book(self, chapter: Path) -> Iterator[Token]:
        """Define the macros that the chapter has from its book. Yields a notice if that fails."""
        try:
            definitions, files = shared_with(chapter)
            self._define(definitions)
            for file in files:
                list(self.of_file(file))
        except InputError as error:
            notice = f"the macros of its book may be unknown: {error}"
            yield Token(Kind.NOTICE, notice, Place(str(chapter), 1))

    def of_text(self, text: str, name: str) -> Iterator[Token]:
        self._in_preamble = False
        return self._read(Expander(tokenize(text, Place(name, 1)), self._meanings))

    def _define(self, latex: str) -> None:
        expander = Expander(snippet(latex, Place("", 1)), self._meanings)
        expander.is_global = True
        list(expander)

    def _read(self, expander: Expander) -> Iterator[Token]:
        for token in expander:
            if token.kind is Kind.COMMAND:
                yield from self._command(token, expander)
            elif token.kind in (Kind.BEGIN, Kind.END) and token.text == "document":
                yield from self._document_edge(token, expander)
            else:
                opens = starts_display(token) or token.text == "$$"
                if opens and not self._packages and (tests := expander.conditionals.unfollowed):
                    message = f"{tests[-1].text} is not followed, so all of its branches are read"
                    yield tests[-1].turned(Kind.NOTICE, message)
                yield token

    def _command(self, command: Token, expander: Expander) -> Iterator[Token]:
        name, stream = command.text, expander.stream
        if name in _INPUTS or name in _SUBFILES:
            yield from self._include(_file_name(expander), command, expander)
        elif name in _IMPORTS:
            stream.take("*")
            path = os.path.join(_file_name(expander), _file_name(expander))
            yield from self._include(path, command, expander)
        elif name == r"\IfFileExists":
            file, (then, otherwise) = _file_name(expander), stream.arguments("mm")
            stream.push(then if self._files.find(file, command) else otherwise)
        elif name in _PACKAGES or name in _CLASSES:
            yield from self._use(command, expander)
        elif name in _HOOKS:
            stream.push(stream.argument() or [])
        elif name == r"\endinput":
            if not expander.in_doubt:  # It may only guard against a second loading.
                stream.drop_source()
        elif name in _OTHER_FORMATS and not self._packages:
            stream.optional()
            yield command.turned(Kind.NOTICE, f"{printable(_file_name(expander))} is not read")
        elif self._packages:
            self._follow_options(name, expander)
        else:
            yield command

    def _document_edge(self, edge: Token, expander: Expander) -> Iterator[Token]:
        if self._packages:
            return
        self._in_preamble, expander.has_groups = False, True
        yield edge.turned(Kind.PARAGRAPH, " ")
        if edge.kind is Kind.BEGIN or len(self._files.open) > 1 or expander.in_doubt:
            return
        if again := next((t for t in expander.stream if t.text == r"\documentclass"), None):
            expander.stream.push([again])
            yield again.turned(Kind.HEADING, str(HEADINGS[r"\part"]))
            yield again.turned(Kind.PARAGRAPH, " ")

    def _include(self, name: str, command: Token, expander: Expander) -> Iterator[Token]:
        try:
            imports, is_subfile = command.text not in _INPUTS, command.text in _SUBFILES
            tokens = self._files.included(name, command, imports=imports, is_subfile=is_subfile)
        except InputError as error:
            # A preamble's files are mostly TeX's own, and hold no formulas.
            if not self._packages:
                yield command.turned(Kind.NOTICE if self._in_preamble else Kind.PROBLEM, str(error))
            return
        expander.stream.interrupt(tokens)

    def _use(self, command: Token, expander: Expander) -> Iterator[Token]:
        options = _listed(expander.stream.optional() or [])
        names = _listed(snippet(_file_name(expander), command.place))
        if command.text == r"\documentclass":
            self._in_preamble, expander.has_groups, self._class_options = True, False, options
        for name in names:
            try:
                tokens = self._package(name, command, options)
            except InputError as error:
                yield command.turned(Kind.NOTICE, str(error))
            else:
                yield from self._load(tokens, command, options)

    def _package(self, name: str, command: Token, options: list[str]) -> Iterable[Token]:
        """The text of a package or a class; none if it is not at hand, or has been loaded."""
        if name in STANDARD:
            if name not in self._loaded:
                self._loaded.add(name)
                self._define(STANDARD[name])
            return ()
        if name == "subfiles" and command.text in _CLASSES and options:
            if len(self._files.open) > 1 or self._packages:
                return ()
            # A subfile that is read on its own takes the preamble of its main file.
            main = self._files.included(options[0], command, imports=True)
            return split_at_document(main, self.budget)[0]
        ending = ".cls" if command.text in _CLASSES else ".sty"
        file = printable(name[:200] + ending)
        if (path := self._files.find(name, command, ending)) is None:
            if "/" in name and not self._packages:  # A bare name is most likely a standard one.
                raise InputError(f"{file} is not found, so its macros are unknown")
            return ()
        if len(self._packages) >= MAX_NESTED_PACKAGES:
            deep = f"packages are nested more than {MAX_NESTED_PACKAGES} deep"
            raise LimitError(f"{file} is not read: {deep}")
        if (real := os.path.realpath(path)) in self._loaded:
            return ()
        self._loaded.add(real)
        return self._files.tokens(path)

    def _load(self, tokens: Iterable[Token], command: Token, options: list[str]) -> Iterator[Token]:
        """Take a package's definitions and directives. Nothing else in it is typeset."""
        macros, expander = self._meanings.macros, Expander(tokens, self._meanings)
        expander.has_groups = False
        self.budget.spend(len(self._class_options))
        self._packages.append(_Package([*options, *self._class_options]))
        yield from (t for t in self._read(expander) if t.kind in (Kind.DIRECTIVE, Kind.NOTICE))
        self._packages.pop()
        programs = programs_among(expander.defined, macros)
        for name in programs:
            macros.pop(name, None)
        if restyled := sorted(name for name in programs if is_readable(name)):
            names = printable(", ".join(restyled[:10]))
            message = f"{names}: redefined here with TeX's internals, and read as usual"
            yield command.turned(Kind.NOTICE, message)

    def _follow_options(self, name: str, expander: Expander) -> None:
        package, stream = self._packages[-1], expander.stream
        if name == r"\DeclareOption":
            option = "*" if stream.take("*") else stream.name()
            package.declared[option] = stream.argument() or []
        elif name in (r"\ExecuteOptions", r"\ProcessOptions"):
            is_own_list = name == r"\ExecuteOptions"
            chosen = _listed(stream.argument() or []) if is_own_list else package.given
            for option in reversed(chosen):
                code = package.declared.get(option, [])
                self.budget.spend(1 + len(code))
                stream.push(code)


def _listed(tokens: Iterable[Token]) -> list[str]:
    return [item.strip() for item in spelled(tokens).split(",") if item.strip()]


def _file_name(expander: Expander) -> str:
    """In braces, or up to a space."""
    stream = expander.stream
    if (first := stream.peek()) and first.kind is Kind.TEXT:
        word = next(token for token in stream if not token.is_space)
        name, _, rest = word.text.lstrip().partition(" ")
        stream.push([word.turned(Kind.TEXT, rest)] if rest else [])
        return name.strip('"')
    return expander.as_text(stream.argument() or []).replace('"', "")
