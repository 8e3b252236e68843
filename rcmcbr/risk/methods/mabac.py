"""Rough MABAC: how far a failure lies above the border, the geometric mean of all failures."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import rough_bounds
from rcmcbr.risk.weights import Weights


class RoughMabac:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        lower, upper = rough_bounds(ratings.scores)
        least, most = lower.min(axis=0), upper.max(axis=0)
        # A constant column tells no failure from another, whatever noise its last bits hold.
        width = np.where(most - least > 1e-12 * np.abs(most), most - least, np.inf)
        self._bounds = [(bound - least) / width for bound in (lower, upper)]
        self._above_border = [
            bound + 1 - np.exp(np.log1p(bound).mean(axis=0)) for bound in self._bounds
        ]

    def scores(self, weights: Weights) -> Floats:
        lower, upper = self._above_border
        scores: Floats = (lower @ weights.lower + upper @ weights.upper) / 2
        return scores

    def parts(self, weights: Weights) -> Floats:
        lower, upper = self._bounds
        parts: Floats = lower * weights.lower + upper * weights.upper
        return parts
