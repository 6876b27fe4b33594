"""`verify` in the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from symclear.clearing.claims.catalogue import SECTIONS, section_of
from symclear.clearing.claims.results import ClaimResult, Report
from symclear.clearing.symbols import RATES
from symclear.display.lines import VERDICT_STYLES, Line, heading, indented
from symclear.notation.printing.explanation import witness_text
from symclear.terms.verdicts import Verdict

_COLUMNS = Verdict.PROVED, Verdict.TESTED, Verdict.REFUTED, Verdict.DEFINITION, Verdict.UNKNOWN
_DECIDED = Verdict.PROVED, Verdict.REFUTED
_NAME_WIDTH = max(map(len, SECTIONS))


def overview_lines(report: Report) -> Iterator[Line]:
    """One screen: counts by section, then what is wrong."""
    yield Line(
        lead=" " * _NAME_WIDTH + "".join(f"{verdict:>12}" for verdict in _COLUMNS), style="bold"
    )
    for section in (*SECTIONS, "All"):
        counts = Counter(c.verdict for c in report if section in (section_of(c.id), "All"))
        cells = "".join(f"{counts[v] or '·':>12}" for v in _COLUMNS)
        yield Line(lead=section.ljust(_NAME_WIDTH) + cells)
    decided = [x.crosschecked for x in report if x.verdict in _DECIDED]
    yield Line()
    yield Line(
        f"The second evaluator confirms {sum(decided)} of these proofs and witnesses; "
        f"{decided.count(False)} stand alone."
    )
    yield from heading("Errors in the preprint")
    for claim in report.errors:
        fault = "incomplete" if claim.omission else "false"
        yield Line(claim.statement[0], f"{claim.id} is {fault}: ", VERDICT_STYLES["refuted"])
        yield from _correction(claim)
    yield from heading("Missing conditions and slips")
    for text, ids in slips(report).items():
        yield Line(text, f"{', '.join(ids)}: ", "yellow")
    for claim in report:
        if claim.verdict is Verdict.UNKNOWN:
            yield Line(claim.reason or "", f"{claim.id} is unknown: ", VERDICT_STYLES["unknown"])
    yield Line()
    yield Line("For a witness or a proof: symclear verify ID --explain")


def slips(report: Report) -> dict[str, list[str]]:
    """Each remark or missing condition, with the claims that have it."""
    found: dict[str, list[str]] = {}
    for claim in report:
        if note := claim.remark or (claim.missing and f"These need {claim.missing}."):
            found.setdefault(note, []).append(claim.id)
    return found


def claim_lines(claim: ClaimResult, *, explain: bool) -> Iterator[Line]:
    name = f"{claim.id} [{claim.label}]" if claim.label else claim.id
    how = "" if claim.verdict is Verdict.DEFINITION else f" by {claim.method}"
    if claim.verdict in _DECIDED:
        how += ", crosschecked" if claim.crosschecked else ", standing alone"
    yield Line(how, f"{name}: {claim.verdict}", VERDICT_STYLES[claim.verdict])
    yield from map(indented, claim.statement)
    if explain or claim.assumptions:
        general = "all rates, R and C positive; n and n₀ whole, from 0; 0 ≤ θ ≤ 1"
        assumptions = [*claim.assumptions, general] if explain else claim.assumptions
        yield indented("; ".join(assumptions), "assuming: ")
    if claim.reason:
        yield indented(claim.reason, "because: ")
    if claim.remark:
        yield indented(claim.remark, "remark: ")
    if claim.missing_witness:
        witness = witness_text(claim.missing_witness, RATES)
        yield indented(f"The preprint leaves out {claim.missing}; {witness}.", "remark: ")
    if claim.witness:
        yield indented(f"{witness_text(claim.witness, RATES)}.", _witness_lead(claim))
    yield from _correction(claim)
    if not explain:
        return
    if claim.uses:
        yield indented(", ".join(claim.uses), "uses: ")
    for title, items in (("steps", claim.steps), ("certificate", claim.certificates)):
        if items:
            yield indented(f"{title}:")
            yield from (indented(item, "  - ") for item in items)
    if claim.correction:
        yield Line()
        yield from claim_lines(claim.correction, explain=True)


def _witness_lead(claim: ClaimResult) -> str:
    if claim.verdict is not Verdict.REFUTED:
        return "witness: "
    return "incomplete: " if claim.omission else "wrong: "


def _correction(claim: ClaimResult) -> Iterator[Line]:
    if claim.correction:
        yield indented(f"{claim.correction.statement[0]} [{claim.correction.verdict}]", "right: ")
