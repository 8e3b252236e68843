"""From scores to ranks."""

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats

Ranks = NDArray[np.intp]

# Sums taken in another order differ in their last bits; that must not part a tie.
TIE = 1e-11


def ranks_of(risk: Floats) -> Ranks:
    """Rank 1 for the highest risk. Ties share the best of their places: 1, 2, 2, 4."""
    order = np.argsort(-risk)
    ordered = risk[order]
    starts = np.ones(len(risk), dtype=bool)
    starts[1:] = ordered[:-1] - ordered[1:] > TIE * np.maximum(1, np.abs(ordered[1:]))
    ranks = np.empty(len(risk), dtype=np.intp)
    ranks[order] = np.maximum.accumulate(np.where(starts, np.arange(1, len(risk) + 1), 0))
    return ranks


def rank_correlation(first: Ranks, second: Ranks) -> float | None:
    """Spearman's coefficient, with ties at their mean place; None if either order is all tied."""
    if len(first) == 0 or first.max() == 1 or second.max() == 1:
        return None
    places = [ranks + (np.bincount(ranks)[ranks] - 1) / 2 for ranks in (first, second)]
    return float(np.ravel(np.corrcoef(np.array(places)))[1])
