"""A ranking at a glance: where its failures lie, and how few of them carry most of the risk."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import whole_ratings
from rcmcbr.risk.terms import TOP_RATING

MOST_OF_THE_RISK = 0.8


@dataclass(frozen=True, eq=False)
class Pareto:
    """Each failure's share of the summed risk, from the most hazardous down."""

    shares: Floats

    @property
    def cumulative(self) -> Floats:
        return np.cumsum(self.shares)

    @property
    def vital_few(self) -> int:
        """How many failures it takes to reach MOST_OF_THE_RISK."""
        return int(self.cumulative.searchsorted(MOST_OF_THE_RISK - 1e-9)) + 1


def pareto(ranking: Ranking) -> Pareto | None:
    """None if no failure has any risk. An index that goes negative counts from its lowest."""
    risk = ranking.scoring.method.risk(ranking.scoring.scores)[ranking.order]
    risk = risk - risk.min(initial=0)
    return Pareto(risk / risk.sum()) if risk.sum() > 1e-9 else None


def risk_matrix(ranking: Ranking) -> NDArray[np.intp] | None:
    """Counts by [severity - 1, occurrence - 1]."""
    squares, size = matrix_squares(ranking.ratings)
    return square_counts(squares, size) if squares.any() else None


def matrix_squares(ratings: Ratings) -> tuple[NDArray[np.intp], int]:
    """Each failure's whole severity and occurrence (zeros if unrated), and the top of the scale.

    That is the two's own scale if it is 1-10 or shorter.
    """
    squares = np.zeros((len(ratings), 2), np.intp)
    severity, occurrence = ratings.position("severity"), ratings.position("occurrence")
    if severity is None or occurrence is None or not ratings.complete.any():
        return squares, TOP_RATING
    low, high = ratings.criteria[severity].range
    as_rated = (low, high) == ratings.criteria[occurrence].range and low == 1
    as_rated = as_rated and high in range(2, TOP_RATING + 1)
    values, size = (ratings.means, int(high)) if as_rated else (ratings.on_ten, TOP_RATING)
    squares[ratings.complete] = whole_ratings(values[ratings.complete][:, [severity, occurrence]])
    return squares, size


def square_counts(squares: NDArray[np.intp], size: int) -> NDArray[np.intp]:
    rows, columns = (squares[squares.all(axis=1)] - 1).T
    return np.bincount(rows * size + columns, minlength=size * size).reshape(size, size)
