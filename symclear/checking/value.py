"""`value`: a formula at given parameters, exactly."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from symclear.errors import InputError, LimitError, printable
from symclear.formulas import lexicon_at_numbers, lexicon_of
from symclear.notation.meaning.checker import Checker, Resolved
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.lexicon import NO_MODEL, Lexicon
from symclear.notation.meaning.statements import read_expression
from symclear.notation.printing.plain import plain_name, spelling_of
from symclear.notation.reading.groups import Unreadable
from symclear.numbers.closed_form import Number
from symclear.numbers.surd import Exact, Surd
from symclear.numbers.value import Value
from symclear.prover.proving.sampling import Point
from symclear.queues.model.model import Model
from symclear.queues.model.service import service
from symclear.queues.model.values import check_values, read_values
from symclear.queues.numeric.law import NeverSettles
from symclear.queues.numeric.stay_conflict import warn_of_conflict
from symclear.terms.term import Statement, Term, call, leaf
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue, TooLarge, Undecided, Undefined

Values: TypeAlias = str | Iterable[str] | Mapping[str, object]


def value(
    formula: str,
    at: Values = (),
    model: Model | str | os.PathLike[str] | None = None,
) -> Value:
    r"""The exact value of a formula in LaTeX. The model is the clearing queue unless one is given.

    >>> value("p(0)", at="lambda=2, mu=1, xi=1", model="disasters").to_dict(10)
    {'exact': '-1 + sqrt(2)', 'decimal': '0.4142135624'}
    """
    if not isinstance(formula, str):
        raise InputError("must be LaTeX, such as 'p(0,1)'", "formula")
    queue = None if model == "none" else Model.load("clearing" if model is None else model)
    try:
        return Value(_in_the_first_that_serves(formula, at, queue))
    except Unreadable as error:
        raise InputError(printable(f"the formula is not read: {error}")) from None
    except TooLarge as error:
        raise LimitError(printable(str(error))) from None
    except Undefined as error:
        raise InputError(printable(f"the formula has no value there: {error}")) from None
    except Undecided as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from None
        raise InputError(printable(f"no exact value is found: {error}")) from None


def _in_the_first_that_serves(formula: str, at: Values, model: Model | None) -> Number:
    """Closed forms are derived only if the formula names one of their parts, or sums over T, or
    if the rates never settle, so that the chain cannot be solved at numbers.
    """
    if model is None:
        return _evaluated(*_resolved(formula, NO_MODEL), at, model)
    checker, resolved, written = _resolved(formula, lexicon_at_numbers(model))
    if not resolved.own:
        try:
            return _evaluated(checker, resolved, written, at, model)
        except NoExactValue as error:
            if not isinstance(error.__cause__, NeverSettles):
                raise
        except TooLarge:
            raise
        except Undecided:
            pass
    return _evaluated(*_resolved(formula, lexicon_of(model).with_parts()), at, model)


def _resolved(formula: str, lexicon: Lexicon) -> tuple[Checker, Resolved, Term]:
    checker, names = Checker(lexicon, strict=True), Names(lexicon)
    written = read_expression(formula, names)
    return checker, checker.resolve(Statement(call("=", written, 0)), names), written


def _evaluated(
    checker: Checker, resolved: Resolved, written: Term, at: Values, model: Model | None
) -> Number:
    lexicon = checker.lexicon
    letters = [letter for phases, _ in resolved.cases[:1] for letter in phases]
    spelled = (spelling_of(leaf(x)) for x in sorted(resolved.variables))
    values = read_values(at, dict.fromkeys([*lexicon.variables, *spelled, *letters]))
    if missing := [letter for letter in letters if letter not in values]:
        raise InputError(f"no value is given for {', '.join(missing)}")
    chosen = {letter: values[letter] for letter in letters}
    case = next((case for phases, case in resolved.cases if phases == chosen), None)
    if case is None:
        raise InputError(f"a phase must be {' or '.join(map(str, lexicon.phases))}", "at")
    term = case.relation.args[0]
    if model and "T" in resolved.own and isinstance(why := service(model), str):
        raise InputError(why)
    _refuse_unknown_functions(term, lexicon)
    if missing := [x for v in sorted(term.free) if (x := spelling_of(leaf(v))) not in values]:
        raise InputError(f"no value is given for {', '.join(x.strip('{}') for x in missing)}")
    if model:
        check_values(model, values, partly=True)
    point: Point = {leaf(x): _checked(x, values[spelling_of(leaf(x))], lexicon) for x in term.free}
    sample = checker.prover.sampler.at(point, call("=", term, 0))
    if sample.left is None:
        raise sample.error or Undefined("it is not defined")
    if model:
        warn_of_conflict(model, written, values)
    return sample.left


def _refuse_unknown_functions(term: Term, lexicon: Lexicon) -> None:
    for part in term.walk():
        if part.head == "apply" and part.variable and part.variable not in lexicon.theory.functions:
            raise InputError(printable(f"there is no function {plain_name(part.variable.name)}"))


def _checked(variable: Variable, x: Exact, lexicon: Lexicon) -> Exact:
    if variable.is_integer and (isinstance(x, Surd) or x.denominator > 1):
        raise InputError("must be a whole number", variable.name)
    if variable in lexicon.theory.positives and x <= 0:
        raise InputError("must be positive", variable.name)
    is_a_probability = variable in lexicon.theory.intervals and variable.ends[0] == 0
    if is_a_probability and not 0 <= x <= 1:
        raise InputError("must be between 0 and 1", variable.name)
    return x
