"""A claim: what is printed, what it assumes, what it uses, and how it is checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from symclear.clearing.symbols import read_statements
from symclear.notation.meaning.checker import Checker
from symclear.notation.printing.plain import plain_statement
from symclear.prover.signs.certificates import Certificate
from symclear.terms.term import Statement
from symclear.terms.verdicts import Verdict, Witness

INDICATOR = r"(\mu_1-\mu_2)(\rho_1-\rho_2)"
CASE_A, CASE_B, CASE_C = (f"{INDICATOR} {relation} 0" for relation in "<>=")
DETERMINANT = rf"\sgn(BD - AE) = \sgn({INDICATOR})"
LIMIT = r"\lim_{n\to\infty} H^U(n)"


@dataclass(frozen=True)
class Finding:
    """The result of one step of a check."""

    text: str
    verdict: Verdict
    method: str
    cases: int = 0
    reason: str = ""
    witness: Witness | None = None
    certificates: tuple[Certificate, ...] = ()
    crosschecked: bool = False


Check: TypeAlias = Callable[["Claim", Checker], Iterable[Finding]]


@dataclass(frozen=True)
class Claim:
    """`formulas` are LaTeX, and are what the checks read: what is shown is what is checked.

    `words` state a claim that is not a formula, in our own wording. `missing` is a condition that
    the preprint leaves out; the audit shows by a witness that it is needed. A claim with no checks
    and no uses is a definition. So is one that `defines` a symbol by a formula: its checks only
    confirm that the audit means the same by that symbol. An `omission` is refuted for what the
    preprint leaves out, and not for anything that it says.
    """

    id: str
    label: str | None = None
    words: str = ""
    formulas: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    missing: str | None = None
    remark: str | None = None
    correction: Claim | None = None
    defines: bool = False
    omission: bool = False

    @property
    def conditions(self) -> tuple[str, ...]:
        return (*self.assumptions, self.missing) if self.missing else self.assumptions


def equation(id: str, label: str | None, *formulas: str, **more: Any) -> Claim:
    """A numbered equation that the algebraic prover decides."""
    return Claim(id, label, formulas=formulas, checks=(as_printed,), **more)


def defining_equation(id: str, label: str | None, *formulas: str, **more: Any) -> Claim:
    """A numbered equation that says what a symbol means, so that there is nothing to prove."""
    return equation(id, label, *formulas, defines=True, **more)


def as_printed(claim: Claim, checker: Checker) -> Iterator[Finding]:
    stated = (x for formula in claim.formulas for x in read_statements(formula, claim.conditions))
    return (finding_on(x, checker, plain_statement(x)) for x in stated)


def steps(*formulas: str) -> Check:
    """Our own formulas, each with its own conditions, on which a claim rests."""
    return built(lambda: [s for formula in formulas for s in read_statements(formula)])


def built(statements: Callable[[], Iterable[Statement]]) -> Check:
    return lambda _, checker: (finding_on(x, checker, plain_statement(x)) for x in statements())


def numbers(section: int, first: int, last: int) -> tuple[str, ...]:
    return tuple(f"{section}.{k}" for k in range(first, last + 1))


def finding_on(statement: Statement, checker: Checker, text: str) -> Finding:
    decision, relation = checker.decide(statement), statement.relation
    outcome = decision.outcome
    is_identity = relation.head == "=" and relation.args[0].head != "sgn"
    return Finding(
        text,
        outcome.verdict,
        "exact identity" if is_identity else "sign certificate",
        outcome.cases,
        outcome.reason,
        decision.witness,
        outcome.certificates,
        decision.crosschecked,
    )
