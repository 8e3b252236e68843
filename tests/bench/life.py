"""A censored Weibull fit beside SurPyval, reliability and lifelines, and its growth with the rows.

python -m tests.bench.life

A peer that cannot be installed beside rcmcbr may live in another environment: name its
interpreter in RCMCBR_PEER_PYTHON.
"""

import json
import os
import sys
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

from rcmcbr.reliability.life.analysis import analyse_life
from rcmcbr.reliability.life.bounds import uncertainty
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.evidence import Evidence
from rcmcbr.reliability.life.likelihood import fit_weibull
from tests.bench.measure import RCMCBR, best_seconds, print_table, run_process

ROWS = 100_000
# Each defines fit(), which returns the shape, from the arrays `times` and `failed`.
PEERS = {
    "SurPyval": """
import surpyval
def fit(): return surpyval.Weibull.fit(x=times, c=(~failed).astype(int)).params[1]
""",
    "reliability": """
from reliability.Fitters import Fit_Weibull_2P
def fit():
    return Fit_Weibull_2P(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    ).beta
""",
    "lifelines": """
from lifelines import WeibullFitter
def fit(): return WeibullFitter().fit(times, failed).rho_
""",
}
PEER_RUN = """
import json, sys, timeit, numpy
times, failed = numpy.load(sys.argv[1]).values()
{peer}
shape = float(fit())
print(json.dumps([min(timeit.repeat(fit, number=1, repeat=3)), shape]))
"""


def sample(rows):
    """About half are suspended, and no two times are equal."""
    rng = np.random.default_rng(0)
    lives, ages = 1000 * rng.weibull(1.8, rows), rng.uniform(0, 1800, rows)
    return np.minimum(lives, ages), lives < ages


def fit_with_bounds(times, failed):
    fit = fit_weibull(LifeData.of(times, failed))
    spread = uncertainty(fit, 0.9)
    return fit.life.shape, spread.shape(), spread.multiple_of_scale(0.0)


def time_peer(code, arrays):
    for python in filter(None, (sys.executable, os.environ.get("RCMCBR_PEER_PYTHON"))):
        finished = run_process([python, "-c", PEER_RUN.format(peer=code), arrays], timeout=120)
        if finished.exit_code == 0:
            return json.loads(finished.stdout.splitlines()[-1])
    return None


def beside_peers(folder):
    times, failed = sample(ROWS)
    np.savez(folder / "sample.npz", times, failed)
    shape = fit_with_bounds(times, failed)[0]
    ours = best_seconds(lambda: fit_with_bounds(times, failed), 20)
    yield "rcmcbr", f"{ours * 1000:.1f}", "1", f"{shape:.5f}"
    for name, code in PEERS.items():
        if (measured := time_peer(code, folder / "sample.npz")) is None:
            yield name, "did not run", "", ""
        else:
            seconds, shape = measured
            yield name, f"{seconds * 1000:,.0f}", f"{seconds / ours:,.0f}", f"{shape:.5f}"


def at_size(rows, folder):
    times, failed = sample(rows)
    fit = best_seconds(lambda: fit_with_bounds(times, failed))
    whole = best_seconds(lambda: analyse_life(Evidence(LifeData.of(times, failed))).as_dict(), 2)
    tracemalloc.start()
    fit_with_bounds(times, failed)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    path = folder / "lives.csv"
    np.savetxt(path, np.c_[times, failed], "%.9g", ",", header="time,failed", comments="")
    command = run_process([*RCMCBR, "life", path, "--format", "json"])
    assert command.exit_code == 0
    figures = fit * 1000, peak, whole * 1000, command.seconds, command.peak_mb
    return f"{rows:,}", *(f"{figure:,.1f}" for figure in figures)


def main():
    with tempfile.TemporaryDirectory() as name:
        header = f"Fit of {ROWS:,} rows, with bounds", "Time (ms)", "Times ours", "Shape"
        print_table(header, list(beside_peers(Path(name))))
        print()
        header = "Rows", "Fit (ms)", "Fit (MB)", "Analysis (ms)", "Command (s)", "Command (MB)"
        print_table(header, [at_size(rows, Path(name)) for rows in (10_000, ROWS, 1_000_000)])


if __name__ == "__main__":
    main()
