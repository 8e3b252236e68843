"""Rough numbers: a group's scores as an interval that widens as the group disagrees."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError

# Scores this close are one score. Two routes to the same value differ in the last bits.
_SAME = 1e-12


def rough_bounds(scores: Floats) -> tuple[Floats, Floats]:
    """Lower and upper bounds over axis 1, which holds the raters. NaN is a rater who abstained."""
    return _lower_bound(scores), -_lower_bound(-scores)


def _lower_bound(scores: Floats) -> Floats:
    """The average, over each score v, of the mean of the scores that are at most v."""
    ordered = np.sort(np.moveaxis(scores, 1, 0), axis=0)
    means = np.cumsum(ordered, axis=0)
    for place in reversed(range(len(ordered))):
        means[place] /= place + 1
        if place + 1 < len(ordered):
            tied = ordered[place + 1] - ordered[place] <= _SAME * np.abs(ordered[place])
            means[place] = np.where(tied, means[place + 1], means[place])
    lower: Floats = np.nanmean(means, axis=0)
    return lower


@dataclass(frozen=True)
class GroupRating:
    """Several people's ratings of one factor of one failure."""

    ratings: tuple[float, ...]
    lower: float
    upper: float

    @property
    def middle(self) -> float:
        return (self.lower + self.upper) / 2

    @property
    def rating(self) -> int:
        """The whole rating to carry forward."""
        return int(whole_ratings(np.array(self.middle)))

    @property
    def spread(self) -> float:
        return max(self.ratings) - min(self.ratings)

    def as_dict(self) -> dict[str, object]:
        return {
            "ratings": list(self.ratings),
            "lower": self.lower,
            "upper": self.upper,
            "rating": self.rating,
        }


def combine_ratings(ratings: Iterable[float | None], scale: float = 10) -> GroupRating:
    """One rough number from each person's rating; None is someone who gave none."""
    given = tuple(float(rating) for rating in ratings if rating is not None)
    if not given:
        raise RcmcbrError("Give at least one person's rating.", title="No ratings")
    for rating in given:
        require_on_scale(rating, scale)
    lower, upper = rough_bounds(np.array([given]))
    return GroupRating(given, float(lower[0]), float(upper[0]))


def require_on_scale(rating: float, scale: float) -> None:
    if not 1 <= rating <= scale:
        raise RcmcbrError(
            f"The rating {rating:g} is off the scale. Give one from 1 to {scale:g}.",
            title="Rating out of range",
        )


def whole_ratings(ratings: Floats) -> NDArray[np.intp]:
    """The nearest whole ratings. A half goes to the riskier side."""
    return np.floor(ratings + 0.5 + 1e-9).astype(np.intp)
