"""Each number is read under its own name, or the user is told."""

import io

import numpy
import pytest

NAMES = "lambda1 lambda2 mu1 mu2 q12 q21 reward".split()
HEADER = ",".join(NAMES)
QUOTED = " ".join(f'"{name}"' for name in NAMES)


def inputs(row):
    return " ".join(row[name] for name in NAMES)


def savetxt(rows, **options):
    text = io.StringIO()
    numpy.savetxt(text, rows, **options)
    return text.getvalue()


@pytest.mark.parametrize(
    "name", ["C(EUR)", "C (EUR)", "C[EUR]", "cost [EUR/h]", "Cost(€/(h·person))", "C（円）"]
)
@pytest.mark.parametrize("delimiter", ", ")
def test_a_unit_does_not_hide_the_cost(sweep, name, delimiter):
    done, [row] = sweep(f"{HEADER},{name}\n4,2,1,2,1,1,1.52,2\n".replace(",", delimiter))
    assert (row["kind"], row["n_U"], done.err) == ("threshold", "5", "")


def test_an_index_in_brackets_is_no_unit(sweep):
    _, [row] = sweep("lambda[1];lambda[2];mu(1);mu(2);q(1,2);q(2,1);R\n4;2;1;2;1;1;0.76\n")
    assert row["n_U"] == "5"


@pytest.mark.parametrize(
    "name",
    "waiting_cost C.EUR. C_EUR C/h unitCost Kosten holding cots lambda3 mu1_old R2 R(net)".split(),
)
def test_an_unused_column_that_looks_like_an_input_gets_a_notice(sweep, name):
    done, [row] = sweep(f"{HEADER},{name}\n4,2,1,2,1,1,0.76,2\n")
    assert (row["n_U"], done.code) == ("5", 0)
    assert f"'{name}'" in done.err


def test_other_columns_and_earlier_results_get_none(sweep):
    done, _ = sweep(f"id,name,comment,run,city,{HEADER}\n1,a,b,2,c,4,2,1,2,1,1,0.76\n")
    assert done.err == sweep(done.out)[0].err == ""


def test_units_that_differ_get_a_notice(sweep):
    def notices(first, second):
        header = HEADER.replace("lambda1", f"lambda1{first}").replace("mu1", f"mu1{second}")
        return sweep(f"{header}\n4,2,1,2,1,1,0.76\n")[0].err

    assert "'h', 'min'" in notices("(1/h)", " [1/min]")
    assert notices(" (customers/h)", "[h⁻¹]") == ""


@pytest.mark.parametrize(
    "table",
    [
        f'{QUOTED}\n"1" 4 2 1 2 1 1 0.76\n',
        f'{QUOTED} "note"\n"7" 4 2 1 2 1 1 0.76 "a \\"b c\\""\n',
        f'{QUOTED} "note"\n"1" 4 2 1 2 1 1 0.76 ""\n'.replace(" ", "\t"),
        f'{QUOTED} "note"\n"1" 4 2 1 2 1 1 0.76 \n'.replace(" ", ","),
        f'"id" {QUOTED} "note"\n"base case" 9 4 2 1 2 1 1 0.76 NA\n',
        f'"" {QUOTED}\n"1" 4 2 1 2 1 1 0.76\n'.replace(" ", ","),
        f"{' '.join(NAMES)}\nbase 4 2 1 2 1 1 0.76\n",
        f"{QUOTED}\n4 2 1 2 1 1 0.76\n",
        f"  {'  '.join(NAMES)} \n  4   2\t1 2 1 1 0.76 \n",
        f"Columns: {' '.join(NAMES)}\n# {HEADER}\nid,{HEADER}\n9,4,2,1,2,1,1,0.76\n",
        f"#,{HEADER}\n#1,4,2,1,2,1,1,0.76\n",
        f"{HEADER},year\n4,2,1,2,1,1,0.76,2024,\n",
        f'"id",{HEADER},note\n"1",4,2,1,2,1,1,0.76,a,\n',
        f'{QUOTED} "year"\n"4" "2" "1" "2" "1" "1" "0.76" "2024" \n'.replace(" ", ";"),
    ],
    ids=range(14),
)
def test_each_cell_lands_under_its_name(sweep, table):
    done, [row] = sweep(table)
    assert (done.code, inputs(row), row["n_U"]) == (0, "4 2 1 2 1 1 0.76", "5")


def test_rs_numbers(sweep):
    rows = ['"1" 4 2 1 2 1 1 7.6e-05 1e-04', '"2" 4 2 1 2 1 1 0.76 NA', '"3" 4 2 1 2 1 1 0.76']
    _, (small, lacking, short) = sweep("\n".join([f'{QUOTED} "cost"', *rows]))
    assert (small[""], small["n_U"]) == ("1", "5")
    assert "cost: 'NA'" in lacking["error"] and "8 cells" in short["error"]


@pytest.mark.parametrize(
    "table",
    [
        f"{HEADER},note\n1,4,2,1,2,1,1,0.76,\n",
        f"id,{HEADER},note\n3,9,4,2,1,2,1,1,0.76,a\n8,9,4,2,1,2,1,1,0.76,\n",
        f"{HEADER},note\n4,2,1,2,1,1,1,a\n4,2,1,2,1,1,0,76,\n",
        f"{HEADER},cost\n4,2,1,2,1,1,1,1\n4,2,1,2,1,1,0,76,\n",
        f"{HEADER}\n1,2,1,2,1,1,0,76\n",
        f"{' '.join(NAMES)}\n1 4 2 1 2 1 1 0.76\n",
        f"{' '.join(NAMES)} year\n4 2 1 2 1 0.76 2024\n",
    ],
    ids=range(7),
)
def test_a_row_that_may_be_shifted_is_not_solved(sweep, table):
    done, rows = sweep(table)
    assert (done.code, rows[-1]["kind"]) == (2, "")
    assert "cells" in rows[-1]["error"]


def test_empty_cells_that_are_added_or_dropped_get_a_notice(sweep):
    assert "taken to be empty" in sweep(f"{HEADER},note\n4,2,1,2,1,1,0.76\n")[0].err
    done, [row] = sweep(f"{HEADER},cost\n1,2,1,2,1,1,0.76,1,\n")
    assert (row["lambda1"], row["error"]) == ("1", "") and "dropped" in done.err
    assert sweep(f"{HEADER}\n1,2,1,2,1,1,0.76,\n")[0].code == 0


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"delimiter": ","},
        {"header": "My cases", "footer": "The end"},
        {"header": "My cases\n" + " ".join(NAMES)},
        {"header": ", ".join(NAMES)},
        {"header": HEADER, "delimiter": ","},
        {"header": " ".join(NAMES), "delimiter": "\t", "comments": "#"},
        {"header": HEADER, "delimiter": ",", "comments": ""},
        {"header": " ".join(NAMES), "fmt": "%e"},
    ],
    ids=range(9),
)
def test_a_tie_survives_savetxt(sweep, options):
    """E[S₁] is 0.8, and the float nearest to that is greater."""
    done, rows = sweep(savetxt([[4, 2, 1, 2, 1, 1, 0.8], [4, 2, 1, 2, 1, 1, 0.76]], **options))
    assert (done.code, rows[0]["decision1"], rows[1]["n_U"]) == (0, "indifferent", "5")
    assert ("no header" in done.err) == ("lambda1" not in options.get("header", ""))
    assert ("8.000000000000000444e-01 as 0.8" in done.err) == ("fmt" not in options)


def test_savetxt_with_a_cost_or_with_other_columns(sweep):
    assert sweep(savetxt([[4, 2, 1, 2, 1, 1, 1.52, 2]]))[1][0]["n_U"] == "5"
    assert "no header" in sweep(savetxt([[1] * 9]))[0].err
    assert (
        "no column for q21" in sweep(savetxt([[1] * 7], header=HEADER.replace("q21", "x")))[0].err
    )


def test_digits_that_no_float_has_are_kept(sweep):
    cells = "8.000000000000000001e-01", "8.000000000000000444e-01"
    done, rows = sweep(HEADER + "".join(f"\n4,2,1,2,1,1,{cell}" for cell in cells))
    assert [(row["reward"], row["decision1"]) for row in rows] == [(x, "join") for x in cells]
    assert "shortest" not in done.err


@pytest.mark.parametrize("cell", [f"{94 / 129:.15g}", f"{94 / 129:.18e}", f"{0.8:.17g}"])
def test_a_rounded_float_misses_its_tie_but_not_in_silence(sweep, cell):
    done, [row] = sweep(f"{HEADER}\n4,2,1,2,1,1,{cell}\n")
    assert row["ties"] == "" and "looks like a rounded float" in done.err
