"""These are in `symclear.display.lines`."""

from symclear.display.lines import VERDICT_STYLES, Line, heading, indented

__all__ = ["VERDICT_STYLES", "Line", "heading", "indented"]
