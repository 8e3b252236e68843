"""Mamdani inference: min for "and" and for implication, max to aggregate, then the centroid."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.methods.method import shapley_parts
from rcmcbr.risk.methods.rule_base import load_rule_base, memberships
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.weights import Weights

# The middles of equal strips of the risk axis, over which the centroid is summed.
_RISKS = (np.arange(400) + 0.5) / 400
# Rows at a time: few enough that their output sets stay in the processor's cache.
_CHUNK = 256


class Mamdani:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        self._base = load_rule_base(workspace)
        self._outputs = memberships(self._base.outputs, _RISKS)
        self._ratings = ratings.on_ten

    def scores(self, weights: Weights) -> Floats:
        return self._infer(self._ratings)

    def parts(self, weights: Weights) -> Floats:
        return shapley_parts(self._infer, self._ratings)

    def _infer(self, ratings: Floats) -> Floats:
        # A plant has many failures but few distinct ratings: work out each triple once.
        codes = np.zeros(len(ratings), dtype=np.intp)
        for column in ratings.T:
            values, column_codes = np.unique(column, return_inverse=True)
            _, firsts, codes = np.unique(
                codes * len(values) + column_codes, return_index=True, return_inverse=True
            )
        strengths = self._strengths(ratings[firsts])
        chunks = np.array_split(strengths, range(_CHUNK, len(firsts), _CHUNK), axis=1)
        return np.concatenate([self._centroids(chunk) for chunk in chunks])[codes]

    def _strengths(self, ratings: Floats) -> Floats:
        """How strongly each output set fires for each row."""
        severity, occurrence, detection = (
            memberships(self._base.inputs, column) for column in ratings.T.clip(1, 10)
        )
        strengths = np.zeros((len(self._outputs), len(ratings)))
        for (s, o, d), output in np.ndenumerate(self._base.rules):
            firing = np.minimum(np.minimum(severity[s], occurrence[o]), detection[d])
            np.maximum(strengths[output], firing, out=strengths[output])
        return strengths

    def _centroids(self, strengths: Floats) -> Floats:
        heights = np.zeros((len(_RISKS), strengths.shape[1]))
        for output, strength in zip(self._outputs, strengths, strict=True):
            first, last = np.flatnonzero(output)[[0, -1]]
            support = slice(first, last + 1)
            clipped = np.minimum(output[support, np.newaxis], strength)
            np.maximum(heights[support], clipped, out=heights[support])
        centroids: Floats = _RISKS @ heights / heights.sum(axis=0)
        return centroids
