"""python -m tests.benchmarks.books [BOOK.tex]: `check` on long manuscripts, in processor time."""

import sys
import tempfile
from pathlib import Path

from symclear.notation.files.events import Passage
from symclear.notation.files.manuscript import read_manuscript
from tests.benchmarks.measure import best_runs, ratio, show
from tests.generated.manuscripts import manuscript
from tests.generated.pairs import pairs
from tests.generated.rules import FAMILIES

ROWS, BOOKS, CHAPTERS_TO_A_SLIP = 700, 10, 5
# Not the command, since a book with a refuted row would make that fail.
CHECK = ["-c", "import sys, symclear; [symclear.check(file) for file in sys.argv[1:]]"]


def write_book(path, seed):
    """Random rows in the author's own symbols, none of a model."""
    families = [name for name, family in FAMILIES.items() if "none" in family.models]
    cases, rows = [], 0
    for true, false in pairs(10 * ROWS, seed, families):
        if true.row.model == "none":
            cases.append(true if len(cases) % CHAPTERS_TO_A_SLIP else false)
            _, [chapter] = manuscript(cases[-1:])
            rows += len(true.row.definitions) + len(set(chapter.link_lines))
        if rows >= ROWS:
            break
    path.write_text(manuscript(cases)[0], encoding="utf-8")
    return path


def rows_in(path):
    return sum(len(x.rows) for x in read_manuscript(path, None, {}) if isinstance(x, Passage))


def one_book(what, path):
    (sympy, _), (seconds, peak) = best_runs(
        ["-c", "import sympy"], [*CHECK, path], rounds=2, cpu=True
    )
    ratio(f"check on {what}, {rows_in(path)} rows / import sympy", seconds, sympy, ("≤", 40))
    show("the same, peak MB", round(peak), ("≤", 500))
    return seconds


def main(given=None):
    if given:
        one_book(given.name, given)
    with tempfile.TemporaryDirectory() as folder:
        books = [write_book(Path(folder, f"{seed}.tex"), seed) for seed in range(BOOKS)]
        one = one_book("a generated book", books[0])
        [(ten, peak)] = best_runs([*CHECK, *books], rounds=1, cpu=True)
    ratio("check on ten different books / on one", ten, one, ("≤", 12))
    show("the same, peak MB", round(peak), ("≤", 500))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
