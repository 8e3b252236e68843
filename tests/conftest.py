import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from rcmcbr.cases.creation import create_workspace
from rcmcbr.cli.main import cli

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_folders(tmp_path_factory, monkeypatch):
    """No test, nor a process it starts, may touch the user's own case base or cache."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("RCMCBR_DATA_DIR", str(home / "data"))
    monkeypatch.setenv("RCMCBR_CACHE_DIR", str(home / "cache"))
    monkeypatch.setenv("RCMCBR_CASEBASE", "")
    monkeypatch.delenv("COLUMNS", raising=False)
    return home


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("RCMCBR_REFERENCE_DATA")
    if not folder:
        pytest.skip("RCMCBR_REFERENCE_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture
def starter(tmp_path):
    return create_workspace(tmp_path / "starter" / "cases.csv")


@pytest.fixture
def empty(tmp_path):
    return create_workspace(tmp_path / "empty" / "cases.csv", "empty")


class Commands:
    """Runs rcmcbr in this process. An unexpected exception fails the test."""

    def __call__(self, *arguments, stdin=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(cli, words, input=stdin, catch_exceptions=False)

    def json(self, *arguments, stdin=None):
        result = self(*arguments, "--format", "json", stdin=stdin)
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout, parse_constant=pytest.fail)

    def refusal(self, *arguments, stdin=None):
        """The message of a command that must exit 2 and print no result."""
        result = self(*arguments, stdin=stdin)
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr


@pytest.fixture
def run():
    return Commands()
