"""One method applied to those failures and criteria that it can use."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.methods.method import Method, Scorer
from rcmcbr.risk.order import Ranks, ranks_of
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.weights import Weights


@dataclass(frozen=True, eq=False)
class Scoring:
    """`rated` marks, among all the failures, those in `ratings`. The arrays follow `ratings`."""

    method: Method
    ratings: Ratings
    weights: Weights
    rated: NDArray[np.bool_]
    scorer: Scorer | None

    def scores_with(self, weights: Weights) -> Floats:
        return self.scorer.scores(weights) if self.scorer else np.empty(0)

    def ranks_from(self, scores: Floats) -> Ranks:
        return ranks_of(self.method.risk(scores))

    @cached_property
    def scores(self) -> Floats:
        return self.scores_with(self.weights)

    @cached_property
    def ranks(self) -> Ranks:
        return self.ranks_from(self.scores)

    @cached_property
    def shares(self) -> Floats:
        """Each criterion's share of each failure's risk; NaN if it has none, or no ratings."""
        parts = self.scorer.parts(self.weights) if self.scorer else self.ratings.means
        totals = parts.sum(axis=1, keepdims=True)
        shares: Floats = parts / np.where(totals > 1e-20, totals, np.nan)
        return shares


def score_failures(
    ratings: Ratings, method: Method, weights: Weights, workspace: Workspace | None = None
) -> Scoring:
    if method.fmea_only:
        positions = ratings.factor_positions(method.name)
    else:
        positions = np.flatnonzero(weights.upper).tolist()
    ratings, weights = ratings.on_criteria(positions), weights.on_criteria(positions)
    if not method.weighted:
        weights = Weights.equal(len(positions))
    elif not weights.lower.any():
        raise RcmcbrError(f"The method {method.name} needs a weight on {', '.join(ratings.names)}.")
    rated = ratings.complete | ~np.isnan(ratings.recorded.get(method.name, np.nan))
    ratings = ratings.of_failures(rated)
    scorer = method.fit(ratings, workspace) if len(ratings) else None
    return Scoring(method, ratings, weights, rated, scorer)
