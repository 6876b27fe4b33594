"""Writing the development into a folder, at no cost to what a user keeps there."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import ExitStack
from hashlib import sha256
from pathlib import Path

from symclear.errors import InputError, printable
from symclear.files import cannot, replacing

_MARK = re.compile(rb"(?:\(\*|#) Written by symclear export\. sha256: (\w{64})(?: \*\))?\n")


def write(folder: Path, texts: Mapping[str, str]) -> None:
    """Replace only what an export wrote and nobody has changed since; else write nothing."""
    try:
        foreign = [name for name in texts if _is_foreign(folder / name)]
        if foreign:
            raise InputError(
                f"{printable(str(folder))[:300]} has its own {', '.join(foreign)}, which export "
                "will not replace: move that away, or name another folder"
            )
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, UnicodeError) as error:
        raise cannot("write", folder, error) from None
    with ExitStack() as stack:  # No file is replaced until all have been written.
        for name, text in texts.items():
            stack.enter_context(replacing(folder / name)).write(_marked(name, text.encode()))


def _marked(name: str, content: bytes) -> bytes:
    mark = f"Written by symclear export. sha256: {sha256(content).hexdigest()}"
    line = f"(* {mark} *)\n" if name.endswith(".v") else f"# {mark}\n"
    return line.encode() + content


def _is_foreign(path: Path) -> bool:
    if not os.path.lexists(path):
        return False
    if not path.is_file():
        return True
    content = path.read_bytes()
    mark = _MARK.match(content)
    return not mark or mark[1].decode() != sha256(content[mark.end() :]).hexdigest()
