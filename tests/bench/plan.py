"""The plan of a large case base, beside pandas merely converting the same file.

One case in twenty has a task; the rest are undecided, as after importing work orders.
"""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.plan.plan import make_plan
from rcmcbr.tables.writer import csv_bytes
from tests.bench.measure import RCMCBR, best_seconds, print_table, run_process

COLUMNS = (
    *("id", "section", "installation", "equipment", "functional_failure"),
    *("policy", "task", "interval", "responsible", "rpn", "questions"),
)
PEERS = {
    "csv": "to_csv(sys.argv[2])",
    "html": "to_html(sys.argv[2])",
    "xlsx": "to_excel(sys.argv[2], engine='xlsxwriter')",
}


def rows(count):
    draw = random.Random(0)
    for number in range(1, count + 1):
        place = (
            f"{name} {draw.randrange(n)}" for name, n in (("Area", 4), ("Line", 50), ("Part", 2000))
        )
        decision = [""] * 6
        if number % 20 == 0:
            decision = [
                draw.choice(("OM", "CBM", "TBM", "PFF", "RD", "CM")),
                f"Inspect and service item {number}",
                f"{draw.randint(1, 60)} {draw.choice(('days', 'weeks', 'months'))}",
                draw.choice(("TM", "TE", "MP", "PROD")),
                str(draw.randint(1, 1000)),
                "Is it hidden? no | Does it matter? yes | Does it wear out? yes",
            ]
        yield [str(number), *place, f"Hydraulic leak at the boom, order {number}", *decision]


def measured(command):
    finished = run_process(command)
    assert finished.exit_code == 0, command
    return f"{finished.seconds:.1f} s, {finished.peak_mb:.0f} MB"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    count = parser.parse_args().cases
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder) / "cases.csv")
        workspace.casebase.write_bytes(csv_bytes([COLUMNS, *rows(count)]))
        cases = CaseStore(workspace).load()
        seconds = best_seconds(lambda: make_plan(cases, workspace))
        plan = [*RCMCBR, "plan", "--casebase", workspace.casebase]
        table = [
            ("Plan from cases in memory", f"{seconds:.2f} s", ""),
            ("Print", measured(plan), ""),
        ]
        for kind, call in PEERS.items():
            output = Path(folder) / f"plan.{kind}"
            script = f"import sys, pandas; pandas.read_csv(sys.argv[1], dtype=str).{call}"
            peer = [sys.executable, "-c", script, workspace.casebase, output]
            table.append((f"Write {kind}", measured([*plan, "-o", output]), measured(peer)))
        print_table((f"{count:,} cases", "rcmcbr plan", "pandas, converting only"), table)
        print("\nThe plan's page holds only the first 2,000 undecided failures; pandas' holds all.")


if __name__ == "__main__":
    main()
