"""The whole markov command, beside scipy's general sparse solvers on the same chain.

Each study fails when all but two of its parts are down, so nearly every state has to be solved.
Run: python -m tests.bench.markov [--full]
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.bench.measure import RCMCBR, print_table, run_process

HOURS = 8760
PEER_SECONDS = 15
# A sparse LU of the 16-part chain fills in to tens of gigabytes, so the peer stops short of it.
PEER_PARTS = 12


def rates(count, stiff):
    """Failure and repair rates. Stiff repairs take from 36 seconds to 1,000 hours."""
    repair = np.geomspace(*((1e-3, 100) if stiff else (0.02, 0.2)), count)
    return repair * np.random.default_rng(count).uniform(0.02, 0.3, count), repair


def write_study(path, count, stiff):
    names = [f"p{part}" for part in range(count)]
    lines = [
        "format = 1",
        "[gates.top]",
        'type = "atleast"',
        f"k = {count - 2}",
        f"inputs = {names}",
    ]
    for name, failure, repair in zip(names, *rates(count, stiff), strict=True):
        lines += [f"[events.{name}]", f"rate = {failure}", f"repair_hours = {1 / repair}"]
    path.write_text("\n".join(lines), encoding="utf-8")


def peer(count, stiff, crews):
    from scipy import sparse
    from scipy.sparse.linalg import expm_multiply, spsolve

    states = np.arange(2**count)
    share = np.minimum(1, crews / np.maximum(np.bitwise_count(states), 1))
    moves = sum(
        sparse.csc_array(
            (np.where(states >> bit & 1, repair * share, failure), (states ^ 1 << bit, states))
        )
        for bit, (failure, repair) in enumerate(zip(*rates(count, stiff), strict=True))
    )
    generator = moves - sparse.diags_array(moves.sum(axis=0))
    up, start = np.bitwise_count(states) < count - 2, (states == 0) * 1.0
    running = generator[up][:, up]
    steady = np.append(1, spsolve(generator[1:, 1:], -generator[1:, [0]].toarray()))
    return {
        "mttf": spsolve(-running, start[up]).sum(),
        "availability": steady[up].sum() / steady.sum(),
        "reliability": expm_multiply(running * HOURS, start[up]).sum(),
        "transient_availability": expm_multiply(generator * HOURS, start)[up].sum(),
    }


def row(folder, count, stiff, crews):
    path = folder / "study.toml"
    write_study(path, count, stiff)
    flags = ["--hours", HOURS, "--format", "json", *(["--crews", crews] if crews else [])]
    ours = run_process([*RCMCBR, "markov", path, *flags])
    assert ours.exit_code == 0
    against = ["not run", "", ""]
    if count <= PEER_PARTS:
        arguments = ["--peer", count, int(stiff), crews or count]
        theirs = run_process([sys.executable, "-m", "tests.bench.markov", *arguments], PEER_SECONDS)
        against = [f"over {PEER_SECONDS}", "", ""]
        if theirs.exit_code == 0:
            found = json.loads(ours.stdout)
            gap = max(
                abs(found[key] / value - 1) for key, value in json.loads(theirs.stdout).items()
            )
            against = [f"{theirs.seconds:.1f}", f"{theirs.peak_mb:.0f}", f"{gap:.0e}"]
    kind = "stiff" if stiff else "even"
    return [
        count,
        f"{2**count:,}",
        kind,
        crews or "no limit",
        f"{ours.seconds:.1f}",
        f"{ours.peak_mb:.0f}",
        *against,
    ]


def main():
    if "--peer" in sys.argv:
        print(json.dumps(peer(*map(int, sys.argv[2:]))))
        return
    cases = [(10, False, 2), (12, False, 2), (12, True, 2)]
    cases += [(16, stiff, crews) for stiff in (False, True) for crews in (None, 2)]
    if "--full" in sys.argv:
        cases.append((18, True, 2))
    header = [
        "Parts",
        "States",
        "Rates",
        "Crews",
        "rcmcbr s",
        "MB",
        "scipy s",
        "MB",
        "Largest relative gap",
    ]
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, [row(Path(folder), *case) for case in cases])


if __name__ == "__main__":
    main()
