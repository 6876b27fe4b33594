"""The blocks of a Markdown text that bear on its mathematics, as markdown-it-py finds them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from markdown_it import MarkdownIt
from mdit_py_plugins.front_matter import front_matter_plugin

from symclear.notation.files.blocks import MAX_NESTED_ENVIRONMENTS
from symclear.notation.files.stream import Budget

_STEPS_FOR_A_LINE = 5
# A footnote, a definition, Pandoc's (a) and an admonition go on indented, as a list's item does.
_LIKE_AN_ITEM = re.compile(
    r"^([ \t>]*)(?:\[\^[^\]\s]+\]:|[:~]|!!!|\?\?\?\+?|\(?(?:[a-z#]|[ivx]+|@[\w-]*)[.)]|\(\d+\)) +",
    re.MULTILINE,
)
# By the names that MyST, Quarto and bookdown give a block: the environment that LaTeX would have.
_ENVIRONMENTS = {
    "theorem": "theorem thm lemma lem corollary cor proposition prp",
    "example": "example exm",
    "exercise": "exercise exr solution sol",
    "proof": "proof",
    "assumption": "assumption",
    "block": "definition remark conjecture hypothesis axiom criterion observation property "
    "algorithm admonition attention caution danger error hint important note seealso tip warning "
    "dropdown toggle margin sidebar topic card tab-set tab-item only div block block2 asis",
}
_ENVIRONMENT_OF = {name: x for x, names in _ENVIRONMENTS.items() for name in names.split()}
_NAME = re.compile(r"(?:prf:)?([a-z]+(?:2|-set|-item)?)")


class Code(NamedTuple):
    """`end` is the line after it. `info` is what follows a fence, and None if it is indented."""

    end: int
    info: str | None
    is_closed: bool = True


class Title(NamedTuple):
    end: int
    level: int


@dataclass
class Blocks:
    """By their first line, counted from 0. `quotes` has the depth of each line in a quotation.

    `directives` are the fences that hold Markdown; `closings` has the last line of each.
    """

    code: dict[int, Code] = field(default_factory=dict)
    directives: dict[int, str] = field(default_factory=dict)
    closings: set[int] = field(default_factory=set)
    titles: dict[int, Title] = field(default_factory=dict)
    items: set[int] = field(default_factory=set)
    quotes: dict[int, int] = field(default_factory=dict)


def environment_of(info: str) -> str | None:
    """For {prf:lemma}, {#thm-main} or {.proof}. None if it is not known to hold prose."""
    name = _NAME.search(info)
    return _ENVIRONMENT_OF.get(name[1]) if name else None


def blocks_of(text: str, budget: Budget, *, has_front_matter: bool) -> Blocks:
    def pay_for_line(*_: object) -> bool:
        budget.spend(_STEPS_FOR_A_LINE)
        return False

    parser = MarkdownIt("commonmark").disable(["inline", "text_join", "reference"])
    if has_front_matter:
        parser.use(front_matter_plugin)
    # The parser may look at a line many times over, so each look is paid for.
    parser.block.ruler.before("code", "budget", pay_for_line, {"alt": ["paragraph", "blockquote"]})
    blocks, pending = Blocks(), [(_LIKE_AN_ITEM.sub(r"\1-   ", text), 0, 0)]
    while pending:
        part, offset, depth = pending.pop()
        for token in parser.parse(part):
            if token.map is None:
                continue
            start, end = (offset + line for line in token.map)
            if token.type == "fence":
                info, is_closed = token.info.strip(), token.content.count("\n") == end - start - 2
                environment = environment_of(info) if info.startswith("{") else None
                if environment and depth < MAX_NESTED_ENVIRONMENTS:
                    blocks.directives[start] = environment
                    blocks.closings |= {end - 1} if is_closed else set()
                    pending.append((token.content, start + 1, depth + 1))
                else:
                    blocks.code[start] = Code(end, info, is_closed)
            elif token.type == "code_block":
                blocks.code[start] = Code(end, None)
            elif token.type == "heading_open":
                blocks.titles[start] = Title(end, int(token.tag.removeprefix("h")) - 1)
            elif token.type == "list_item_open":
                blocks.items.add(start)
            elif token.type == "blockquote_open":
                for line in range(start, end):
                    blocks.quotes[line] = blocks.quotes.get(line, 0) + 1
    return blocks
