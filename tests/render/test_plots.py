import re
import sys
from fractions import Fraction

import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure

from symclear import InputError, Model, Station, SymclearError, boundaries, plot, solve
from symclear.render.plot_files import save_plot
from symclear.render.plots import size_of

A, B = Station(4, 2, 1, 2, 1, 1), Station(3, "1/2", 1, "1/2", "1/2", "1/4")
HUGE = Station("4e400", "2e400", 1, 2, 1, 1)


def lines_of(result):
    ax = Figure().add_subplot()
    assert plot(result, ax) is ax
    return {line.get_label(): line for line in ax.lines}


def test_the_curves_and_marks_are_the_solutions():
    solution = solve(A, "0.76")
    lines = lines_of(solution)
    assert list(lines["$H^U(n)$"].get_ydata()[:6]) == [float(solution.H_U(n)) for n in range(6)]
    assert lines["$H^L(n)$"].get_ydata()[3] > 0 > lines["$H^L(n)$"].get_ydata()[4]
    assert lines["$n_U = 5$"].get_xdata()[0] == 5
    assert list(lines["pure equilibria, at $n_0$"].get_xdata()) == [4, 5]


def test_thresholds_beyond_floats_are_scaled():
    lines = lines_of(solve(HUGE, "0.76"))
    assert lines[r"$n_U \approx 3.0356 \times 10^{400}$"].get_xdata()[0] == pytest.approx(
        3.0356, 1e-4
    )


def test_a_shifted_axis_says_exactly_by_how_much():
    found = boundaries(Station(4, 2, 1, "1.000001", 1, 1))
    ax = plot(found, Figure().add_subplot())
    offset, power = re.search(r"- ([\d.]+)\).*\{(-\d+)\}", ax.get_xlabel()).groups()
    [x] = {x for line in ax.lines if "lim" in line.get_label() for x in line.get_xdata()}
    limit = next(b.ratio for b in found if b.kind == "limit")
    assert float((limit - Fraction(offset)) / Fraction(10) ** int(power)) == x


def test_in_case_b_the_optimum_joins_more_than_the_equilibrium():
    lines = lines_of(boundaries(B))
    gaps = (
        lines["social optimum among\nthreshold and reverse-threshold strategies"].get_ydata()
        - lines["equilibrium"].get_ydata()
    )
    assert min(gaps) == 0 < max(gaps)


@pytest.mark.parametrize(
    ("result", "ending", "start"),
    [
        (solve(A, 0), "png", b"\x89PNG"),
        (solve(A, "1e400"), "pdf", b"%PDF"),
        (solve(Station(3, 2, 1, 2, 1, 1), "3/4 - 1e-400"), "svg", b"<?xml"),
        (solve(B, "7/5"), "PNG", b"\x89PNG"),
        (solve(Station(4, 0, 1, 2, 1, 1), "4/5"), "svg", b"<?xml"),
        (boundaries(A), "pdf", b"%PDF"),
        (boundaries(Station(1, 1, 1, "1 + 1e-40", 1, 1), 2), "png", b"\x89PNG"),
        (boundaries(Station(1, 1, 1, 1, 1, 1), 0), "png", b"\x89PNG"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_files(tmp_path, result, ending, start):
    save_plot(result, tmp_path / f"a.{ending}")
    assert [path.read_bytes()[: len(start)] for path in tmp_path.iterdir()] == [start]


def test_a_rate_does_not_hide_its_arrow():
    model = Model(r"n \to n+1 : (N-n)\lambda, n \leq N \\ n \to n-1 : \mu")
    ax = plot(model, Figure(figsize=size_of(model)).add_subplot())
    ax.figure.draw_without_rendering()
    rates = [text.get_window_extent() for text in ax.texts if "λ" in text.get_text()]
    arrows = [x.get_path().transformed(x.get_transform()) for x in ax.patches]
    assert rates and arrows
    assert not any(x.intersects_bbox(box, filled=False) for x in arrows for box in rates)


def test_a_birth_death_diagram_is_low():
    low, *others = (size_of(Model.load(name))[1] for name in ("mmc", "setup", "disasters"))
    assert low < min(others)


def test_a_style_is_kept_unless_it_fails(tmp_path):
    solution, path = solve(A, "0.76"), tmp_path / "a.svg"
    with rc_context({"axes.facecolor": "#123456"}):
        assert save_plot(solution, path) == []
        assert "#123456" in path.read_text()
        with rc_context({"mathtext.fontset": "custom", "mathtext.it": "No Such Font"}):
            [notice] = save_plot(solution, path)
    assert "default style" in notice and "#123456" not in path.read_text()


def test_another_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.pdf or \.svg"):
        save_plot(solve(A, 1), tmp_path / "a.bmp")


def test_without_matplotlib_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(SymclearError, match=r"pip install.*\[plot\]"):
        plot(solve(A, 1))
