"""What `export` writes, which needs no Coq."""

import json
import re

import pytest

from symclear.clearing.claims.catalogue import CLAIMS
from symclear.clearing.claims.claims import Claim, equation
from symclear.clearing.coq.development import DEFINITIONS, develop, theories
from symclear.clearing.coq.folder import write
from symclear.clearing.coq.kernel import objection_to
from symclear.clearing.coq.printing import Unprintable, proposition
from symclear.clearing.symbols import read_statements


@pytest.fixture(scope="module")
def development():
    return develop(CLAIMS, theories())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("latex", "coq"),
    [
        (r"R - (C - R) = -(A + B) D", "reward - (cost - reward) = - ((A + B) * D)"),
        (r"\frac{A}{B D} > 0", r"B * D <> 0 /\ A / (B * D) > 0"),
        (r"(-A)^2 = -A^2", "(- A) ^ 2 = - (A ^ 2)"),
        (
            r"F(n,1) > 0, n \leq n_0-1",
            "forall (n : nat) (n_0 : nat), (n + 1 <= n_0)%nat -> F n 1 > 0",
        ),
        (r"p(n-1,2) > 0", r"forall (n : nat), (1 <= n)%nat /\ p (n - 1) e2 > 0"),
        (
            r"\sum_{i=n}^\infty p(i,e) < 1",
            r"forall (n : nat) (e : state), converges_from n (fun i => p i e)"
            r" /\ sum_from n (fun i => p i e) < 1",
        ),
        (r"\sum_{e=1}^2 \mu_e p_E(e) > 0", "mu e1 * p_E e1 + mu e2 * p_E e2 > 0"),
        (r"A > 0 \text{ if } \frac{1}{B} > 0", r"B <> 0 /\ (1 / B > 0 -> A > 0)"),
        (
            r"S_{ao}(0; \lfloor \infty \rfloor) < R",
            r"arrivals 0 always_balk <> 0 /\ S_ao 0 always_balk < reward",
        ),
    ],
)
def test_a_formula_is_stated_with_its_provisos(latex, coq):
    assert " ".join(proposition([], read_statements(latex)).split()) == f"({coq})"


def test_thresholds_are_stated_to_exist_or_not_to():
    assert proposition([], read_statements("n_U = 0")).startswith("exists n_U, least test_n_U n_U")
    infinite = proposition([], read_statements(r"n_U = n_L = \infty"))
    assert infinite == r"never test_n_L /\ never test_n_U"


@pytest.mark.parametrize("latex", ["E[N] > 0", r"n_U \geq \infty", "F(n/2,1) > 0", "p(n,3) = 0"])
def test_what_has_no_meaning_in_coq_is_refused(latex):
    with pytest.raises(Unprintable):
        proposition([], read_statements(latex))


def test_statements_follow_the_claims(development):
    changed = develop([equation("3.7", None, r"p_E(1) = 7 q_{12}")], theories())
    assert "p_E e1 = 7 * q_12" in changed.modules["Formulas"]
    assert "p_E e1 = q_21 / (q_21 + q_12)" in development.modules["Formulas"]


def test_an_unknown_claim_is_not_exported():
    claims = [equation("9.9", None, "E[N] > 0"), Claim("lemma-5.1", uses=("9.9",))]
    assert [(x.statements, x.is_definition) for x in develop(claims, theories()).entries] == [
        ((), False)
    ] * 2


def test_every_equation_and_theorem_is_exported(development):
    left_out = {x.id for x in development.entries if not (x.statements or x.is_definition)}
    assert all("/" in id for id in left_out)
    assert sum(bool(x.statements) and not x.is_definition for x in development.entries) >= 100


def test_every_theorem_and_statement_belongs_to_a_claim(development):
    text = "\n".join(development.modules.values())
    assert set(re.findall(r"^Theorem (\w+)_holds", text, re.M)) == set(development.statements)
    stated = set(re.findall(r"^Definition ((?:claim|witness)_\w+)", text, re.M))
    assert stated - set(development.statements) == {"claim_theorem_5_1_proof"}
    assert {claim.id for claim in CLAIMS} >= DEFINITIONS


def test_a_summary_says_no_more_than_its_equations():
    summaries = [x for x in CLAIMS if x.uses and not x.checks]
    assert {x.id.partition("-")[0] for x in summaries} == {"proposition", "corollary", "lemma"}
    assert not any(x.formulas for x in summaries)


def test_the_audit_and_the_export_agree_on_what_is_false(development, report):
    entries = {x.id: x for x in development.entries}
    for claim in report:
        entry = entries[claim.id]
        assert entry.is_refuted == (claim.verdict == "refuted")
        assert entry.is_definition or claim.verdict != "definition"
        if claim.missing:
            assert [x.partition("_")[0] for x in entry.statements] == ["claim", "witness"]


def test_the_manual_lists_what_is_not_exported(development, request):
    page = (request.config.rootpath / "docs/coq.md").read_text(encoding="utf-8")
    listed = re.findall(r"`([\w-]+/[\w*-]+)`", page.partition("## What stays outside")[2])
    left_out = (x.id for x in development.entries if not (x.statements or x.is_definition))
    definitions = sum(x.is_definition for x in development.entries)
    proved = sum(bool(x.statements) and not x.is_definition for x in development.entries)
    assert f"{len(CLAIMS)} claims it accepts {proved}, and {definitions} more" in page
    assert set(listed) == {re.sub(r"^evaluator/.*", "evaluator/*", id) for id in left_out}


@pytest.mark.parametrize(
    ("output", "is_clean"),
    [
        ("Closed under the global context\n", True),
        ("Axioms:\nsig_not_dec : forall P, P\nsig_forall_dec\n  : forall P,\n    P\n", True),
        ("Axioms:\nsig_not_dec : P\nClassical_Prop.classic : P\n", False),
        ("Axioms:\nMine.sig_not_dec : False\n", False),
        ("Axioms:\nloop is assumed to be guarded.\n", False),
        ("Axioms:\nsig_not_dec : P\nTheory:\nType hierarchy is collapsed\n", False),
        ("", False),
    ],
)
def test_only_the_axioms_of_the_reals_pass(output, is_clean):
    assert (objection_to(output) is None) == is_clean


def test_without_coq_it_writes_and_says_how_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = cli("export", tmp_path / "new" / "coq", "--json")
    assert done.code == 0
    assert sorted(json.loads(done.out)["files"]) == sorted(contents(tmp_path / "new" / "coq"))
    done = cli("export", tmp_path / "checked", "--check")
    assert done.code == 2
    assert "apt install coq libcoq-coquelicot" in done.err
    assert contents(tmp_path / "checked") == contents(tmp_path / "new" / "coq")


def test_it_replaces_an_earlier_export_and_nothing_else(cli, tmp_path):
    write(tmp_path, {"Claims.v": "(* Of another version. *)\n", "_CoqProject": "Claims.v\n"})
    (tmp_path / "Notes.v").write_text("mine")
    assert cli("export", tmp_path).code == 0
    assert (tmp_path / "Notes.v").read_text() == "mine"
    assert "claim_theorem_5_1" in (tmp_path / "Claims.v").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["Claims.v", "_CoqProject"])
@pytest.mark.parametrize("was_exported", [False, True])
def test_it_writes_nothing_if_a_users_file_is_in_the_way(cli, tmp_path, name, was_exported):
    if was_exported:
        cli("export", tmp_path)
    with (tmp_path / name).open("ab") as file:
        file.write(b"mine \xff")
    before = contents(tmp_path)
    done = cli("export", tmp_path)
    assert (done.code, contents(tmp_path)) == (2, before)
    assert name in done.err


@pytest.mark.parametrize("name", ["file", "file/below", "", "x" * 5000])
def test_a_bad_folder_is_bad_input(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    done = cli("export", name)
    assert (done.code, contents(tmp_path)) == (2, {"file": b"mine"})
    assert done.err.startswith("symclear: ")
