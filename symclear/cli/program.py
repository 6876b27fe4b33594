"""The program: its commands, their help, and how bad input is reported."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

import symclear
from symclear.cli import checking, exporting, games, modelling, proving, solving, sweeping
from symclear.cli.exit_codes import BAD_INPUT
from symclear.cli.streams import notify
from symclear.errors import InputError, SymclearError

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter


class _Command(TyperCommand):
    """Shows each argument's metavar as it stands, where Typer adds braces and a Python type."""

    def collect_usage_pieces(self, ctx: Context) -> list[str]:
        arguments = (x for x in self.params if isinstance(x, TyperArgument))
        return ["[OPTIONS]", *(str(x.metavar) for x in arguments)]

    def format_options(self, ctx: Context, formatter: HelpFormatter) -> None:
        arguments, options = [], []
        for parameter in self.get_params(ctx):
            if isinstance(parameter, TyperArgument):
                arguments.append((str(parameter.metavar).strip("[]."), parameter.help or ""))
            elif record := parameter.get_help_record(ctx):
                options.append(record)
        for title, rows in (("Arguments", arguments), ("Options", options)):
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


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
    app.command(cls=_Command)(command)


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
        names = (f"--{name}" if f"--{name}" in options else name for name in error.names)
        notify(str(InputError(error.reason, *names)))
        return BAD_INPUT
    except SymclearError as error:
        notify(str(error))
        return BAD_INPUT
    return 0


def _options_of(program: TyperGroup, arguments: list[str]) -> set[str]:
    command = next(filter(None, map(program.commands.get, arguments)), program)
    return {name for option in command.params for name in option.opts}
