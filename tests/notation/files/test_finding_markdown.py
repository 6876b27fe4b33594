import json

import pytest

from symclear import InputError
from symclear.notation.files.events import Directive, Heading, Inline, Notice, Passage, Problem
from symclear.notation.files.manuscript import read_manuscript, source_line


@pytest.fixture
def read(tmp_path):
    def events(text, name="notes.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_manuscript(tmp_path / name)

    return events


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]


def rows(events):
    return [row for passage in only(Passage, events) for row in passage.rows]


def found(events):
    assert only(Problem | Notice, events) == []
    return " ".join(f"{row.place.line}:{''.join(row.text.split())}" for row in rows(events))


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": kind, "source": text} for kind, text in cells]})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Some 50% pay $5, so $$a=b$$ and $6:$$c=d$$", "1:a=b 1:c=d"),
        ("So\n$$\na\n=\nb\n+ c\n- d\n> 0\n$$\nand\n$$e=f$$", "3:a=b+c-d>0 11:e=f"),
        ("$$\na=b \\\\\n\n    c=d\n$$", "2:a=b 4:c=d"),
        ("1. one\n\n   - two\n\n     $$\n     a=b\n     $$", "6:a=b"),
        ("> > $$\n> > a\n> > > b\n> > $$", "2:a>b"),
        ("| x | y |\n|---|---|\n| $$|a|=b$$ | $$c=d$$ |", "3:|a|=b 3:c=d"),
        ("- x\n  ```math\n  a=b\n  ```\n\n~~~{math}\n:label: x\nc=d\n~~~", "3:a=b 8:c=d"),
        ("See \\[1\\].\n\\[ a=b \\]\n\\\\[ c\\_1=d \\\\\\\\ e=f \\\\]", "2:a=b 3:c_1=d 3:e=f"),
        ("\\[\\begin{aligned}a&=b\\\\[2pt]c&=d\\end{aligned}\\]", "1:a&=b 1:c&=d"),
        ("So \\begin{align}\na&=b \\\\\nc&=d\n\\end{align}", "2:a&=b 3:c&=d"),
        ("$$\n\\begin{align*}\na&=b \\\\\nc&=d\n\\end{align*}\n$$", "3:a&=b 4:c&=d"),
        ("$\\begin{aligned}a&=b\\\\c&=d\\end{aligned}$ $$e=f$$", "1:e=f"),
        ("$\\def\\a{1}$\n\\newcommand{\\b}{\n2}\n\n$${\\def\\c{3}}$$ $$\\a=\\b\\c$$", "5:1=23"),
        ("---\nheader-includes:\n  - \\newcommand{\\a}{1}\n---\n$$\\a=b$$", "5:1=b"),
        ("```{=latex}\n\\[a=b\\] % \\[c=d\\]\n```", "2:a=b"),
        ("`$$a=0$$` ``x ` $$a=0$$`` $$a=b$$ <code>$$a=0$$</code>", "1:a=b"),
        ("```latex\n$$a=0$$\n```\n```{r}\nx$a = y$$b\n```\n$$a=b$$", "7:a=b"),
        ("<!--\n$$a=0$$\n\n-->\n<div>$$a=b$$</div> \\$$ 3", "5:a=b"),
        ("So\n\\[ (3, 1) . \\]\n\n\\[x\\]\n\n\\[2\\] Naor", "2:(3,1). 4:x"),
        (
            "So\n\n$ \\displaystyle\na=b\n$\n\n$c=d$.\n$e=f$\n\n$g=h$ holds",
            "3:\\displaystylea=b 7:c=d 8:e=f",
        ),
        (
            "So\n$\\displaystyle a=b$\nand\n$c=d$\nand\n\n- $e=f$\n\n# $g=h$\n\n$x$",
            "2:\\displaystylea=b",
        ),
        (
            "````{exercise} On $x$\n:label: x\n\n```{math}\na=b\n```\n$$c=d$$\n````\n$$e=f$$",
            "5:a=b 7:c=d 9:e=f",
        ),
        ("```{note}\n~~~{code-cell}\n$a = 0$\n~~~\n- x\n\n    $$a=b$$\n```", "7:a=b"),
        (":::{math}\n:label: x\na=b\n:::\n```{math} c=d\n```", "3:a=b 5:c=d"),
        ("> ```math\n> a\n> > b\n> ```", "2:a>b"),
        ("```{theorem, name='x'}\n$$a=b$$\n```\n```{r theorem}\nx = 1\n```", "2:a=b"),
        (
            "[^1]: x\n\n    $$a=b$$\n\nT\n: x\n\n    $$c=d$$\n\niv) x\n\n    $$e=f$$",
            "3:a=b 8:c=d 12:e=f",
        ),
        ("!!! note\n\n    $$a=b$$\n\n(@) x\n\n    $$c=d$$", "3:a=b 7:c=d"),
        ("{{{< include none.qmd >}}} $$a=b$$", "1:a=b"),
        ("C:\\input and \\iffalse, x_1 = 2 { $$a=b$$", "1:a=b"),
    ],
)
def test_displays_and_their_lines(read, text, expected):
    assert found(read(text)) == expected


def test_prices_are_prose(read):
    events = read("Pay $5 or $6, or 7 $ or $8. Let $x = 1$, $ y $, $2z$, \\(u\\) and $`v`$.")
    assert [inline.text for inline in only(Inline, events)] == ["x = 1", "y", "2z", "u", "v"]
    assert only(Inline, events)[0].lead == "Let"


def test_headings_and_sentences_reach_over_blank_lines(read):
    text = "# On $a$\nOld $z$\n---\n## On $b$\n\nIf **now** $c$:\n\n$$x=1$$\n\nfor $d$. So $e$."
    events = read(text)
    (passage,) = only(Passage, events)
    assert [heading.level for heading in only(Heading, events)] == [0, 1, 1]
    assert passage.prose == ("a", "b", "c", "d")
    assert (passage.lead, passage.trail) == ("If now $c$:", "for $d$.")


def test_labels_and_directives(read):
    text = "<!-- symclear: reset -->\n$$\na=b % symclear: skip\n$$ {#eq-a} <!-- symclear: x -->"
    events = read(text + "\n\\begin{equation} c=d (\\#eq:c) \\end{equation}", "notes.qmd")
    assert [directive.text for directive in only(Directive, events[:2])] == ["reset", "x"]
    first, second = rows(events)
    assert (first.label, second.label, first.directives[0].text) == ("eq-a", "eq:c", "skip")


def test_a_label_of_myst(read):
    assert [row.label for row in rows(read("$$a=b$$ (one)\n\n$$c=d$$ (so) on"))] == ["one", None]


def test_quarto_includes(read, tmp_path):
    (tmp_path / "_part.qmd").write_text("\n50% $$a=b$$")
    events = read("{{< include _part.qmd >}}\n$$c=d$$", "notes.qmd")
    assert found(events) == "2:a=b 2:c=d"
    assert rows(events)[0].place.file.endswith("_part.qmd")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{{< include none.qmd >}}", "is not found"),
        ("{{< include notes.md >}}", "includes itself"),
        ("{% include part.md %}", "included here is not read"),
        ("```{r child='a.Rmd'}\n```", "includes is not read"),
        ("So $$a=b\n\nand", "never closed"),
        ("$$\na=b\n\nand", "never closed"),
        ("\\begin{align} a=b", "never closed"),
        ("So\n\n    $$a=b$$", "indented as code"),
        ("```{mystery}\n$$a=b$$\n```", "are not read"),
        ("```{eval-rst}\n.. math:: a=b\n```", "are not read"),
        (":::{math}\na=b", "never closed"),
        ("So \\[ a=b", "never closed"),
        ("\\begin{mystery} 1+1=3 \\end{mystery}", "seems to hold formulas"),
    ],
)
def test_what_is_not_read_is_reported_and_hides_nothing(read, text, message):
    events = read(text + "\n\n$$\nc=d\n$$\n")
    (report,) = only(Problem | Notice, events)
    assert message in report.text
    assert [row.text.strip() for row in rows(events)] == ["c=d"]


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("::: {#thm-a}", ":::"), ("::: {#a .lemma}", ":::"), ("```{prf:theorem} Title", "```")],
)
def test_a_theorem_keeps_its_hypotheses_to_its_end(read, opening, closing):
    text = f"{opening}\nSuppose $c=1$.\n\n::: {{.aside}}\nSo.\n:::\n\n$$a=b$$\n{closing}\n\n$$d=e$$"
    assert [passage.prose for passage in only(Passage, read(text))] == [("c=1",), ()]


def test_quarto_finds_includes_from_the_main_file_and_the_project(read, tmp_path):
    files = {
        "_quarto.yml": "",
        "_top.qmd": "$$c=d$$",
        "one/_inner.qmd": "$$a=b$$",
        "one/parts/_inner.qmd": "$$a=0$$",
        "one/parts/_outer.qmd": "{{< include _inner.qmd >}}\n\n{{< include /_top.qmd >}}",
    }
    write(tmp_path, files)
    assert found(read("{{< include parts/_outer.qmd >}}", "one/notes.qmd")) == "1:a=b 1:c=d"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


EARLIER, LATER = "$$\\def\\a#1{2#1} x=0$$", "$$\\def\\a#1{0}$$"
MATHJAX = "sphinx: {config: {mathjax3_config: {tex: {macros: {a: %s}}}}}"


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("b.Rmd", {"index.Rmd": EARLIER, "c.Rmd": LATER}),
        ("b.Rmd", {"index.Rmd": LATER, "a.Rmd": EARLIER, "_bookdown.yml": "book_filename: x"}),
        ("b.Rmd", {"z.Rmd": EARLIER, "_bookdown.yml": "rmd_files: [z.Rmd, b.Rmd]"}),
        ("b.Rmd", {"h.tex": "\\def\\a#1{2#1}", "_output.yml": "x: {includes: {in_header: h.tex}}"}),
        ("b.qmd", {"a.qmd": EARLIER, "_quarto.yml": "book: {chapters: [a.qmd, b.qmd]}"}),
        ("x/b.md", {"x/a.md": EARLIER, "_toc.yml": "root: x/a\nchapters:\n- file: x/b"}),
        ("b.md", {"_config.yml": MATHJAX % '["2#1", 1]'}),
        ("b.md", {"myst.yml": "project: {math: {'\\a': {macro: '2#1'}}}"}),
        ("b.md", {"myst.yml": "x: &x [y, y]\nz: [*x, *x]\nmath: {a: '2#1'}"}),
    ],
)
def test_a_chapter_has_the_macros_of_its_book(read, tmp_path, name, files):
    write(tmp_path, files)
    assert found(read("$$\\a{y}=b$$", name)) == "1:2y=b"


def test_damaged_settings_cost_only_the_macros(read, tmp_path):
    write(tmp_path, {"_config.yml": "a: ["})
    events = read("$$a=b$$")
    assert "_config.yml is not valid YAML" in only(Notice, events)[0].text
    assert len(rows(events)) == 1


def test_a_fence_that_is_never_closed(read):
    assert "never closed" in only(Problem, read("```\nx\n\n$$a=b$$"))[0].text


def test_a_notebook_names_its_cells(read):
    text = notebook(
        ("raw", "\\newcommand{\\a}{1}"),
        ("code", ["'$$a=0$$'"]),
        ("markdown", ["---\r\n", "$$\\a=b$$\n", "\n", "---"]),
    )
    (row,) = rows(read(text, "a.ipynb"))
    assert row.text == "1=b"
    assert str(row.place).endswith("a.ipynb:cell 3:2")
    assert source_line(row.place) == "$$\\a=b$$"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"cells": [', "damaged at line 2"),
        ("[]", "no list of cells"),
        ('{"worksheets": []}', "format 4"),
        (notebook(("markdown", [1])), "cell 1 lacks"),
        ("[" * 100_000, "too deep"),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_notebooks(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "a.ipynb")
