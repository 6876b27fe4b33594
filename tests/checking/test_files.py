import random

import pytest

from symclear import InputError, check

SOURCE = r"""\documentclass{article}
\newcommand{\m}{µ}
\begin{document}
Caf\'e, café. % \[ 1 = 2 \]
\begin{verbatim}
\[ 1 = 2 \] 100%
\end{verbatim}
\begin{align}
  \rho_1 &= \lambda_1/\m_1, \label{right} \\
  \rho_2 &= \m_2/\lambda_2. \label{wrong}
\end{align}
\end{document}
\[ 1 = 2 \]
"""


def judged(tmp_path, text, **files):
    for name, content in {"main": text, **files}.items():
        (tmp_path / f"{name}.tex").write_text(content, encoding="utf-8")
    return check(tmp_path / "main.tex")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, ending):
    (tmp_path / "a.tex").write_bytes(SOURCE.replace("\n", ending).encode(encoding))
    rows = [
        (row.line, row.label, row.verdict) for row in check(tmp_path / "a.tex", model="clearing")
    ]
    assert rows == [(9, "right", "proved"), (10, "wrong", "refuted")]


def test_included_files_keep_their_own_names_and_lines(tmp_path):
    main = "\\input{macros}\n\\include{part}\n\\[ \\one = 1 \\]\n\\input{absent}"
    report = judged(tmp_path, main, macros=r"\def\one{1}", part="\n\n\\[ \\one = 2 \\]")
    rows = [(row.file[-8:], row.line, row.verdict) for row in report]
    assert rows == [
        ("part.tex", 3, "refuted"),
        ("main.tex", 3, "proved"),
        ("main.tex", 4, "skipped"),
    ]


def test_comments_map_assume_and_skip(tmp_path):
    text = r"""
    % symclear: let w = E[S_1]
    % symclear: assume \mu_1 = \mu_2
    \[ w = 1/\mu_1 \]
    \[ w = 1/\mu_1 \]
    \[ w = 1/\mu_1 \] % symclear: skip
    \begin{gather}
    w = 1/\mu_2 \\ % symclear: skip
    w = 1/\mu_2
    \end{gather}
    % symclear: let \mu_1 = \mu_2
    \[ w = 1/\mu_1 \] \[ w = 1/\mu_2 \]
    % symclear: reset
    \[ w = 1/\mu_1 \]
    """
    expected = "proved refuted skipped skipped refuted proved proved refuted"
    assert [row.verdict for row in judged(tmp_path, text)] == expected.split()


def test_a_row_can_be_skipped_by_label_from_outside(tmp_path):
    (tmp_path / "a.tex").write_text(SOURCE, encoding="utf-8")
    assert check(tmp_path / "a.tex", let="skip wrong", model="clearing").counts == {
        "proved": 1,
        "skipped": 1,
    }


@pytest.mark.parametrize(
    ("comment", "verdicts"),
    [
        ("modle mmc", ["skipped", "skipped", "refuted"]),
        (r"assume n \geq", ["skipped", "refuted", "refuted"]),
        (r"let \mu =", ["skipped", "skipped", "refuted"]),
        (r"let \xi =", ["refuted", "refuted", "refuted"]),
    ],
)
def test_a_comment_that_is_not_read_costs_what_it_may_govern(tmp_path, comment, verdicts):
    rows = r"\[p(n)=1\] \[E[N]=1\] \[1+1=3\]"
    (tmp_path / "a.tex").write_text(f"\n% symclear: {comment}\n{rows}")
    entry, *rest = check(tmp_path / "a.tex", model="mm1")
    assert (entry.line, entry.verdict) == (2, "unknown")
    assert entry.reason.startswith("cannot follow")
    assert [(x.verdict, x.suspect) for x in rest] == [(x, None) for x in verdicts]


def test_an_option_that_is_not_read_is_an_error():
    with pytest.raises(InputError, match="--let: cannot follow"):
        check(formula="1+1=2", let=r"\rho =")


def test_a_brace_left_open_costs_its_own_row():
    rows = check(formula=r"\begin{align} a &= \frac{1}{2 \\ 1+1&=3 \\ 2+2&=4 \end{align}")
    assert [x.verdict for x in rows] == ["skipped", "refuted", "proved"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\def\a{\a} \[ \a = 1 \]", "loops"),
        (r"\def\a{x\b}\def\b{\a\a} \[ \a = 1 \]", "loops"),
        (r"\def\a#1{\a{#1#1}} \[ \a{x} = 1 \]", "loops"),
        (r"\def\a{\begin{equation}\a} \a", "loops"),
        (r"\input{main}", "includes itself"),
        (r"\[" + "{" * 10_000 + "1" + "}" * 10_000 + r"= 1 \]", "nested"),
        (r"\[" + "(" * 10_000 + "1" + ")" * 10_000 + r"= 1 \]", "nested"),
        (r"\[" + r"\frac{1}{" * 3_000 + "1" + "}" * 3_000 + r"= 1 \]", "nested"),
        (r"\[" + r"\sum_{k=0}^{1}" * 3_000 + r"1 = 1 \]", "nested"),
        (r"\[ 9^{9^{9}} = 1 \]", "exponent"),
        (r"\[ (9^{9999})^{9999} = 1 \]", "digits"),
        (r"\[ (\mu_1+\mu_2+q_{12})^{100000} = 1 \]", "exponent"),
        (r"\[ (a+b+c+d)^{900} = (d+c+b+a)^{900} \]", "steps"),
        (r"\[" + "1+" * 60_000 + r"1 = 1 \]", "longer"),
        (r"\[ \frac{1}{2 = 1 \]", "no }"),
    ],
    ids=lambda x: x[:24],
)
def test_runaway_input_is_stopped_and_the_other_rows_are_judged(tmp_path, text, message):
    report = judged(tmp_path, f"\\[ 1 = 1 \\]\n{text}\n\n\\[ 1 = 2 \\]\n")
    assert (report[0].verdict, report[-1].verdict) == ("proved", "refuted")
    assert any(row.verdict == "skipped" and message in row.reason for row in report)


@pytest.mark.parametrize("content", [None, b"%PDF-1.5\n", b"\x00\x01\x02\xff" * 50])
def test_files_that_are_not_latex(tmp_path, content):
    if content:
        (tmp_path / "a.tex").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.tex"):
        check(tmp_path / "a.tex")


PIECES = r"""
\[ \] $ $$ { } { } ( ) ( ) [ ] | , . ; = = = < \le \in + - / ^ _ & \\ ' # #1 % 0 1 2 10 x y n e
\theta \mu_1 z_1 A E F(n,\theta) p(n,e) G_e(z) S_{ao}( p_{ao}(n,e; \lceil \rceil \infty \pm \ldots
\frac \sqrt \sum_{n=0}^\infty \sum \lim_{n\to\infty} \min \left \right \text \text{for} \quad \over
\def\a \a \newcommand \let \input \iffalse \fi \else \label \tag \begin{align} \end{align} \begin
\begin{aligned} \end{aligned} \verb \mathbb \forall \mathrm \overset \underbrace \mkern ⌈ ² é
""".split()


@pytest.mark.parametrize("seed", range(4))
def test_fuzzed_input_never_crashes(seed):
    chance = random.Random(seed)
    valid = [
        r"F ( n , \theta ) = \sum_{ i = n }^\infty ( 1 - \theta ) ^{ i - n } F ( i , 1 )",
        r"E [ S_1 ] = \frac{ 1 + q_{12} E [ S_2 ] }{ \mu_1 + q_{12} } , e = 1 , 2",
    ]
    verdicts = set()
    for _ in range(150):
        pieces = chance.choice([*valid, ""]).split() or chance.choices(
            PIECES, k=chance.randint(1, 14)
        )
        for _ in range(chance.randint(0, 2)):
            at = chance.randrange(len(pieces))
            pieces[at : at + chance.randint(0, 1)] = [chance.choice(PIECES)]
        verdicts |= {row.verdict for row in check(formula=" ".join(pieces))}
    assert {"proved", "refuted", "skipped"} <= verdicts
