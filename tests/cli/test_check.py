"""`check` as a command: its reports, its exit codes and several files at once."""

import json
import shlex
from pathlib import Path

import pytest

import symclear

DRAFT = r"""% symclear: model mm1
\[ p(0) = 1 - \frac{\lambda}{\mu} \]
\[ (a+b)^2 = a^2 - 2ab + b^2 \]
\begin{equation}\label{mean}
  E[N] = \frac{\lambda}{\mu + \lambda}
\end{equation}
\[ x^2 + y = 1 \]
\[ x^3 + y = 2 \]
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("draft.tex").write_text(DRAFT)
    Path("slip.tex").write_text("\\[ a + a = 2a \\]\n\\[ (a+b)^2 = a^2 - 2ab + b^2 \\]\n")
    Path("words.tex").write_text("No formula here.\n")
    return tmp_path


def test_a_pipe_gets_one_line_for_each_row(cli, folder):
    done = cli("check", "draft.tex")
    *rows, summary = done.out.splitlines()
    assert [x.split()[:2] for x in rows[:2]] == [
        ["draft.tex:2:", "proved:"],
        ["draft.tex:3:", "skipped:"],
    ]
    assert "suspect at line 3" in rows[1]
    assert (done.code, summary) == (1, "5 rows: 1 proved, 1 refuted, 3 skipped (1 suspect)")


def test_the_brief_report_leads_with_the_findings_and_counts_the_rest(cli, folder):
    lines = cli("check", "draft.tex", "--brief").out.splitlines()
    assert lines[:2] == [
        "draft.tex:5: refuted [mean]",
        r"     5 | E[N] = \frac{\lambda}{\mu + \lambda}",
    ]
    assert "draft.tex:3: suspect" in lines
    assert any(x.split()[:5] == ["2", "it", "is", "no", "identity,"] for x in lines)
    assert not any(x.startswith("draft.tex:7") for x in lines)


def test_a_suspect_changes_the_exit_code_only_if_strict(cli, folder):
    assert [cli("check", "slip.tex", *more).code for more in ([], ["--strict"])] == [0, 1]


def test_json_has_the_suspect_and_the_repair(cli, folder):
    rows = json.loads(cli("check", "draft.tex", "--json").out)["equations"]
    assert rows[1]["suspect"].keys() >= {"line", "text", "witness", "repair"}
    assert rows[2]["repair"] == r"E[N] = \frac{\lambda}{\mu - \lambda}"
    assert (rows[0]["suspect"], rows[0]["repair"]) == (None, None)


def test_annotations_are_escaped_and_name_the_line(cli, folder):
    Path("a,b%.tex").write_text(DRAFT)
    first, second, _ = cli("check", "a,b%.tex", "--github").out.splitlines()
    assert first.startswith("::error file=a%2Cb%25.tex,line=5,title=symclear%3A refuted::E[N]")
    assert second.startswith("::warning file=a%2Cb%25.tex,line=3,")
    assert cli("check", "slip.tex", "--github", "--strict").out.startswith("::error ")


def test_each_of_several_files_has_its_own_model_and_counts_once(cli, folder):
    Path("book.tex").write_text("\\input{slip}\n")
    done = cli("check", "slip.tex", "draft.tex", "book.tex", "./draft.tex", "--json")
    files = [row["file"] for row in json.loads(done.out)["equations"]]
    assert files == ["draft.tex"] * 5 + ["slip.tex"] * 2


def test_a_bad_file_among_several_hides_none_of_the_others(cli, folder):
    done = cli("check", "missing.tex", "draft.tex")
    assert done.code == 2
    assert "missing.tex" in done.err
    assert "draft.tex:4: refuted" in done.out or "draft.tex:5: refuted" in done.out


def test_the_pre_commit_hook_fails_only_on_a_fault(cli, folder):
    hook = (Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text()
    [entry] = [x.split("entry:")[1] for x in hook.splitlines() if "entry:" in x]
    program, *arguments = shlex.split(entry)
    codes = [cli(*arguments, file).code for file in ("words.tex", "slip.tex", "draft.tex")]
    assert (program, codes) == ("symclear", [0, 0, 1])


def test_a_notebook_shows_the_findings_as_mathematics(folder, compile_tex):
    shown = symclear.check("draft.tex")._repr_latex_()
    assert r"\text{proved after one edit: } (a + b)^2 = a^2 + 2 a b + b^2" in shown
    compile_tex(
        r"\documentclass{article}\usepackage{amsmath}\begin{document}\noindent"
        + shown
        + r"\end{document}"
    )
