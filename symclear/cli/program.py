"""The program: its commands, and how each way of ending becomes an exit code."""

from __future__ import annotations

import os
import signal
import sys
from typing import Annotated, Any, NoReturn

import typer

import symclear
from symclear.cli import checking, exporting, games, modelling, proving, solving
from symclear.cli.exit_codes import BAD_INPUT, INTERRUPTED, PIPE_CLOSED
from symclear.cli.output import notify, prepare_streams
from symclear.errors import InputError, SymclearError

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for command in (
    proving.verify,
    solving.solve,
    solving.boundaries,
    solving.sweep,
    proving.latex,
    checking.check,
    modelling.model,
    modelling.value,
    games.equilibria,
    exporting.export,
):
    app.command()(command)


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
    command = typer.main.get_command(app)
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
    except KeyboardInterrupt:
        notify("interrupted")
        return INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, which must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        notify(f"input or output failed: {error.strerror}")
        return BAD_INPUT
    return 0


def _options_of(program: Any, arguments: list[str]) -> set[str]:
    command = next(filter(None, map(program.commands.get, arguments)), program)
    return {
        name.removeprefix("--")
        for option in command.params
        for name in option.opts
        if name.startswith("--")
    }


def main() -> NoReturn:
    prepare_streams()
    for name in ("SIGTERM", "SIGHUP"):  # End as on Ctrl-C, so that no partial file is left.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    sys.exit(run(sys.argv[1:]))
