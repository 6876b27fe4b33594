"""Imports run one way, and each library stays where it belongs."""

import ast
from functools import cache
from pathlib import Path

import symclear

PACKAGE = Path(symclear.__file__).parent
LAYERS = """
    cli render checking formulas
    clearing.sweep clearing.render clearing.coq clearing.claims clearing.confirmation
    clearing.symbols clearing.derivation clearing.solver clearing.rates
    tables queues.games queues.symbolic queues.numeric queues.model display
    notation crosscheck prover terms numbers
    files errors collector old_names
""".split()


def layer_of(module):
    """None for another library, or for a package that only holds others."""
    name = module.removeprefix("symclear.")
    found = (x for x in LAYERS if name != module and f"{name}.".startswith(f"{x}."))
    return next(found, None)


@cache
def imports():
    """Each importer and what it imports, under TYPE_CHECKING and inside functions too."""
    found = set()
    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {(module, alias.name) for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    is_module = (PACKAGE.parent / f"{inner.replace('.', '/')}.py").exists()
                    found.add((module, inner if is_module else node.module))
    return found


def between_layers():
    pairs = {(layer_of(a), layer_of(b)) for a, b in imports()}
    return {(a, b) for a, b in pairs if a and b and a != b}


def test_every_module_has_a_layer():
    modules = {a for a, _ in imports()} - {"symclear.__init__", "symclear.__main__"}
    assert {module for module in modules if layer_of(module) is None} == set()


def test_imports_run_downwards():
    assert {(a, b) for a, b in between_layers() if LAYERS.index(b) < LAYERS.index(a)} == set()


def test_what_checks_another_part_does_not_import_it():
    forbidden = {
        ("clearing.solver", "prover"),
        ("clearing.derivation", "clearing.solver"),
        ("queues.games", "queues.symbolic"),
    }
    assert forbidden & between_layers() == set()
    assert {b for a, b in between_layers() if a == "crosscheck"} == {"terms"}


def test_libraries_stay_in_their_layers():
    def users(library):
        return {layer_of(a) for a, b in imports() if b.partition(".")[0] == library}

    assert users("mpmath") == {"numbers"}
    assert users("sympy") == {"clearing.derivation", "queues.symbolic", "numbers"}
    assert users("typer") == users("rich") == {"cli"}


def test_no_folder_takes_a_public_name():
    assert {path.stem for path in PACKAGE.iterdir()} & set(symclear.__all__) == set()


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
