"""The command line: arguments and exit codes, and no mathematics."""

from symclear.cli.process import main

__all__ = ["main"]
