"""The whole `tree` command beside SCRAM on the reference fault trees, with its answers checked.

Two races. In the first, SCRAM gives only the top probability, its cheapest run, while rcmcbr
also gives every event's importance. In the second, both add importance and minimal cut sets;
SCRAM cannot count those without listing them, and its report is thrown away.

--full waits ten minutes for each SCRAM run. Any other argument picks models by name.
"""

import csv
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from tests.bench.measure import RCMCBR, print_table, reference_data, run_process

HOURS = "8760"
SCRAM_PROBABILITY = ["--bdd", "--probability", "1", "-l", "1"]
SCRAM_CUT_SETS = ["--bdd", "--probability", "1", "--importance", "1", "-l", "1000"]
REPEAT_BELOW_SECONDS = 0.5


def timed(command, timeout, env=None):
    """A short run is repeated once, as any other work on the machine disturbs it most."""
    runs = [run_process(command, timeout, env)]
    if runs[0].seconds < REPEAT_BELOW_SECONDS:
        runs.append(run_process(command, timeout, env))
    return min(runs, key=lambda run: run.seconds)


def ours(files, row, env, cut_sets):
    flags = ["--hours", HOURS, "--format", "json", *(["--cut-sets"] if cut_sets else [])]
    run = timed([*RCMCBR, "tree", *files, *flags], 900, env)
    if run.exit_code:
        return run, False
    answer = json.loads(run.stdout)
    right = abs(answer["probability"] / float(row["probability"]) - 1) < 1e-5
    return run, right and (not cut_sets or str(answer["cut_set_count"]) == row["cut_set_count"])


def scram(files, flags, timeout):
    if not shutil.which("scram"):
        return None
    # Listing millions of cut sets would fill the memory.
    capped = ["sh", "-c", 'ulimit -v 8000000; exec scram "$@"', "scram"]
    run = timed([*capped, *flags, "--mission-time", HOURS, "-o", os.devnull, *files], timeout)
    return None if run.exit_code else run


def installed_environment(scratch):
    """With compiled bytecode, as after an install, and away from the user's own folders."""
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    folders = ("PYTHONPYCACHEPREFIX", "RCMCBR_DATA_DIR", "RCMCBR_CACHE_DIR")
    return env | {name: str(Path(scratch, name)) for name in folders}


def seconds(run):
    return f"{run.seconds:.2f}" if run else "not finished"


def summary(title, flags, pairs):
    both = [(mine.seconds, theirs.seconds) for mine, theirs in pairs if theirs]
    if not both:
        return f"- {title}: SCRAM finished no model, or is not installed."
    mine, theirs = map(sum, zip(*both, strict=True))
    return (
        f"- {title} (`scram {' '.join(flags)}`): over the {len(both)} of {len(pairs)} models that "
        f"both finish, rcmcbr takes {mine:.1f} s and SCRAM {theirs:.1f} s, a ratio of "
        f"{mine / theirs:.2f}. rcmcbr is quicker on {sum(a < b for a, b in both)} of them."
    )


def main():
    wanted = [word for word in sys.argv[1:] if word != "--full"]
    patience = (600, 600) if "--full" in sys.argv else (90, 10)
    folder = reference_data() / "fault-trees"
    rows = csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
    table, plain, counted, wrong = [], [], [], 0
    with tempfile.TemporaryDirectory() as scratch:
        env = installed_environment(scratch)
        run_process([*RCMCBR, "tree", folder / "aralia" / "edfpa15o.xml", "--cut-sets"], env=env)
        for row in rows:
            if wanted and not any(word in row["files"] for word in wanted):
                continue
            files = [folder / name for name in row["files"].split()]
            run, right = ours(files, row, env, cut_sets=False)
            plain.append((run, scram(files, SCRAM_PROBABILITY, patience[0])))
            cells, peak = list(map(seconds, plain[-1])), run.peak_mb
            if row["cut_set_count"]:
                run, count_right = ours(files, row, env, cut_sets=True)
                counted.append((run, scram(files, SCRAM_CUT_SETS, patience[1])))
                cells += map(seconds, counted[-1])
                right, peak = right and count_right, max(peak, run.peak_mb)
            else:
                cells += ["has NOT", "has NOT"]
            wrong += not right
            name = row["files"].split()[0].removesuffix(".xml")
            table.append([name, *cells, f"{peak:.0f}", "right" if right else "WRONG"])
    header = ["rcmcbr s", "SCRAM s", "rcmcbr, cut sets s", "SCRAM, cut sets s", "rcmcbr peak MB"]
    print_table(["Model", *header, "Answer"], table)
    print(f"\n{summary('Probability', SCRAM_PROBABILITY, plain)}")
    print(summary("With cut sets", SCRAM_CUT_SETS, counted))
    print(f"- SCRAM is stopped at 8 GB, or after {patience[0]} s ({patience[1]} s with cut sets).")
    print(f"- {len(table) - wrong} of {len(table)} answers are right.")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
