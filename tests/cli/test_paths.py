"""File names that start with ~, which not every shell expands."""

import pytest

import rcmcbr


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    "arguments",
    [
        ("plan", "-o", "~/out.csv"),
        ("export", "-o", "~/out.csv"),
        ("tree", "filling-machine", "--export", "~/out.xml"),
        ("tree", "filling-machine", "-o", "~/out.html"),
    ],
)
def test_a_command_writes_into_the_home_folder(run, home, arguments):
    assert run(*arguments).exit_code == 0
    assert (home / arguments[-1].removeprefix("~/")).stat().st_size > 0


def test_a_verb_writes_into_the_home_folder(home):
    rcmcbr.export("~/out.csv")
    assert (home / "out.csv").stat().st_size > 0


@pytest.mark.parametrize("arguments", [("tree",), ("cases", "list", "--casebase")])
def test_a_name_that_only_looks_like_a_home_folder_is_a_missing_file(run, arguments):
    assert "~$plant" in run.refusal(*arguments, "~$plant")
