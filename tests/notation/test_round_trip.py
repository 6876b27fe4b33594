"""What is printed reads back as the same thing."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from symclear import check
from symclear.clearing.symbols import read_expression
from symclear.notation.printing.displays import align
from symclear.notation.printing.typeset import tex
from symclear.terms.term import Statement, Term, call, number

VALUES = {"mu_1": Fraction(3, 7), "q_12": Fraction(5), "theta'": Fraction(2, 11)}


def combine(parts):
    return st.one_of(
        st.builds(lambda *args: call("+", *args), parts, parts, parts),
        st.builds(lambda a, b: a - b, parts, parts),
        st.builds(lambda *args: call("*", *args), parts, parts, parts),
        st.builds(lambda a, b: a / (b**2 + 1), parts, parts),
        st.builds(lambda a, k: a**k, parts, st.integers(1, 2)),
        st.builds(lambda a: -a, parts),
    )


leaves = st.sampled_from([*map(Term, VALUES), number(2), number(13)])
terms = st.recursive(leaves, combine, max_leaves=40)


def value(term):
    args = [value(arg) for arg in term.args]
    if term.head == "*":
        return args[0] * value(Term("*", term.args[1:])) if args[1:] else args[0]
    operations = {"+": lambda *x: sum(x), "neg": lambda x: -x, "/": lambda x, y: x / y, "^": pow}
    return operations[term.head](*args) if args else VALUES.get(term.head, term.value)


@given(terms)
def test_one_line(term):
    assert value(read_expression(tex(term))) == value(term)


@given(st.lists(terms, min_size=3, max_size=5))
def test_broken_over_lines(parts):
    term = call("*", parts[0], call("+", *parts[1:])) / (call("+", *parts) ** 2 + 1)
    display = align([Statement(call("=", Term("K"), term))])
    report = check(formula=rf"{display} \[ 0 = K - ({tex(term)}) \]")
    assert [row.verdict for row in report] == ["definition", "proved"]
