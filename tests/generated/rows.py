"""A row with its definitions, and the search for a point at which it holds or fails."""

from dataclasses import dataclass

from flint import fmpq

from tests.generated.analysis import NoValue, Unsure, is_exact
from tests.generated.evaluator import Evaluator
from tests.generated.trees import links

DRAWS = 60


@dataclass(frozen=True)
class Row:
    model: str
    definitions: tuple
    claim: tuple
    conditions: tuple
    wholes: frozenset

    def at(self, point):
        return Evaluator(self.definitions, self.wholes, point)


class Point(dict):
    """Draws each letter when it is first asked for.

    A letter that a condition mentions often gets a small round value, such as the end of a range.
    Any other gets a generic one, which no proviso could exclude.
    """

    def __init__(self, row, random):
        self.row, self.random, self.in_conditions = row, random, True

    def __missing__(self, name):
        while not self.allows(name, value := self.drawn(name)):
            pass
        self[name] = value
        return value

    def drawn(self, name):
        random = self.random
        if name == "e":
            return fmpq(random.randint(1, 2))
        if name in self.row.wholes:
            return fmpq(random.randint(-4, 6) if self.in_conditions else random.randint(2, 5))
        if self.in_conditions and random.random() < 0.25:
            return fmpq(random.randint(-2, 2))
        denominator, size = random.choice([17, 19, 23, 29, 31, 37]), random.choice([0, 0, 1, 2, 5])
        return (size + fmpq(random.randrange(1, denominator), denominator)) * random.choice([1, -1])

    def allows(self, name, value):
        if name in self.row.wholes:
            return value.q == 1
        if self.row.model == "none":
            return True
        if name == "theta":
            return 0 <= value <= 1
        return abs(value) <= 1 if name == "z" else value > 0

    def move_to_ends(self):
        """Makes each equation among the conditions hold, and some weak inequalities tight."""
        evaluator = self.row.at(self)
        for condition in self.row.conditions:
            for left, sign, right in links(condition):
                if sign == "=" or (sign in ("<=", ">=") and self.random.random() < 0.3):
                    if not evaluator.name(left, {}):
                        left, right = right, left
                    name, value = evaluator.name(left, {}), evaluator.value(right, {})
                    if name and is_exact(value) and self.allows(name, value):
                        self[name] = value


def point_of(row, random):
    """A point that satisfies the row's conditions, or None."""
    for _ in range(DRAWS):
        point = Point(row, random)
        try:
            point.move_to_ends()
            if all(row.at(point).holds(condition, {}) for condition in row.conditions):
                point.in_conditions = False
                return point
        except (NoValue, Unsure):
            continue
    return None


def trials(row, random, count):
    """(point, whether each link holds), at those of `count` points where every side has a value."""
    for _ in range(count):
        point = point_of(row, random)
        if point is None:
            return
        evaluator = row.at(point)
        try:
            yield point, [evaluator.link_holds(*link, {}) for link in links(row.claim)]
        except (NoValue, Unsure):
            continue
