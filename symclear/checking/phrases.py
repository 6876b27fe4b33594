"""The pieces from which patterns for sentences are made. A sentence is words and $…$."""

from __future__ import annotations

import re

MATH = r"\$[^$]*\$"
AND_SO_ON = rf"(\s*{MATH}\s*(,|and|,\s*and))*[\s:,]*$"
LISTED = rf"{MATH}(?:\s*(?:,\s*and|,|and)\s*{MATH})*"
IF = r"iff?|when(ever)?|suppos(e|ing)|assum(e|ing)|provided|unless|whether|subject to"
DENYING = r"(false|not true|not the case|wrong|impossible) that|never|cannot|(need|do|does) not"


def words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def pieces(sentence: str) -> list[str]:
    """Its inline mathematics."""
    return [piece.strip("$") for piece in re.findall(MATH, sentence)]
