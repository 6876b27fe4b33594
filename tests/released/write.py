"""Writes the files beside it. They record release 0.1.0, so only that code may write them:

git worktree add ../release 1d97fc8
PYTHONPATH=../release:. python -P -m tests.released.write
"""

import json
import pickle
from pathlib import Path

import symclear
from tests.released.interface import interface
from tests.released.results import described, results

HERE = Path(__file__).parent


def main():
    if HERE.parents[1].samefile(Path(symclear.__file__).parents[1]):
        raise SystemExit("symclear was imported from this checkout, and not from the release")
    made = results()
    folder = HERE / "pickles"
    folder.mkdir(exist_ok=True)
    # All are pickled before any is described, which would fill in its cached attributes.
    for name, result in made.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(result))
    for name, result in made.items():
        (folder / f"{name}.json").write_text(json.dumps(described(result)) + "\n")
    (HERE / "interface.json").write_text(json.dumps(interface(made), indent=1) + "\n")


if __name__ == "__main__":
    main()
