"""The program: its commands, and how bad input is reported."""

from __future__ import annotations

import sys
from typing import Annotated

import typer
from typer.core import TyperGroup

import symclear
from symclear.cli import checking, exporting, games, modelling, proving, solving, sweeping
from symclear.cli.exit_codes import BAD_INPUT
from symclear.cli.help import Command
from symclear.cli.streams import notify
from symclear.errors import InputError, SymclearError

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for command in (
    proving.verify,
    solving.solve,
    solving.boundaries,
    sweeping.sweep,
    proving.latex,
    checking.check,
    modelling.model,
    modelling.value,
    games.equilibria,
    exporting.export,
):
    app.command(cls=Command)(command)


@app.callback(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
def _program(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Exact verification for queues: a published paper, your own model, your own manuscript."""
    if version or not context.invoked_subcommand:
        print(f"symclear {symclear.__version__}" if version else context.get_help())
        raise typer.Exit


def run(arguments: list[str]) -> int:
    """Run a command line, and return its exit code."""
    command = typer.main.get_group(app)
    try:
        try:
            with command.make_context("symclear", arguments) as context:
                command.invoke(context)
        finally:
            sys.stdout.flush()
    except typer.Exit as done:
        return done.exit_code
    except typer.TyperException as error:
        notify(" ".join(error.format_message().split()))
        return BAD_INPUT
    except InputError as error:
        # A model's parameters are given within --at, and are no options themselves.
        options = _options_of(command, arguments)
        names = (f"--{name}" if name in options else name for name in error.names)
        notify(str(InputError(error.reason, *names)))
        return BAD_INPUT
    except SymclearError as error:
        notify(str(error))
        return BAD_INPUT
    return 0


def _options_of(program: TyperGroup, arguments: list[str]) -> set[str]:
    command = next(filter(None, map(program.commands.get, arguments)), program)
    return {
        name.removeprefix("--")
        for option in command.params
        for name in option.opts
        if name.startswith("--")
    }
