"""What a proof covers, and whether that is all that the prose says."""

from __future__ import annotations

import re

from symclear.checking.declarations import Sort
from symclear.checking.setting import Setting
from symclear.checking.thresholds import ranged_alone
from symclear.notation.meaning.checker import Checker, Decision, Resolved
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.names import INDEX_LETTERS, free_names, letters_of, name_of
from symclear.notation.printing.plain import plain, plain_name, shown_conditions
from symclear.terms.term import RELATIONS, Statement, Term, call, integer_value, leaf, opposite
from symclear.terms.variables import Kind
from symclear.terms.verdicts import Undecided, Verdict

_VARYING = {"derivative": "derivative", "lim": "limit", "limit": "limit", "integral": "integral"}
_TWO_STATES = re.compile(r"[\dijkxy]{2}|[^,]+,[^,]+")
_FOR_REALS_ONLY = frozenset({"abs", "sqrt", "min", "max", "sgn", "log", "cases"})


def terms_of_proof(statement: Statement, resolved: Resolved, decision: Decision) -> str | None:
    """All that a proof is subject to."""
    conditions = list(map(plain, shown_conditions(*statement.hypotheses, *resolved.implied)))
    for x in dict.fromkeys((*resolved.wholes, *resolved.narrowed)):
        if x.kind is Kind.INTERVAL:
            kind = f"in [{', '.join(map(str, x.ends))}]"
        else:
            kind = "whole from 0" if x.kind is Kind.WHOLE else "an integer"
        conditions.append(f"{plain_name(x.name)} {kind}")
    notes = [f"for {', '.join(conditions)}"] if conditions else []
    if resolved.standing:
        assumed = ", ".join(map(plain, resolved.standing))
        notes.append(
            f"for stable parameters, {assumed}" if resolved.is_stable else f"for {assumed}"
        )
    if resolved.variables and (where := _what_holds_letters_fixed(statement.relation)):
        notes.append(f"with the other letters held fixed in the {where}")
    provisos = (x if isinstance(x, str) else plain(x) for x in decision.outcome.provisos)
    notes += [f"provided that {proviso}" for proviso in provisos]
    for definition in resolved.used:
        if definition.source is Source.LAW:
            notes += definition.place.split("; ")
            continue
        where = "the prose at " if definition.source is Source.PROSE else ""
        notes.append(f"with {plain_name(definition.left.head)} from {where}{definition.place}")
    return "; ".join(dict.fromkeys(notes)) or None


def _what_holds_letters_fixed(relation: Term) -> str | None:
    """In a sum that goes without saying, unless E[X] or the like may vary with its index."""
    heads = {part.head for part in relation.walk()}
    if found := next((x for x in _VARYING if x in heads), None):
        return _VARYING[found]
    sums = (part for part in relation.walk() if part.head in ("sum", "prod"))
    parts = (part for x in sums for part in x.walk() if part.is_named)
    return "sum" if any(name_of(part.head).is_operator for part in parts) else None


def read_otherwise(statement: Statement, names: Names, setting: Setting) -> str | None:
    """Why log, e or i may not mean here what the prover takes them for."""
    relation, declared = statement.relation, setting.declarations
    bodies = (
        x.body for x in map(names.definition_of, names.names_behind(relation)) if x and x.body
    )
    parts = list(call("and", relation, *bodies).walk())
    heads = {part.head for part in parts}
    powers_of_e = [x for x in parts if x.head == "^" and x.args[0].head == "e"]
    if declared.has_a_base_for_log and "log" in heads:
        return "the prose gives logarithms a base of their own"
    if declared.has_its_own_e and powers_of_e:
        return "the prose gives e a meaning, so it may not be Euler's number"
    if any(map(_may_count_steps, parts)):
        return "a superscript on a transition probability may count steps, and be no power"
    exponents = [x.args[-1] for x in (*powers_of_e, *(x for x in parts if x.head == "exp"))]
    is_imaginary = "i" in relation.symbols() - call("and", *statement.hypotheses).symbols()
    is_imaginary = is_imaginary and any("i" in x.symbols() for x in exponents)
    if is_imaginary and (relation.head != "=" or heads & _FOR_REALS_ONLY):
        return "i may be the imaginary unit, and only real numbers are judged"
    return _not_about_reals(statement, names, setting)


def _may_count_steps(term: Term) -> bool:
    """As in Pᵢⱼⁿ, fᵢⱼⁿ and P₁₂²."""
    if term.head != "^" or not term.args[0].is_symbol:
        return False
    name, exponent = name_of(term.args[0].head), term.args[1]
    has_two_states = bool(_TWO_STATES.fullmatch(name.below))
    return has_two_states and name.letter in ("Ppf" if exponent.symbols() else "P")


def _not_about_reals(statement: Statement, names: Names, setting: Setting) -> str | None:
    """Why it cannot be judged in the real numbers. A rational identity holds in ℂ too."""
    sorts, relation = setting.declarations.sorts, statement.relation
    parts = list(names.names_behind(relation)) if sorts else []
    for part in parts:
        sort = sorts.get(part.head)
        if sort is None or part.args or names.is_given(part):
            continue
        bodies = (x.body for x in map(names.definition_of, parts) if x and x.body)
        needs_reals = relation.head != "=" or any(
            _needs_reals(x, part.head, names) for x in call("and", relation, *bodies).walk()
        )
        if sort is not Sort.COMPLEX or needs_reals:
            shown = plain_name(part.head)
            return f"the prose says that {shown} is {sort.value}, and only real numbers are judged"
    return None


def not_covered(
    statement: Statement,
    resolved: Resolved,
    decision: Decision,
    *,
    checker: Checker,
    names: Names,
    setting: Setting,
) -> str | None:
    """What the prose says that the proof does not reach, if the proof assumed anything."""
    if against := _against_custom(decision, checker):
        return f"it is proved only if {plain(against)}, which is hardly meant: state it in the row"
    implicit = {x for x in resolved.variables if x.is_integer or x.kind is Kind.INTERVAL}
    provisos = decision.outcome.provisos
    assumed = call("and", *resolved.standing, *(x for x in provisos if isinstance(x, Term)))
    at_stake = {x.name for x in implicit | assumed.free}

    def variables_of(condition: Term) -> set[str]:
        try:
            general, _, _ = checker.resolver.resolve(Statement(condition), names)
        except Undecided:
            return condition.symbols()
        return {x.name for x in general.relation.free}

    ranges = []
    if at_stake:
        declared = _still_declared(statement, at_stake, names, setting)
        ranges += [x for x in (*declared, *setting.ranges) if variables_of(x) & at_stake]
    if provisos:  # A denominator may be zero at the very point that the sentence is about.
        present = {x.name for x in resolved.variables}
        ranges += [x for x in setting.conditions if x.head == "=" and variables_of(x) <= present]
    # A range of i says nothing of a row in which i is only the index of a sum.
    sums = (x for x in statement.relation.walk() if x.head in ("sum", "prod"))
    indices = {x.args[0].head for x in sums} - free_names(statement.whole)
    indices -= {x.name for x in resolved.variables}
    ranges = [x for x in ranges if not x.symbols() & indices]
    ranges = [x for x in dict.fromkeys(ranges) if x not in statement.hypotheses]
    if not ranges:
        return None
    wider = checker.resolve(statement.given(*ranges), names)
    is_same = implicit <= wider.variables and not provisos and not resolved.standing
    is_within = not wider.beyond and _is_within_the_model(wider, ranges, checker)
    if is_within and (is_same or checker.decide(wider, or_refute=False).verdict is Verdict.PROVED):
        return None
    where = "its sentence" if set(ranges) <= {*setting.ranges, *setting.conditions} else "the prose"
    shown = ", ".join(map(plain, shown_conditions(*ranges)))
    return f"{where} has {shown}, and it is not proved for all of that: state its range in the row"


def _against_custom(decision: Decision, checker: Checker) -> Term | None:
    """A proviso that no positive values meet, as −λ > 0 for the integral of exp(λx) to ∞."""
    for proviso in decision.outcome.provisos:
        if isinstance(proviso, Term) and proviso.head in RELATIONS and proviso.free:
            positive = tuple(call(">", leaf(x), 0) for x in sorted(proviso.free))
            outcome = checker.prover.decide(Statement(opposite(proviso), positive), or_refute=False)
            if outcome.verdict is Verdict.PROVED:
                return proviso
    return None


def _is_within_the_model(wider: Resolved, ranges: list[Term], checker: Checker) -> bool:
    """Not for K ≥ 1, if the model assumes K ≥ 4."""
    ranged = ranged_alone(*ranges) & set(checker.lexicon.thresholds)
    for _, case in wider.cases:
        stated = case.hypotheses[: len(case.hypotheses) - len(wider.standing)]
        for assumed in case.hypotheses[len(stated) :]:
            is_ranged = {x.name for x in assumed.free} <= ranged
            if is_ranged and checker.prover.decide(Statement(assumed, stated)).counterexample:
                return False
    return True


def _still_declared(
    statement: Statement, variables: set[str], names: Names, setting: Setting
) -> list[Term]:
    """Those of earlier sentences, on letters to which the row and its sentence give no range."""
    letters = {name_of(x).letter for x in variables}
    letters |= {name_of(x.left.head).letter for x in names if x.letters & letters}
    nearer = letters_of(call("and", *statement.hypotheses, *setting.conditions))
    return [
        x
        for x in setting.declared(letters, is_near=True)
        if not letters_of(x) & nearer
        and not (x.head in ("integer", "real") and names.is_the_models(x.args[0]))
    ]


def _needs_reals(term: Term, name: str, names: Names) -> bool:
    """Whether it applies to `name` an operation whose rules are not the same in ℂ."""
    if term.head == "^":
        exponent = term.args[1]
        is_whole = integer_value(exponent) is not None or (
            letters_of(exponent) <= INDEX_LETTERS and all(x.head != "/" for x in exponent.walk())
        )
        if is_whole:
            return False
    elif term.head not in _FOR_REALS_ONLY:
        return False
    return any(part.head == name for part in names.names_behind(term))
