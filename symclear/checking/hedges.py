"""The words by which a sentence stops short of claiming its display as an identity."""

from __future__ import annotations

import re

from symclear.checking.phrases import IF, MATH, words
from symclear.notation.files.events import Passage
from symclear.notation.files.sentences import DISPLAY_MARK
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.reading.vocabulary import CITING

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
_A_REASON_BESIDE = words(rf"\\(text\w*|mbox)\s*\{{\W*({CITING})\b")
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
