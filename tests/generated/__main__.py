"""A long run of `check` on random manuscripts. Exits with 1 if any verdict is wrong."""

import argparse
from collections import Counter
from time import perf_counter

from tests.generated.judging import CHAPTERS, Run
from tests.generated.pairs import pairs
from tests.generated.rules import FAMILIES

COLUMNS = ["pairs", "true proved", "false model rows", "refuted", "witnesses confirmed", "wrong"]


def arguments():
    parser = argparse.ArgumentParser(prog="python -m tests.generated", description=__doc__)
    option = parser.add_argument
    option("count", type=int, help="how many pairs of a true row and its false twin")
    option("seed", type=int, nargs="?", default=0)
    names = list(FAMILIES)
    option("--families", nargs="+", choices=names, default=names, metavar="NAME", help=str(names))
    option("--chapters", type=int, default=CHAPTERS, help="rows to a manuscript")
    option("--no-directive", action="store_true", help="leave out `%% symclear: model`")
    option("--undecided", action="store_true", help="count the reasons for not proving a true row")
    return parser.parse_args()


def print_table(counts):
    print(f"{'family':20}", *COLUMNS, sep="  ")
    rows = {family: counts[family] for family in FAMILIES if family in counts}
    for family, row in (rows | {"all": sum(rows.values(), Counter())}).items():
        print(f"{family:20}", *(f"{row[column]:{len(column)}}" for column in COLUMNS), sep="  ")


def main():
    options = arguments()
    run = Run(not options.no_directive, options.chapters)
    started, faults, undecided = perf_counter(), Counter(), Counter()
    for outcome, report in run.outcomes(pairs(options.count, options.seed, options.families)):
        if report:
            faults[outcome.fault] += 1
            print(report, flush=True)
        elif options.undecided and outcome.case.is_true and outcome.verdict != "proved":
            undecided[f"{outcome.case.rule}\n       {outcome.verdict}: {outcome.reason}"] += 1
    for text, count in [*undecided.most_common(), *faults.most_common()]:
        print(f"{count:6} {text}")
    print_table(run.counts)
    print(f"{perf_counter() - started:.0f} s, of which {run.seconds_in_check:.0f} s in check")
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
