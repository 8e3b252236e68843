"""Where a group of raters disagreed, and what each of them skipped."""

from dataclasses import dataclass

import numpy as np

from rcmcbr.risk.ratings import FailureId, Ratings
from rcmcbr.risk.rough import rough_bounds

_MOST_LISTED = 10


@dataclass(frozen=True)
class Disagreement:
    """A failure's most disputed criterion. `spread` is highest less lowest, over the range."""

    id: FailureId
    criterion: str
    spread: float
    lower: float
    upper: float
    ratings: dict[str, float]


def disagreements(ratings: Ratings) -> list[Disagreement]:
    """The failures with the widest spread on one criterion; among equals, on all together."""
    if len(ratings.experts) == 1:
        return []
    low, high = ratings.ranges.T
    widths = np.fmax.reduce(ratings.scores, axis=1) - np.fmin.reduce(ratings.scores, axis=1)
    spreads = (widths / (high - low)).round(9)
    widest = spreads.max(axis=1)
    by_name = np.argsort(ratings.names)
    found = []
    for row in np.lexsort((-spreads.sum(axis=1).round(6), -widest))[:_MOST_LISTED]:
        if widest[row] > 0:
            column = by_name[spreads[row, by_name].argmax()]
            scores = ratings.scores[row, :, column]
            lower, upper = (float(bound[0]) for bound in rough_bounds(scores[np.newaxis]))
            given = zip(ratings.experts, scores.tolist(), strict=True)
            by_expert = {expert: score for expert, score in given if not np.isnan(score)}
            name, spread = ratings.names[column], float(widest[row])
            found.append(Disagreement(ratings.ids[row], name, spread, lower, upper, by_expert))
    return found


def skipped(ratings: Ratings) -> dict[str, list[FailureId]]:
    """For each expert who left out any rating, the failures concerned."""
    if len(ratings.experts) == 1:
        return {}
    gaps = np.asarray(np.isnan(ratings.scores).any(axis=2)).T
    return {
        expert: ratings.ids[missed].tolist()
        for expert, missed in zip(ratings.experts, gaps, strict=True)
        if missed.any()
    }
