"""Real processes, and a failure injected at each step of a write."""

import errno
import itertools
import os
import subprocess
import sys

import pytest

from rcmcbr.cases.store import CaseStore
from rcmcbr.errors import RcmcbrError

RETAIN = "retain --occurrence 3 --severity 3 --detection 3 --answers no,no,no --failure"
# Dies with no clean-up just before its Nth file operation.
DYING_WRITER = """
import os, sys
from pathlib import Path
import filelock
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace

left = int(sys.argv[2])
def count(event, arguments):
    global left
    if event in ("open", "os.rename", "os.chmod", "os.remove") and "cases" in str(arguments[0]):
        left -= 1
        if left < 0:
            os._exit(9)
sys.addaudithook(count)
CaseStore(Workspace(Path(sys.argv[1]))).add({"failure_mode": "dying " + sys.argv[2]})
"""


def test_twelve_processes_retain_twelve_cases(starter):
    command = [sys.executable, "-m", "rcmcbr", "--casebase", starter.casebase, *RETAIN.split()]
    writers = [subprocess.Popen([*command, f"w{n}"], stdout=subprocess.DEVNULL) for n in range(12)]
    assert [writer.wait(120) for writer in writers] == [0] * 12
    added = CaseStore(starter).load()[-12:]
    assert [case.id for case in added] == list(range(36, 48))
    assert {case.failure for case in added} == {f"w{n}" for n in range(12)}


def test_a_writer_killed_at_any_step_leaves_a_whole_file_and_no_lock(starter):
    store = CaseStore(starter)
    store.add({"failure_mode": "first"})
    for step in itertools.count():
        before = store.load().column("failure_mode")
        command = [sys.executable, "-c", DYING_WRITER, starter.casebase, str(step)]
        code = subprocess.run(command, timeout=60).returncode
        after = store.load().column("failure_mode")
        assert after in ([before] * (code != 0)) + [[*before, f"dying {step}"]]
        store.add({"failure_mode": "next"})
        cases = store.load()
        assert (len(set(cases.ids)), cases.warnings) == (len(after) + 1, ())
        if code == 0:
            break
        assert code == 9
    assert step > 8
    assert not list(starter.folder.rglob("*.tmp"))


@pytest.mark.parametrize("call", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("code", "reason"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")]
)
def test_a_failed_step_either_saves_the_case_or_changes_nothing(
    starter, monkeypatch, call, code, reason
):
    store, real, outcomes = CaseStore(starter), getattr(os, call), set()
    for failing in range(7):
        calls, before = itertools.count(), store.read_bytes()

        def flaky(*arguments, calls=calls, failing=failing):
            if next(calls) == failing:
                raise OSError(code, os.strerror(code))
            return real(*arguments)

        monkeypatch.setattr(os, call, flaky)
        try:
            case = store.add({"failure_mode": f"try {failing}"})
        except RcmcbrError as error:
            assert reason in str(error)
            assert store.read_bytes() == before
            outcomes.add("refused")
        else:
            assert store.get(case.id).failure == f"try {failing}"
            outcomes.add("saved")
    assert outcomes == {"refused", "saved"}
    assert not list(starter.folder.rglob("*.tmp"))
