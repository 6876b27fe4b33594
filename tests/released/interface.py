"""Lists the public interface of whichever symclear is imported."""

import inspect
import json
import re
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import symclear
from tests.released.results import FORMULAS, is_ours, public_attributes

COMMANDS = ["verify", "solve", "boundaries", "sweep", "latex", "check"]
RATES = "--lambda1 4 --lambda2 2 --mu1 1 --mu2 2 --q12 1 --q21 1".split()
REVERSED_RATES = "--lambda1 1 --lambda2 4 --mu1 1 --mu2 2 --q12 1 --q21 1".split()
JSON_COMMANDS = [
    ["solve", *RATES, "--reward", "11/15"],
    ["solve", *REVERSED_RATES, "--reward", "0.645"],
    ["boundaries", *RATES, "--count", "2"],
    ["verify", "4.18", "figure-1/case-c"],
    ["check", "--formula", FORMULAS],
]
if hasattr(symclear, "Model"):
    SETUP = ["--at", "lambda=1, mu=2, gamma=1/2"]
    COMMANDS += ["model", "value", "equilibria", "export"]
    JSON_COMMANDS += [
        ["model", "setup"],
        ["value", "E[N]", "--model", "setup", *SETUP],
        ["equilibria", "setup", *SETUP, "--reward", "4"],
    ]
TABLE = "lambda1,lambda2,mu1,mu2,q12,q21,reward\n4,2,1,2,1,1,0.76\n"
PROTOCOLS = ["__contains__", "__float__", "__getitem__", "__iter__", "__len__", "_repr_latex_"]


def output(*arguments, given=""):
    command = [sys.executable, "-X", "utf8", "-m", "symclear", *arguments]
    beside_package = Path(symclear.__file__).parents[1]
    done = subprocess.run(
        command, input=given, capture_output=True, encoding="utf-8", cwd=beside_package
    )
    assert done.stdout, done.stderr
    return done.stdout


def parameters(function):
    """Each as its kind and its text, such as "KEYWORD_ONLY expand=False"."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception with the built-in constructor
        return []
    return [
        f"{parameter.kind.name} {parameter.replace(annotation=parameter.empty)}"
        for parameter in signature.parameters.values()
    ]


def members(thing, path):
    """(path, value) for each public attribute, all the way down."""
    if is_ours(thing):
        yield from ((f"{path}.{name}", None) for name in PROTOCOLS if hasattr(thing, name))
        for name, value in public_attributes(thing).items():
            yield f"{path}.{name}", value
            if value is not thing and not isinstance(value, symclear.Value):
                yield from members(value, f"{path}.{name}")
    elif isinstance(thing, list | tuple):
        for item in thing:
            if not isinstance(item, symclear.Value):
                yield from members(item, f"{path}[]")


def keys(document, path):
    if isinstance(document, Mapping):
        for key, value in document.items():
            yield f"{path}.{key}"
            if key != "point":  # its keys are the letters of one formula
                yield from keys(value, f"{path}.{key}")
    elif isinstance(document, list):
        for item in document:
            yield from keys(item, f"{path}[]")


def flags(*command):
    options = re.findall(
        r"^  (-[\w-]+(?:(?:,| /) -[\w-]+)*)", output(*command, "--help"), re.MULTILINE
    )
    return [" ".join([*command, flag]) for line in options for flag in re.findall(r"-[\w-]+", line)]


def interface(results):
    found = dict(
        member for result in results.values() for member in members(result, type(result).__name__)
    )
    functions = {name: getattr(symclear, name) for name in symclear.__all__}
    del functions["Derivation"], functions["Value"]  # their constructors take private state
    functions |= {path: value for path, value in found.items() if inspect.isroutine(value)}
    documents = [(line[0], json.loads(output(*line, "--json"))) for line in JSON_COMMANDS]
    return {
        "names": sorted(symclear.__all__),
        "parameters": {name: parameters(functions[name]) for name in sorted(functions)},
        "attributes": sorted(found),
        "flags": [*flags(), *(flag for command in COMMANDS for flag in flags(command))],
        "json keys": sorted({key for name, document in documents for key in keys(document, name)}),
        "sweep columns": output("sweep", "-", given=TABLE).splitlines()[0].split(","),
        "latex names": sorted(symclear.latex_names()),
    }
