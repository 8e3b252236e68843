import csv

import numpy as np
import pytest

from rcmcbr.cases.case import RATINGS, Cases
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.ratings import Criterion, Ratings


def _ratings(scores, criteria=None):
    scores = np.array(scores, dtype=float)
    scores = scores[:, np.newaxis] if scores.ndim == 2 else scores
    failures, experts, count = scores.shape
    criteria = criteria or [Criterion(name, factor=name) for name in RATINGS[:count]]
    return Ratings(
        "test",
        np.arange(failures).astype(object),
        np.full(failures, "", dtype=object),
        tuple(criteria),
        tuple(f"E{number + 1}" for number in range(experts)),
        scores,
    )


@pytest.fixture(scope="session")
def ranked():
    """Ranks rows of severity, occurrence and detection, or failures x experts x those."""

    def rank(scores, method="rim", criteria=None, workspace=None, **settings):
        extras = {key: settings.pop(key) for key in ("sensitivity", "compare") if key in settings}
        options = RankOptions.parse(method=method, **settings)
        return rank_failures(_ratings(scores, criteria), options, workspace, **extras)

    return rank


@pytest.fixture
def table(tmp_path):
    """Writes lines to a CSV file."""

    def write(*lines, name="scores.csv"):
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def cases_of():
    """Cases from CSV lines whose first column is the id."""

    def build(*lines):
        header, *rows = csv.reader(lines)
        return Cases(tuple(header), [int(row[0]) for row in rows], rows)

    return build


@pytest.fixture(scope="session")
def column():
    """One key of a JSON ranking, by id."""
    return lambda result, key="score": {row["id"]: row[key] for row in result["ranking"]}
