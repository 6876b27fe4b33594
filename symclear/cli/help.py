"""`--help`, with arguments written as the manual writes them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from typer.core import TyperArgument, TyperCommand

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter


class Command(TyperCommand):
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
