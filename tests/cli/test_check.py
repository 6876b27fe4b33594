"""`check` as a command: its reports, its exit codes and several files at once."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import symclear

ROOT = Path(__file__).parents[2]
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
    assert done.code == 1
    assert summary.startswith("5 rows: 1 proved, 1 refuted, 3 skipped (1 suspect)")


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


def test_annotations_name_what_was_not_read(cli, folder):
    Path("gaps.tex").write_text("\\usepackage{style/own}\n\\input{absent}\n")
    Path("bad.ipynb").write_text("{")
    done = cli("check", "gaps.tex", "bad.ipynb", "--github")
    assert [line.partition(",title")[0] for line in done.out.splitlines()[:-1]] == [
        "::error file=bad.ipynb,line=1",
        "::warning file=gaps.tex,line=2",
        "::warning file=gaps.tex,line=1",
    ]
    alone = cli("check", "bad.ipynb", "--github")
    assert (done.code, alone.code) == (2, 2)
    assert alone.out.startswith("::error file=bad.ipynb,")


@pytest.fixture
def book(folder):
    Path("parts").mkdir()
    Path("main.tex").write_text(
        "\\documentclass{book}\\newcommand{\\two}{2}\n% symclear: model mm1\n"
        "\\begin{document}\\include{parts/one}\\include{parts/two}\\end{document}\n"
    )
    Path("parts/one.tex").write_text("\\[ \\two + 2 = 5 \\]\n")
    Path("parts/two.tex").write_text("\\[ \\two p(0) = 2 - 2\\lambda/\\mu \\]\\input{parts/end}\n")
    Path("parts/end.tex").write_text("\\[ \\two = 2 \\]\n")


def judged(done):
    return [(row["file"], row["verdict"]) for row in json.loads(done.out)["equations"]]


def test_a_chapter_is_judged_within_its_main_file_and_reported_alone(cli, book):
    two = [("parts/two.tex", "proved"), ("parts/end.tex", "proved")]
    assert judged(cli("check", "parts/two.tex", "--json")) == two
    for files in (["parts/two.tex", "parts/one.tex"], ["parts/two.tex", "./main.tex"]):
        assert judged(cli("check", *files, "--json")) == [("parts/one.tex", "refuted"), *two]


def test_a_chapter_may_name_a_main_file_that_lies_elsewhere(cli, folder):
    Path("print").mkdir()
    Path("print/main.tex").write_text("\\def\\two{2}\\begin{document}\\input{../part}")
    Path("part.tex").write_text("% !TEX root = print/main.tex\n\\[ \\two = 3 \\]")
    assert cli("check", "part.tex").code == 1


def test_a_quarto_partial_has_the_macros_of_the_file_that_includes_it(cli, folder):
    Path("paper.qmd").write_text("\\def\\two{2}\n\n$$1 = 2$$\n\n{{< include _part.qmd >}}")
    Path("_part.qmd").write_text("$$\\two = 2$$")
    assert judged(cli("check", "_part.qmd", "--json")) == [("_part.qmd", "proved")]


@pytest.mark.skipif(not shutil.which("git"), reason="pre-commit needs git")
def test_the_hook_under_pre_commit(book):
    """Its own definition, run from this environment so that nothing is installed."""
    [hook] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    entry = hook["entry"].replace("symclear", f"{shlex.quote(sys.executable)} -m symclear", 1)
    local = {"repo": "local", "hooks": [hook | {"language": "system", "entry": entry}]}
    Path(".pre-commit-config.yaml").write_text(yaml.safe_dump({"repos": [local]}))
    for name in ("a.Rmd", "b.markdown", "c.TEX"):
        Path(name).write_text("$$ (a+b)^2 = a^2 - 2ab + b^2 $$\n")
    environment = {name: x for name, x in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"PRE_COMMIT_HOME": str(Path.cwd() / "cache"), "PYTHONPATH": str(ROOT)}

    def run(*command):
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    def commit_of(*files):
        run("git", "add", *files)
        return run(sys.executable, "-m", "pre_commit", "run")

    run("git", "init")
    done = commit_of(".pre-commit-config.yaml", "a.Rmd", "b.markdown", "c.TEX", "parts/two.tex")
    assert (done.returncode, done.stdout.count(":1: suspect")) == (0, 3), done.stdout
    done = commit_of("parts/one.tex")
    assert done.returncode == 1
    assert "parts/one.tex:1: refuted" in done.stdout


def test_a_notebook_shows_the_findings_as_mathematics(folder, compile_tex):
    shown = symclear.check("draft.tex")._repr_latex_()
    assert r"\text{proved after one edit: } (a + b)^2 = a^2 + 2 a b + b^2" in shown
    compile_tex(
        r"\documentclass{article}\usepackage{amsmath}\begin{document}\noindent"
        + shown
        + r"\end{document}"
    )
