"""Expression trees. A tree is a tuple: its kind, then texts, whole numbers and smaller trees.

("number", 2)  ("decimal", "0.29")  ("letter", "x")  ("infinity",)
("+", a, b), and likewise - * / ^;  ("negative", a);  ("abs", a) and the other functions
("call", "f", a, …) is f(a, …), ("entry", "u", a, …) is u_{a,…}, ("prime", "f", a) is f'(a)
("model", "p", n, e) is a symbol of the clearing model
("sum", k, low, high, body), and likewise dots, product and integral
("limit", x, target, body)  ("derivative", x, body)  ("cases", value, condition, …)
("chain", "< <=", a, b, c) is a < b ≤ c;  ("both", x, y) is the middle of 0 < x, y < 1
"""

BINDERS = {"sum", "dots", "product", "integral", "limit", "derivative"}
INFINITY = ("infinity",)


def number(value):
    return ("number", value) if value >= 0 else ("negative", ("number", -value))


def letter(name):
    return ("letter", name)


ZERO, ONE, TWO = number(0), number(1), number(2)


def kind(tree):
    return tree[0]


def is_tree(part):
    return isinstance(part, tuple)


def rebuilt(tree, change):
    """`tree` with `change` applied to each of its children."""
    return tuple(change(part) if is_tree(part) else part for part in tree)


def subtrees(tree):
    yield tree
    for part in filter(is_tree, tree):
        yield from subtrees(part)


def substituted(tree, old, new):
    return new if tree == old else rebuilt(tree, lambda part: substituted(part, old, new))


def places(tree, path=()):
    """Each (path, subtree) that may be edited: not a bound letter, nor the inside of a state."""
    if kind(tree) not in ("chain", "both", "infinity"):
        yield path, tree
    editable = list(enumerate(tree))
    if kind(tree) in BINDERS:
        del editable[1]
    elif kind(tree) == "model":
        del editable[-1]
    for position, part in editable:
        if is_tree(part):
            yield from places(part, (*path, position))


def replaced(tree, path, new):
    if not path:
        return new
    position, *rest = path
    return (*tree[:position], replaced(tree[position], rest, new), *tree[position + 1 :])


def chain(signs, sides):
    return ("chain", " ".join(signs), *sides)


def signs_and_sides(tree):
    _, signs, *sides = tree
    return signs.split(), sides


def links(tree):
    """The (left, sign, right) of each relation that a chain states."""

    def members(side):
        return side[1:] if kind(side) == "both" else [side]

    signs, sides = signs_and_sides(tree)
    return [
        (left, sign, right)
        for before, sign, after in zip(sides, signs, sides[1:], strict=False)
        for left in members(before)
        for right in members(after)
    ]
