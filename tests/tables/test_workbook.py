import datetime
import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from symclear.tables import workbook

NAMES = "lambda1 lambda2 mu1 mu2 q12 q21 reward".split()
RATES = [4, 2, 1, 2, 1, 1]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def with_reward(reward):
    return saved(book_of(NAMES, [*RATES, reward]))


def edited(content, old, new):
    """With the XML changed to what another program writes."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        parts = {
            name: source.read(name).decode().replace(" />", "/>") for name in source.namelist()
        }
        assert any(old in text for text in parts.values())
        for name, text in parts.items():
            target.writestr(name, text.replace(old, new))
    return file.getvalue()


def test_a_sheet_gives_what_its_csv_gives(sweep):
    rows = [["Cases"], [], [*NAMES, "C(EUR)", "day", "note"], [], [*RATES, 1.52, 2], [""] * 3]
    rows += [[3, 0.5, 1, 0.5, 0.5, 0.25, 1.4, 1, datetime.date(2024, 1, 2), "café"]]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    assert sweep(saved(book_of(*rows)))[0].out == sweep(text)[0].out != ""


@pytest.mark.parametrize("reward", [0.8, "0.8", "0,8", "4/5", "=4/5", "=(1+3)/5"])
def test_a_tie_stays_a_tie(sweep, reward):
    done, [row] = sweep(with_reward(reward))
    assert (row["decision1"], done.err) == ("indifferent", "")


def test_numbers_as_excel_stores_and_shows_them(sweep):
    stored = edited(with_reward(0.8), "<v>0.8</v>", "<v>0.80000000000000004</v>")
    book = book_of(NAMES, [*RATES, 0.8])
    book.active["G2"].number_format = "0%"
    for content in stored, saved(book), edited(stored, 'ref="A1:G2"', 'ref="A1"'):
        assert sweep(content)[1][0]["reward"] == "0.8"
    assert sweep(with_reward("=94/129"))[1][0]["ties"] == "upper:1"


def test_the_decimal_mark_is_for_text_alone(sweep):
    content = saved(book_of(NAMES, [1.125, "1.125", 1, 2, 1, 1, "0,76"]))
    [row] = sweep(content, "--decimal", "comma")[1]
    assert (row["lambda1"], row["lambda2"], row["reward"]) == ("1.125", "1125", "0.76")
    assert "--decimal" in sweep(content)[1][0]["error"]


def test_a_formula_gives_the_value_that_the_sheet_shows(sweep):
    done, [row] = sweep(edited(with_reward("=0.7+C2/10"), "<v/>", "<v>0.7999999999999999</v>"))
    assert row["decision1"] == "indifferent" and "saved values" in done.err


def test_a_formula_that_was_never_computed_is_no_number(sweep):
    content = saved(book_of([*NAMES, "cost"], [*RATES, 1.52, "=B2"]))
    for variant in content, edited(content, "<v/>", "<v>0</v>"):
        [row] = sweep(variant)[1]
        assert (row["cost"], row["kind"]) == ("'=B2", "")
        assert row["error"].startswith("line 2: cost: is a formula with no saved value")


@pytest.mark.parametrize(
    ("reward", "cause"),
    [(datetime.date(2024, 4, 5), "a date"), (True, "'TRUE'"), ("#DIV/0!", "DIV"), (None, "empty")],
)
def test_a_cell_that_is_no_number(sweep, reward, cause):
    done, [row] = sweep(with_reward(reward))
    assert done.code == 2 and cause in row["error"]


def test_a_merged_cost_and_a_side_note_get_notices(sweep):
    book = book_of([*NAMES, "cost"], [*RATES, 1.52, 2, None, "aside"], [*RATES, 1.52])
    book.active.merge_cells("H2:H3")
    done, rows = sweep(saved(book))
    assert (rows[0]["n_U"], rows[0][""]) == ("5", "aside")
    assert "line 3 has no cost" in done.err and "line 2 has a cell with no header" in done.err


def test_several_sheets(sweep):
    book = book_of(["About"])
    for name, reward in ("hidden", 0), ("first", 0.76), ("second", 9):
        sheet = book.create_sheet(name)
        sheet.append(NAMES)
        sheet.append([*RATES, reward])
    book["hidden"].sheet_state = "hidden"
    done, [row] = sweep(saved(book))
    assert row["reward"] == "0.76" and "'first' is read, and not 'second'" in done.err
    done, [row] = sweep(saved(book), "--sheet", "second")
    assert (row["reward"], done.err) == ("9", "")
    assert "--sheet: must be one of" in sweep(saved(book), "--sheet", "third")[0].err
    assert "--sheet: needs an .xlsx" in sweep(",".join(NAMES), "--sheet", "first")[0].err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (with_reward(1)[:900], "damaged"),
        (edited(with_reward(1), "</sheetData>", "<"), "damaged"),
        (edited(with_reward(7), "<v>7</v>", "<v>x</v>"), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not an .xlsx file, or has a password"),
        (saved(book_of(NAMES[1:])), "no column for lambda1"),
    ],
    ids=range(5),
)
def test_a_bad_workbook_is_refused(sweep, content, cause):
    done, rows = sweep(content)
    assert (done.code, rows, done.err.count("\n")) == (2, [], 1)
    assert cause in done.err


@pytest.mark.parametrize(("limit", "cause"), [("MAX_MEGABYTES", " MB"), ("MAX_ROWS", " rows")])
def test_a_huge_workbook_is_refused(sweep, monkeypatch, limit, cause):
    monkeypatch.setattr(workbook, limit, 0)
    assert cause in sweep(with_reward(1))[0].err


def test_without_openpyxl_the_message_says_what_to_install(sweep, monkeypatch):
    content = with_reward(1)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "symclear[xlsx]" in sweep(content)[0].err


def test_a_workbook_on_standard_input(sweep):
    content, command = with_reward(0.76), [sys.executable, "-m", "symclear", "sweep", "-"]
    assert subprocess.check_output(command, input=content).decode() == sweep(content)[0].out
