"""How well a ranking answers queries whose right answers are known."""

from collections.abc import Mapping, Sequence

import numpy as np

from rcmcbr.cases.filters import CaseFilter
from rcmcbr.retrieval.query import BadQuery
from rcmcbr.retrieval.ranking import Ranker
from rcmcbr.retrieval.trials import Trial

DEPTH = 10


def first_hit(ranker: Ranker, trial: Trial, weights: Mapping[str, float]) -> int | None:
    """The rank of the first right case, or None if it is not in the first ten."""
    try:
        shares = ranker.shares(trial.query, weights)
    except BadQuery:  # all that the query gives has no weight
        return None
    allowed = trial.allowed(ranker.table, ranker.passing(CaseFilter()))
    ranking = ranker.best(trial.query, ranker.ceilings(trial.query), shares, allowed, DEPTH)
    hits = np.flatnonzero(np.isin(ranking.positions, trial.relevant))
    return int(hits[0]) + 1 if len(hits) else None


def reciprocals(ranks: Sequence[int | None]) -> list[float]:
    return [1 / rank if rank else 0.0 for rank in ranks]
