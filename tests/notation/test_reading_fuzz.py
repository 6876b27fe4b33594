"""Whatever is typed, the reader gives a term that can be printed and resolved, or a reason."""

from contextlib import suppress
from pathlib import Path
from random import Random

from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.resolution import Resolver
from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Unreadable, pieces_of
from symclear.notation.reading.lists import read_row
from symclear.terms.term import Statement, call
from symclear.terms.verdicts import Undecided

LINES = (Path(__file__).parent / "readings.txt").read_text(encoding="utf-8").splitlines()
ROWS = [pieces_of(x.partition(" | ")[2].partition(" @ ")[0]) for x in LINES if " | " in x[:6]]


def damaged(random):
    pieces = list(random.choice(ROWS))
    for _ in range(random.randint(1, 3)):
        other = random.choice(ROWS)
        at, start = random.randrange(len(pieces) + 1), random.randrange(len(other))
        pieces[at : at + random.randint(0, 2)] = other[start : start + random.randint(0, 3)]
    return "".join(piece + " " * piece[1:].isalpha() for piece in pieces)


def resolved_sides(text):
    names, count = Names(), 0
    with suppress(Unreadable, Undecided):
        for formula in read_row(text, Context(names)):
            for term in (side.term for side in formula.sides if side.term):
                assert plain(term)
                assert tex(term)
                statement = Statement(call("=", term, 0))
                general, _, _ = Resolver(names.lexicon).resolve(statement, names)
                assert general.relation.is_resolved
                count += 1
    return count


def test_damaged_rows():
    random = Random(0)
    assert sum(resolved_sides(damaged(random)) for _ in range(1_500)) > 500
