"""Solving every row of a table, in order, in one process or in several."""

from __future__ import annotations

import signal
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice

from symclear.errors import InputError, SymclearError
from symclear.numbers.value import check_digits
from symclear.tables.reading import Record
from symclear.tables.solving import RowSolver

MAX_JOBS = 60
_ROWS_IN_A_BATCH = 100


def sweep(
    records: Iterator[Record], solver: RowSolver, jobs: int
) -> Generator[list[list[str]], None, None]:
    """The output in batches of rows, the first being the header alone."""
    check_digits(solver.digits)
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"must be from 1 to {MAX_JOBS}", "jobs")
    yield [solver.header()]
    batches = iter(lambda: list(islice(records, _ROWS_IN_A_BATCH)), [])
    if jobs == 1:
        yield from map(solver.rows, batches)
        return
    pool = ProcessPoolExecutor(jobs, initializer=_leave_interrupts_to_the_parent)
    try:
        # Executor.map would read the whole table ahead; a short queue keeps memory flat.
        running: deque[Future[list[list[str]]]] = deque()
        for batch in batches:
            running.append(pool.submit(solver.rows, batch))
            if len(running) > 3 * jobs:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenProcessPool:
        raise SymclearError("a worker process was stopped before it finished") from None
    finally:
        _shut_down(pool)


def _shut_down(pool: ProcessPoolExecutor) -> None:
    """Deaf to a second Ctrl-C, which would leave Python waiting for the workers for ever."""
    interrupts = _interrupts()
    try:
        for number in interrupts:
            signal.signal(number, signal.SIG_IGN)
        pool.shutdown(cancel_futures=True)
    finally:
        for number in interrupts:
            signal.signal(number, signal.default_int_handler)


def _leave_interrupts_to_the_parent() -> None:
    for number in _interrupts():
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)


def _interrupts() -> list[int]:
    """The signals that raise KeyboardInterrupt."""
    return [x for x in signal.valid_signals() if signal.getsignal(x) is signal.default_int_handler]
