"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from recap.config import load_config
from recap.vocabulary import BUILT_IN
from tests.support.cli import recap

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"))


def commands(page):
    calls = (
        re.search(r"(?:^|\.venv/bin/)recap (.*)", line)
        for block in blocks(page, "sh")
        for line in block.splitlines()
    )
    return [shlex.split(call[1], comments=True) for call in calls if call]


def pages(having):
    return pytest.mark.parametrize("page", list(filter(having, PAGES)), ids=lambda page: page.name)


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)


@pages(commands)
def test_commands_give_whole_answers(page, beside_examples):
    for arguments in commands(page):
        done = recap(*arguments)
        assert done.returncode == 0, (arguments, done.stderr)
        written = "-o" in arguments and Path(arguments[arguments.index("-o") + 1]).read_bytes()
        assert done.stdout or written, arguments


@pages(lambda page: blocks(page, "python"))
def test_programs_print_something(page, beside_examples, capsys):
    for program in blocks(page, "python"):
        exec(compile(program, page.name, "exec"), {})
        assert capsys.readouterr().out.strip()


@pages(lambda page: blocks(page, "toml"))
def test_settings_load(page, tmp_path):
    for settings in blocks(page, "toml"):
        (tmp_path / "config.toml").write_text(settings, encoding="utf-8")
        if "[predicates]" in settings:
            assert BUILT_IN.plus([tmp_path / "config.toml"]).files[-1].whole.predicates
        else:
            assert load_config(tmp_path / "config.toml") != load_config(None)


def test_the_readme_shows_real_output():
    (shown,) = blocks(PAGES[0], "text")
    assert shown in recap(*commands(PAGES[0])[0]).stdout


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pages(lambda page: "](" in page.read_text(encoding="utf-8"))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_readme_links_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
