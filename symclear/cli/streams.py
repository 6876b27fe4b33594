"""Standard output and standard error, in whatever state and encoding they come."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import unicodedata
from contextlib import suppress

from symclear.errors import printable

_ASCII = {
    "⌈": "ceil[", "⌉": "]", "⌊": "floor[", "⌋": "]", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=",
    "−": "-", "×": "*", "·": ".", "∞": "inf", "√": "sqrt", "′": "'", "⇔": "<=>", "→": "->",
    "Σ": "sum", "∈": "in", "±": "+/-", "…": "...",
}  # fmt: skip


def notify(message: str) -> None:
    with suppress(OSError):  # A notice that cannot be written must not change the exit code.
        print(f"symclear: {printable(message)}", file=sys.stderr)


def prepare_streams() -> None:
    """Spell out what the terminal's encoding lacks, rather than fail."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # The caller closed it, and wants only the exit code.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="symclear")


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


codecs.register_error("symclear", _spelled_out)


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        word = greek[2].lower().replace("lamda", "lambda")
        return _ASCII.get(character) or (word if greek[1] == "SMALL" else word.capitalize())
    plain = unicodedata.normalize("NFKC", character).replace("−", "-")
    if plain.isascii():
        return "^" * ("SUPERSCRIPT" in name or "MODIFIER" in name) + plain
    return _ASCII.get(character) or ascii(character)[1:-1]
