"""A true row and its false twin, each confirmed by the evaluator."""

from dataclasses import dataclass
from random import Random

from tests.generated.casting import Cast
from tests.generated.edits import dressed, spoiled
from tests.generated.evaluator import precision
from tests.generated.rows import Row, trials
from tests.generated.rules import FAMILIES

ATTEMPTS = 30


@dataclass(frozen=True)
class Case:
    name: str
    family: str
    rule: str
    row: Row
    fails_at: dict | None = None
    false_link: int | None = None

    @property
    def is_true(self):
        return self.fails_at is None


class FalseRule(Exception):
    """A rule, an edit or the evaluator is at fault."""


def confirmed(row, rule, random):
    found = list(trials(row, random, 3))
    for point, holding in found:
        if not all(holding):
            raise FalseRule(f"{rule.text} fails at {point}, as {row}")
    return len(found) >= 2


def twins(row, rule, cast, random):
    """Rows that may be false, each with the number of points that it is worth."""
    likely = [cast.row(slip, rule.conditions, rule.definitions) for slip in rule.slips]
    if rule.wider:
        wider = cast.row(rule.claim, rule.wider, rule.definitions).conditions
        likely.append(Row(row.model, row.definitions, row.claim, wider, row.wholes))
    if likely and random.random() < 0.6:
        yield random.choice(likely), 20
    for _ in range(8):
        twin = spoiled(row, random)
        if twin != row:
            yield twin, 2 if twin.conditions == row.conditions else 6


def pair_of(name, family, rule, random):
    for _ in range(ATTEMPTS):
        cast = Cast(rule, random.choice(FAMILIES[family].models), random)
        row = dressed(cast.row(rule.claim, rule.conditions, rule.definitions), cast, random)
        if not confirmed(row, rule, random):
            continue
        for twin, points in twins(row, rule, cast, random):
            for point, holding in trials(twin, random, points):
                if not all(holding):
                    false = Case(name, family, rule.text, twin, dict(point), holding.index(False))
                    return Case(name, family, rule.text, row), false
    raise FalseRule(f"{rule.text} gives no pair that the evaluator can confirm")


def pair(seed, family, serial):
    """The same arguments give the same pair. A family's rules take turns."""
    rules, name = FAMILIES[family].rules, f"{family} {serial} of seed {seed}"
    first = Random(f"{seed} {family}").randrange(len(rules))
    with precision():
        return pair_of(name, family, rules[(first + serial) % len(rules)], Random(name))


def pairs(count, seed, families):
    """`count` pairs, shared among the families by their numbers of rules."""
    turns = [family for family in families for _ in FAMILIES[family].rules]
    Random(seed).shuffle(turns)
    made = dict.fromkeys(families, 0)
    for turn in range(count):
        family = turns[turn % len(turns)]
        yield pair(seed, family, made[family])
        made[family] += 1
