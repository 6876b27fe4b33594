"""Values for a model's parameters, as `--at` gives them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from symclear.errors import InputError, LimitError, UnknownNameError, quoted
from symclear.notation.alphabet import FROM_UNICODE, with_latex_scripts
from symclear.notation.printing.plain import plain, plain_name
from symclear.numbers.reading import read_number, whole_from_zero
from symclear.numbers.surd import Exact, Surd
from symclear.queues.model.limits import MAX_LEVEL, check_length_of_rate
from symclear.queues.model.rational import holds_at, value_at
from symclear.queues.model.specification import Specification
from symclear.queues.model.varying import varies
from symclear.terms.variables import Kind, Variable

_UNICODE = str.maketrans(FROM_UNICODE)
_ONLY_FOR_SHOW = re.compile(r"mathrm|text|[\\{}_,:$\s]")
_FORM = "must be like 'lambda=1, mu=3/2'"


def read_values(
    at: str | Iterable[str] | Mapping[str, object], known: Iterable[str]
) -> dict[str, Exact]:
    """The numbers, by the `known` names. μ₀, mu0, mu_0 and \\mu_{0} are one name."""
    names, values = list(known), dict[str, Exact]()
    for written, given in _pairs(at):
        name = _meant(written, names)
        if name in values:
            raise InputError("is given twice", name)
        values[name] = read_number(given, name)
    return values


def check_values(
    model: Specification, values: Mapping[str, Exact], *, partly: bool = False
) -> None:
    """Refuse values at which the model is no chain. Other names than its own are passed over.

    With `partly` some may be missing, and the others are then only held to their kinds.
    """
    missing = [name for name in model.names if name not in values]
    if missing and not partly:
        raise InputError(f"no value is given for {', '.join(missing)}")
    point = {x.name: _parameter(x, values[x.name]) for x in model.parameters if x.name in values}
    point |= {name: _threshold(name, values[name]) for name in model.thresholds if name in values}
    if missing:
        return
    for restriction in model.restrictions:
        try:
            is_met = holds_at(restriction, point)
        except ZeroDivisionError:
            is_met = False
        if not is_met:
            raise InputError(f"the values must meet the model's restriction {plain(restriction)}")
    # The reader has shown that a rate which varies has a value throughout its range.
    for move in (move for move in model.moves if not varies(move, model.thresholds)):
        try:
            value_at(move.rate, point)
        except ZeroDivisionError:
            raise InputError(
                f"the rate {plain(move.rate)} divides by zero at these values"
            ) from None


def _parameter(variable: Variable, value: Exact) -> Fraction:
    name = variable.name
    if isinstance(value, Surd):
        raise InputError("must be rational", name)
    check_length_of_rate(value, name)
    if variable.kind is Kind.INTERVAL:
        low, high = variable.ends
        if not low <= value <= high:
            raise InputError(f"must be between {low} and {high}", name)
    elif value <= 0:
        raise InputError("must be positive", name)
    return value


def _threshold(name: str, value: Exact) -> Fraction:
    level = whole_from_zero(value, name)
    if level > MAX_LEVEL:
        raise LimitError(f"a threshold may be at most {MAX_LEVEL:,}", name)
    return Fraction(level)


def _pairs(at: object) -> Iterator[tuple[str, object]]:
    if isinstance(at, Mapping):
        yield from ((str(name), value) for name, value in at.items())
        return
    texts = list(at) if isinstance(at, Iterable) and not isinstance(at, str) else [at]
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{_FORM}, or a dictionary", "at")
        # A name such as q_{1,2} may hold a comma, but a number never does.
        rest = text.strip(",; \t\n")
        while rest:
            name, equals, rest = rest.partition("=")
            value, *after = re.split(r"[,;]", rest, maxsplit=1)
            if not (equals and re.match(r"\s*[^\s\d]", name)) or "=" in value:
                raise InputError(f"{_FORM}, not {quoted(text)}", "at")
            yield name.strip(), value.strip()
            rest = "".join(after).lstrip(",; \t\n")


def _meant(written: str, known: list[str]) -> str:
    if written in known:
        return written
    alike = [name for name in known if _bare(name) == _bare(written)]
    if len(alike) > 1:
        raise InputError(f"{quoted(written)} may be {' or '.join(alike)}", "at")
    if alike:
        return alike[0]
    error = UnknownNameError.among(_bare(written) or written, known, "parameter")
    if known and not error.reason.endswith("?"):
        error = UnknownNameError(f"{error}; there are {', '.join(map(plain_name, known[:20]))}")
    raise error


def _bare(name: str) -> str:
    return _ONLY_FOR_SHOW.sub("", with_latex_scripts(name).translate(_UNICODE))
