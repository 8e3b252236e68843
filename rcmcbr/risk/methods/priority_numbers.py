"""Classic and fuzzy weighted RPN for many failures. One without ratings keeps its recorded RPN."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.case import RATINGS
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.terms import TOP_RATING, load_terms
from rcmcbr.risk.weights import Weights


def multiplies_as_rated(ratings: Ratings) -> bool:
    """A worksheet rated 1-5 keeps its own RPNs; only unlike ranges are first brought to 1-10."""
    ranges = ratings.ranges
    return bool((ranges == ranges[0]).all() and ranges[0, 0] >= 0)


class ClassicRpn:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        self._ratings = ratings

    def scores(self, weights: Weights) -> Floats:
        ratings = self._ratings
        factors = ratings.means if multiplies_as_rated(ratings) else ratings.on_ten
        return np.where(ratings.complete, factors.prod(axis=1), ratings.recorded.get("rpn", np.nan))

    def parts(self, weights: Weights) -> Floats:
        ratings = self._ratings
        from_one = multiplies_as_rated(ratings) and ratings.ranges[0, 0] == 1
        parts: Floats = np.log(ratings.means if from_one else ratings.on_ten)
        return parts


class FuzzyRpn:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        terms = load_terms(workspace)
        # The nearest term changes only at a whole or half rating.
        halves = np.arange(2, 2 * TOP_RATING + 1) / 2
        logs = np.log([[terms[name].nearest(half).score for name in RATINGS] for half in halves])
        steps = (2 * np.nan_to_num(ratings.on_ten, nan=1) - 2 + 1e-9).astype(np.intp)
        self._logs = np.take_along_axis(logs, steps, axis=0)
        self._logs[~ratings.complete] = np.nan
        self._lowest = logs[0]
        self._ratings = ratings

    def scores(self, weights: Weights) -> Floats:
        computed = 100 * np.exp((self._logs * self._exponents(weights)).sum(axis=1))
        recorded = self._ratings.recorded.get("fuzzy-rpn", np.nan)
        return np.where(self._ratings.complete, computed, recorded)

    def parts(self, weights: Weights) -> Floats:
        parts: Floats = (self._logs - self._lowest) * self._exponents(weights)
        return parts

    def _exponents(self, weights: Weights) -> Floats:
        """Unless weights were chosen for the ranking, a retained case keeps its own."""
        own = self._ratings.own_weights
        if own is None or weights.origin != "default":
            return weights.crisp
        exponents: Floats = own * weights.crisp / (own @ weights.crisp)[:, np.newaxis]
        return exponents
