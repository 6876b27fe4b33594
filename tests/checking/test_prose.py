"""What the mathematics and the words around a display do to its verdict."""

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
        ("skipped", r"For $k<0$, \[2^k\ge1\]"),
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
    ],
)
def test_in_the_authors_notation(verdict, text):
    assert last(text, "none").verdict == verdict


WRONG_MEAN = r"\[E[N]=\frac{\mu}{\mu-\lambda}\]"


@pytest.mark.parametrize(
    "lead",
    [
        "For a reliable server,",
        "For a dependable server,",
        "In heavy traffic,",
        "If all join, then",
    ],
)
def test_a_wording_hides_no_failure_under_a_model(lead):
    assert last(f"{lead} {WRONG_MEAN}", "mm1").verdict == "refuted"


@pytest.mark.parametrize("lead", ["Suppose that", "It is stable if", "We define", "Setting"])
def test_at_most_it_makes_a_suspect(lead):
    row = last(f"{lead} {WRONG_MEAN}", "mm1")
    assert (row.verdict, row.witness, row.suspect.change) == ("skipped", None, "λ for μ")
    assert row.suspect.witness.left != row.suspect.witness.right


@pytest.mark.parametrize("lead", ["Let", "For", "If", "With", "Seeing that"])
def test_no_wording_keeps_an_abbreviation_from_its_own_sentence(lead):
    text = rf"{lead} $\rho=\lambda/\mu$, \[E[N]=\frac{{\rho}}{{1+\rho}}\]"
    assert last(text, "mm1").verdict == "refuted"


@pytest.mark.parametrize("lead", ["For", "Given", "Provided", "Inasmuch as", ""])
def test_the_mathematics_gives_the_hypothesis_whatever_the_words(lead):
    row = last(rf"{lead} $x>0$, \[|x|=x\]", "none")
    assert (row.verdict, row.reason) == ("proved", "for x > 0, from its sentence")


def test_a_range_that_cannot_hold_with_the_row_s_own_is_not_given():
    assert last(r"For $x>0$, \[|x|=-x, \quad x<0\]", "none").reason == "for x < 0"


def test_an_assumption_is_not_refuted():
    assert last(rf"\begin{{assumption}} {HALF}", "clearing").verdict == "skipped"
    assert last(rf"\begin{{assumption}} \end{{assumption}} {HALF}", "clearing").verdict == "refuted"


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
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


MM1K = r"""% symclear: model
\[q_{n,n+1}=\lambda, \quad 0\le n\le K-1\\ q_{n,n-1}=\mu, \quad n\ge1\]

"""
RHO = r"Let $\rho=\lambda/\mu$."
BALANCE = r"\[\lambda p(0)=\mu p(1)\]"
GEOMETRIC = r"\[\sum_{k=0}^\infty \rho^k=\frac{1}{1-\rho}\]"


@pytest.fixture
def with_capacity(tmp_path):
    def last_row(text, model=MM1K):
        (tmp_path / "a.tex").write_text(model + text + "\n")
        return check(tmp_path / "a.tex")[-1]

    return last_row


@pytest.mark.parametrize(
    "text",
    [
        rf"{RHO} \[p(0)=\frac{{1}}{{K+1}}, \quad \rho=1\]",
        rf"{RHO} \[E[N]=K/2, \quad \rho=1\]",
        rf"{RHO} \[\rho=1, \quad E[N]=K/2\]",
        r"\[E[N]=K/2, \quad \rho=1\]",
        r"For $K=\infty$, \[p(0)=1-\lambda/\mu\]",
        r"As $K\to\infty$, \[p(0)=1-\lambda/\mu\]",
    ],
)
def test_a_row_is_not_refuted_outside_what_may_be_its_case(with_capacity, text):
    # At ρ = 1 the row is judged in its case, where the closed form has no value.
    assert with_capacity(text).verdict == (
        "unknown" if r"\rho=1\]" in text and text.startswith("Let") else "skipped"
    )


@pytest.mark.parametrize(
    ("verdict", "words", "text"),
    [
        ("skipped", "state K ≥ 1", BALANCE),
        ("skipped", "state K ≥ 2", r"\[\lambda p(1)=\mu p(2)\]"),
        ("skipped", "state n ≤ K", r"\[p(n)=(\lambda/\mu)^n p(0)\]"),
        ("proved", "for K ≥ 1", f"The capacity is $K\\ge1$.\n\nWe have {BALANCE}"),
        ("skipped", "state K ≥ 1", rf"Let $K\ge1$. \section{{Next}} {BALANCE}"),
        ("skipped", "state K ≥ 1", f"It is easy if $K\\ge5$.\n\nWe have {BALANCE}"),
    ],
)
def test_a_small_threshold_refutes_nothing(with_capacity, verdict, words, text):
    row = with_capacity(text)
    assert row.verdict == verdict
    assert words in row.reason


@pytest.mark.parametrize(
    ("text", "capacities"),
    [
        (r"\[\mu p(3)=\lambda p(4)\]", range(5, 100)),
        (r"\[\lambda p(0)=\mu p(1), \quad K\ge0\]", [0]),
        (r"For $K\ge1$, \[\lambda p(1)=\mu p(2)\]", [1]),
    ],
)
def test_a_witness_has_a_capacity_that_was_meant(with_capacity, text, capacities):
    assert str(with_capacity(text).witness.point["K"]) in map(str, capacities)


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
        ("skipped", rf"{RHO} \[p(0)=1/2, \quad \rho=\lambda/\mu=1/2\]"),
        ("proved", rf"{RHO} \[E[N]=1, \quad \rho=1/2\]"),
        ("refuted", r"\[p(0)=\rho, \quad \rho=\lambda/\mu\]"),
        ("refuted", r"When $\lambda>\mu$, \[\min(\lambda,\mu)=\lambda\]"),
        ("unknown", r"For $\lambda\ge\mu$, \[E[N]=\frac{\lambda}{\mu-\lambda}\]"),
        ("proved", r"For $\lambda<\mu$, \[p(0)=1-\lambda/\mu\] but for $\lambda\ge\mu$ it is 0."),
        ("proved", r"\[p(0)=1-\lambda/\mu\] tends to 1 as $\lambda\to0$."),
    ],
)
def test_in_a_model_that_needs_stability(verdict, text):
    assert last(text, "mm1").verdict == verdict


@pytest.mark.parametrize(
    "text",
    [
        r"\[p_0=1-\rho, \quad p_n=\rho^n\] \[p_0+p_1=1+\rho\]",
        r"\[f(0)=5\] and otherwise \[f(n)=2^n\] \[f(0)+f(1)=3\]",
        r"\[a_n=2^n\] \[a_0=5\] \[\sum_{n=0}^K a_n=2^{K+1}-1\]",
        r"\[f(n)=2^n\] except that $f(0)=5$. \[f(0)+f(1)=3\]",
        r"\[\rho=\lambda/\mu\] Now $\rho\equiv\lambda/(2\mu)$. \[\rho\mu=\lambda\]",
        r"\[\rho=\lambda/\mu\] Now \[\rho\equiv\lambda/(2\mu)\] \[\rho\mu=\lambda\]",
        r"\[\rho=\lambda/\mu\] Now $\lambda/(2\mu)=\rho$. \[\rho\mu=\lambda\]",
        r"\[\rho=\lambda/\mu\] Now \[\lambda/(2\mu)=\rho\] \[\rho\mu=\lambda\]",
        r"Let $A$ and $B$ be $n\times n$ matrices. Then \[(A+B)^2=A^2+2AB+B^2\]",
        r"For operators $S$ and $T$, \[ST-TS=0\]",
        r"Let $z\in\mathbb{C}$. Then \[z^2\ge0\]",
        r"For complex $z$, \[|z|^2=z^2\]",
        "Let $k\\in\\mathbb{Z}$.\n\n" r"Now \[2^k\ge1\]",
        r"Let $A$ and $B$ be matrices. Then \[AB=BA\]",
        r"\begin{proof} Let $a=b+c$. \end{proof} In general \[a-b=c\]",
        r"\begin{example} \[a=b+c\] \end{example} In general \[a-b=c\]",
        r"Unless $0<\rho<1$, \[\rho^2<\rho\]",
        r"For $x>1$ or $x<0$, \[x^3>x\]",
        r"\[x^2>x\] so $x>1$.",
    ],
)
def test_what_the_prose_makes_false_is_not_proved(text):
    assert last(text, "none").verdict == "skipped"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"For $0<\rho<1$, \[\rho^2<\rho\]", "for 0 < ρ, ρ < 1"),
        (r"\[\sqrt{x^2}=x\] if $x>0$.", "for x > 0"),
        (r"If $x>0$, \[|x|=x\] and if $x<0$, \[|x|=-x\]", "for x < 0"),
        (rf"It diverges at $\rho\ge1$. Let $\rho<1$. Then {GEOMETRIC}", "|ρ| < 1"),
        (rf"Let $0<\rho<1$. Then {GEOMETRIC}", "|ρ| < 1"),
        (f"Let $\\rho>1$. It diverges.\n\nOtherwise {GEOMETRIC}", "|ρ| < 1"),
        (r"\[p_0=1-\rho, \quad p_n=\rho^n\] \[p_0+p_1=1\]", "p₀"),
        (r"\[p_0=1-r, \quad p_n=(1-r)r^n\] \[r p_n=p_{n+1}\]", "p_n"),
        (r"Let $z\in\mathbb{C}$. Then \[(1-z)(1+z)=1-z^2\]", ""),
        (r"Take a matrix $A$. Now let $A$ be a rate, so \[Ab=bA\]", ""),
    ],
)
def test_what_the_prose_makes_true_is_proved(text, words):
    row = last(text, "none")
    assert row.verdict == "proved"
    assert words in (row.reason or "")


WAIT = r"\[T(n)=\frac{n+1}{c\mu}\]"  # for n ≥ c − 1


@pytest.mark.parametrize(
    ("model", "verdict", "is_suspect", "text"),
    [
        ("mm1", "skipped", False, r"\[\rho=\lambda/\mu\] For $\rho=1/2$, \[E[N]=1\]"),
        ("mm1", "refuted", False, r"\[\rho=\lambda/\mu\] For $\rho=1/2$, \[E[N]=2\]"),
        ("mm1", "skipped", False, "\\[\\lambda=3, \\quad \\mu=4\\]\n\nThen \\[E[N]=3\\]"),
        ("mm1", "refuted", False, "\\[\\lambda=3, \\quad \\mu=4\\]\n\nThen \\[E[N]=4\\]"),
        ("mm1", "skipped", True, r"For $\lambda=1\text{ per hour}$ and $\mu=2$, \[E[N]=1\]"),
        ("mm1", "skipped", True, r"For $\rho=1/2$, \[E[N]=1\]"),
        ("none", "skipped", True, r"Suppose that \[1/4\approx0.33\]"),
        ("mmc", "proved", False, rf"For $n=c-1,c,\ldots$ we have {WAIT}"),
        ("mmc", "skipped", True, rf"For $n=c,c+2,\ldots$ we have {WAIT}"),
        ("mmc", "skipped", True, rf"{WAIT} unless $n<c$."),
        ("mmc", "skipped", True, rf"For $n<c$, \[T(n)=1/\mu\] and otherwise {WAIT}"),
        ("mmc", "skipped", True, rf"{WAIT} This holds for $n\ge c$."),
        ("mmc", "refuted", False, f"{WAIT}\n\nNow take $n\\ge c$."),
        ("mmc", "refuted", False, rf"For $n<c$, {WAIT}"),
    ],
)
def test_a_case_that_may_be_meant_is_not_refuted(model, verdict, is_suspect, text):
    row = last(text, model)
    assert (row.verdict, bool(row.suspect)) == (verdict, is_suspect)


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("its paragraph has k < 0", r"Let $k<0$. \[2^k\ge1\]"),
        ("its paragraph has k < 0", r"Let $k<0$. \[|k|2^k=-k2^k\]"),
        ("its paragraph has ρ > 1", rf"Let $\rho>1$. {GEOMETRIC}"),
        ("only if |π| < 1", r"\[\sum_{k=0}^\infty\pi^k=\frac1{1-\pi}\]"),
        ("only if |cosh(x)| < 1", r"\[\sum_{k=0}^\infty(\cosh x)^k=\frac1{1-\cosh x}\]"),
        ("A is a matrix", r"Let $A$ and $B$ be matrices. \section{Next} \[AB=BA\]"),
        ("s is complex", r"For $\Re(s)>0$, \[|s|^2=s^2\]"),
        ("s is complex", r"For $\operatorname{Re} s>0$, \[|s|^2=s^2\]"),
        ("no identity", r"\[L=\frac r{1-r}\] \section{M/D/1} \[L-r=\frac{r^2}{2(1-r)}\]"),
    ],
)
def test_there_is_neither_a_proof_nor_an_alarm(words, text):
    row = last(text, "none")
    assert (row.verdict, row.suspect) == ("skipped", None)
    assert words in row.reason


def test_an_inequality_after_an_equation_is_its_range():
    series = r"\sum_{n=0}^\infty p(n)z^n=\frac{\mu-\lambda}{\mu-\lambda z},\quad"
    assert last(series + r"|z|<\mu/\lambda", "mm1").verdict == "proved"
    assert not last(series + r"|z|>\mu/\lambda", "mm1").has_a_proved_step


def test_a_floor_is_not_called_a_name():
    assert "notation table" not in last(r"\lfloor\mu T(n)\rfloor=n+1", "mm1").reason
