"""Where the classes that stored results name have gone. A pickle names each by its module."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "algebra.terms": "terms.term",
    "algebra.variables": "terms.variables",
    "algebra.verdicts": "terms.verdicts",
    "chains.chain": "queues.numeric.chain",
    "chains.tail": "queues.numeric.tail",
    "derivation.derive": "queues.symbolic.derivation",
    "derivation.field": "queues.symbolic.field",
    "derivation.steps": "queues.symbolic.steps",
    "documents.events": "notation.files.events",
    "equilibrium.almost_observable": "clearing.solver.almost_observable",
    "equilibrium.boundary_list": "clearing.solver.boundary_list",
    "equilibrium.decision": "clearing.solver.decision",
    "equilibrium.dominant": "clearing.solver.solution",
    "equilibrium.formulas": "clearing.solver.formulas",
    "equilibrium.game": "clearing.solver.game",
    "equilibrium.margins": "clearing.solver.margins",
    "equilibrium.solution": "clearing.solver.solution",
    "equilibrium.welfare": "clearing.solver.welfare",
    "games.results": "queues.games.results",
    "manuscript.results": "checking.results",
    "model.model": "queues.model.model",
    "model.station": "clearing.solver.station",
    "model.strategies": "queues.games.strategies",
    "model.transitions": "clearing.rates",
    "paper.results": "clearing.claims.results",
}
"""Each module of a release, and the one that has its classes now."""

RENAMED = {
    ("equilibrium.formulas", "Chain"): "ClearingChain",
    ("equilibrium.formulas", "Sequence"): "Recurrence",
    ("equilibrium.game", "Game"): "ClearingGame",
}
"""The present name of a class, by its module and its name in a release."""

_FOLDERS = {name.partition(".")[0] for name in MOVED}


class _OldModules:
    """An import hook. Its modules are empty, and look a name up only when it is asked for."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "symclear" or not (old in MOVED or old in _FOLDERS):
            return None
        return ModuleSpec(name, self, is_package=old in _FOLDERS)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("symclear.")

        def moved(name: str) -> object:
            if name.startswith("__") or old not in MOVED:
                raise AttributeError(name)
            return getattr(import_module(f"symclear.{MOVED[old]}"), RENAMED.get((old, name), name))

        vars(module)["__getattr__"] = moved


def keep_old_names() -> None:
    # First, since an upgrade in place can leave the old folders behind, empty.
    sys.meta_path.insert(0, _OldModules())
