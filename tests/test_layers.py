"""Imports run one way, and each library stays where it belongs."""

import ast
from pathlib import Path

import symclear

PACKAGE = Path(symclear.__file__).parent
LAYERS = (
    "cli render tables manuscript coq paper games derivation chains equilibrium model documents "
    "notation algebra numbers files display errors collector"
).split()


def imports():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield layer, node.module.split(".")
            elif isinstance(node, ast.Import):
                yield from ((layer, alias.name.split(".")) for alias in node.names)


def test_imports_run_downwards():
    inside = {(a, b[1]) for a, b in imports() if b[0] == "symclear" and b[1:] and a in LAYERS}
    upwards = {(a, b) for a, b in inside if LAYERS.index(b) < LAYERS.index(a)}
    assert not upwards
    assert not {("equilibrium", "algebra"), ("derivation", "equilibrium")} & inside
    # `equilibria` checks `solve` by another route, and needs no SymPy.
    assert not {("games", "equilibrium"), ("games", "derivation")} & inside


def test_libraries_stay_in_their_layers():
    def users(library):
        return {layer for layer, module in imports() if module[0] == library}

    assert users("mpmath") == {"numbers"}
    assert users("sympy") == {"derivation", "numbers"}
    assert users("typer") == users("rich") == {"cli"}


def test_nothing_runs_text_as_code():
    names = {
        getattr(node, "id", None) or getattr(node, "attr", None)
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    }
    assert "Fraction" in names
    assert not {"eval", "exec", "sympify", "parse_expr"} & names


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(symclear, name).__doc__ for name in symclear.__all__)
