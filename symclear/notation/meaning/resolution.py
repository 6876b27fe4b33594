"""The one pass between reading and proving: each name becomes a variable, or what it means.

It works as an interpreter does, with the bindings in force passed down. So whatever a sum, a limit
or an argument binds reaches every definition that depends on it, the model's too. An argument is
resolved before it goes into a body, so no index can capture it.
"""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from functools import cached_property
from itertools import product

from symclear.notation.meaning.binders import BinderRules
from symclear.notation.meaning.bindings import Bindings, Findings, Unclear, applied
from symclear.notation.meaning.definitions import SUBSCRIPT_LETTERS, Definition, Names, slots_of
from symclear.notation.meaning.lexicon import Key, Lexicon
from symclear.notation.names import INDEX_LETTERS, PARTS, Name, name_of, verbatim
from symclear.notation.printing.plain import plain, plain_name
from symclear.terms.term import (
    RELATIONS,
    UNDEFINED,
    Statement,
    Term,
    call,
    conjuncts,
    integer_value,
    leaf,
    number,
)
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import TooLarge

MAX_STEPS = 200_000
MAX_DEFINITIONS_DEEP = 40
_MOST_PHASE_LETTERS = 3
_MEANINGS_KEPT = 5_000

_E = Term("e")
ARGUMENT_SHAPES = ("threshold", "reverse", "given")


class Resolver:
    """It keeps the model's symbols once it has written them out."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.meanings: dict[object, tuple[Term, dict[str, None]]] = {}  # with its phase letters

    def of_the_model(self, term: Term) -> Term:
        """A term in the model's own names, the private ones too."""
        return _Pass(self, Names(self.lexicon), ()).visit(term, Bindings(in_model=True))

    def resolve(
        self, statement: Statement, names: Names, folded: Container[Definition] = ()
    ) -> tuple[Statement, list[tuple[dict[str, int], Statement]], Findings]:
        """The statement; the same for each value of its letters for a phase; and what was met.

        A definition in `folded` is not written out: it stands for whatever it may be.
        """
        if len(self.meanings) > _MEANINGS_KEPT:
            self.meanings.clear()
        run = _Pass(self, names, folded, statement.whole)
        general = statement.mapped(lambda term: run.visit(term, Bindings()))
        _refuse_tied_indices(run.findings, general.hypotheses)
        letters = list(run.findings.phase_letters)
        if not letters:
            return general, [({}, general)], run.findings
        if len(letters) > _MOST_PHASE_LETTERS:
            raise TooLarge(f"it has more than {_MOST_PHASE_LETTERS} letters for a phase")
        run.findings, cases = Findings(phase_letters=run.findings.phase_letters), []
        for phases in product(self.lexicon.phases, repeat=len(letters)):
            chosen = dict(zip(letters, phases, strict=True))
            bindings = Bindings({letter: number(e) for letter, e in chosen.items()})
            relation, *hypotheses = (run.visit(x, bindings) for x in statement.whole.args)
            cases.append((chosen, Statement(relation, tuple(hypotheses))))
        return general, cases, run.findings


class _Pass(BinderRules):
    def __init__(
        self,
        resolver: Resolver,
        names: Names,
        folded: Container[Definition],
        whole: Term | None = None,
    ) -> None:
        self._whole = whole  # the statement, in which e may have other uses
        self.meanings, self.lexicon = resolver.meanings, resolver.lexicon
        self.names, self.folded, self.findings = names, folded, Findings()

    def visit(self, term: Term, bindings: Bindings) -> Term:
        if term.is_resolved:
            return term
        self.findings.steps += 1
        if self.findings.steps > MAX_STEPS:
            raise TooLarge(f"its definitions take more than {MAX_STEPS:,} steps to write out")
        why = None if bindings.in_model else self.lexicon.why_reserved(term.head)
        if why and not self.names.definition_of(Term(term.head)):
            raise Unclear(why)
        if term.is_named:
            return self._named(term, bindings)
        match term.head:
            case "sum" | "prod" | "integral":
                return self._ranged(term, bindings)
            case "lim" | "limit":
                return self._limit(term, bindings)
            case "factorial" | "binomial" if not bindings.in_model:
                resolved = term.mapped(lambda arg: self.visit(arg, bindings))
                self.findings.counts[resolved.args[0]] = None
                return resolved
            case "derivative":
                return self._derivative(term, bindings)
            case "cases":
                return self._cases(term, bindings)
            case "^" if self._is_euler(term.args[0], term.args[1], bindings):
                return call("exp", self.visit(term.args[1], bindings))
            case "select":
                return self._selected(term, bindings)
            case "threshold" | "reverse" | "given":
                self.findings.own[term.head] = None
                return applied(term.head, [self.visit(arg, bindings) for arg in term.args])
            case "±" | "dots":
                raise Unclear("it has ± or dots in place of a term")
        return term.mapped(lambda arg: self.visit(arg, bindings))

    def _argument(self, term: Term, bindings: Bindings) -> Term:
        """A strategy such as ⌈n₀,θ⌉ keeps its shape, for the model's functions to take apart."""
        if term.head in ARGUMENT_SHAPES:
            return term.mapped(lambda arg: self.visit(arg, bindings))
        if term.is_symbol and term.head in bindings.values:
            return bindings.values[term.head]
        return self.visit(term, bindings)

    def _named(self, term: Term, bindings: Bindings) -> Term:
        match term.args:
            case [Term(head, (Term("number"),))] if head in PARTS.values():
                return self._from_a_side(term, bindings)
        args = [self._argument(arg, bindings) for arg in term.args]
        if len(args) == 1 and (derivative := self.names.derivative_of(term.head)):
            return self._primed(*derivative, args[0], bindings)
        return self._called(name_of(term.head), args, bindings)

    def _called(self, name: Name, args: list[Term], bindings: Bindings) -> Term:
        indices = [self._index(index, name, bindings) for index in name.indices]
        spelling = _spelling(name, indices)
        if not args and spelling in bindings.values:
            return self.visit(bindings.values[spelling], bindings)
        if not bindings.in_model:
            _refuse_overlap(name, spelling, bindings)
            if (defined := self._defined(name, indices, args, bindings)) is not None:
                return defined
        if (meant := self._of_the_model(name, indices, args, bindings)) is not None:
            return meant
        return self._own(name, indices, args, bindings, name.letters)

    def _index(self, index: Term, name: Name, bindings: Bindings) -> Term:
        """A label, like the q of L_q, is not the variable that is spelled the same."""
        is_label = index.is_symbol and name_of(index.head).letter not in SUBSCRIPT_LETTERS
        if is_label and index.head not in bindings.values:
            return leaf(Variable(index.head))
        resolved = self.visit(index, bindings)
        return resolved if (value := integer_value(resolved)) is None else number(value)

    def _defined(
        self, name: Name, indices: list[Term], args: list[Term], bindings: Bindings
    ) -> Term | None:
        for definition in self.names.definitions_of(name.spelling, len(args)):
            if definition in bindings.open:
                continue
            values = self._matched(definition, [*indices, *args], bindings)
            if values is None:
                continue
            if definition.body is None or definition in self.folded:
                return self._own(name, indices, args, bindings, name.letters | definition.letters)
            if len(bindings.open) == MAX_DEFINITIONS_DEEP:
                raise TooLarge(f"its definitions are nested more than {MAX_DEFINITIONS_DEEP} deep")
            self.findings.used[definition] = None
            outer = replace(bindings, open=(*bindings.open, definition))
            inner = outer.binding(values)
            body = self.visit(definition.body, inner)
            conditions = [x for x in definition.conditions if x.head != "integer"]
            if not conditions:
                return body
            holds = call("and", *(self.visit(x, inner) for x in conditions))
            otherwise = self._defined(name, indices, args, outer)
            if otherwise is None:
                otherwise = self._own(name, indices, args, bindings, definition.letters)
            return call("cases", holds, body, otherwise)
        return None

    def _matched(
        self, definition: Definition, slots: list[Term], bindings: Bindings
    ) -> dict[str, Term] | None:
        """The values of its parameters, or None if it does not speak of these slots."""
        name, values = name_of(definition.left.head), {}
        bound = name.letters.intersection(bindings.values)
        if bound and not bound <= self.names.letters_behind(definition.letters):
            return None  # P(X = k) = 1/2 was said of one k.
        apart = _Pass(Resolver(self.lexicon), self.names, self.folded)
        apart.meanings, outside = self.meanings, Bindings(open=(*bindings.open, definition))
        written = zip(definition.parameters, slots_of(definition.left), slots, strict=True)
        for at, (parameter, fixed, given) in enumerate(written):
            if parameter:
                is_whole = at < len(name.indices) or _counts(given, parameter)
                if call("integer", fixed) in definition.conditions and not is_whole:
                    return None
                values[parameter] = given
                continue
            is_index = at < len(name.indices)
            fixed = apart._index(fixed, name, outside) if is_index else apart.visit(fixed, outside)
            if fixed is not given and (integer_value(given) is None or fixed is not _folded(given)):
                return None
        return values

    def _of_the_model(
        self, name: Name, indices: list[Term], args: list[Term], bindings: Bindings
    ) -> Term | None:
        lexicon, count = self.lexicon, len(args)
        symbols = {**lexicon.parts, **lexicon.symbols} if bindings.in_model else lexicon.symbols
        spelling = _spelling(name, indices)
        by_phase = [
            x
            for x in lexicon.spellings(name.spelling)[2:]
            if x in lexicon.variables or (x, count) in symbols
        ]
        if by_phase and self._is_phase_letter(indices[0]):
            spelling = by_phase[0]
        if not args and spelling in lexicon.variables:
            return leaf(lexicon.variables[spelling])
        for key, slots in (((spelling, count), args), ((name.family, count), [*indices, *args])):
            if key in symbols:
                return self._meaning(key, slots, bindings)
        return None

    def _meaning(self, key: Key, slots: list[Term], bindings: Bindings) -> Term | None:
        lexicon = self.lexicon
        if key[0] in lexicon.levels and not bindings.in_model:
            self.findings.levels[slots[0]] = None
        reaching = {name: x for name, x in bindings.values.items() if name in lexicon.constants}
        memo = key, tuple(slots), tuple(reaching.items()), bindings.depth if slots else 0
        if memo not in self.meanings:
            written = (lexicon.symbols.get(key) or lexicon.parts[key])(*slots)
            if written is None:
                return None
            is_derived = key in lexicon.symbols and key[0] not in lexicon.abbreviations
            if reaching and is_derived and lexicon.stability:  # It must hold at the new values too.
                written = call("cases", call("and", *lexicon.stability), written, UNDEFINED)
            inner = Bindings(reaching, bindings.depth, in_model=True)
            outer, self.findings.phase_letters = self.findings.phase_letters, {}
            meaning = call("known", self.visit(written, inner))
            self.meanings[memo] = meaning, self.findings.phase_letters
            self.findings.phase_letters = outer
        meaning, phase_letters = self.meanings[memo]
        self.findings.phase_letters |= phase_letters
        return meaning

    def _is_phase_letter(self, term: Term) -> bool:
        """Whether it varies with letters that can only be phases. The row is then read for each."""
        letters = sorted(term.free)
        if not letters or any(x != Variable(x.name) for x in letters):
            return False
        self.findings.phase_letters |= dict.fromkeys(x.name for x in letters)
        return True

    def _selected(self, term: Term, bindings: Bindings) -> Term:
        phase, *options = term.args
        phase, phases = self.visit(phase, bindings), self.lexicon.phases
        if (e := integer_value(phase)) is not None:
            if e not in phases:
                raise Unclear(f"the model has no phase {e}")
            return self.visit(options[phases.index(e)], bindings)
        if self._is_phase_letter(phase):
            return self.visit(options[0], bindings)
        chosen = UNDEFINED
        for e, option in reversed(list(zip(phases, options, strict=True))):
            chosen = call("compare", phase, e, UNDEFINED, self.visit(option, bindings), chosen)
        return chosen

    def _own(
        self,
        name: Name,
        indices: list[Term],
        args: list[Term],
        bindings: Bindings,
        letters: frozenset[str],
    ) -> Term:
        """A variable, or an opaque function of its slots and of the bindings that may reach it."""
        self.findings.own[name.spelling] = None
        if letters and any(name_of(x).letter in self.lexicon.letters for x in bindings.values):
            letters |= self.lexicon.letters
        behind = self.names.letters_behind(letters)
        # What is random has a law, and nothing says which parameters that law has.
        limits = bindings.limits if name.is_operator else ()
        reaching = {
            bound: self.visit(value, bindings)
            for bound, value in sorted(bindings.values.items())
            if (name_of(bound).letter in behind or bound in limits) and not _is_itself(bound, value)
            if (bound, name.spelling) not in bindings.in_ends
        }
        is_labelled = all(
            _is_itself(written.head, index)
            and name_of(written.head).letter not in SUBSCRIPT_LETTERS
            for written, index in zip(name.indices, indices, strict=True)
        )
        spelling, indices = (name.spelling, []) if is_labelled else (name.family, indices)
        slots = [*indices, *(self.visit(arg, bindings) for arg in args), *reaching.values()]
        return applied(spelling, slots, tuple(reaching)) if slots else leaf(Variable(spelling))

    def _bound(self, index: Term, bindings: Bindings) -> str:
        """The name that a sum or a limit binds: for μₑ, that of the phase in hand."""
        name = name_of(index.head)
        indices = [self._index(x, name, bindings) for x in name.indices]
        self._of_the_model(name, indices, [], bindings)
        return _spelling(name, indices)

    def _cases(self, term: Term, bindings: Bindings) -> Term:
        """Where the author gives no value, it has one of which nothing is known."""
        resolved = term.mapped(lambda arg: self.visit(arg, bindings))
        *branches, otherwise = resolved.args
        if bindings.in_model or otherwise is not UNDEFINED:
            return resolved
        links = (x for when in branches[::2] for x in when.walk() if x.head in RELATIONS)
        name = verbatim(plain(term))
        self.findings.own[verbatim("the value outside its cases")] = None
        return call("cases", *branches, applied(name, [x for link in links for x in link.args]))

    def _is_euler(self, base: Term, exponent: Term, bindings: Bindings) -> bool:
        if base is not _E or bindings.in_model or self.names.definition_of(_E):
            return False
        if self.lexicon.is_variable(_E.head):
            return False
        has_bare_e, has_e_below = self._other_uses_of_e
        is_a_letter = has_bare_e or _E.head in bindings.values
        if not self.lexicon.phases:
            return not is_a_letter
        if integer_value(exponent) is not None and exponent.head != "neg":
            return False
        if is_a_letter or has_e_below:
            raise Unclear(r"e may be the phase or Euler's number: write \mathrm{e} or \exp")
        return True

    @cached_property
    def _other_uses_of_e(self) -> tuple[bool, bool]:
        return _uses_of_e(self._whole, self.names) if self._whole else (False, False)


def _uses_of_e(term: Term, names: Names) -> tuple[bool, bool]:
    """Whether e stands anywhere but as the base of a power, and whether it is in a subscript."""
    found = (names.definition_of(part) for part in names.names_behind(term))
    parts = [*call("and", term, *(x.body for x in found if x and x.body)).walk()]
    is_bare = any(_E in (x.args[1:] if x.head == "^" else x.args) for x in parts)
    indices = (index for x in parts if x.is_named for index in name_of(x.head).indices)
    return is_bare, any(_E in index.walk() for index in indices)


def _spelling(name: Name, indices: list[Term]) -> str:
    """With its subscripts filled in, if they are all numbers."""
    values = [integer_value(index) for index in indices]
    is_written = all(a is b for a, b in zip(name.indices, indices, strict=True))
    return name.spelling if is_written or None in values else name.at(values)


def _folded(term: Term) -> Term:
    return term if (value := integer_value(term)) is None else number(value)


def _is_itself(name: str, value: Term) -> bool:
    variable = value.variable
    return value.head == "variable" and bool(
        variable and (variable.name, variable.scope) == (name, Scope.FREE)
    )


def _counts(term: Term, parameter: str) -> bool:
    """Whether an argument is plainly a whole number, or the letter that was said to be one."""
    if term.head == "variable" and (x := term.variable):
        return x.is_integer or x.name == parameter or name_of(x.name).letter in INDEX_LETTERS
    if term.head in ("+", "neg", "*"):
        return all(_counts(arg, parameter) for arg in term.args)
    return integer_value(term) is not None


def _refuse_overlap(name: Name, spelling: str, bindings: Bindings) -> None:
    """If x₁ is bound, then xᵢ is bound for one i and free for the others."""
    for bound in map(name_of, bindings.values):
        if bound.indices and bound.family == name.family and bound.spelling != spelling:
            both = (*bound.indices, *name_of(spelling).indices)
            if any(integer_value(index) is None for index in both):
                shown = plain_name(name.spelling), plain_name(bound.spelling)
                raise Unclear("{} may or may not be the {} that is bound".format(*shown))


def _refuse_tied_indices(findings: Findings, hypotheses: tuple[Term, ...]) -> None:
    """A condition such as μ₁ = μ₂ makes μ₂ follow μ₁ to its limit, or is about another μ₁."""
    for name, binder in findings.binders:
        for condition in conjuncts(*hypotheses):
            is_limit = binder.head in ("lim", "limit")
            if not is_limit and condition.head != "=":
                continue
            if any(x.name == name for x in condition.free):
                others = (x for x in condition.free & binder.args[-1].free if x.name != name)
                if any(is_limit or not x.is_integer for x in others):
                    raise Unclear(f"a condition ties other variables to {plain_name(name)}")
