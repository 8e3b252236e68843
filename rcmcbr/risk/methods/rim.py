"""The reference ideal method (Cables, Lamata and Verdegay 2016) and its rough form (Das 2025)."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import rough_bounds
from rcmcbr.risk.weights import Weights


def closeness(scores: Floats, ranges: Floats, ideals: Floats) -> Floats:
    """1 inside the ideal, falling evenly to 0 at each end of the range. Criteria come last."""
    result = np.empty(scores.shape, order="F")
    for position, ((low, high), (start, end)) in enumerate(zip(ranges, ideals, strict=True)):
        column = scores[..., position]
        rising = (column - low) / (start - low) if start > low else 1.0
        falling = (high - column) / (high - end) if end < high else 1.0
        # The last term is 1 for any rating, and keeps a missing one missing.
        result[..., position] = np.minimum(np.minimum(rising, falling), column * 0 + 1)
    return result


class Index:
    """The relative index of closeness values, from their squared distances to 1 and to 0."""

    def __init__(self, near: Floats) -> None:
        self._to_ideal = np.square(1 - near)
        self._to_worst = np.square(near)

    def scores(self, weights: Floats) -> Floats:
        squares = np.square(weights / weights.max())
        to_ideal, to_worst = np.sqrt(self._to_ideal @ squares), np.sqrt(self._to_worst @ squares)
        index: Floats = to_worst / (to_ideal + to_worst)
        return index

    def parts(self, weights: Floats) -> Floats:
        return self._to_ideal * weights**2


class Rim:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        self._index = Index(closeness(ratings.means, ratings.ranges, ratings.ideals))

    def scores(self, weights: Weights) -> Floats:
        return self._index.scores(weights.crisp)

    def parts(self, weights: Weights) -> Floats:
        return self._index.parts(weights.crisp)


class RoughRim:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        lower, upper = rough_bounds(closeness(ratings.scores, ratings.ranges, ratings.ideals))
        largest = upper.max(axis=0)
        largest[largest == 0] = 1
        self._lower, self._upper = Index(lower / largest), Index(upper / largest)

    def scores(self, weights: Weights) -> Floats:
        return (self._lower.scores(weights.lower) + self._upper.scores(weights.upper)) / 2

    def parts(self, weights: Weights) -> Floats:
        return self._lower.parts(weights.lower) + self._upper.parts(weights.upper)
