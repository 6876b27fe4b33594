# ruff: noqa: E501
import pytest

from symclear import InputError
from symclear.notation.files.events import (
    Directive,
    Heading,
    Inline,
    Notice,
    Passage,
    Place,
    Problem,
)
from symclear.notation.files.manuscript import read_bare, read_manuscript, source_line


@pytest.fixture
def read(tmp_path):
    def events(text, files=()):
        for name, content in {"main.tex": text, **dict(files)}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content, encoding="utf-8")
        return read_manuscript(tmp_path / "main.tex")

    return events


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]


def rows(events):
    return [row for passage in only(Passage, events) for row in passage.rows]


def texts(events):
    """The rows without spaces, after checking that nothing else was reported."""
    assert only(Problem | Notice, events) == []
    return ["".join(row.text.split()) for row in rows(events)]


def table(text):
    cases = [line.split(" ==> ") for line in text.strip().splitlines()]
    return pytest.mark.parametrize(("source", "expected"), cases)


@table(r"""
\begin{IEEEeqnarray}{rCl} a&=&b \IEEEnonumber\\ &=&c \IEEEyesnumber* \end{IEEEeqnarray} ==> a&=&b &=&c
\begin{IEEEeqnarray*}[\x]{rCl} \IEEEeqnarraymulticol{3}{l}{a}\\ &=&c \end{IEEEeqnarray*} ==> {a}=&c
\[ \begin{IEEEeqnarraybox}[][c]{rl} a&=b \\ c&=d \end{IEEEeqnarraybox} \] ==> a&=b c&=d
\begin{empheq}[box=\fbox, left=\empheqlbrace]{align} a&=b \\ c&=d \end{empheq} ==> a&=b c&=d
\begin{empheq}{multline} a=b \\ c=d \end{empheq} ==> a=bc=d
\begin{empheq}[left={f=\empheqlbrace}]{align} 1&x \end{empheq} ==> {f=}\begin{cases}1&x\end{cases}
\begin{subeqnarray} a&=&b \slabel{x}\\ c&=&d \end{subeqnarray} ==> a&=&b c&=&d
\begin{xalignat*}{2} a&=b \end{xalignat*} \begin{xxalignat}2 c&=d \end{xxalignat} ==> a&=b c&=d
\begin{dgroup}\begin{dmath}[label={x}] a=b \condition{$n>0$}\end{dmath}\end{dgroup} ==> a=b,n>0
\begin{dmath*} a\hiderel{=}b \condition[]{for $n>0$}\end{dmath*} ==> a=b,\text{for$n>0$}
\begin{dseries}\begin{math}a=b\end{math},\begin{math}c=d\end{math}\end{dseries} ==> a=b\quad,c=d\quad
\begin{darray} a=b \\ c=d \end{darray} ==> a=b c=d
$$\begin{array}[t]{r@{\;}l} a&=b \\[2mm] &\vdots \\ c&=d \\ \hline \end{array}.$$ ==> a&=b c&=d.
\[\left\{\begin{array}{l} a=b \\ c=d \end{array}\right. \quad n>0\] ==> a=b,\quadn>0 c=d,\quadn>0
\[\begin{cases} a=b \\ c=d \end{cases}\] ==> a=b c=d
\[\boxed{\begin{aligned} a&=b \\ c&=d \end{aligned}}\] ==> a&=b c&=d
\begin{equation}\begin{split}a&=b\\c&=d\end{split},n>0\label{x}\end{equation} ==> a&=b,n>0 c&=d,n>0
\begin{align} a&=\sum_{\substack{i\\j>0}} b \\ c&=d \end{align} ==> a&=\sum_{\substack{i\\j>0}}b c&=d
\[ \sum_{\begin{subarray}{l}i\\j\end{subarray}} b=c \] ==> \sum_{\substack{i\\j}}b=c
\[ a=\begin{dcases}1&x\\[2pt]2&y\\ \end{dcases} \] ==> a=\begin{cases}1&x\\2&y\end{cases}
\[ a=\left\{\begin{array}{ll}1&x\\2&y\end{array}\right.+b \] ==> a=\begin{cases}1&x\\2&y\end{cases}+b
\[ a=\left\{\begin{aligned}1&x\\2&y\end{aligned}\right. \] ==> a=\begin{cases}1&x\\2&y\end{cases}
\begin{numcases}{a=} 1 & if $x$ \end{numcases} ==> a=\begin{cases}1&\text{if$x$}\end{cases}
\[ a=b \tag{$n>0$} \] \[ a=b \tag{3} \] ==> a=b,n>0 a=b
\[ a=b \tag{$n$ even} \] $$ a=b \eqno (n>0) $$ ==> a=b,\text{$n$even} a=b,(n>0)
\begin{align} a&=b \intertext{and so} c&=d \end{align} ==> a&=b c&=d
\begin{align} &P(X=1) \\ &=a \\ &\quad P(Y=1) \end{align} ==> &P(X=1)=aP(Y=1)
\[ a=\left\{\;\begin{array}{l}1\end{array}\,\right. \] ==> a=\begin{cases}1\end{cases}
\begin{align} a&\overset{(1)}{=}b \\ &\stackrel{c=d}{\le}e \end{align} ==> a&\overset{(1)}{=}b &\stackrel{c=d}{\le}e
So \begin{center} $a=b$. \end{center} and $c=d$ ==> a=b
\begin{gather} a=b \\ [c]=d \end{gather} ==> a=b [c]=d
\url{a%20b} \[a=b\] \href{c%d}{e} \[c=d\] \verb+%+ \[e=f\] ==> a=b c=d e=f
\frame{\frametitle{A} \begin{align}a&=b \pause \\ c&=d\end{align}} ==> a&=b c&=d
""")
def test_displays(read, source, expected):
    assert texts(read(source)) == expected.split()


@table(r"""
\newcommand\r{\ensuremath{x}\xspace} \[\r=1\] ==> {x}=1
\newcommand\meq[2]{\begin{alignat}{#1}#2\end{alignat}} \meq{2}{a&=b\\c&=d} ==> a&=b c&=d
\def\be#1\ee{\begin{align}#1\end{align}} \be a=b \ee ==> a=b
\def\p(#1,#2){p_{#1#2}} \[\p(i,j)=1\] ==> p_{ij}=1
\newenvironment{eq}{\align}{\endalign} \begin{eq}a=b\end{eq} ==> a=b
\def\eq{\[}\def\endeq{\]} \begin{eq}a=b\end{eq} ==> a=b
\NewEnviron{eq}{\begin{align}\BODY\end{align}} \begin{eq}a=b\end{eq} ==> a=b
\NewDocumentEnvironment{eq}{m}{\[#1=}{\]} \begin{eq}{a}b\end{eq} ==> a=b
\DeclareDocumentCommand\f{s O{1} m}{\IfBooleanTF#1{-}{+}#2#3} \[\f x=\f*[2]y\] ==> +1x=-2y
\NewDocumentCommand\E{o d()}{E\IfValueT{#1}{_#1}\IfNoValueF{#2}{[#2]}}\[\E=\E[1]((a))\] ==> E=E_1[(a)]
\DeclarePairedDelimiter\a||\let\o\a\def\a{\@ifstar{\o}{\o*}} \[\a{x}=\a*[\big]y\] ==> |x|=|y|
\def\m#1{\expandafter\def\csname v#1\endcsname{v_#1}}\m a \[\va=1\] ==> v_a=1
\def\m#1{\mathchoice{(#1)}{#1}{#1}{#1}} \[\m a=b\] ==> (a)=b
\DeclarePairedDelimiterX\c[2]{(}{)}{#1\delimsize|#2} \[\c{a}{b}=\c*{c}{d}\] ==> (a\middle|b)=(c\middle|d)
\DeclarePairedDelimiterXPP\E[1]{E}[]{_0}{#1} \[\E{a}=\E[\big]{b}\] ==> E[a]_0=E[b]_0
\def\m#1{\def#1##1{##1}}\m\i \[\i x=1\] ==> x=1
\makeatletter\def\a@b{1}\def\a@c{2}\makeatother \[\a@b=\a@c\] ==> 1=2
\def\r{\ifmmode x\else$x$\fi} \[\r=1\] ==> x=1
\def\[{\left[}\def\]{\right]} $$\[a\]=b$$ ==> \left[a\right]=b
\renewenvironment{equation}{}{} \begin{equation}a=b\end{equation} ==> a=b
{\def\a{1}{\def\a{2}\gdef\a{3}\def\a{4}}}\[\a=3\] ==> 3=3
\usepackage{physics}\[\abs{x}=\qty(a(b))\qty[c](d)\] ==> \left|x\right|=\left(a(b)\right)\left[c\right](d)
\usepackage{physics}\[\dv{f}{x}=\dv[2]{x}g\dd{t}\] ==> \frac{df}{dx}=\frac{d^{2}}{dx^{2}}gdt
\[\abs{x}=\qty(a)\] ==> \abs{x}=\qty(a)
\documentclass{beamer}\begin{document}\[a=\uncover<2->{b}\]\end{document} ==> a=b
""")
def test_macros(read, source, expected):
    assert texts(read(source)) == expected.split()


@table(r"""
\[a=b\] \[=c\] $$\le d$$ \[e=f\] ==> a=b|=c|\led e=f
\[a=b,\] which is \begin{equation*}=c\end{equation*} ==> a=b,|=c
\[a=b=\] \[=c=\] \[d\] ==> a=b|=c|=d
\[a=b\] and if that is even \[=c\] ==> a=b =c
\[a=b\] and with $b=1$ \[=c\] ==> a=b =c
\[a=b\] Another sentence. \[=c\] ==> a=b =c
""")
def test_a_chain_goes_on_across_displays_unless_something_comes_between(read, source, expected):
    chains = ("|".join(texts([passage])) for passage in only(Passage, read(source)))
    assert " ".join(chains) == expected


def test_a_directive_after_a_later_display_of_a_chain_is_for_that_one(read):
    first, second = rows(read("\\[a=b\\]\n\\[=c\\] % symclear: skip"))
    assert (first.directives, second.directives[0].text) == ([], "skip")


@table(r"""
\[ P = \begin{pmatrix}1\\2\end{pmatrix} = Q \] ==> P=\unread=Q
\[ \left(\begin{array}{c}a=1\\b=2\end{array}\right) \] ==> \left(\unread\right)
\[ a = \left\{\begin{array}{c}1\\2\end{array}\right\} \] ==> a=\left\{\unread\right\}
\[ a = b ==> a=b\unread
\def\f#1::{} \[ a = \f \] ==> a=\unread
\begin{gather} a=b \\ -c=d \end{gather} ==> a=b\unread-c=d
\begin{align} \intertext{If $n$ is even,} a&=b \end{align} ==> a&=b,\unread
\begin{align} a&=b \intertext{if $n$ is even.} \end{align} ==> a&=b,\unread
\begin{empheq}[right={,\ n>0}]{align} a&=b \end{empheq} ==> \unread
""")
def test_a_row_keeps_the_text_around_what_is_not_read(read, source, expected):
    (row,) = rows(read(source))
    assert "".join(row.text.split()) == expected
    assert row.problem


@table(r"""
\begin{mystery}{2} 1+1 &= 3 \end{mystery} ==> the environment 'mystery' seems to hold
\eq{a = \frac12} ==> seems to be a formula
\subimport{a/}{b} ==> 'a/b' is not found
\subfile{main} ==> includes itself
\usepackage{../macros} ==> ../macros.sty is not found
\def\f#1::{} \f \f ==> the definition of \f is not read
\ifx\a\b \[a=b\] \else \[a=c\] \fi ==> \ifx is not followed
\iftrue \else \[a=b\] ==> has no \fi
\markdownInput{notes.md} ==> notes.md is not read
""")
def test_what_is_not_read_is_reported_once(read, source, expected):
    (message,) = only(Problem | Notice, read(source))
    assert expected in message.text


def test_ordinary_text_is_not_reported(read):
    text = r"""\documentclass[a4paper]{article} \usepackage{amsmath,tikz}
    \newtheorem{claim}{Claim} \begin{document}
    \begin{claim}[key=value] With size = 3 the queue is stable, as $a=\frac12$. \end{claim}

    \begin{tikzpicture} \draw[x=1] node {a_1}; \x = 2 \end{tikzpicture}
    \includegraphics[width=2cm]{a_1} \ifdef{\x}{}{} \[a=b\] \end{document}"""
    assert texts(read(text)) == ["a=b"]


def test_imports_look_in_their_own_folder(read):
    files = {
        "a/one.tex": r"\[a=1\] \input{two} \subimport{b/}{three}",
        "a/two.tex": r"\[a=2\]",
        "two.tex": r"\[a=0\]",
        "a/b/three.tex": r"\[a=3\]",
        "four.tex": r"\[a=\n\]",
    }
    main = r"""\import{a/}{one} \InputIfFileExists{four}{\def\n{4}}{\[a=0\]}
    \InputIfFileExists{none}{\[a=0\]}{\[a=5\]} \IfFileExists{two.tex}{\[a=6\]}{\[a=0\]}"""
    assert texts(read(main, files)) == [f"a={k}" for k in range(1, 7)]


def test_a_subfile_has_the_preamble_of_the_main_file(read, tmp_path):
    part = r"""\documentclass[../main.tex]{subfiles} \def\n{0}
    \begin{document} \[a=\n\] \end{document} \[a=0\]"""
    main = r"""\documentclass{book} \def\n{1}
    \begin{document} \subfile{parts/a} \[b=\n\] \end{document}"""
    assert texts(read(main, {"parts/a.tex": part})) == ["a=1", "b=1"]
    (tmp_path / "parts/a.tex").write_text(part.replace(r"\def\n{0}", ""))
    assert texts(read_manuscript(tmp_path / "parts/a.tex")) == ["a=1"]


def test_a_local_class_gives_its_plain_macros_and_no_rows(read):
    files = {
        "own.cls": r"""\LoadClass{article} \RequirePackage[big]{signs}
            \def\maketitle{\@title $$\vbox{x=1}$$} \def\section{\@startsection{a}}
            \def\equation{$$\@count} \def\[{\@open$$} \def\abstract{\maketitle\iffalse}
            \setbox0\hbox{$$ a = 0 $$} \input{size10.clo} \iffalse""",
        "signs.sty": r"""\ifx\loaded\undefined\else\endinput\fi \RequirePackage{signs}
            \def\n{0} \DeclareOption{big}{\def\n{1}} \DeclareOption{odd}{\def\n{0}}
            \ProcessOptions\relax \def\my@m{2} \AtBeginDocument{\def\m{\my@m}}
            \newcommand\eq[1]{\@bsphack\begin{equation}#1\end{equation}} \endinput \def\n{0}""",
    }
    main = r"""\documentclass{own}\begin{document}\maketitle\abstract\section{A}
    \[a=\n\] \eq{a=\m} \end{document}"""
    events = read(main, files)
    assert texts(events) == ["a=1", "a=2"]
    assert [heading.level for heading in only(Heading, events)] == [1]


def test_a_macro_that_a_package_redefines_under_a_test_is_not_guessed(read):
    package = r"\def\n{1} \@ifpackageloaded{x}{\def\n{2}}{}"
    (row,) = rows(read(r"\usepackage{own} \[a=\n\]", {"own.sty": package}))
    assert "redefined under a test" in row.problem


def test_each_character_of_a_row_knows_its_line(read):
    text = "\\def\\m{y}\n\\begin{align}\na &= b\n  + \\m \\\\\n&\\quad + c \\label{x} \\\\\n&= d\n"
    first, second = rows(read(text + "\\end{align}"))
    lines = {letter: first.place_at(first.text.index(letter)).line for letter in "abyc"}
    assert lines == {"a": 3, "b": 3, "y": 4, "c": 5}
    assert (first.label, first.continues, second.continues) == ("x", False, True)
    assert source_line(second.place) == "&= d"
    assert source_line(second.place._replace(line=99)) is None
    assert source_line(Place("<formula>", 1)) is None


def test_the_prose_around_a_display(read):
    events = read(r"""\chapter{On $a$} \section{Old $z$} \section*{On $b$} \subsection{On $c$}
    Earlier $y$.

    First $d$. Let, e.g. here, $e = \text{$f$}$ and\label{a.b} define \[ x = 1 \]
    for~all \ensuremath{g}. Then $h$ \[ x = 2. \] if $i$ \[ x = 3 \] The end.""")
    first, second, third = only(Passage, events)
    assert first.prose == ("a", "b", "c", "d", r"e = \text {$f$}", "g")
    assert first.lead == r"Let, e.g. here, $e = \text {$f$}$ and define"
    assert (first.trail, second.lead, second.trail) == ("for all $g$.", "Then $h$", "")
    assert (third.lead, third.trail) == ("if $i$", "")
    leads = {inline.text[0]: inline.lead for inline in only(Inline, events)}
    assert (leads["e"], leads["h"], leads["i"]) == ("Let, e.g. here,", "Then", "if")
    assert [heading.level for heading in only(Heading, events)] == [0, 1, 1, 2]
    assert [type(event) for event in events[:2]] == [Heading, Inline]


def test_a_second_document_is_a_new_part(read):
    document = r"\documentclass{a}\begin{document}\[a=b\]\end{document}\[c=d\]"
    events = read(document * 2)
    assert [type(event) for event in events] == [Passage, Heading, Passage]
    assert events[1].level == -1


def test_a_trailing_directive_comes_before_its_display(read):
    events = read("\\def\\m{x}\\[ a=b \\] % symclear: skip\n% symclear: let \\m = 1")
    assert [type(event) for event in events] == [Directive, Passage, Directive]
    assert events[-1].text == "let x = 1"


def test_a_formula_follows_the_file_with_its_macros(tmp_path):
    (tmp_path / "a.tex").write_text(r"\def\n{1}")
    events = read_manuscript(tmp_path / "a.tex", r"$\lam = \n$", {r"\lam": r"\lambda"})
    assert texts(events) == [r"\lambda=1"]
    assert str(events[0].place) == "<formula>:1"
    with pytest.raises(InputError, match="not empty"):
        read_manuscript(None, " ")


@pytest.mark.parametrize(
    "text",
    [
        "% rates\n\\def\\r{b}\na \\to 1 : \\r\n\nc \\to 2 : d % down\n",
        "$a \\to 1 : b$\n$c \\to 2 : d$",
        "a \\to 1\n : b \\\\ c \\to 2 : d",
        "\\begin{gather} a \\to 1 : b \\\\\n c \\to 2 : d \\end{gather}",
    ],
)
def test_bare_rows(text):
    assert texts(read_bare(text, "rates")) == [r"a\to1:b", r"c\to2:d"]


def test_bare_lines_are_never_joined():
    events = read_bare("a = 1 +\n-b\n[2pt] = \\begin{cases} 1 \\\\\n 2 \\end{cases}", "rates")
    assert [row.place.line for row in rows(events)] == [1, 2, 3]
