"""Plant single slips in the proved steps of any manuscripts, and count how many `check` flags.

    python -m tests.benchmarks.slips FILE... [--rounds 4] [--show]

The slips are made in the text, by patterns that share nothing with the edits that `check` tries.
Some leave a step true, as a lower bound of 1 for 0 does in Σ n xⁿ. So each that is proved is
printed, to be read.
"""

import argparse
import copy
import random
import re
from collections import Counter
from importlib import import_module
from unittest.mock import patch

from symclear import check
from symclear.notation.files.events import Passage

LETTER = r"(?<![\\A-Za-z_{])(?:[a-cf-z]|\\(?:lambda|mu|rho|alpha|beta|theta|sigma))(?![A-Za-z])"
FACTOR = rf"(?<!\^){LETTER}"  # A bare exponent can neither go nor take a factor without braces.
NO_SLIP = re.compile(r"\^ ?\{?c\b\}?|1(?= ?(_\{|\\\{|\([^()]*(=|<|>|\\in|\\[lg]e)))")
"""The c of a complement and the 1 of an indicator are no numbers."""


def another_letter(match, chance):
    others = sorted(set(re.findall(LETTER, match.string)) - {match[0]})
    return f"{chance.choice(others)} " if others else match[0]


def off_by_one(match, chance):
    return str(abs(int(match[0]) + chance.choice([1, -1])))


SLIPS = {
    "sign": (r"[+-]", lambda match, _: "+" if match[0] == "-" else "-"),
    "exponent": (
        r"\^ ?(\w|\{(?!\\infty)[^{}]+\})",
        lambda match, _: f"^{{{match[1].strip('{}')}+1}}",
    ),
    "subscript": (r"(?<=_)\d|(?<=_\{)\d(?=\})", off_by_one),
    "number": (r"(?<![_\d.])(?<!_\{)\d(?![\d.])", off_by_one),
    "letter": (LETTER, another_letter),
    "bound": (r"(?<=\w=)\d(?=\})", off_by_one),
    "extra factor": (FACTOR, lambda match, _: f"2 {match[0]}"),
    "dropped factor": (rf"{FACTOR}(?= ?(\(|\\left|\\frac|\\sum|{LETTER}))", lambda *_: ""),
    "bracket": (
        r"(?<!\\left )(?<!\\left)\(([^(){}]+[+-][^(){}]+)\)",
        lambda match, _: f" {match[1]} ",
    ),
}


def planted(text, chance):
    """(kind, the text with one slip)."""
    for kind in chance.sample(sorted(SLIPS), len(SLIPS)):
        pattern, change = SLIPS[kind]
        spared = [at for x in NO_SLIP.finditer(text) for at in range(*x.span())]
        if matches := [x for x in re.finditer(pattern, text) if x.start() not in spared]:
            match = chance.choice(matches)
            return kind, text[: match.start()] + change(match, chance) + text[match.end() :]
    return None, text


def outcomes(file, rounds):
    """(kind, what came of it, the step), for one slip in each display with a proved step."""
    module = import_module("symclear.checking.check")
    events, before = module.read_manuscript(module.Path(file), None, {}), check(file)
    proved = {(row.file, row.line) for row in before if row.has_a_proved_step}
    for seed in range(rounds):
        chance, changed, kinds = random.Random(seed), copy.deepcopy(events), {}
        for passage in (event for event in changed if isinstance(event, Passage)):
            rows = [row for row in passage.rows if row.place[:2] in proved]
            if rows:
                row = chance.choice(rows)
                kinds[row.place[:2]], row.text = planted(row.text, chance)
        with patch.object(module, "read_manuscript", return_value=changed):
            after = check(file)
        for at, (old, new) in enumerate(zip(before, after, strict=True)):
            pairs = zip(old.steps, new.steps, strict=False)
            hit = [b for a, b in pairs if a.verdict == "proved" and a.text != b.text]
            if hit and (kind := kinds.get((old.file, old.line))):
                nearby = after.equations[at : at + 2]
                is_flagged = any(row.suspect or row.verdict == "refuted" for row in nearby)
                is_proved = all(step.verdict == "proved" for step in hit)
                yield kind, "flagged" if is_flagged else "proved" if is_proved else "missed", hit[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+")
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--show", action="store_true", help="list those that are not flagged")
    options, counts = parser.parse_args(), Counter()
    for file in options.files:
        for kind, outcome, step in outcomes(file, options.rounds):
            counts[outcome] += 1
            if outcome == "proved" or (options.show and outcome == "missed"):
                print(f"{outcome}, {kind}: {step.text}  [{step.reason}]")
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    unproved = max(counts["flagged"] + counts["missed"], 1)
    print(f"flagged, of those that are not proved: {counts['flagged'] / unproved:.1%}")


if __name__ == "__main__":
    main()
