"""What `export --check` accepts and rejects. SYMCLEAR_COQ=full adds the slower tests."""

import json
import os
import shlex
import shutil
from dataclasses import replace

import pytest

from symclear.clearing.claims.catalogue import CLAIMS
from symclear.clearing.claims.claims import Claim, equation
from symclear.clearing.coq import development
from symclear.clearing.coq.development import develop, theories
from symclear.clearing.coq.kernel import check

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
full = pytest.mark.skipif(
    os.environ.get("SYMCLEAR_COQ") != "full", reason="needs SYMCLEAR_COQ=full"
)

# The real Definitions.v would only make each of these slower to load.
DEFINITIONS = """
From Coq Require Export Rdefinitions RIneq.
#[global] Open Scope R_scope.
Class Station := { reward : R }.
Class Means := {}.
Class Law := {}.
"""
TRUE, FALSE = "R + 0 = R", "R + 1 = R"
CLAIMED = {
    "true": (TRUE, "Theorem {0}_holds : {0}. Proof. apply Rplus_0_r. Qed."),
    "admitted": (TRUE, "Theorem {0}_holds : {0}. Admitted."),
    "axiom": (FALSE, "Axiom wish : False.\nTheorem {0}_holds : {0}. Proof. elim wish. Qed."),
    "namesake": (
        FALSE,
        "Axiom sig_not_dec : False.\nTheorem {0}_holds : {0}. Proof. elim sig_not_dec. Qed.",
    ),
    "unguarded": (FALSE, "Theorem {0}_holds : {0}. Proof. elim (loop O). Qed."),
    "other": (FALSE, "Definition {0} := True.\nTheorem {0}_holds : {0}. Proof. easy. Qed."),
    "false": (FALSE, "Theorem {0}_holds : {0}. Proof. apply Rplus_0_r. Qed."),
}


def module(*names):
    proofs = "\n".join(CLAIMED[name][1].format(f"claim_{name}") for name in names)
    return (
        "From Clearing Require Import Formulas.\n"
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.\n"
        f"Section Proofs.\nContext {{station : Station}}.\n{proofs}\nEnd Proofs.\n"
    )


def test_the_command_rejects_all_but_a_proof(cli, tmp_path, monkeypatch):
    claims = [equation(name, None, formula) for name, (formula, _) in CLAIMED.items()]
    library = {
        "Definitions": DEFINITIONS,
        "Claims": "",
        "Compiles": module(*(name for name in CLAIMED if name not in ("false", "other"))),
        "Fails": module("false"),
    }
    toy = develop(claims, library)
    monkeypatch.setattr(development, "develop", lambda *_: toy)
    done = cli("export", tmp_path, "--check", "--json")
    found = {claim["id"]: claim for claim in json.loads(done.out)["claims"]}
    assert done.code == 3
    assert found.pop("true")["status"] == "accepted"
    assert found.pop("other")["status"] == "not exported"
    assert {claim["status"] for claim in found.values()} == {"failed"}
    assert "claim_admitted_holds" in found["admitted"]["reason"]
    assert "wish" in found["axiom"]["reason"]
    assert "Compiles.sig_not_dec" in found["namesake"]["reason"]
    assert "guarded" in found["unguarded"]["reason"]
    assert "Fails.v does not compile" in found["false"]["reason"]


ONE_STATION = """From Clearing Require Import Formulas.
Definition one : Station := {| reward := 0 |}.
#[global] Hint Extern 0 Station => exact one : typeclass_instances.
Theorem claim_zero_holds : @claim_zero one. Proof. reflexivity. Qed.
"""


def test_a_proof_for_one_station_is_rejected():
    library = {"Definitions": DEFINITIONS, "Claims": "", "Compiles": ONE_STATION}
    [found] = check(develop([equation("zero", None, "R = 0")], library))
    assert found.status == "failed" and "Check.v does not compile" in found.reason


@full
def test_a_solution_is_not_shown_to_exist_by_assuming_one():
    claims = "From Clearing Require Export Definitions.\n"
    claims += "Definition claim_derivation_waits := inhabited Means."
    proof = """From Clearing Require Import Claims.
Theorem claim_derivation_waits_holds {means : Means} : claim_derivation_waits.
Proof. now constructor. Qed."""
    library = {"Definitions": DEFINITIONS, "Claims": claims, "Compiles": proof}
    [found] = check(develop([Claim("derivation/waits")], library))
    assert found.status == "failed" and "Check.v does not compile" in found.reason


@full
def test_rocq_is_used_where_coqc_lacks_coquelicot(tmp_path, monkeypatch):
    """This `rocq` is Coq's compiler under Rocq's command line."""
    coqc = shlex.quote(shutil.which("coqc"))
    scripts = {"coqc": "exit 1", "rocq": f'[ "$1" = compile ] && shift && exec {coqc} "$@"'}
    for name, script in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    library = {"Definitions": DEFINITIONS, "Claims": "", "Compiles": module("true")}
    [found] = check(develop([equation("true", None, TRUE)], library))
    assert found.status == "accepted"


@full
def test_a_proof_of_another_statement_is_rejected():
    claims = [equation(name, None, CLAIMED[name][0]) for name in ("true", "other")]
    library = {"Definitions": DEFINITIONS, "Claims": "", "Compiles": module("true", "other")}
    true, other = check(develop(claims, library))
    assert (true.status, other.status) == ("accepted", "failed")
    assert "Check.v does not compile" in other.reason


@full
def test_a_changed_formula_fails_with_the_real_library():
    changes = {
        "4.21": (r"\lambda_1\theta", r"\lambda_1"),
        "4.59": (r"F(n_0,0) -", r"F(n_0,0) +"),
        "5.21": (r"\geq", ">"),  # False only at a tie.
    }

    def changed(claim):
        old, new = changes.get(claim.id, ("", ""))
        return replace(claim, formulas=tuple(x.replace(old, new) for x in claim.formulas))

    unneeded = ("Game", "Welfare", "Witnesses", "AllStrategies", "Section6")
    library = {name: text for name, text in theories().items() if name not in unneeded}
    library["Claims"] = library["Claims"].replace("~ claim_theorem_5_1_proof", "True")
    status = {x.id: x.status for x in check(develop([*map(changed, CLAIMS)], library))}
    assert {status[id] for id in (*changes, "proposition-4.2", "lemma-5.2")} == {"failed"}
    assert status["3.10"] == status["derivation/all-join"] == "accepted"
