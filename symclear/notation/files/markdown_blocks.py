"""The blocks of a Markdown text that bear on its mathematics, as markdown-it-py finds them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from markdown_it import MarkdownIt
from mdit_py_plugins.front_matter import front_matter_plugin

from symclear.notation.files.stream import Budget

_STEPS_FOR_A_LINE = 5


class Code(NamedTuple):
    """`end` is the line after it. `info` is what follows a fence, and None if it is indented."""

    end: int
    info: str | None
    content: str
    is_closed: bool = True


class Title(NamedTuple):
    end: int
    level: int


@dataclass
class Blocks:
    """By their first line, counted from 0. `quotes` has the depth of each line in a quotation."""

    code: dict[int, Code] = field(default_factory=dict)
    titles: dict[int, Title] = field(default_factory=dict)
    items: set[int] = field(default_factory=set)
    quotes: dict[int, int] = field(default_factory=dict)


def blocks_of(text: str, budget: Budget, *, has_front_matter: bool) -> Blocks:
    def pay_for_line(*_: object) -> bool:
        budget.spend(_STEPS_FOR_A_LINE)
        return False

    parser = MarkdownIt("commonmark").disable(["inline", "text_join", "reference"])
    if has_front_matter:
        parser.use(front_matter_plugin)
    # The parser may look at a line many times over, so each look is paid for.
    parser.block.ruler.before("code", "budget", pay_for_line, {"alt": ["paragraph", "blockquote"]})
    blocks = Blocks()
    for token in parser.parse(text):
        if token.map is None:
            continue
        start, end = token.map
        if token.type == "fence":
            is_closed = token.content.count("\n") == end - start - 2
            blocks.code[start] = Code(end, token.info.strip(), token.content, is_closed)
        elif token.type == "code_block":
            blocks.code[start] = Code(end, None, token.content)
        elif token.type == "heading_open":
            blocks.titles[start] = Title(end, int(token.tag.removeprefix("h")) - 1)
        elif token.type == "list_item_open":
            blocks.items.add(start)
        elif token.type == "blockquote_open":
            for line in range(start, end):
                blocks.quotes[line] = blocks.quotes.get(line, 0) + 1
    return blocks
