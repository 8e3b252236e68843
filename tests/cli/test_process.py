"""The command as a real process, on consoles and pipes that misbehave."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest

from rcmcbr.cli.output import emit
from rcmcbr.reports.document import Document

RCMCBR = [sys.executable, "-m", "rcmcbr"]
HEAVY = {"pandas", "scipy", "sklearn", "statsmodels", "matplotlib", "textual"}


def call(*arguments, **environment):
    return subprocess.run(
        [*RCMCBR, *arguments], env=os.environ | environment, capture_output=True, timeout=120
    )


def loaded_by(statement):
    code = f"import sys\ntry:\n    {statement}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def test_importing_the_package_and_asking_for_help_load_nothing_heavy():
    assert not loaded_by("import rcmcbr") & {*HEAVY, "numpy", "click"}
    assert not loaded_by("from rcmcbr.cli.main import cli; cli(['--help'])") & {*HEAVY, "numpy"}


def test_no_python_verb_loads_the_app_or_the_commands():
    modules = loaded_by("import rcmcbr; [getattr(rcmcbr, name) for name in rcmcbr.__all__]")
    assert not modules & {"textual", "rcmcbr.tui", "rcmcbr.cli"}


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_a_console_that_is_not_utf8(empty, encoding):
    empty.casebase.write_text("id,failure_mode\n1,泵 señal\n", encoding="utf-8")
    flags = ["cases", "list", "--casebase", str(empty.casebase)]
    table = call(*flags, PYTHONIOENCODING=encoding, NO_COLOR="1")
    assert (table.returncode, table.stderr, b"\x1b" in table.stdout) == (0, b"", False)
    data = call(*flags, "--format", "json", PYTHONIOENCODING=encoding).stdout
    for reading in (encoding, "utf-8"):
        assert json.loads(data.decode(reading))[0]["failure_mode"] == "泵 señal"


@pytest.mark.parametrize("output_format", ["table", "json", "csv"])
def test_a_closed_pipe_is_silent(starter, output_format):
    command = [*RCMCBR, "cases", "list", "--casebase", starter.casebase, "--format", output_format]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


CTRL_C_AT_IMPORT = """
import signal, sys, weakref
signal.signal(signal.SIGINT, signal.default_int_handler)

def plain():
    signal.raise_signal(signal.SIGINT)

def in_a_finaliser():
    weakref.finalize(set(), plain)

def reported_as_another_error():
    try:
        plain()
    except KeyboardInterrupt:
        raise SystemError("could not load") from None

class Finder:
    def find_spec(self, name, *_):
        if name == "{module}":
            sys.meta_path.remove(self)
            {way}()

sys.meta_path.insert(0, Finder())
import rcmcbr.__main__
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows does not wake a read from a pipe")
@pytest.mark.parametrize("module", ["click", "rcmcbr.cli.retrieve"])
@pytest.mark.parametrize("way", ["plain", "in_a_finaliser", "reported_as_another_error"])
def test_ctrl_c_gives_no_traceback(module, way):
    code = CTRL_C_AT_IMPORT.format(module=module, way=way)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-c", code, "retrieve", "--batch", "-"]
    with subprocess.Popen(command, text=True, **pipes) as process:
        assert process.wait(60) == 130
        said = process.stderr.read()
    assert said.endswith("Stopped.\n")
    assert "Traceback" not in said


@pytest.mark.parametrize(
    ("words", "offered"),
    [("rcmcbr ret", {"retrieve", "retain"}), ("rcmcbr rank --me", {"--method"})],
)
def test_shell_completion(words, offered):
    position = str(len(words.split()) - 1)
    done = call(_RCMCBR_COMPLETE="bash_complete", COMP_WORDS=words, COMP_CWORD=position)
    assert {line.split(",")[1] for line in done.stdout.decode().splitlines()} == offered


def test_the_app_asks_for_a_terminal():
    done = call()
    assert (done.returncode, b"needs a terminal" in done.stderr) == (2, True)


def test_a_closed_pipe_as_windows_reports_it_is_silent_too(monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    with pytest.raises(BrokenPipeError):
        emit("json", {"id": 1}, Document)


def test_a_mistyped_command_is_given_the_nearest():
    assert b"'retrieve'" in call("retreive").stderr
