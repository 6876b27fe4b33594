"""Plots as files, whatever the settings that Matplotlib inherits."""

from __future__ import annotations

import io
import logging
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symclear.errors import InputError
from symclear.files import replacing
from symclear.render.plots import plot, require_matplotlib, size_of

if TYPE_CHECKING:
    from symclear.render.plots import Drawable

# Without the time of writing, so that the same plot gives the same file.
_FORMATS: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
# The labels are written for Matplotlib's own mathematics, and may hold a user's text.
_OVERRIDES: Any = {"svg.hashsalt": "symclear", "text.usetex": False, "text.parse_math": True}


def format_of(path: str | os.PathLike[str]) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise InputError("the file's name must end in .png, .pdf or .svg", "plot")
    return kind


def save_plot(result: Drawable, path: str | os.PathLike[str]) -> list[str]:
    """In the user's style, or in the default one if that fails. Returns the notices."""
    kind = format_of(path)
    with _without_backend():
        require_matplotlib()
    with replacing(path) as stream:
        try:
            image, complaints = _image(result, kind, style={})
        except Exception as error:  # If the style is not the cause, it is raised again below.
            image, complaints = b"", [str(error).strip().partition("\n")[0]]
        if complaints:
            plain, remaining = _image(result, kind, style="default")
            if mended := [x for x in complaints if x not in remaining]:
                image, complaints = plain, [f"{mended[0]} (so the default style is used)"]
        stream.write(image)
    return [f"Matplotlib says: {x[:200]}" for x in complaints[:1]]


def _image(result: Drawable, kind: str, style: str | dict[str, object]) -> tuple[bytes, list[str]]:
    import matplotlib.style
    from matplotlib.figure import Figure

    image = io.BytesIO()
    with matplotlib.style.context([style, _OVERRIDES]), _complaints() as complaints:
        figure = Figure(figsize=size_of(result), layout="constrained")
        plot(result, figure.add_subplot())
        figure.savefig(image, format=kind, dpi=130, metadata=_FORMATS[kind])
    return image.getvalue(), complaints


@contextmanager
def _without_backend() -> Iterator[None]:
    """A file needs none, and Jupyter passes on one that only its own Python may have."""
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        yield
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend


@contextmanager
def _complaints() -> Iterator[list[str]]:
    """Collects what Matplotlib would print for every label, such as that a font is missing."""
    log, logger = io.StringIO(), logging.getLogger("matplotlib")
    handler, complaints = logging.StreamHandler(log), list[str]()
    handler.setLevel(logging.WARNING)
    logger.addHandler(handler)
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield complaints
    finally:
        logger.removeHandler(handler)
    complaints += [*log.getvalue().splitlines(), *(str(x.message) for x in caught)]
