"""Sets cases as a manuscript, each in a chapter of its own, and notes where their rows fall."""

from dataclasses import dataclass
from random import Random

from tests.generated.pairs import Case
from tests.generated.printer import MACROS, Printer
from tests.generated.trees import kind, signs_and_sides

DISPLAYS = [
    (r"\begin{equation}", r"\end{equation}"),
    (r"\begin{equation*}", r"\end{equation*}"),
    (r"\begin{gather}", r"\end{gather}"),
    (r"\[", r"\]"),
    ("$$", "$$"),
]
CONDITIONS = [
    ", %s",
    r", \quad %s",
    r", \qquad %s",
    r" \quad %s",
    r" \quad \text{for } %s",
    r", \quad \text{for all } %s",
    r" \quad \text{if } %s",
    r" \mbox{ if } %s",
    r" \qquad (%s)",
    r", \quad \forall %s",
]
NEXT_LINE_CONDITIONS = [r"& \quad \text{for } %s", r"& \qquad \text{if } %s", r"& \qquad (%s)"]


@dataclass(frozen=True)
class Chapter:
    """A case, and the lines of its displays."""

    case: Case
    definition_lines: list
    display_lines: range
    link_lines: list


def conditions_text(row, printer):
    text, previous = "", None
    for condition in row.conditions:
        if previous:
            # A comma between two letters would make one shared range of two conditions.
            ends_in_number = kind(previous[-1]) == "number"
            commas = [r", \quad ", r",\ "] if ends_in_number else []
            text += printer.one_of(r" \text{ and } ", *commas)
        text += printer.condition(condition)
        previous = condition
    return text


def claim_display(row, printer, random):
    """The lines of the display, and the one that each link is on."""
    signs, (first, *others) = signs_and_sides(row.claim)
    conditions, stop = conditions_text(row, printer), random.choice(["", ".", ","])
    # Nobody writes ∀ before anything but a letter.
    leads = [lead for lead in CONDITIONS if "forall" not in lead or starts_with_letter(row)]
    tail = random.choice(leads) % conditions if conditions else ""
    if random.random() > (0.7 if len(signs) > 1 else 0.25):
        opening, closing = random.choice(DISPLAYS)
        return [opening, printer.relation(row.claim) + tail + stop, closing], [1] * len(signs)
    environment, tab = random.choice([("align", ""), ("align*", ""), ("eqnarray", "&")])
    lines = [
        f"&{printer.sign(sign)}{tab} {printer.text(side)}"
        for sign, side in zip(signs, others, strict=True)
    ]
    lines[0] = f"{printer.text(first)} {lines[0]}"
    if conditions and random.random() < 0.5:
        lines[-1] += random.choice(["", ","])
        lines.append(tab + random.choice(NEXT_LINE_CONDITIONS) % conditions)
    else:
        lines[-1] += tail
    lines = [line + random.choice([r" \\", r" \nonumber \\"]) for line in lines[:-1]] + [
        lines[-1] + stop
    ]
    display = [rf"\begin{{{environment}}}", *lines, rf"\end{{{environment}}}"]
    return display, list(range(1, len(signs) + 1))


def definition_text(definition, printer):
    """With a range for each subscript such as N, which would otherwise mean one value."""
    _, (left, _) = signs_and_sides(definition)
    subscripts = left[2:] if kind(left) == "entry" else ()
    ranges = [rf", \quad {printer.text(x)} \geq 0" for x in subscripts if x[1] in ("M", "N")]
    return printer.relation(definition) + "".join(ranges)


def starts_with_letter(row):
    return all(kind(signs_and_sides(part)[1][0]) in ("letter", "both") for part in row.conditions)


def manuscript(cases, directive=True):
    """The text and the chapters, for cases of one model. A case is spelled alike wherever it is."""
    (model,) = {case.row.model for case in cases}
    lines = [f"% symclear: model {model}"] if directive else []
    lines += [r"\documentclass{book}", r"\usepackage{amssymb,mathtools}", *MACROS.splitlines()]
    lines.append(r"\begin{document}")
    chapters = []
    for case in cases:
        random = Random(case.name)
        printer = Printer(case.row, random)
        lines.append(rf"\chapter{{Results {len(chapters) + 1}}}")
        definition_lines = []
        for definition in case.row.definitions:
            opening, closing = random.choice(DISPLAYS)
            lines += [random.choice(["Define", "Let", "Write"]), opening]
            lines += [definition_text(definition, printer) + random.choice(["", "."]), closing]
            definition_lines += range(len(lines) - 2, len(lines) + 1)
        lines.append(random.choice(["Then", "We have", "It follows that"]))
        display, link_offsets = claim_display(case.row, printer, random)
        first = len(lines) + 1
        lines += display
        link_lines = [first + offset for offset in link_offsets]
        chapters.append(Chapter(case, definition_lines, range(first, len(lines) + 1), link_lines))
    return "\n".join([*lines, r"\end{document}", ""]), chapters
