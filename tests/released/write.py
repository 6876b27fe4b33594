"""Writes the folder of one release. Only that release's code may write it:

mkdir ../release && git archive 7d64992 symclear | tar -x -C ../release
PYTHONPATH=../release:. python -P -m tests.released.write 7d64992
"""

import json
import pickle
import sys
from pathlib import Path

import symclear
from tests.released.interface import interface
from tests.released.results import described, results

HERE = Path(__file__).parent


def main(release):
    if HERE.parents[1].samefile(Path(symclear.__file__).parents[1]):
        raise SystemExit("symclear was imported from this checkout, and not from the release")
    made = results()
    folder = HERE / release
    folder.mkdir(exist_ok=True)
    # All are pickled before any is described, which would fill in its cached attributes.
    for name, result in made.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(result))
    for name, result in made.items():
        (folder / f"{name}.json").write_text(json.dumps(described(result)) + "\n")
    (folder / "interface.json").write_text(json.dumps(interface(made), indent=1) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
