"""Opening users' files: any common encoding in, and whole or not at all out."""

from __future__ import annotations

import codecs
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from symclear.errors import InputError, printable

_STRAY = re.compile("[\udc80-\udcff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unicode_encoding(start: bytes) -> str:
    """The Unicode encoding that a file's first bytes show; UTF-8 if they show none."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > len(start[:400]) // 4 > 2 * min(even, odd):  # UTF-16 with no mark
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def repaired(line: str, code_page: str) -> str:
    """A line that was decoded as UTF-8 with "surrogateescape", with the stray bytes decoded too."""
    strays = len(_STRAY.findall(line))
    if strays and 2 * strays >= sum(not character.isascii() for character in line):
        line = line.encode("utf-8", "surrogateescape").decode(code_page, "surrogateescape")
    # What is left keeps its byte's value, as in Latin-1, so nothing is lost.
    return _STRAY.sub(lambda match: chr(ord(match[0]) - 0xDC00), line)


def cannot(action: str, path: object, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or str(error)
    return InputError(f"cannot {action} {printable(str(path))[:300]}: {reason.lower()}")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    temporary = None
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe, or an error
            with open(path, "wb") as stream:
                yield stream
            return
        if os.fspath(path).endswith(("/", os.sep)):
            raise IsADirectoryError("it names a folder")
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError("permission denied")
        temporary = target.with_name(f".symclear-{uuid.uuid4().hex}.part")
        with open(temporary, "xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot("write", path, error) from None
    finally:
        if temporary and os.path.exists(temporary):
            temporary.unlink()


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode())
