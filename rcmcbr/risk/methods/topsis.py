"""Rough TOPSIS: nearness to the safest ratings in the table and distance from the riskiest."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import rough_bounds
from rcmcbr.risk.weights import Weights


class RoughTopsis:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        # Dividing by the largest rating assumes that none is negative.
        lower, upper = rough_bounds(ratings.scores - np.minimum(ratings.ranges[:, 0], 0))
        largest = upper.max(axis=0)
        largest[largest == 0] = 1
        self._lower, self._upper = lower / largest, upper / largest

    def scores(self, weights: Weights) -> Floats:
        riskiest = self._upper.max(axis=0) * weights.upper
        to_riskiest = np.linalg.norm(riskiest - self._lower * weights.lower, axis=1)
        total = to_riskiest + np.sqrt(self.parts(weights).sum(axis=1))
        # With nothing to tell the failures apart, each is as near to one end as to the other.
        scores: Floats = np.divide(
            to_riskiest, total, out=np.full(len(total), 0.5), where=total > 1e-12
        )
        return scores

    def parts(self, weights: Weights) -> Floats:
        safest = self._lower.min(axis=0) * weights.lower
        parts: Floats = np.square(self._upper * weights.upper - safest)
        return parts
