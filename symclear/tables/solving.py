"""Solving every row of a table, in order, in one process or in several."""

from __future__ import annotations

import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import islice, repeat

from symclear.errors import InputError, SymclearError, quoted
from symclear.numbers.value import Value, check_digits, text_of
from symclear.tables.cells import as_text, number_text
from symclear.tables.reading import Layout, Record

MAX_JOBS = 60
_ROWS_IN_A_BATCH = 100


@dataclass(frozen=True)
class RowSolver:
    """`solve` takes a row's inputs and a way to write numbers, and gives some of the `results`."""

    layout: Layout
    solve: Callable[[dict[str, str], Callable[[Value], str]], dict[str, str]]
    results: tuple[str, ...]
    digits: int
    exact: bool

    def header(self) -> list[str]:
        """An input column with a result's name gets a prefix, so that no name stands twice."""
        names, results = [], (*self.results, "error")
        for name in self.layout.header:
            if name in results:
                while name in results or name in self.layout.header:
                    name = f"input_{name}"
            names.append(as_text(name))
        return [*names, *results]

    def rows(self, records: list[Record]) -> list[list[str]]:
        return [self._row(record) for record in records]

    def _row(self, record: Record) -> list[str]:
        width = len(self.layout.header)
        cells, extra = (record.cells + [""] * width)[:width], record.cells[width:]
        try:
            if record.problem:
                raise InputError(record.problem)
            if any(map(str.strip, extra)):
                rest = quoted(",".join(extra), 1000)
                raise InputError(
                    f"more cells than the header has ({rest}); quote a cell with a comma"
                )
            if len(record.cells) <= max(self.layout.positions.values()):
                raise InputError(f"it has only {len(record.cells)} of the header's {width} cells")
            results, problem = self.solve(self._inputs(cells), self._written), ""
        except SymclearError as error:
            results, problem = {}, f"line {record.line}: {error}"
        return [*map(as_text, cells), *map(results.get, self.results, repeat("")), problem]

    def _inputs(self, cells: list[str]) -> dict[str, str]:
        """Also rewrites the numbers in `cells` with decimal points, to match the results."""
        given = {}
        for name, at in self.layout.positions.items():
            if not (cells[at].isascii() and cells[at].isdigit()):
                cells[at] = number_text(cells[at], self.layout.decimal_mark, name)
            given[name] = cells[at]
        return given

    def _written(self, value: Value) -> str:
        if not self.exact:
            return value.decimal(self.digits)
        return as_text(text_of(value) or f"~{value.decimal(self.digits)}")


def solved_batches(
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
