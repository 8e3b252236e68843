"""Timing and memory for the benchmarks. Run one as: python -m tests.bench.NAME"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RCMCBR = [sys.executable, "-m", "rcmcbr"]


@dataclass(frozen=True)
class Finished:
    seconds: float
    peak_mb: float
    exit_code: int
    stdout: str


def best_seconds(action, repeats=5):
    """The fastest of several runs, which is the one least disturbed by other work."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def run_process(command, timeout=600, env=None):
    """Wall time and peak memory of a whole process. Needs a POSIX system."""
    import threading

    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command], stdout=output, stderr=subprocess.DEVNULL, env=env
        )
        timer = threading.Timer(timeout, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Finished(seconds, peak_mb, process.returncode, output.read().decode())


def reference_data():
    folder = os.environ.get("RCMCBR_REFERENCE_DATA")
    if not folder:
        sys.exit("Skipped: set RCMCBR_REFERENCE_DATA to the folder of reference data.")
    return Path(folder).resolve()


def print_table(header, rows):
    """As Markdown, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
