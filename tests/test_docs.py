"""The manual's examples run, its links lead somewhere, and it names every command and verb."""

import re
import shlex
from pathlib import Path

import click
import pytest

import rcmcbr
from tests.release.surface import commands

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=\"(.+?)\")?\n(.*?)^```", re.MULTILINE | re.DOTALL)
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@each_page
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_examples_run(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, str(page), "exec"), names)
        elif language == "console":
            for line in re.findall(r"^\$ (.*)", body.replace("\\\n", " "), re.MULTILINE):
                program, *arguments = shlex.split(line, comments=True)
                result = run(*arguments)
                assert (program, result.exit_code) == ("rcmcbr", 0), f"{line}\n{result.stderr}"


@each_page
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_command_and_verb_is_documented():
    missing = [path for path, _ in commands() if f"rcmcbr {' '.join(path)}" not in MANUAL]
    scripting = (ROOT / "docs" / "scripting.md").read_text(encoding="utf-8")
    assert missing + [name for name in rcmcbr.__all__ if f"`{name}`" not in scripting] == []


def test_every_command_has_an_example_and_takes_a_format(run):
    for path, command in commands():
        text = run(*path, "--help").stdout
        assert re.search(rf"Example:\s+.*rcmcbr {path[0]}", text), path
        assert isinstance(command, click.Group) or "--format" in text, path
        assert isinstance(command, click.Group) or any(
            "--casebase" in parameter.opts for parameter in command.params
        ), path
