"""The notebooks run, and their stored output is current. Run this module to refresh it."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


def executed(path):
    notebook = NotebookClient(nbformat.read(path, 4), timeout=600, record_timing=False).execute()
    notebook.metadata.language_info = {"name": "python"}
    return notebook


def text_output(notebook):
    """Pictures vary with Matplotlib's version, and a stream may arrive in any number of parts."""
    return [
        "".join(
            output.get("text") or output.data.get("text/latex") or output.data["text/plain"]
            for output in cell.outputs
            if output.get("name") != "stderr" and "image/png" not in output.get("data", {})
        )
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_stored_output_is_current(path):
    stored = nbformat.read(path, 4)
    assert text_output(executed(path)) == text_output(stored)
    assert "symclear." not in "".join(c.source for c in stored.cells if c.cell_type == "code")


if __name__ == "__main__":
    for path in NOTEBOOKS:
        nbformat.write(executed(path), path)
