"""Importing a large workbook, beside pandas merely reading it. --full adds a million CSV rows."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter

from tests.bench.measure import RCMCBR, print_table, run_process

HEADER = (
    *("System", "Subsystem", "Component", "Potential failure mode", "Effects", "Severity"),
    *("Causes", "Occurrence", "Current controls", "Detection", "RPN", "Recommended action"),
)
WORDS = ("pump", "seal", "bearing", "leak", "worn", "loose", "valve", "motor", "hot", "crack")


def worksheet_rows(count):
    chance = random.Random(0)
    yield HEADER
    for number in range(count):
        mode, effect, cause, controls, action = (
            " ".join(chance.choices(WORDS, k=4)) for _ in range(5)
        )
        s, o, d = (chance.randint(1, 10) for _ in range(3))
        place = (f"System {number // 1000}", f"Unit {number // 100}", f"Part {number // 5}")
        yield (*place, mode, effect, s, cause, o, controls, d, s * o * d, action)


def write_file(path, count):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8") as file:
            file.writelines(",".join(map(str, row)) + "\n" for row in worksheet_rows(count))
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(worksheet_rows(count)):
            sheet.write_row(number, 0, row)


def made(path, count):
    """In a process of its own, or its memory would count towards the next child's peak."""
    script = f"from tests.bench.importing import *; write_file(Path({str(path)!r}), {count})"
    subprocess.run([sys.executable, "-c", script], check=True)
    return path


def python(script, path):
    finished = run_process([sys.executable, "-c", f"import sys; {script}", path])
    assert finished.exit_code == 0
    return finished


def figures(finished):
    return f"{finished.seconds:.2f} s, {finished.peak_mb:.0f} MB"


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        for count in (10_000, 100_000):
            path = made(folder / f"{count}.xlsx", count)
            casebase = folder / str(count) / "cases.csv"
            ours = run_process(
                [*RCMCBR, "import", path, "--casebase", casebase, "--format", "json"]
            )
            assert json.loads(ours.stdout)["added"] == count
            peer = python("import pandas; pandas.read_excel(sys.argv[1], engine='openpyxl')", path)
            rows.append(
                [f"{count:,}", figures(ours), figures(peer), f"{peer.seconds / ours.seconds:.1f}x"]
            )
        print_table(["Rows", "rcmcbr import", "pandas.read_excel, openpyxl", "Faster by"], rows)
        print()
        rows = []
        for count in (100_000, 1_000_000) if "--full" in sys.argv else (100_000,):
            path = made(folder / f"{count}.csv", count)
            ours = python("from rcmcbr.tables.reader import *; read_table(sys.argv[1])", path)
            peer = python("import pandas; pandas.read_csv(sys.argv[1], dtype=str)", path)
            rows.append([f"{count:,}", figures(ours), figures(peer)])
        print_table(["CSV rows", "rcmcbr's table reader", "pandas.read_csv, as text"], rows)


if __name__ == "__main__":
    main()
