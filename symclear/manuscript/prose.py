"""What the sentences around a display say: the names they define, and whether they assert it."""

from __future__ import annotations

import re

from symclear.algebra.terms import Term, rational_value
from symclear.algebra.verdicts import Undecided
from symclear.documents.events import Inline, Passage
from symclear.documents.sentences import DISPLAY_MARK
from symclear.manuscript.declarations import names_in, spelling
from symclear.manuscript.phrases import AND_SO_ON, DENYING, IF, LISTED, MATH, words
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import MATRIX, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.names import letters_in, name_of
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES_RIGHT, DEFINING, EQUALS

MAX_INLINE_CHARACTERS = 300


_NAMING = words(
    rf"\b(let(ting)?|define|defining|set(ting)?|put(ting)?|writ(e|ing)|denote( by)?){AND_SO_ON}"
)
_RENAMING = words(r"\b(from (now|here) on|henceforth|hereafter|in what follows)\W*$")
_EXPLAINING = words(rf"\b(where|with|here){AND_SO_ON}")
_AFTER_IF = words(rf"\b(iff?|when(ever)?){AND_SO_ON}")
_SETTING_A_CASE = words(
    rf"\b({IF}|until|case|either|such that|condition|event|probability (that|of))\b[^.;]*$"
    rf"|\b({DENYING})\b[^.;]*$"
    rf"|\b(for|at|or|not|given){AND_SO_ON}"
)
_ASIDE = (
    r"(?:[\s,:]|\b(?:that|where|now|further|furthermore|also|moreover|instead|however|first|next"
    r"|in addition|in which|we have|one has|(?:for|towards) (?:a )?contradiction"
    r"|(?:on|to) the contrary)\b)*+"
)
_OPENS_A_CLAUSE = words(rf"\b({IF})\b{_ASIDE}")
_CLOSES_A_CLAUSE = words(
    r"[,;](?!\s*(\$|and\b|or\b))|\b(then|we|one (has|gets|finds|obtains)|it follows|given by"
    r"|gives|yields|implies|becomes?|reduces?|leads?)\b"
)
_SUPPOSING = words(
    r"\b(until|such that|the (case|condition|constraint|hypothesis|assumption|contradiction)s?"
    rf"|requir(e|es|ing)|impos(e|ing)|(false|not true) that|would (have|get|give)){_ASIDE}$"
)
_TO_BE_SOLVED = words(
    rf"\b(solves?|indifferen\w+( \w+)?|(solution|root|zero)s?( {MATH})?( in {MATH})? (of|to)"
    rf"|(point|root|zero)s?( {MATH})? (satisf(y|ies)|(is|are) (given|determined|defined) by))"
    r"( the( [\w-]+){0,2} equation)?[\s:,]*$"
)
_DENIED = words(rf"\b({DENYING})\b[^,;]*$")
_EXCEPTING = words(r"\b(except|but|apart from|save|convention)\b[^;]*$")
_FOR_ALL = words(rf"\bfor (?:all|any|every|each|arbitrary)(?: [a-z-]+){{0,3}} ({LISTED})")
_IDENTICAL = re.compile(r"\\(equiv|doteq)(?![A-Za-z])(?!.*mod)")
_REPLACED = re.compile(r"\\(leftarrow|gets|mapsto)(?![A-Za-z]).*")
_IMPOSING = words(r"\b(set(ting)?|put(ting)?|tak(e|ing)|choos(e|ing))[\s:,]*$")
_QUALIFYING = words(
    r"\W*((if|when(ever)?|provided|unless|only|in (the )?case)\b[^$]*$"
    r"|((holds|is true|is satisfied) )?(iff|if and only if|only if|(exactly|precisely) when)\b"
    r"|(but )?((which|this|that) is )?(false|absurd|wrong|impossible)\b|does not hold"
    r"|(\w+\s+){0,3}contradict)"
)
_APPEALING = words(
    r"\b(since|because|in view of|thanks to|convention|we (have )?used?\b"
    r"|(?:using|recall(?:ing)?)(?: that)? \$"
    r"|by (\w+ )?(symmetry|stationarity|reversibility|balance|assumption|hypothesis))"
)
_A_REASON_BESIDE = words(r"\\(text\w*|mbox)\s*\{\W*(by|from|using|see)\b")
_APPROXIMATING = words(
    r"\b(ignor|neglect|approximat|asymptotic|(heavy|light)[ -]traffic)"
    r"|\bto \w+[ -]order|\bfor (\w+ )?(large|small) \$"
)
_KENDALL = r"\b[MDGE][^\s/]{0,8}/[MDGE][^\s/]{0,8}/"
_SUBJECT = re.compile(
    rf"{_KENDALL}[^\s,:.]*|\b(?i:exponential|deterministic|poisson|geometric|bernoulli|binomial"
    r"|uniform|erlang|hyperexponential|gaussian|normal)\b"
)
_A_CASE_IN_WORDS = words(
    r"\W*(?:(?:now|finally|next|in particular|for example|for instance)\W+)?"
    r"((?:if|when|whenever|without|in the (?:[\w-]+ ){0,2}(?:case|limit)"
    r"|(?:for|with) (?:\w+ )?(?:identical|equal|instantaneous|infinite|no))\b[^$,]*)(?:,| then\b)"
)
_A_QUALIFIER = words(r"\W*(for|with|at|when|if|in the|on the|under)\b[^$,]*,")
_THE_USUAL_CASE = words(
    r"\bstab(le|ility)|steady|stationar|equilibrium|exist|general|\b(we|one has)\b"
    r"|\b(all|every\w*)( \w+)? (join|enter)"
)
_ANOTHER_CASE = words(
    r"\b(otherwise|(above|below|beyond) (that|this)|(larger|greater|smaller|less|more|fewer) than"
    r"|in the absence|unstable|overloaded|(heavy|light)[ -]traffic|reliable server"
    r"|up to (a |the )?(normali|constant|factor)|equating|indifferen|to the contrary"
    r"|(load|utili[sz]ation|intensity) of \$?\d|at \$?\d+)"
    r"|\b(?-i:[DGE][^\s/]{0,8}/[MDGE][^\s/]{0,8}/|M/[DGE][^\s/]{0,8}/)"
)
_A_SIZE_IN_WORDS = words(
    rf"{_KENDALL}\$?(\d+/)?\d+(?![/\d])|\b(for|with) (a |only )?(single|one|two|three)[ -]server"
)
_INTRODUCES_NAMES = words(r"\W*(where|with|here|in which)\b")
_A_VARIABLE = re.compile(r"\s*([A-Z])\s*(?:$|=|(\\sim\b))")
_SAID_REAL = re.compile(r"\s*(\\[A-Za-z]+|[A-Za-z])\s*\\in\s*\\mathbb\s*(R|\{\s*R\s*\})[\s.,]*")
_MATRIX = re.compile(r"\b([pbB]?matrix|smallmatrix|array)\W* is not read")


def is_supposed(passage: Passage) -> bool:
    """Whether its sentence does not assert it outright: "if …", or "…, which is absurd"."""
    lead = passage.lead
    clauses = [lead[opening.end() :] for opening in _OPENS_A_CLAUSE.finditer(lead)]
    is_open = bool(clauses) and not _CLOSES_A_CLAUSE.search(clauses[-1])
    is_posed = _SUPPOSING.search(lead) or _TO_BE_SOLVED.search(lead)
    return bool(is_open or is_posed or _QUALIFYING.match(passage.trail))


def is_imposed(passage: Passage) -> bool:
    """Whether it is made to hold, as after "setting". It may then still define a name."""
    return passage.is_assumed or bool(_IMPOSING.search(passage.lead))


def sets_a_case_in_words(passage: Passage, lexicon: Lexicon) -> bool:
    """As "when all servers are busy" does, or "M/M/2" where the model has c servers."""
    clause = _A_CASE_IN_WORDS.match(passage.lead)
    if clause and not _THE_USUAL_CASE.search(clause[1]):
        return True
    if lexicon.name and _ANOTHER_CASE.search(passage.lead.rpartition(DISPLAY_MARK)[2]):
        return True
    return bool(lexicon.thresholds and _A_SIZE_IN_WORDS.search(passage.lead))


def opens_with_a_qualifier(passage: Passage) -> bool:
    """As "with one phase, …" does, which may give a letter its value in words."""
    return bool(_A_QUALIFIER.match(passage.lead))


def is_approximate(passage: Passage) -> bool:
    return bool(_APPROXIMATING.search(f"{passage.lead} {passage.trail}"))


def subjects_of(passage: Passage) -> frozenset[str]:
    """The queues and the laws that the text has named since the last display."""
    text = " ".join((*passage.before, passage.lead.rpartition(DISPLAY_MARK)[2]))
    return frozenset(found[0].replace("$", "").lower() for found in _SUBJECT.finditer(text))


def appeals_to_a_fact(passage: Passage, at: int) -> bool:
    """Whether its sentence or the row `at` gives a reason, which a single step may then rest on."""
    in_the_sentence = _APPEALING.search(f"{passage.lead} {passage.trail}")
    return bool(in_the_sentence or _A_REASON_BESIDE.search(passage.rows[at].text))


def is_introduced_as_a_name(passage: Passage) -> bool:
    return bool(_NAMING.search(passage.lead))


def is_matrix(problem: str | None) -> bool:
    """Whether a matrix is what was not read."""
    return bool(problem and _MATRIX.search(problem))


def explains_the_last_display(passage: Passage) -> bool:
    return bool(_INTRODUCES_NAMES.match(passage.lead))


def explanations_after(passage: Passage) -> list[Inline]:
    """The inline formulas of the "where …" that ends its sentence."""
    trail = passage.trail if _INTRODUCES_NAMES.match(passage.trail) else ""
    found = re.finditer(MATH, trail)
    return [Inline(passage.place, x[0].strip("$"), trail[: x.start()]) for x in found]


def names_said_to_be_arbitrary(passage: Passage) -> list[Term]:
    """The a and b of "for all real a, b"."""
    found = _FOR_ALL.finditer(f"{passage.lead} {passage.trail}")
    return [Term(spelling(name)) for phrase in found for name in names_in(phrase[1])]


def with_plain_equals(text: str) -> str:
    """K ≡ … gives K a meaning as K = … does."""
    return _IDENTICAL.sub("=", text)


def after_inline(inline: Inline, names: Names, usage: Usage) -> Names:
    """The names once this piece of the prose has defined some, or given them another meaning."""
    if (real := _SAID_REAL.fullmatch(inline.text)) and not _DENIED.search(inline.lead):
        old = names.definition_of(name := Term(spelling(real[1])))
        if old and old.body is MATRIX:
            return names.without(name)
    is_naming = bool(_NAMING.search(inline.lead) or _RENAMING.search(inline.lead))
    if (variable := _A_VARIABLE.match(inline.text)) and (is_naming or variable[2]):
        names = _without_the_law_of(variable[1], names)
    if _REPLACED.search(inline.text):  # After a ← 2a, a is not what it was.
        is_naming, inline = True, inline._replace(text=_REPLACED.sub("", inline.text))
    inline = inline._replace(text=with_plain_equals(inline.text))
    if not is_naming and not re.search(r"[=<>≠]|\\(ne|le|ge|coloneq|triangleq|eqq)", inline.text):
        return names
    formulas, is_certain = read_inline(inline.text, names, usage)
    if is_naming and not any(map(_names_something, formulas)):
        names = _after_constraint(inline, names)
    # In "K = a, n ≥ 1" the second formula limits the first.
    is_certain &= all(formula.relations and {*formula.relations} <= EQUALS for formula in formulas)
    for formula in formulas:
        left = formula.sides[0].term if formula.sides else None
        if formula.relations and formula.relations[0] in EQUALS:
            names = _after_equation(formula, inline, names, is_certain=is_certain)
        elif left and _is_the_authors(left, names) and (old := names.definition_of(left)):
            # "Let L be …" starts afresh, and "for ρ ≠ 1" ends the case ρ = 1.
            is_ended = old.is_constant if formula.relations else is_naming
            names = names.without(left) if is_ended else names
    return names


def _without_the_law_of(letter: str, names: Names) -> Names:
    """After "let X be …", E[X] and P(X = k) are not what they were."""
    for old in [x for x in names if x.is_in_the_text]:
        name = name_of(old.left.head)
        if name.is_operator and letter in name.letters - {"E", "P"}:
            names = names.without(old.left)
    return names


def _names_something(formula: Formula) -> bool:
    left = formula.sides[0].term if formula.sides else None
    return bool(left and left.is_named) or DEFINES_RIGHT in formula.relations


def _after_constraint(inline: Inline, names: Names) -> Names:
    """After "let 2μρ = λ" or "let (ρ, σ) = (1, 2)", ρ need not be what it was."""
    letters = letters_in(inline.text) if "=" in inline.text else frozenset()
    for old in [x for x in names if x.is_in_the_text and x.left.is_symbol]:
        if old.left.head in letters:
            names = names.with_dependence(old.left, letters - {old.left.head}, str(inline.place))
    return names


def _after_equation(formula: Formula, inline: Inline, names: Names, *, is_certain: bool) -> Names:
    (name, value), place = formula.sides[:2], str(inline.place)
    is_naming, sign = bool(_NAMING.search(inline.lead)), formula.relations[0]
    is_stated = is_naming or sign in DEFINING or _EXPLAINING.search(inline.lead)
    is_reversed = sign == DEFINES_RIGHT or not (name.term and name.term.is_named)
    if is_reversed:
        name, value = value, name
    left, body = name.term, value.term
    if not left or not _is_the_authors(left, names):
        return names
    old, letters = names.definition_of(left), letters_in(inline.text[value.start : value.end])
    if (old and body and body is old.body) or (body and not can_define(left, body, names)):
        return names
    if is_reversed and sign not in DEFINING:
        is_a_case = _SETTING_A_CASE.search(inline.lead) or not letters
        is_kept = old and is_a_case and not is_naming
        return names if is_kept else names.with_dependence(left, letters, place)
    is_value = body is not None and (body.head == "inf" or rational_value(body) is not None)
    is_in_passing = _SETTING_A_CASE.search(inline.lead) or (body and body.is_symbol)
    if old and old.left is not left and _EXCEPTING.search(inline.lead):
        return names.with_dependence(left, letters, place)
    if is_value or (is_in_passing and not is_stated) or _DENIED.search(inline.lead):
        # "Set z = 0" holds for a sentence or two, and nothing marks where it ends.
        if old and (old.is_constant or is_naming):
            names = names.without(left)
        elif old and (_AFTER_IF.search(inline.lead) or old.left is not left):
            return names
        return names.with_dependence(left, letters, place)
    body = MATRIX if is_matrix(value.problem) else body if is_certain else None
    return names.with_definition(left, body, place, Source.PROSE, (), letters)


def _is_the_authors(term: Term, names: Names) -> bool:
    return can_define(term, DOTS, names) and not names.is_given(term)


def read_inline(text: str, names: Names, usage: Usage) -> tuple[list[Formula], bool]:
    """Its first reading, and whether that is the only one."""
    if len(text) > MAX_INLINE_CHARACTERS:
        return [], False
    try:
        first = next(readings(lambda context: read_row(text, context), names, usage))
    except (Unreadable, Undecided):
        return [], False
    return first.result, not first.options
