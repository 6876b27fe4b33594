"""Runs `check` on generated manuscripts, and compares its verdicts with the truth."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from flint import fmpq

import symclear
from tests.generated.analysis import NoValue, Unsure, sign
from tests.generated.evaluator import precision
from tests.generated.manuscripts import manuscript
from tests.generated.pairs import Case
from tests.generated.rows import Point
from tests.generated.trees import kind, links

CHAPTERS = 100


@dataclass(frozen=True)
class Outcome:
    case: Case
    verdict: str
    reason: str
    fault: str | None = None
    witness_confirmed: bool = False


class WrongWitness(Exception):
    pass


def fraction(value):
    exact = getattr(value, "exact", None)
    return fmpq(exact.numerator, exact.denominator) if isinstance(exact, Fraction) else None


def witness_confirmed(row, witness):
    """False when the evaluator cannot tell. Raises WrongWitness when it can, and disagrees."""
    given = {re.sub(r"[\\_{}]", "", name): fraction(x) for name, x in witness.point.items()}
    if any(value is None for value in given.values()):
        return False
    point = Point(row, Random(0))
    point.update(given)
    evaluator = row.at(point)
    try:
        fault = witness_fault(row, evaluator, fraction(witness.left), fraction(witness.right))
    except NoValue:
        fault = "the row has no value at the witness" if witness.left is not None else None
    except Unsure:
        return False
    if fault and len(point) == len(given):  # or else the letters that we drew may be to blame
        raise WrongWitness(fault)
    return not fault


def witness_fault(row, evaluator, *stated):
    if not all(evaluator.holds(condition, {}) for condition in row.conditions):
        return "the witness breaks a condition"
    failing = [link for link in links(row.claim) if not evaluator.link_holds(*link, {})]
    if not failing:
        return "the row holds at the witness"
    for left, _, right in failing:
        values = evaluator.value(left, {}), evaluator.value(right, {})
        if all(x is None or not sign(x - value) for x, value in zip(stated, values, strict=True)):
            return None
    return "the witness misstates a side"


def deciding(chapter, entries):
    """The entries that speak of the planted error, whether a chain gets one entry or several."""
    line = chapter.link_lines[chapter.case.false_link]
    nearest = max((entry.line for entry in entries if entry.line <= line), default=entries[0].line)
    return [entry for entry in entries if entry.line == nearest]


def outcome_of(chapter, by_line):
    case = chapter.case
    for entry in (entry for line in chapter.definition_lines for entry in by_line[line]):
        if entry.verdict in ("proved", "refuted"):
            return Outcome(case, entry.verdict, entry.reason, f"a definition is {entry.verdict}")
    entries = [entry for line in chapter.display_lines for entry in by_line[line]]
    if not entries:
        return Outcome(case, "lost", "", "the row has no entry")
    if refuted := next((entry for entry in entries if entry.verdict == "refuted"), None):
        return refutation(case, refuted)
    if not case.is_true:
        entries = deciding(chapter, entries)
    entry = next((entry for entry in entries if entry.verdict != "proved"), entries[0])
    is_rounded = any(s == "=" and kind(right) == "decimal" for _, s, right in links(case.row.claim))
    is_wrong = entry.verdict == "proved" and (is_rounded or not case.is_true)
    return Outcome(case, entry.verdict, entry.reason, "a false row is proved" if is_wrong else None)


def refutation(case, entry):
    reason = f"{entry.reason or ''} {entry.witness}".strip()
    if case.is_true:
        return Outcome(case, "refuted", reason, "a true row is refuted")
    try:
        with precision():
            confirmed = entry.witness is not None and witness_confirmed(case.row, entry.witness)
    except WrongWitness as fault:
        return Outcome(case, "refuted", reason, str(fault))
    return Outcome(case, "refuted", reason, witness_confirmed=confirmed)


@dataclass
class Run:
    """The outcomes of the cases given so far."""

    directive: bool = True
    chapters: int = CHAPTERS
    counts: dict = field(default_factory=lambda: defaultdict(Counter))
    seconds_in_check: float = 0

    def checked(self, cases):
        text, chapters = manuscript(cases, self.directive)
        by_line = defaultdict(list)
        with TemporaryDirectory() as folder:
            path = Path(folder, "generated.tex")
            path.write_text(text, encoding="utf-8")
            started = perf_counter()
            try:
                entries = list(symclear.check(path))
            except Exception as error:
                if len(cases) == 1:
                    return [Outcome(cases[0], "error", repr(error), "check raises an exception")]
                outcomes = [outcome for case in cases for outcome in self.checked([case])]
                if not any(outcome.verdict == "error" for outcome in outcomes):
                    raise
                return outcomes
            self.seconds_in_check += perf_counter() - started
        for entry in entries:
            by_line[entry.line].append(entry)
        return [outcome_of(chapter, by_line) for chapter in chapters]

    def batches(self, pairs):
        waiting = defaultdict(list)
        for case in (case for pair in pairs for case in pair):
            waiting[case.row.model].append(case)
            if len(waiting[case.row.model]) == self.chapters:
                yield waiting.pop(case.row.model)
        yield from waiting.values()

    def outcomes(self, pairs):
        """Each outcome, with a report of it if it is wrong."""
        for cases in self.batches(pairs):
            for position, outcome in enumerate(self.checked(cases)):
                self.count(outcome)
                yield outcome, outcome.fault and self.described(outcome, cases[: position + 1])

    def count(self, outcome):
        case, counts = outcome.case, self.counts[outcome.case.family]
        if case.is_true:
            counts["pairs"] += 1
            counts["true proved"] += outcome.verdict == "proved"
        elif case.row.model == "clearing":
            counts["false model rows"] += 1
            counts["refuted"] += outcome.verdict == "refuted"
        counts["witnesses confirmed"] += outcome.witness_confirmed
        counts["wrong"] += outcome.fault is not None

    def described(self, outcome, cases):
        """The fault, with a short manuscript that shows it."""
        case, size = outcome.case, 1
        while size < len(cases) and self.checked(cases[-size:])[-1].fault != outcome.fault:
            size *= 2
        lines = [f"WRONG: {outcome.fault} ({case.name})", f"rule: {case.rule}"]
        if size > 1:
            lines.append("The row is in the last chapter, and is judged otherwise when alone.")
        if not case.is_true:
            lines.append("false at: " + ", ".join(f"{x} = {y}" for x, y in case.fails_at.items()))
        lines.append(f"{outcome.verdict}: {outcome.reason}")
        text, _ = manuscript(cases[-size:], self.directive)
        return "\n".join([*lines, text])
