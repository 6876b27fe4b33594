"""Fills a rule's placeholders with random letters, names and expressions."""

from flint import arb

from tests.generated import clearing
from tests.generated.evaluator import FUNCTIONS, Evaluator
from tests.generated.rows import Row
from tests.generated.trees import (
    BINDERS,
    INFINITY,
    ONE,
    TWO,
    chain,
    kind,
    letter,
    number,
    rebuilt,
    substituted,
    subtrees,
)

# With no model, the paper's letters are the author's own, so they are used freely.
REALS = {
    "none": "x y a b t p q z n A B C D R alpha beta theta lambda mu rho lambda1 mu2 q12".split(),
    "clearing": [*clearing.RATES, "R", "C", "theta", "z"],
}
NAMES = {
    "none": "f g h u v w K L F G H A B D R S W phi psi Delta".split(),
    "clearing": "f g h u v w K L Q phi psi".split(),
}
WHOLES = "n m N M n0".split()
INDICES = "i j k l".split()
ANY_BOUNDS = "c s r K L B T b".split()
OPAQUE = ["E[U]", "E[V]", "E[U^2]", "E[UV]", "E[S_1]", "P(U > V)", r"\mathrm{Var}(U)"]
MODEL_NAMES = {"lam": "lambda"} | {name: name for name in clearing.SPELLINGS}
MODEL_LETTERS = {"e", "q12", "q21", "R", "C", "theta", "z"}


class Cast:
    """One choice for each placeholder of a rule."""

    def __init__(self, rule, model, random):
        self.model, self.random = model, random
        self.taken, self.wholes = set(), set()
        parts = (rule.claim, *rule.conditions, *rule.definitions, *rule.slips, *rule.wider)
        used = {tree[1] for part in parts for tree in subtrees(part) if kind(tree) == "letter"}
        state = random.choice(clearing.STATES)
        c, d = random.sample(range(2, 6), 2)
        self.chosen = {"s": number(state), "o": number(3 - state), "c": number(c), "d": number(d)}
        self.chosen |= {name: letter(name) for name in MODEL_LETTERS}
        for placeholders, names in (("nm", WHOLES), ("jkl", INDICES), ("t", ANY_BOUNDS)):
            for placeholder in sorted(used & set(placeholders)):
                name = self.fresh(names)
                self.wholes.add(name)
                self.chosen[placeholder] = letter(name)
        for placeholder in sorted(used & set("xyab")):
            self.chosen[placeholder] = self.real(self.fresh(REALS[model]))
        self.atoms = self.free_atoms()

    def fresh(self, names):
        name = self.random.choice([name for name in names if name not in self.taken])
        self.taken.add(name)
        return name

    def real(self, name):
        if self.model == "clearing" and name.startswith(("lambda", "mu")):
            return ("model", name[:-1], number(int(name[-1])))
        return letter(name)

    def free_atoms(self):
        """Quantities that depend on none of the letters chosen so far."""
        if self.model == "none":
            return [letter(self.fresh(REALS["none"])) for _ in range(3)]
        atoms = [self.real(name) for name in REALS["clearing"] if name not in self.taken]
        for name, parameters in clearing.DEPENDS_ON.items():
            if not parameters & self.taken:
                state = [] if name in ("Vfu", "Sfu") else [self.random.choice([ONE, TWO])]
                atoms.append(("model", name, *state))
        return self.random.sample(atoms, 3)

    def constant(self):
        return number(self.random.randint(2, 7))

    def expression(self, depth=2):
        random = self.random
        if depth == 0 or random.random() < 0.4:
            return random.choice(self.atoms)
        left, right = self.expression(depth - 1), self.expression(depth - 1)
        return random.choice(
            [
                ("+", left, right),
                ("-", left, self.constant() if left == right else right),
                ("+", left, self.constant()),
                ("*", left, right),
                ("*", self.constant(), left),
                ("/", left, self.positive()),
                ("^", random.choice(self.atoms), TWO),
            ]
        )

    def positive(self):
        atom = self.random.choice(self.atoms)
        if self.model == "clearing" and atom[1] not in ("theta", "z", "Sfu", "Sau"):
            return self.random.choice([atom, ("+", atom, self.constant())])
        return self.random.choice([self.constant(), ("+", ONE, ("^", atom, TWO))])

    def polynomial(self):
        x, coefficient = letter("·"), self.expression(1)
        return self.random.choice(
            [
                ("+", ("*", self.constant(), x), coefficient),
                ("-", ("^", x, TWO), coefficient),
                ("*", x, ("+", x, coefficient)),
                ("+", ("*", coefficient, x), ONE),
            ]
        )

    def choice(self, placeholder):
        if placeholder not in self.chosen:
            self.chosen[placeholder] = self.new_choice(placeholder)
        return self.chosen[placeholder]

    def new_choice(self, placeholder):
        match placeholder:
            case "X" | "Y" | "Z":
                return self.expression()
            case "P" | "Q":
                return self.positive()
            case "T" | "U":
                return self.polynomial()
            case "V" | "W":
                return letter(self.fresh(OPAQUE))
            case "r":
                above, below = self.random.choice([(1, 2), (1, 3), (2, 3), (3, 4), (2, 5)])
                return ("/", number(above), number(below))
            case "f" | "g" | "u" | "v" | "K" | "L":
                return letter(self.fresh(NAMES[self.model]))
        raise ValueError(f"no placeholder {placeholder}")

    def filled(self, tree):
        match tree:
            case "letter", "oo":
                return INFINITY
            case "letter", "Vfu" | "Sfu" as name:
                return ("model", name)
            case "letter", placeholder:
                return self.choice(placeholder)
            case "call" | "entry" as form, name, *arguments:
                return self.applied(form, name, [self.filled(part) for part in arguments])
        return rebuilt(tree, self.filled)

    def applied(self, form, name, arguments):
        if name in FUNCTIONS or name in BINDERS or name in ("cases", "about", "rounded"):
            return (name, *arguments)
        if name in MODEL_NAMES:
            return ("model", MODEL_NAMES[name], *arguments)
        if name == "prime":
            (_, function), at = arguments
            return ("prime", function, at)
        if name in ("T", "U"):
            return substituted(self.choice(name), letter("·"), *arguments)
        _, function = self.choice(name)
        return (form, function, *arguments)

    def row(self, claim, conditions, definitions):
        definitions = tuple(map(self.filled, definitions))
        claim = self.filled(claim)
        if kind(claim) in ("about", "rounded"):
            form, side = claim
            value = float(arb(Evaluator(definitions, (), {}).value(side, {})))
            digits = ("decimal", f"{value:.{self.random.randint(2, 5)}f}")
            claim = chain(["~" if form == "about" else "="], [side, digits])
        conditions = tuple(map(self.filled, conditions))
        return Row(self.model, definitions, claim, conditions, frozenset(self.wholes))
