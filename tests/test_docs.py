"""The manual's examples run, and what it lists exists."""

import doctest
import importlib
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

import symclear
from symclear.clearing.symbols import clearing, read_expression
from symclear.cli.program import app
from symclear.notation.meaning.definitions import Names

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "derivations/README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCES = sorted(Path(symclear.__file__).parent.rglob("*.py"))


def text_of(path):
    return (ROOT / path).read_text(encoding="utf-8")


def commands():
    for page in PAGES:
        for block in re.findall(r"```console\n(.*?)```", text_of(page), re.DOTALL):
            for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                command, _, output = example.partition("\n")
                yield pytest.param(command, output, id=f"{page.name}: {command[:40]}")


@pytest.mark.parametrize(("command", "expected"), list(commands()))
def test_commands(cli, command, expected, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    output = cli(*shlex.split(command)[1:]).out.replace("\r\n", "\n")
    assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in text_of(p)], ids=lambda p: p.name)
def test_python_examples(page):
    options = {"module_relative": False, "optionflags": doctest.ELLIPSIS, "encoding": "utf-8"}
    assert doctest.testfile(str(page), **options).failed == 0


@pytest.mark.parametrize("path", [p for p in SOURCES if ">>>" in text_of(p)], ids=lambda p: p.name)
def test_docstrings(path):
    parts = path.with_suffix("").relative_to(Path(symclear.__file__).parents[1]).parts
    module = importlib.import_module(".".join(parts))
    assert doctest.testmod(module).failed == 0


def anchors_of(page):
    titles = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere():
    for page in PAGES:
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
            target = page.parent / link if link else page
            assert target.exists(), (page, link)
            assert not anchor or anchor in anchors_of(target), (page, link, anchor)


def test_every_option_and_public_name_is_in_the_reference():
    for command in typer.main.get_command(app).commands.values():
        for option in command.params:
            assert not option.opts[0].startswith("-") or option.opts[0] in text_of(
                "docs/commands.md"
            )
    assert all(re.search(rf"`{name}\b", text_of("docs/python.md")) for name in symclear.__all__)


def test_every_error_and_slip_is_listed(report):
    noted = [c.id for c in report if c.verdict == "refuted" or c.remark or c.missing]
    section = text_of("docs/verify.md").partition("## Errors")[2].partition("\n## ")[0]
    assert sorted(re.findall(r"`([\w.-]*[\d/][\w./-]*)`", section)) == sorted(noted)


def test_the_notation_table_is_true():
    table = text_of("docs/notation.md").partition("## What is read")[0]
    symbols = [
        s for cell in re.findall(r"^\| (`.*?`) \|", table, re.M) for s in cell[1:-1].split("`, `")
    ]
    assert len(symbols) > 35
    names = Names(clearing())
    terms = (read_expression(symbol) for symbol in symbols if symbol not in ("e", "z"))
    assert all(map(names.is_the_models, terms))
