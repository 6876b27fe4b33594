"""Suspects and repairs: each kind of slip is found, and steps that rest on the prose are not."""

import pytest

from symclear import check


def row_of(formula, model="none"):
    return check(formula=formula, model=model)[0]


SLIPS = {
    "sign": (r"(a-b)^2 = a^2 + 2ab + b^2", r"(a - b)^2 = a^2 - 2 a b + b^2"),
    "sign of a side": (r"(a-b)(a+b) = b^2 - a^2", None),
    "exponent": (r"x^2 (1+x) = x^2 + x^4", r"x^2 (1 + x) = x^2 + x^3"),
    "symbolic exponent": (r"\sum_{k=0}^n x^k = \frac{1-x^n}{1-x}", None),
    "subscript": (r"a_1 (b_1 + b_2) = a_1 b_1 + a_2 b_2", r"a_1 (b_1 + b_2) = a_1 b_1 + a_1 b_2"),
    "letter": (r"\frac{a}{b} + 1 = \frac{a + b}{a}", r"\frac{a}{b} + 1 = \frac{a + b}{b}"),
    "bound": (r"\sum_{k=1}^\infty x^k = \frac{1}{1-x}", None),
    "infinite bound": (r"\sum_{r=0}^n x^r = \frac{1}{1-x}", None),
    "bracket of a factorial": (r"\binom{2n}{n} = \frac{2n!}{(n!)^2}", None),
    "number": (r"(a+b)^2 = a^2 + 3ab + b^2", r"(a + b)^2 = a^2 + 2 a b + b^2"),
    "dropped factor": (r"c(a+b)^2 = ca^2 + 2ab + cb^2", None),
    "extra factor": (r"(a+b)(a-b) = a^2 - c b^2", r"(a + b) (a - b) = a^2 - b^2"),
    "missing bracket": (r"ab + ac + ad = a b + c + d", None),
    "bracket after a minus": (r"(a-b)^2 = a^2 + b^2 - (ab - ab)", None),
    "misplaced bracket": (r"ab + ac + d = a(b + c + d)", r"a b + a c + d = a (b + c) + d"),
    "opaque": (r"E[X](1 - E[X]) = E[X] + E[X]^2", None),
    "beside a cancelled factor": (r"\frac{S}{N} = \frac{S}{N-1} \cdot \frac{N+1}{N}", None),
    "in an exponential": (r"\frac{e^{-(s+t)}}{e^{-\lambda s}} = e^{-\lambda t}", None),
    "letter for an index": (r"\sum_{i=0}^K i^i = \frac{1-\rho^{K+1}}{1-\rho}", None),
    "in a law": (r"P(A \cup B) = P(A) + P(B) + P(A \cap B)", None),
    "brackets of a power": (r"(a+b)^n \cdot a + b^m = (a+b)^{n+m}", None),
    "event in a conditional": (r"P(A|B) = \frac{P(A \cap B)}{P(A)}", None),
    "first power": (r"\operatorname{Var}(X) = E[(X-E[X])^1]", None),
    "beside 1/(−1)!": (r"\sum_{n=0}^\infty \frac{x^{n-1}}{(n-1)!} = 2e^x", None),
    "doubled digit": (r"\int_0^1 \frac{x(1-x)}{2k} dx = \frac{1}{122k}", None),
    "brackets after a minus": (r"e^{-az} e^{-bz} = e^{-a + bz}", None),
    "brackets before a factorial": (r"\frac{n}{n!} = \frac{1}{n - 1!}", None),
    "letter from an expectation": (r"E[z^X] (1 + z)^2 = E[z^X] (1 + 2z + m^2)", None),
    "in a series": (
        r"\sum_{j=1}^\infty \frac{(a/(a+2b))^j}{(b/(a+b))^j} = \sum_{j=1}^\infty (a/b)^j",
        None,
    ),
    "inside a probability": (r"P(X=x|Y=y) = \frac{P(X=x, Y=y)}{P(Y=x)}", None),
    "inside an expectation": (r"\operatorname{Var}(X) = E[(X+E[X])^2]", None),
    "unknown series": (
        r"\sum_{k=1}^\infty (k-1) p_k = \sum_{k=1}^\infty k p_k + \sum_{k=1}^\infty p_k",
        None,
    ),
    "sum over a set": (
        r"\sum_{i \in S} p_i (a_i+b_i) = \sum_{i \in S} p_i a_i - \sum_{i \in S} p_i b_i",
        None,
    ),
    "unknown integrand": (r"\int_0^\infty x f(x) dx = \int_0^\infty 2 f(x) (\int_0^x dy) dx", None),
}


@pytest.mark.parametrize("kind", SLIPS)
def test_a_slip_is_a_suspect_and_its_repair_is_proved(kind):
    formula, repair = SLIPS[kind]
    row = row_of(formula)
    assert (row.verdict, row.suspect.text.replace(" ", "")) == ("skipped", formula.replace(" ", ""))
    assert row.suspect.witness.left != row.suspect.witness.right
    assert row_of(row.suspect.repair).verdict == "proved"
    assert repair in (None, row.suspect.repair)


@pytest.mark.parametrize(
    "formula",
    [
        r"x^2 = x",
        r"2x = x",
        r"a + b - c = a",
        r"E[X_1 + X_2] = 2E[X_1]",
        r"\operatorname{Var}(X+Y) = \operatorname{Var}(X) + \operatorname{Var}(Y)",
        r"P(T_{r+1} < t) = P(T_{r+1} < t, T_r < t)",
        r"\lim_{y \to x^+} F(y) = F(x)",
        r"ab - ac = 0",
        r"f(x) + 1 = f(-x) + 1",
        r"np(1-p) = npq",
        r"P(A) + P(B) = 1",
        r"P(A|B) = \frac{P(A)}{P(B)}",
        r"P(A|B) + P(A|C) = 2P(A|B)",
        r"2E[XY] = 2E[X]E[Y]",
        r"E[X] E[Y] = 0",
        r"\sum_{i=1}^n x_i = n x_1",
        r"\sum_{i=0}^K \pi_i = 1",
        r"\lambda \pi_0 = \mu \pi_1",
        r"p z^2 + (1-p) = z",
        r"\lambda (x + y) = \mu (x + y)",
        r"a = b \Rightarrow (a+b)^2 = a^2 + 3ab + b^2",
    ],
)
def test_a_step_that_may_rest_on_the_prose_is_no_suspect(formula):
    row = row_of(formula)
    assert (row.verdict, row.suspect) == ("skipped", None)


def checked(tmp_path, text):
    (tmp_path / "draft.tex").write_text(text)
    return check(tmp_path / "draft.tex", model="none")


def test_a_case_that_the_prose_sets_excuses_a_step(tmp_path):
    step = r"\[ (a+b)^2 = a^2 + 2ab + ab \]"
    assert checked(tmp_path, f"We have {step}").suspects
    assert not checked(tmp_path, f"If $a = b$, then {step}").suspects


CHAIN = r"""\begin{align}
P(A) &= (a+b)^3 - (a-b)^3 \\
  &= %s \\
  &= %s
\end{align}"""


def test_a_side_unlike_both_its_neighbours_is_blamed_once_even_with_no_repair(tmp_path):
    report = checked(tmp_path, CHAIN % ("7ab + 5 b^5", "2b(3a^2 + b^2)"))
    [row] = report.suspects
    assert (row.suspect.line, row.suspect.is_between, row.suspect.repair) == (3, True, None)


def test_a_slip_that_is_carried_on_is_blamed_where_it_is_made(tmp_path):
    report = checked(tmp_path, CHAIN % ("6a^2b - 2b^3", "2b(3a^2 - b^2)"))
    assert [row.suspect.line for row in report.suspects] == [3]
    assert report[2].verdict == "proved"


def test_a_formula_said_again_with_a_slip_is_a_suspect(tmp_path):
    text = r"\[ L = \sum_{k=1}^\infty x^k \] Hence \[ L = \frac{x}{1+x} \]"
    [row] = checked(tmp_path, text + r" that is, \[ L = \sum_{k=0}^\infty x^{k+1} \]").suspects
    assert row.suspect.repair == r"L = \frac{x}{1 - x}"


@pytest.mark.parametrize(
    ("formula", "model", "change"),
    [
        (r"p_E(1) = \frac{q_{12}}{q_{12}+q_{21}}", "clearing", "q₂₁ for q₁₂"),
        (r"E[N] = \frac{\lambda}{\mu+\lambda}", "mm1", "the other sign on λ"),
        (r"\lambda p(n) = \mu p(n-1), n \geq 1", "mm1", "the other sign on 1"),
        (r"p_E(1) > 1", "clearing", "the inequality reversed"),
        (r"\frac12 + \frac13 = \frac46", "none", "5 for 4"),
    ],
)
def test_a_refuted_row_has_a_repair(formula, model, change):
    row = row_of(formula, model)
    assert (row.verdict, row.change, row.suspect) == ("refuted", change, None)
    assert row_of(row.repair, model).verdict == "proved"


def test_a_refuted_row_far_from_true_has_no_repair():
    row = row_of(r"E[N] = \lambda^5 + 7\mu", "mm1")
    assert (row.verdict, row.to_dict()["repair"]) == ("refuted", None)


def test_a_bound_that_the_prose_sends_to_infinity_is_no_slip(tmp_path):
    step = r"\[ \sum_{i=0}^K x^i = \frac{1}{1-x} \]"
    assert checked(tmp_path, f"We have {step}").suspects
    assert not checked(tmp_path, rf"For $K = \infty$, {step}").suspects
    assert not checked(tmp_path, f"Let $K = \\infty$.\n\nWe have {step}").suspects


INDICATOR = r"\[ I_k = \begin{cases} 1, & k \le N \\ 0, & k > N \end{cases} \]"
REMARKED = r"\begin{align*} y &= a(b+c) %s \\ &= ab + ad %s \end{align*}"
REMARK = r"&& \text{(the rates agree)}"


@pytest.mark.parametrize(
    "text",
    [
        r"Let $K = \infty$ at times. \[ \sum_{i=0}^K x^i = \frac{1-x^K}{1-x} \]",
        r"The $X_i$ are i.i.d. Then \[ E[X] (f(x) + 1) = E[X] f(2x) + E[X] \]",
        r"Let $I$ be an indicator. Then \[ \int_0^1 x \, dx + \frac{d}{dy} y^2 = \frac12 + 3y \]",
        r"\[ \sum_{i=0}^\infty i \rho^i = \sum_{i=1}^\infty i \rho^\rho \]",
        r"\[ y = \lambda^2 + \lambda - \lambda^3 = \lambda \]",
        r"\[ y = a(b+c) = ab + ad \text{ a.s.} \]",
        r"If $y = 0$ it is clear. For $y \ne 0$, \[ y(a+b) = ya - yb \]",
        r"In steady state, \[ E[1(T \ge n)] + a = P(T \ge 2n) + a \]",
        r"Since it is geometric, \[ \sum_{i=0}^K r^i = \frac{1 - i^{K+1}}{1 - r} \]",
        r"Let $X$ be uniform on $[0,1]$. Then \[ (X-p)^2 = X - 2pX + p^2 \]",
        r"Let $X$ be Bernoulli. Then \[ (X-p)^2 = X^2 + 2pX + p^2 \]",
        r"Then \[ y = (\lambda+\mu) h_K = \lambda h_K + \mu h_{K-1} \]",
        r"\[ \sum_{n=2}^\infty p_n z^{n+1} = z \sum_{n=1}^\infty p_n z^n \]",
        r"M/M/1 has \[ p_n = (1-r)r^n \] So in M/M/1, \[ r p_{n-1} = 2 p_n \]",
        r"\[ p_i = x^i \] \section{Next}"
        r"\[ \sum_{i=1}^n (2i-1)p_i = \sum_{i=1}^n i p_i - \sum_{i=1}^n p_i \]",
        INDICATOR + r"\[ \sum_{k=1}^{N+1} X_k = \sum_{k=1}^\infty X_k I_k \]",
        REMARKED % (REMARK, ""),
    ],
)
def test_what_stands_around_a_slip_does_not_hide_it(tmp_path, text):
    assert checked(tmp_path, text).suspects


def test_a_remark_beside_a_step_may_be_its_reason(tmp_path):
    assert not checked(tmp_path, REMARKED % ("", REMARK)).suspects


def test_the_search_for_a_repair_ends_when_its_work_is_spent(monkeypatch):
    formula = SLIPS["sign"][0]
    assert row_of(formula).suspect
    monkeypatch.setattr("symclear.checking.slips.repairs.MAX_WORK", 0)
    assert not row_of(formula).suspect


def test_a_sentence_that_opens_with_here_explains_the_display_before_it(tmp_path):
    for stop in (".", ""):
        text = rf"Let $r = a$. \[ \frac{{a}}{{b-a}} = \frac{{r}}{{1-r}}{stop} \] Here $r = a/b$."
        assert checked(tmp_path, text)[0].verdict == "proved"


def test_a_suspect_is_shown_as_its_author_would_see_it(tmp_path):
    step = r"\sum_{n=0}^\infty n \rho^n = \frac{\rho}{(1+\rho)^2}"
    suspect = checked(tmp_path, rf"Let $\rho = \lambda/\mu$. \[ {step} \]")[0].suspect
    assert min(suspect.witness.point.values()) > 0
    assert suspect.change == "the other sign on ρ"
    witness = row_of(r"\int_0^\infty x e^x dx + a = 1 + a").suspect.witness
    assert witness.note == "on the left, the integral diverges"


def test_the_witness_for_an_unknown_series_names_its_example():
    witness = row_of(SLIPS["unknown series"][0]).suspect.witness
    assert witness.note == "with p_k = 1/2^k, the left side is 1 and the right side is 3"


@pytest.mark.parametrize("heading", [r"\subsection{Next}", r"\frametitle{Next}"])
def test_a_formula_from_before_a_heading_shows_slips_of_form_only(tmp_path, heading):
    law = r"\[ \pi_i = (\lambda/\mu)^i \pi_0 \]"
    another_queue = r"\[ \lambda \pi_0 = 2 \mu \pi_1 \]"
    slip = r"\[ \mu \pi_{i+1} = \lambda (\lambda/\mu)^{i+1} \pi_0 \]"
    assert checked(tmp_path, law + another_queue).suspects
    assert not checked(tmp_path, law + heading + another_queue).suspects
    assert checked(tmp_path, law + heading + slip).suspects


def test_a_proof_that_needs_a_negative_rate_is_not_given():
    formula = r"\int_0^\infty \lambda x e^{\lambda x} dx = \frac{1}{\lambda}"
    assert row_of(formula).verdict == "skipped"
    assert row_of(formula + r", \lambda < 0").verdict == "proved"
