"""The files of the development, and which theorems stand for which claim.

The claim with id X is stated as `claim_X`: in Formulas.v if it is a formula, else in Claims.v. The
library proves it as `claim_X_holds`. Likewise `witness_X` refutes it or shows that it lacks a
condition. A claim with no such theorem is not exported.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from textwrap import TextWrapper

from symclear.clearing.claims.claims import Claim, numbers
from symclear.clearing.coq.printing import proposition
from symclear.clearing.symbols import read_conditions, read_statements

LIBRARY = "Clearing"
_WRAPPER = TextWrapper(100, subsequent_indent=" " * 9, break_on_hyphens=False)

DEFINITIONS = frozenset({
    *numbers(2, 1, 4), "3.1", "3.2", "3.6", "3.9", "3.12",
    *numbers(4, 3, 8), "4.13", *numbers(4, 37, 43), *numbers(4, 47, 49), *numbers(4, 53, 55),
    *numbers(5, 11, 15), *numbers(5, 33, 37), "5.54",
})  # fmt: skip
"""What Definitions.v takes as given. Where these are formulas, Coq checks that it agrees."""

_EXISTENCE = frozenset(
    f"claim_derivation_{x}"
    for x in ("environment", "waits", "all_join", "threshold_law", "reverse_threshold_law")
)
"""Statements that the model has a solution, whose proofs must not be handed one."""


@dataclass(frozen=True)
class Entry:
    """`statements` are all that the kernel must accept for the claim to have its status."""

    id: str
    statements: tuple[str, ...] = ()
    is_definition: bool = False
    is_refuted: bool = False


@dataclass(frozen=True)
class Development:
    """`modules` holds the text of each .v file, by its name without the ending."""

    modules: Mapping[str, str]
    entries: tuple[Entry, ...]

    def imports(self, module: str) -> set[str]:
        lines = re.findall(rf"^From {LIBRARY} Require \w+ ([\w ]+)\.", self.modules[module], re.M)
        return {name for line in lines for name in line.split()}

    def home_of(self, statement: str) -> str:
        """The module that has the statement's proof."""
        start = f"\nTheorem {statement}_holds "
        return next(name for name, text in self.modules.items() if start in f"\n{text}")

    def files(self) -> dict[str, str]:
        """Everything that `export` writes."""
        texts = {**self.modules, "Check": self.gate(self.statements)}
        sources = {f"{name}.v": text for name, text in texts.items()}
        options = f"-Q . {LIBRARY} -arg -w -arg -ambiguous-paths"  # Coquelicot's own warning
        project = "".join(f"{line}\n" for line in (options, *sources))
        return {**sources, "_CoqProject": project}

    def gate(self, *groups: Sequence[str]) -> str:
        """A file that holds each proof against its statement, and lists each group's axioms.

        The statements are closed before any proof is loaded. Otherwise Coq would take the station
        from the proof, and accept one that is about a single station.
        """
        homes = {x: self.home_of(x) for group in groups for x in group}
        lines = [
            "(** Each proof against its statement, and the axioms on which they rest. *)\n",
            f"From {LIBRARY} Require Import Definitions Formulas Claims.",
            "Import Coq.Reals.ClassicalDedekindReals Coq.Logic.FunctionalExtensionality.\n",
            *(f"Definition {x}_stated : Prop := forall {_binders(x)}, {x}." for x in homes),
            "\n(* Loaded last, and not imported, so that no proof has a say in what is stated. *)",
            f"From {LIBRARY} Require {' '.join(sorted(set(homes.values())))}.\n",
        ]
        for at, group in enumerate(groups, 1):
            lines.append(f"Definition checked_{at} :=")
            for x in group:
                lines.append(
                    f"  let _ : {x}_stated := fun {_binders(x)} => {homes[x]}.{x}_holds in"
                )
            lines += ["  tt.", f"Print Assumptions checked_{at}.\n"]
        return "\n".join(lines)

    @property
    def statements(self) -> list[str]:
        return list(dict.fromkeys(x for entry in self.entries for x in entry.statements))


def _binders(statement: str) -> str:
    solution = "" if statement in _EXISTENCE else " (means : Means) (law : Law)"
    return f"(station : Station){solution}"


def theories() -> dict[str, str]:
    """The modules that are written by hand."""
    folder = files("symclear.clearing.coq") / "theories"
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith(".v"))
    return {name.removesuffix(".v"): (folder / name).read_text(encoding="utf-8") for name in names}


def develop(claims: Sequence[Claim], library: Mapping[str, str]) -> Development:
    modules = dict(library)
    proved = set(re.findall(r"^Theorem (\w+)_holds ", "\n".join(modules.values()), re.M))
    entries: dict[str, Entry] = {}
    formulas = []
    for claim in claims:
        own, witness = (f"{kind}_{_name(claim.id)}" for kind in ("claim", "witness"))
        if claim.formulas and proved & {own, witness}:
            formulas.append(_definition(own, claim))
        entries[claim.id] = Entry(
            claim.id,
            tuple(x for x in (own, witness) if x in proved),
            is_definition=claim.id in DEFINITIONS or claim.defines,
            is_refuted=witness in proved and own not in proved,
        )
    for claim in claims:
        if claim.uses and not claim.checks:  # It says no more than the equations that it uses.
            parts = [entries.get(id, Entry(id)) for id in claim.uses]
            if all(part.statements or part.is_definition for part in parts):
                statements = tuple(x for part in parts for x in part.statements)
                entries[claim.id] = Entry(claim.id, statements)
    modules["Formulas"] = _FORMULAS.format(library=LIBRARY, definitions="\n".join(formulas))
    return Development(modules, tuple(entries.values()))


def _name(id: str) -> str:
    return re.sub(r"\W", "_", id)


def _definition(name: str, claim: Claim) -> str:
    assumptions = [x for text in claim.assumptions for x in read_conditions(text)]
    missing = [claim.missing] if claim.missing else []
    statements = [x for text in claim.formulas for x in read_statements(text, missing)]
    # A bracket beside a star would open or close a comment.
    source = "\n    ".join(claim.formulas).replace("(*", "( *").replace("*)", "* )")
    note = f"\n    The preprint leaves out the condition {claim.missing}." if missing else ""
    lines = f"  {proposition(assumptions, statements)}.".splitlines()
    body = "\n".join(map(_WRAPPER.fill, lines))
    return f"(* {source}{note} *)\nDefinition {name} :=\n{body}\n"


_FORMULAS = """\
(** The paper's formulas, generated from the LaTeX that `symclear verify` reads. Beside its
    relation, each asserts that its denominators are not zero, that its series converge, that its
    levels are not negative and that its thresholds exist. *)

From {library} Require Export Definitions.

Section Formulas.
Context {{station : Station}} {{means : Means}} {{law : Law}}.

{definitions}
End Formulas.
"""
