"""How long a command takes to start, beside importing numpy."""

import os
import sys
import tempfile

from tests.bench.measure import RCMCBR, print_table, run_process

COMMANDS = {
    'python -c "import numpy"': [sys.executable, "-c", "import numpy"],
    "rcmcbr --help": [*RCMCBR, "--help"],
    "rcmcbr retrieve, table": [*RCMCBR, "retrieve", "pallets get stuck"],
    "rcmcbr retrieve, JSON": [*RCMCBR, "retrieve", "pallets get stuck", "--format", "json"],
}


def main():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"RCMCBR_DATA_DIR": folder, "RCMCBR_CACHE_DIR": folder}
        # An installed package has its bytecode, so the first round must be free to write it.
        environment |= {"RCMCBR_CASEBASE": "", "PYTHONDONTWRITEBYTECODE": ""}
        rounds = [
            {name: run_process(command, env=environment) for name, command in COMMANDS.items()}
            for _ in range(15)
        ]
    assert not any(run.exit_code for runs in rounds for run in runs.values())
    best = {name: min(runs[name].seconds for runs in rounds) for name in COMMANDS}
    unit = next(iter(best.values()))
    rows = [
        (f"`{name}`", f"{1000 * took:.0f} ms", f"{took / unit:.1f}") for name, took in best.items()
    ]
    print_table(("Command", "Time", "Times numpy's"), rows)


if __name__ == "__main__":
    main()
