"""Edits of a row: those that keep it true, and those that plant an error."""

from dataclasses import replace

from tests.generated.trees import (
    ONE,
    TWO,
    chain,
    kind,
    number,
    places,
    replaced,
    signs_and_sides,
    subtrees,
)

MIRRORED = {"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
CLOSED = {"<": "<=", ">": ">="}
OPENED = {"<=": "<", ">=": ">"}


def equal_forms(tree):
    match tree:
        case "*", a, ("+" | "-" as operation, b, c):
            return [(operation, ("*", a, b), ("*", a, c))]
        case "+" | "*" | "min" | "max" as operation, a, b:
            return [(operation, b, a)]
        case "-", a, b:
            return [("negative", ("-", b, a)), ("+", ("negative", b), a)]
        case "/", ("+" | "-" as operation, a, b), c:
            return [(operation, ("/", a, c), ("/", b, c))]
        case "/", a, b if a != ONE:
            return [("*", ("/", ONE, b), a), ("/", ("*", TWO, a), ("*", TWO, b))]
        case "^", a, ("number", 2):
            return [("*", a, a)]
        case "abs", a:
            return [("max", a, ("negative", a)), ("abs", ("negative", a))]
    return []


def rewritten(side, random):
    if any(kind(part) == "dots" for part in subtrees(side)):
        return side  # the pattern must stay plain to see
    options = [(path, form) for path, part in places(side) for form in equal_forms(part)]
    return replaced(side, *random.choice(options)) if options else side


def dressed(row, cast, random):
    """The same truth, less baldly put."""
    signs, sides = signs_and_sides(row.claim)
    if kind(sides[-1]) == "decimal":
        return row
    if random.random() < 0.2:
        operation, other = random.choice([("+", cast.expression(1)), ("*", cast.positive())])
        sides = [(operation, other, side) for side in sides]
    if random.random() < 0.4:
        sides = [rewritten(side, random) for side in sides]
    if random.random() < 0.25 and (step := rewritten(sides[-1], random)) != sides[-1]:
        signs, sides = [*signs, "="], [*sides, step]
    if random.random() < 0.2:
        signs, sides = [MIRRORED[sign] for sign in reversed(signs)], sides[::-1]
    return replace(row, claim=chain(signs, sides))


def wrong_forms(tree, others):
    """What a slip of the pen makes of `tree`. `others` are the row's letters of the same sort."""
    match tree:
        case "number", value:
            return [number(value + 1), number(value - 1)]
        case "decimal", text:
            last = int(text[-1])
            return [("decimal", f"{text[:-1]}{last + 2 if last < 8 else last - 2}")]
        case "letter", _:
            return [*others, ("+", tree, ONE), ("-", tree, ONE)]
        case "model", *symbol, ("number", state):
            return [("model", *symbol, number(3 - state))]
        case "model", *symbol, ("letter", _):
            return [("model", *symbol, ONE)]
        case "+", a, b:
            return [("-", a, b), a]
        case "-", a, b:
            return [("+", a, b), ("-", b, a)]
        case "*", a, ("+" | "-" as operation, b, c):
            return [(operation, ("*", a, b), c)]
        case "*", a, b:
            return [a, b]
        case "/" | "binomial" as operation, a, b:
            return [(operation, b, a), a]
        case "min" | "max" as operation, a, b:
            return [("max" if operation == "min" else "min", a, b), a]
        case ("^", a, _) | ("negative" | "abs" | "sqrt" | "exp" | "log" | "factorial", a):
            return [a]
    return [("negative", tree), ("*", TWO, tree)]


def with_a_slip(tree, wholes, random):
    found = list(places(tree))
    path, part = random.choice(found)
    letters = sorted({other for _, other in found if kind(other) == "letter" and other != part})
    others = [other for other in letters if (other[1] in wholes) == (part[1] in wholes)]
    return replaced(tree, path, random.choice(wrong_forms(part, others)))


def with_another_sign(relation, changes, random):
    signs, sides = signs_and_sides(relation)
    position = random.randrange(len(signs))
    signs[position] = changes.get(signs[position], signs[position])
    return chain(signs, sides)


def widened(condition, random):
    """An end closed, or moved by one."""
    if random.random() < 0.5:
        return with_another_sign(condition, CLOSED, random)
    signs, sides = signs_and_sides(condition)
    end = random.choice([0, -1])
    if kind(sides[end]) == "number":
        sides[end] = number(sides[end][1] + random.choice([1, -1]))
    return chain(signs, sides)


def spoiled(row, random):
    """`row` with one edit, which may or may not have made it false."""
    chance = random.random()
    if chance < 0.25 and row.conditions:
        position = random.randrange(len(row.conditions))
        wider = widened(row.conditions[position], random)
        return replace(row, conditions=replaced(row.conditions, [position], wider))
    if chance > 0.85:
        changes = random.choice([MIRRORED, OPENED])
        return replace(row, claim=with_another_sign(row.claim, changes, random))
    return replace(row, claim=with_a_slip(row.claim, row.wholes, random))
