"""The process around a command. However it fails, it ends with one line and never with 1."""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from symclear.cli.exit_codes import BAD_INPUT, FAILED, INTERRUPTED, PIPE_CLOSED
from symclear.cli.streams import notify, prepare_streams
from symclear.collector import SELDOM
from symclear.errors import quoted


def main() -> NoReturn:
    gc.set_threshold(*SELDOM)
    prepare_streams()
    for name in ("SIGTERM", "SIGHUP"):  # End as on Ctrl-C, so that no partial file is left.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    if not sys.flags.dev_mode:  # These are of cleaning up, after a failure that gets its own line.
        sys.unraisablehook = lambda _: None
        threading.excepthook = lambda _: None
    try:
        from symclear.cli.program import run  # Here, so that Ctrl-C is caught while it loads.

        code, message = run(sys.argv[1:]), ""
    except (Exception, KeyboardInterrupt) as error:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        code, message = _ending(error)
        if code == FAILED and sys.flags.dev_mode:
            sys.excepthook(type(error), error, error.__traceback__)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if message:
        notify(message)
    _flush_or_discard()
    gc.freeze()  # Or Python looks through all of it again as it exits.
    sys.exit(code)


def _ending(error: BaseException) -> tuple[int, str]:
    match error:
        case KeyboardInterrupt():
            return INTERRUPTED, "interrupted"
        case BrokenPipeError():
            return PIPE_CLOSED, ""
        case OSError():
            return BAD_INPUT, f"input or output failed: {error.strerror or error}"
        case MemoryError():
            return FAILED, "out of memory"
    cause = f"{type(error).__name__} {quoted(str(error), 200)}"
    return FAILED, f"internal error: {cause}; python -X dev -m symclear shows where"


def _flush_or_discard() -> None:
    """Python flushes once more as it exits, and would change the exit code if that failed."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
