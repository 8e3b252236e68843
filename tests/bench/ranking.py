"""Ranking at scale: RIM beside pymcdm, growth with size, the whole command and the app's calls."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from rcmcbr.cases.case import COLUMNS, RATINGS, Cases
from rcmcbr.cases.workspace import Workspace
from rcmcbr.reports.views.rank import matrix_blocks, pareto_blocks
from rcmcbr.risk.case_ratings import case_ratings
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.ratings import Criterion, Ratings
from rcmcbr.risk.scoring import score_failures
from rcmcbr.risk.standing import PlantOrder
from rcmcbr.risk.weights import Weights
from tests.bench.measure import RCMCBR, best_seconds, print_table, run_process

SIZE = 100_000
NAMES = (*RATINGS, "environment", "cost")


def random_scores(failures, experts):
    """Fractional ratings, so that no two failures are alike and none can share its work."""
    return np.random.default_rng(0).uniform(1, 10, (failures, experts, len(NAMES)))


def scores_by(method, scores, band=None):
    criteria = [
        Criterion(name, band=band, factor=name if name in RATINGS else None) for name in NAMES
    ]
    blanks = np.empty(len(scores), dtype=object)
    experts = tuple(f"E{number}" for number in range(scores.shape[1]))
    return lambda: (
        score_failures(
            Ratings("benchmark", blanks, blanks, tuple(criteria), experts, scores),
            METHODS[method],
            Weights.equal(len(NAMES)),
        ).scores
    )


def beside_pymcdm():
    from pymcdm.methods import RIM

    scores, count, rows = random_scores(SIZE, 1), len(NAMES), []
    for label, band in (("lowest risk", (1, 1)), ("4 to 6", (4, 6))):
        peer = RIM([[1, 10]] * count, [band] * count)

        def theirs(peer=peer):
            return peer(scores[:, 0], np.full(count, 1 / count), np.ones(count), validation=False)

        ours = scores_by("rim", scores, band)
        difference = np.abs(ours() - theirs()).max()
        fast, slow = best_seconds(ours, 30), best_seconds(theirs, 3)
        times = (f"{fast * 1e3:.1f}", f"{slow * 1e3:.0f}", f"{slow / fast:.0f}")
        rows.append([label, *times, f"{difference:.0e}"])
    print(f"\nRIM scores of {SIZE:,} failures on {count} criteria, from an array\n")
    print_table(["Ideal", "rcmcbr, ms", "pymcdm, ms", "Times faster", "Largest difference"], rows)


def growth():
    sizes = (SIZE // 4, SIZE // 2, SIZE, SIZE * 2)
    rows = [
        [method]
        + [
            f"{best_seconds(scores_by(method, random_scores(n, 5)), 3) / n * 1e6:.2f}"
            for n in sizes
        ]
        for method in ("rough-rim", "mamdani")
    ]
    print("\nMicroseconds for each failure, with five experts: level figures are linear growth\n")
    print_table(["Method", *(f"{size:,}" for size in sizes)], rows)


def whole_command(folder):
    path, rng = folder / "scores.csv", np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write(f"id,expert,{','.join(NAMES)}\n")
        for row in range(SIZE * 5):
            ratings = ",".join(map(str, rng.integers(1, 11, len(NAMES)).tolist()))
            file.write(f"F{row // 5},E{row % 5},{ratings}\n")
    rows = []
    for method in ("rim", "rough-rim", "mamdani"):
        done = run_process([*RCMCBR, "rank", path, "--method", method, "--format", "json"])
        if done.exit_code:
            sys.exit(f"rcmcbr rank --method {method} failed.")
        rows.append([method, f"{done.seconds:.1f}", f"{done.peak_mb:.0f}"])
    print(f"\nThe command, from a CSV of {SIZE:,} failures and five experts to JSON\n")
    print_table(["Method", "Seconds", "Peak MB"], rows)


def random_cases():
    rows = []
    for number, triple in enumerate(np.random.default_rng(0).integers(1, 11, (SIZE, 3)).tolist()):
        cells = dict(zip(RATINGS, map(str, triple), strict=True))
        cells |= {"equipment": f"Pump {number % 500}", "failure_mode": f"Leak {number}"}
        cells |= {"id": str(number + 1), "rating_scale": "10", "rpn": str(np.prod(triple))}
        rows.append([cells.get(column, "") for column in COLUMNS])
    return Cases(COLUMNS, range(1, SIZE + 1), rows)


def in_the_app(folder):
    cases, workspace = random_cases(), Workspace(folder / "cases.csv")
    ratings = case_ratings(cases, workspace)
    plant = PlantOrder(ratings, workspace)

    def page(method):
        ranking = rank_failures(ratings, RankOptions.parse(method=method), workspace)
        return ranking.records(0, 100), pareto_blocks(ranking), matrix_blocks(ranking)

    steps = {
        "Read the ratings, once": lambda: case_ratings(cases, workspace),
        **{f"Page, Pareto and matrix by {m}": lambda m=m: page(m) for m in METHODS},
        "Prepare the live rank, once": lambda: PlantOrder(ratings, workspace),
        "Look up a live rank": lambda: plant.standing(severity=8, occurrence=5, detection=3),
    }
    print(f"\nThe app's calls on {SIZE:,} loaded cases\n")
    rows = [[name, f"{best_seconds(step, 3) * 1e3:.3g}"] for name, step in steps.items()]
    print_table(["Step", "ms"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        # First, while this process is small: a child's peak memory starts from its parent's.
        whole_command(Path(scratch))
        beside_pymcdm()
        growth()
        in_the_app(Path(scratch))
