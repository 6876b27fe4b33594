"""What the sentences around a display do to its verdict."""

import pytest

from symclear import check

X = r"\[E[S_1]=1/\mu_1\]"
HALF = r"\[p_E(1)=1/2\]"
K, USE_OF_K = r"\[K=a\]", r"\[K+1=a+1\]"
LIMIT = r"\[\lim_{\lambda\to\infty}\rho/\lambda=0\]"


def last(text, model):
    return check(formula=text, model=model)[-1]


@pytest.mark.parametrize(
    "between",
    [
        "Now $K=3$.",
        "Now $K=b$.",
        "For the second model $K=2a$.",
        "Now let $K=2a, L=3a$.",
        "Now let $2a =: K$.",
        "From now on $K$ denotes the capacity.",
        r"\[2a =: K\]",
        r"\[L=K=2a\]",
        r"\[\text{Model 2: } K=2a\]",
    ],
)
def test_a_later_meaning_ends_a_definition(between):
    assert last(f"{K} {between} {USE_OF_K}", "none").verdict == "skipped"


@pytest.mark.parametrize("between", ["It is easy if $K=3$.", "Recall $K=a$.", "Here $K$ is large."])
def test_a_mention_does_not(between):
    assert last(f"{K} {between} {USE_OF_K}", "none").verdict == "proved"


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
        ("skipped", f"{K} {USE_OF_K} with $K=2$."),
        ("skipped", r"If $a>b$, \[m=a\] If $a\le b$ then \[m=b\] In all cases \[m-b=0\]"),
        ("proved", r"If $a\le b$ then \[m=b.\] So \[m-b=0, \quad a\le b\]"),
        ("skipped", r"\[p_n=2r^n\] for $n=1,2,\ldots$. \[p_0+1=3\]"),
        ("proved", r"\[p_n=2r^n\] for $n=1,2,\ldots$. \[p_1+1=2r+1\]"),
        ("skipped", r"\[p_n=2r^n\] for $n=1,\ldots,K$. \[p_0+1=3\]"),
        ("skipped", r"\[p_n=2r^n\] for $n=2,4,\ldots$. \[p_1+1=2r+1\]"),
        ("skipped", r"\[p_n=2r^n\] for even $n$. \[p_1+1=2r+1\]"),
        ("skipped", r"For $k<0$, \[2^k\ge1\]"),
        ("skipped", r"For any real $k$, \[2^k\ge1\]"),
        ("proved", r"For $k\ge3$, \[2^k\ge1\]"),
        ("skipped", rf"They arrive at rate $\lambda$ and the load is $\rho=\lambda/\mu$. {LIMIT}"),
        ("proved", r"At rate $\lambda$ the load is $\rho=\lambda/\mu$. \[\rho\mu=\lambda\]"),
        ("skipped", rf"Let $\rho=\lambda/\mu, a=2\lambda$. {LIMIT}"),
        ("skipped", rf"Let $\lambda/\mu=\rho$. {LIMIT}"),
        ("skipped", rf"\[\lambda/\mu=\rho\] {LIMIT}"),
        ("skipped", r"\[\frac{\lambda EB^2}{2EB}=\frac{\lambda B}{2}\]"),
        ("skipped", r"\[\frac{{\rm E}S^2}{2{\rm E}S}=\frac S2\]"),
        ("skipped", r"\[\frac{\Delta y}{\Delta x}=\frac yx\]"),
        ("skipped", r"\[P=\begin{pmatrix}0&1\\1&0\end{pmatrix}\] \[PQ=QP\]"),
        ("skipped", r"Let $P=\begin{pmatrix}0&1\\1&0\end{pmatrix}$. \[PQ=QP\]"),
        ("proved", r"Setting \[K=a+b\] gives \[K-b=a\]"),
        ("skipped", r"This yields the contradiction \[0=1\]"),
        ("skipped", r"Suppose for a contradiction that \[1<0\]"),
    ],
)
def test_in_the_authors_notation(verdict, text):
    assert last(text, "none").verdict == verdict


@pytest.mark.parametrize(
    "lead",
    [
        "Suppose now that",
        "Assume further that",
        "If, in addition,",
        "If we have",
        "If $R>C$, $C>1$ and",
        "Consider the case",
        "Under the assumption",
        "We require",
        "Setting",
        "Maximise it subject to",
        r"\begin{assumption}",
    ],
)
def test_a_supposition_is_not_refuted(lead):
    assert last(f"{lead} {HALF}", "clearing").verdict == "skipped"


@pytest.mark.parametrize(
    "lead",
    [
        "If all customers join, then the law is",
        "If all customers join,",
        "When all join we obtain",
        "Setting $z=1$ gives",
        r"Under the assumption $R>C$,",
        r"\begin{assumption} All join. \end{assumption}",
    ],
)
def test_what_follows_from_one_is(lead):
    assert last(f"{lead} {HALF}", "clearing").verdict == "refuted"


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
        ("skipped", rf"{X} holds if and only if $R=C$."),
        ("skipped", rf"Let $\mu_1=\mu$ and $\mu_2=\mu$. Then {X}"),
        ("skipped", rf"Let $\mu_e=\mu$. Then {X}"),
        ("skipped", rf"As $q_{{12}}\to0$, {X}"),
        ("refuted", rf"As $n\to\infty$, {X}"),
        ("skipped", rf"\begin{{lemma}}Let $\mu_1=\mu_2$.\end{{lemma}}\begin{{proof}}{X}"),
        ("refuted", rf"\begin{{lemma}}Let $\mu_1=\mu_2$.\end{{lemma}} In general {X}"),
        ("skipped", f"\\paragraph{{Case $\\mu_1=\\mu_2$}} It is easy.\n\nWe find {X}"),
        ("refuted", rf"\paragraph{{Case $\mu_1=\mu_2$}} Easy. \paragraph{{Others}} We find {X}"),
        ("skipped", r"For $|z|\le 3/2$, \[G_1(z)=\sum_{n=0}^\infty p(n,1)z^n\]"),
        ("proved", r"For $|z|\le 1$, \[G_1(z)=\sum_{n=0}^\infty p(n,1)z^n\]"),
        ("skipped", r"Take $q_{12}=5$, $q_{21}=2$. Then \[p_E(1)=0.29\]"),
        ("refuted", r"Take $q_{12}=5$, $q_{21}=2$. Then \[p_E(1)=0.27\]"),
        ("skipped", r"We define \[G(n,\theta)=n\theta\]"),
    ],
)
def test_in_the_clearing_model(verdict, text):
    assert last(text, "clearing").verdict == verdict


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"n^2\ge n, n\in[0,1]", "n whole from 0"),
        (r"\theta\le1, \theta>0", "θ in [0, 1]"),
        (r"\lim_{x\to\infty}y/x=0", "the other letters held fixed"),
        ("2/7=0.29", "true to the digits shown"),
        (r"0.33\times3=1.00", "false as written, and can hold if 0.33 is rounded"),
    ],
)
def test_a_reason_says_what_it_rests_on(text, words):
    assert words in last(text, "clearing").reason


def test_a_per_cent_sign_in_markdown_hides_nothing(tmp_path):
    (tmp_path / "a.md").write_text("$$1/2=50%$$\n")
    assert [row.verdict for row in check(tmp_path / "a.md")] == ["skipped"]
