"""What the package is asked, and its answers in a form that two runs can be compared by."""

from functools import partial
from pathlib import Path

CAPACITY = r"n \to n+1 : \lambda, n < K \\ n \to n-1 : \mu"
MODELS = {
    "capacity": CAPACITY,
    "feedback": r"n \to n+1 : \lambda \\ n \to n-1 : \mu (1-p) \\ 0 < p < 1",
    "repairers": r"n \to n+1 : (K-n)\lambda, n \leq K \\ n \to n-1 : \mu",
    "discouraged": r"n \to n+1 : \lambda/(n+1) \\ n \to n-1 : \mu",
    "two speeds": r"n \to n+1 : \lambda \\ n \to n-1 : \mu, n \leq K \\ n \to n-1 : \eta, n > K",
    "N-policy": r"""(n,0) \to (n+1,0) : \lambda, n < N - 1 \\ (N-1,0) \to (N,1) : \lambda \\
        (n,1) \to (n+1,1) : \lambda \\ (n,1) \to (n-1,1) : \mu, n \geq 2 \\
        (1,1) \to (0,0) : \mu""",
}
VALUES = [(3, 7), (13, 3), (8, 5), (2, 9), (11, 4), (5, 6)]


def questions():
    """By name, functions that give an answer: its kind, and what it says."""
    from symclear.queues.model.shipped import shipped_names
    from tests.prover import test_functions as functions
    from tests.prover import test_inequalities as signs
    from tests.prover.formulas import eq

    found = {}
    for name, (left, right, wrong, *given) in functions.IDENTITIES.items():
        found[name] = partial(on_terms, eq(left, right), *given)
        found[f"{name}, false"] = partial(on_terms, eq(left, wrong), *given)
    for name, (left, right, wrong, _) in functions.CONDITIONAL.items():
        found[name] = partial(on_terms, eq(left, right))
        found[f"{name}, false"] = partial(on_terms, eq(left, wrong))
    found |= {f"trap: {name}": partial(on_terms, *x) for name, x in functions.TRAPS.items()}
    for rows in signs.CONDITIONS + signs.SQUARES + signs.EXTREMES + signs.POWERS + signs.ROOTS:
        found |= {row: partial(on_text, row, False) for row in rows}
    found |= {row: partial(on_text, row, True) for rows in signs.MODEL for row in rows}
    for line in (Path(__file__).parents[1] / "checking/formulas.txt").read_text().splitlines():
        verdict, _, formula = line.partition(" | ")
        if verdict in ("proved", "refuted") and "@@" not in formula:
            found[formula] = partial(on_a_row, formula)
    return found | {f"derive {x}": partial(on_a_model, x) for x in (*shipped_names(), *MODELS)}


def on_terms(relation, *hypotheses):
    from symclear.notation.meaning.checker import Checker
    from symclear.notation.meaning.lexicon import Lexicon
    from symclear.terms.term import Statement
    from symclear.terms.theory import Theory
    from tests.prover.formulas import a, b

    checker = Checker(Lexicon(theory=Theory((a.variable, b.variable))), strict=False)
    return of_a_decision(checker.decide(Statement(relation, hypotheses)))


def on_text(text, is_of_the_paper):
    from symclear import derive
    from tests.prover.test_inequalities import checker, resolved

    if is_of_the_paper and not derive():
        return "veto", None
    return of_a_decision(checker(is_of_the_paper).decide(resolved(text, is_of_the_paper)))


def of_a_decision(decision):
    if decision.is_vetoed:
        return "veto", None
    if decision.witness and not decision.crosschecked:
        return "refuted", str(decision.witness.to_dict())
    provisos = sorted(map(str, decision.outcome.provisos))
    return decision.verdict.value, provisos if decision.verdict == "proved" else None


def on_a_row(formula):
    from symclear import check

    [row] = check(formula=formula)
    if "second evaluator vetoes" in (row.reason or ""):
        return "veto", None
    is_alone = row.witness and not row.failing.crosschecked
    return row.verdict.value, str(row.witness.to_dict()) if is_alone else None


def on_a_model(name):
    """The formulas as they are printed, at numbers, by SymPy."""
    from symclear import Model, derive

    derivation = derive(Model(MODELS[name]) if name in MODELS else name)
    if any("second evaluator vetoes" in reason for reason in derivation.lacking.values()):
        return "veto", None
    results = [x for x in derivation.steps if not x.is_a_part and not x.is_system]
    values = {x.name: at_numbers(derivation[x.name]) for x in results}
    if "stability" in derivation:
        values["stability"] = at_numbers(derivation["stability"][0])
    return "formulas", values


def at_numbers(formula):
    from zlib import crc32

    from sympy import Rational

    found = []
    for draw, n in enumerate((0, 1, 2, 4, 7, 3)):
        point = {}
        for x in formula.free_symbols:
            chance = crc32(f"{x} {draw}".encode())
            if x.name in ("K", "N", "c", "n0"):
                point[x] = 2 + chance % 4
            elif x.name in ("z", "p", "theta"):
                point[x] = Rational(1 + chance % 6, 7)
            else:
                point[x] = (
                    n
                    if x.name == "n"
                    else Rational(*VALUES[chance % 6]) + Rational(chance % 50, 97)
                )
        value = formula.subs(point).doit()
        found.append(f"{complex(value):.9g}" if value.is_number else str(value))
    return found
