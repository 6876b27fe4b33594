"""The prose around displays: its open headings, its paragraph and its sentence."""

from __future__ import annotations

import re
from collections import Counter, deque

from symclear.notation.files.events import Passage, Place, SourceRow
from symclear.notation.files.relations import STATES_A_CONDITION, visible
from symclear.notation.files.rows import join_chain, mark_if_one_formula

DISPLAY_MARK = r"\[\]"  # stands in a sentence for an earlier display

_LONGEST_LEAD, _LONGEST_INLINE_LEAD = 300, 120
_PIECES_BEFORE, _PIECES_IN_ALL = 12, 48  # of inline mathematics, for one display
_SENTENCES_KEPT = 200
_FULL_STOP = re.compile(
    r"(?<!\b[A-Za-z]\.[A-Za-z])(?<!\b[Ee]q)(?<!\b[Ee]q[sn])(?<!\bcf)(?<!\bresp)(?<!\b[Ff]ig)"
    r"(?<!\bal)(?<!\bvs)(?<!\bviz)(?<!\.)[.?!][\"')*_]* "
)
_STARTS_A_SENTENCE = re.compile(r"\s*[A-Z](?![A-Z])")
_EXPLAINS = re.compile(r"\s*Here\b")  # It is as good as "where".
_SETS_A_CASE = re.compile(r"(\\(lambda|mu|rho|theta|[lg]eq?|q?quad)|[nq\d\s_{}()=<>+\-.,/]){1,80}")
_HYPOTHESIS = re.compile(r"\b(let|suppose|assume)\b", re.IGNORECASE)
_KINDS = {  # of environments, by their names
    "theorem": r"theorem|thm|theo|lem(ma)?|prop(osition)?|cor(ollary)?|claim|example",
    "assumption": r"ass(um(p(tions?)?)?)?|hyp(othesis)?|cond(ition)?",
    "proof": r".*proof",
    "scope": r".*proof|example|exercise|solution",
}
_SPACES = re.compile(r"[\s~]+")


class Prose:
    """Follows the text in order, and gives each Passage the prose before and after it."""

    def __init__(self) -> None:
        self._headings: dict[int, list[str]] = {}
        self._title: list[str] | None = None  # of the heading that is being read
        self._paragraph: deque[str] = deque(maxlen=_PIECES_BEFORE)
        self._theorem: dict[str, bool] = {}  # the latest one's pieces, and which are hypotheses
        self._environments: Counter[str] = Counter()  # how many of each kind are open
        self._sentence = ""
        self._unfinished: Passage | None = None  # a display whose sentence goes on
        self._finished: Passage | None = None  # one that has just ended its sentence
        self._latest: Passage | None = None  # in this paragraph
        self._after_blank_line = False
        self._ended: deque[str] = deque(maxlen=_SENTENCES_KEPT)  # since the last display
        self._scopes_opened = 0

    @property
    def scope(self) -> int:
        return self._scopes_opened if self._environments["scope"] else 0

    def heading(self, level: int) -> None:
        self.end_paragraph()
        if level <= 0:
            self._ended.clear()
        self._headings = {above: math for above, math in self._headings.items() if above < level}
        self._title = self._headings[level] = []

    def begin(self, environment: str) -> None:
        kinds = _kinds_of(environment)
        if "theorem" in kinds:
            self._theorem = {}
        self._scopes_opened += "scope" in kinds and not self.scope
        self._environments += kinds

    def end(self, environment: str) -> None:
        self._environments -= _kinds_of(environment)

    def blank_line(self) -> None:
        """This ends the paragraph, unless it only sets off a display."""
        if self._title is not None:
            self.end_paragraph()
        self._after_blank_line = True

    def end_paragraph(self) -> None:
        self._paragraph.clear()
        self._title, self._latest, self._after_blank_line = None, None, False
        self.end_sentence()

    def end_sentence(self) -> None:
        if self._unfinished:
            self._unfinished.trail = self._unfinished.trail.strip()
        if self._sentence.strip():
            self._ended.append(self._sentence)
        self._sentence, self._unfinished, self._finished = "", None, None

    def words(self, text: str) -> None:
        text = _SPACES.sub(" ", text)
        if text.strip():
            explains = bool(_EXPLAINS.match(text))
            if explains and self._finished:
                self._go_on_from(self._finished)
            self._resume(is_new_sentence=not explains and bool(_STARTS_A_SENTENCE.match(text)))
        while text:
            # A full stop and the space after it may come apart.
            stop = _FULL_STOP.search(self._sentence + text, max(0, len(self._sentence) - 1))
            end = max(1, stop.end() - len(self._sentence)) if stop else len(text)
            self._add(text[:end])
            text = text[end:]
            if stop:
                self.end_sentence()

    def inline(self, text: str) -> str:
        """Returns the sentence before it."""
        self._resume(is_new_sentence=False)
        lead = _tail(self._sentence, _LONGEST_INLINE_LEAD).strip()
        if self._title is not None and len(self._title) < _PIECES_BEFORE:
            self._title.append(text)
        if self._environments["theorem"] and len(self._theorem) < _PIECES_BEFORE:
            self._theorem[text] = bool(_HYPOTHESIS.search(lead))
        self._paragraph.append(text)
        if self._unfinished and len(self._unfinished.prose) < _PIECES_IN_ALL:
            self._unfinished.prose += (text,)
        elif self._latest and len(self._latest.after) < _PIECES_BEFORE:
            self._latest.after += (text,)
        self._add(f"${text}$")
        if text.endswith(".") and not text.endswith((r"\right .", "..")):
            self.end_sentence()
        return lead

    def continued(self, passage: Passage, rows: list[SourceRow]) -> bool:
        """Add the rows to the display before them, if they go on with its chain."""
        is_open = self._finished is passage or self._unfinished is passage
        if not is_open or STATES_A_CONDITION.search(passage.trail):
            return False
        if not join_chain(passage.rows[-1], rows[0]):
            return False
        passage.rows += rows
        self._after(passage)
        return True

    def display(self, place: Place, rows: list[SourceRow]) -> Passage:
        self.words(" ")
        headings = (math for level in sorted(self._headings) for math in self._headings[level])
        lead = _tail(self._sentence, _LONGEST_LEAD).strip()
        inside = self._environments
        theorem = [
            text
            for text, is_hypothesis in self._theorem.items()
            if inside["proof"] or (inside["theorem"] and is_hypothesis)
        ]
        prose = (*headings, *(x for x in theorem if x not in self._paragraph), *self._paragraph)
        is_assumed = bool(inside["assumption"])
        passage = Passage(place, rows, prose, lead, is_assumed=is_assumed)
        if self._unfinished and not self._unfinished.trail.strip():
            mark_if_one_formula(self._unfinished.rows[-1], rows[0])
        self.end_sentence()
        passage.before, passage.scope = tuple(self._ended), self.scope
        self._ended.clear()
        if len(rows) == 1 and _SETS_A_CASE.fullmatch(text := rows[0].text.strip()):
            self._paragraph.append(text)
        self._after(passage)
        return passage

    def _after(self, passage: Passage) -> None:
        self._latest, self._after_blank_line = passage, False
        if _ends_with_full_stop(passage.rows[-1].text.strip()):
            self._sentence, self._unfinished, self._finished = "", None, passage
        else:
            self._go_on_from(passage)

    def _go_on_from(self, passage: Passage) -> None:
        self._sentence, self._unfinished = f"{passage.lead} {DISPLAY_MARK} ", passage

    def _resume(self, *, is_new_sentence: bool) -> None:
        follows_display = self._unfinished is not None and not self._unfinished.trail.strip()
        if self._after_blank_line and (is_new_sentence or not follows_display):
            self.end_paragraph()
        elif follows_display and is_new_sentence:
            self.end_sentence()
        self._after_blank_line, self._finished = False, None

    def _add(self, text: str) -> None:
        if self._sentence.endswith(" "):
            text = text.lstrip()
        self._sentence = _tail(self._sentence + text, 2 * _LONGEST_LEAD)
        if self._unfinished and len(trail := self._unfinished.trail) < _LONGEST_LEAD:
            fits = len(trail) + len(text) <= 2 * _LONGEST_LEAD
            self._unfinished.trail += text if fits else " …".ljust(_LONGEST_LEAD)


def _kinds_of(environment: str) -> Counter[str]:
    return Counter(kind for kind, name in _KINDS.items() if re.fullmatch(name, environment, re.I))


def _ends_with_full_stop(text: str) -> bool:
    ending = visible(re.sub(r"\\right\s*\.|\\end\{cases\}", "", text[-80:]))
    return ending[-1:] == ["."] and ending[-2:] != [".", "."]


def _tail(text: str, most: int) -> str:
    """The end of `text`, cut neither in a word nor in mathematics."""
    if len(text) <= most:
        return text
    text = text[-most:]
    if text.count("$") % 2:
        return text.partition("$")[2]
    word, space, rest = text.partition(" ")
    return rest if space and "$" not in word else text
