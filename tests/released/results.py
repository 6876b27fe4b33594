"""A result of every kind, and what can be read from one through the public interface."""

import inspect
import math
from collections.abc import Mapping
from enum import Enum

import symclear
from symclear import ReverseThreshold, Station, Threshold, Value

FORMULAS = r"""\begin{align}
K &= \mu_1 + q_{12} \\
K E[S_1] &= 1 + q_{12} E[S_2] \label{true} \\
p(n,e) &= z_1 \theta \label{false} \\
\sum_{k=0}^\infty 2^k &= \mu_1 \\
x &\sim y
\end{align}"""
SLIPS = r"""\begin{align}
E[N] &= \frac{\lambda}{\mu + \lambda} \\
(u+1)^2 - 1 &= u^2 + 2u \\
&= u(u+3)
\end{align}"""
POLICY = r"""(n,0) \to (n+1,0) : \lambda, n < N - 1 \\ (N-1,0) \to (N,1) : \lambda \\
(n,1) \to (n+1,1) : \lambda \\ (n,1) \to (n-1,1) : \mu, n \geq 2 \\ (1,1) \to (0,0) : \mu"""
CUBIC = r"""(n,0) \to (n+1,0) : 1 \\ (n,1) \to (n+1,1) : 2 \\ (n,e) \to (n-1,e) : 3, e = 0,1 \\
(n,0) \to (n,1) : 1 \\ (n,1) \to (n,0) : 1"""


def raised(function, *arguments):
    try:
        function(*arguments)
    except symclear.SymclearError as error:
        return error
    raise AssertionError(f"{function.__name__} accepts {arguments}")


def after_reading(result):
    """The result with its cached attributes filled in, since they go into its pickle."""
    described(result)
    return result


def results():
    """Those that the imported release can make."""
    return of_the_paper() | (of_any_model() if hasattr(symclear, "Model") else {})


def of_any_model():
    capacity = symclear.Model(r"n \to n+1 : \lambda, n < K \\ n \to n-1 : \mu", "capacity")
    setup = "lambda=1, mu=2, gamma=1/2"
    return {
        "model": capacity,
        "shipped_model": symclear.Model.load("setup"),
        "equilibria": symclear.equilibria("setup", setup, 4),
        "equilibria_read": after_reading(symclear.equilibria("mm1", "lambda=3, mu=4", "5/2")),
        "equilibria_of_clearing": symclear.equilibria(
            "clearing", "lambda1=4, lambda2=2, mu1=1, mu2=2, q12=1, q21=1", "0.76"
        ),
        "derivation_with_a_capacity": symclear.derive(capacity),
        "equilibria_with_a_cubic": symclear.equilibria(
            "working-vacations", "lambda=1, mu=2, eta=1/2, gamma=1/3", 4
        ),
        "derivation_with_a_scope": symclear.derive(symclear.Model(POLICY)),
        "derivation_with_roots": symclear.derive("disasters"),
        "derivation_with_servers": symclear.derive("mmc"),
        "check_report_with_slips": symclear.check(formula=SLIPS, model="mm1"),
        "closed_form": symclear.value("p(0)", "lambda=2, mu=1", "mminf"),
        "root_of_a_law": symclear.value("p(0)", "lambda=2, mu=1, xi=1", "disasters"),
        "unstable_error": raised(symclear.value, "E[N]", "lambda=2, mu=1", "mm1"),
        "inexact_error": raised(symclear.value, "E[N]", "", symclear.Model(CUBIC)),
    }


def of_the_paper():
    station, reversed_station = Station(4, 2, 1, 2, 1, 1), Station(1, 4, 1, 2, 1, 1)
    solution = symclear.solve(station, "0.76")
    report = symclear.verify("4.8", "4.18", "figure-1/case-c")
    return {
        "station": Station("1/3", 2, 0, "2.5", 1, 1),
        "threshold": Threshold(3, "1/4"),
        "infinite_threshold": Threshold(math.inf),
        "reverse_threshold": ReverseThreshold(0, "2/3"),
        "fraction": solution.almost_observable.theta(4),
        "surd": solution.H_U(math.inf),
        "unevaluated": solution.p(10**6, 1),
        "solution": symclear.solve(station, "0.76"),
        "solution_read": after_reading(symclear.solve(station, "11/15")),
        "solution_case_b_read": after_reading(symclear.solve(reversed_station, "0.645")),
        "solution_case_c_read": after_reading(symclear.solve(Station(1, 1, 1, 1, 1, 1), 1)),
        "solution_surd_read": after_reading(symclear.solve(station, "3/5 + sqrt(6)/15")),
        "boundaries": symclear.boundaries(station, 1),
        "boundaries_read": after_reading(symclear.boundaries(reversed_station, 1)),
        "stationary": symclear.stationary(station, 2),
        "report": report,
        "claim": report["figure-1/case-c"],
        "check_report": symclear.check(formula=FORMULAS),
        "derivation": symclear.derive(),
        "error": symclear.SymclearError("a reason"),
        "input_error": raised(Station, -1, 2, 1, 2, 1, 1),
        "limit_error": raised(Station, "1e600", 2, 1, 2, 1, 1),
        "unknown_name_error": raised(symclear.verify, "4.888"),
        "warning": symclear.RoundedFloatWarning("a reason"),
    }


def is_ours(thing):
    module = type(thing).__module__ or ""  # SymPy's undefined functions have none
    return module.startswith("symclear") and not isinstance(thing, Enum)


def public_attributes(thing):
    """Without those that any tuple or exception has, which vary with Python."""
    inherited = [base for base in (tuple, BaseException) if isinstance(thing, base)]
    names = {name for name in dir(thing) if not name.startswith("_")}
    if type(thing).__name__ == "Model":  # Its moves and terms are the package's own business.
        names &= {"description", "has_phases", "load", "name", "names", "phases", "text"}
    names -= {name for base in inherited for name in dir(base)}
    return {name: getattr(thing, name) for name in sorted(names)}


def contents(thing):
    """The public data in `thing`, all the way down, as JSON."""
    if isinstance(thing, Value):
        return thing.to_dict()["exact"] or thing.decimal()
    if is_ours(thing):
        return {
            name: contents(value)
            for name, value in public_attributes(thing).items()
            if not inspect.isroutine(value)
        }
    if isinstance(thing, Mapping):
        return {str(key): contents(value) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return list(map(contents, thing))
    return thing if thing is None or isinstance(thing, int) else str(thing)


def answers(result):
    """What the methods give, which also need the private state."""
    if isinstance(result, symclear.Solution):
        strategy = Threshold(2, "1/2")
        return [result.p(1, 2, strategy), result.benefit(1), result.F(2, 0), result.W(strategy)]
    if isinstance(result, Value):
        return [result.sign(), (2 * result).decimal(20), result < 1]
    if isinstance(result, symclear.Derivation):
        if "ES1" not in result:
            return [list(result), result["EN"], sorted(map(str, result["EN"].free_symbols))]
        return [list(result), result["ES1"], sorted(map(str, result["p1"].free_symbols))]
    if isinstance(result, BaseException):
        kinds = (symclear.InputError, symclear.LimitError, ValueError, KeyError, UserWarning)
        return [str(result), *(isinstance(result, kind) for kind in kinds)]
    return []


def described(result):
    return {
        "repr": repr(result),
        "to_dict": result.to_dict() if hasattr(result, "to_dict") else None,
        "contents": contents(result),
        "answers": contents(answers(result)),
    }
