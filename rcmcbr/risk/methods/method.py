"""The one interface of the ranking methods."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import factorial
from typing import Protocol

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.weights import Weights


class Scorer(Protocol):
    """A method fitted to complete ratings, so that trying other weights is cheap."""

    def scores(self, weights: Weights) -> Floats:
        """The method's own index for each failure."""

    def parts(self, weights: Weights) -> Floats:
        """What each criterion adds to each failure's risk, in any unit."""


@dataclass(frozen=True)
class Method:
    """`fmea_only` methods get severity, occurrence and detection, in that order."""

    name: str
    title: str
    fit: Callable[[Ratings, Workspace | None], Scorer]
    lowest_is_riskiest: bool = False
    fmea_only: bool = False
    weighted: bool = True
    uses_ideals: bool = False
    rough: bool = False
    needs_ten: bool = False

    def risk(self, scores: Floats) -> Floats:
        """The scores turned so that more is worse. Every falling index here has 1 as its best."""
        return 1 - scores if self.lowest_is_riskiest else scores


def shapley_parts(score: Callable[[Floats], Floats], ratings: Floats) -> Floats:
    """What each rating adds to the score of all 1s, averaged over the orders of raising them."""
    count = ratings.shape[1]
    parts = np.zeros_like(ratings)
    for raised in product((False, True), repeat=count):
        scores = score(np.where(raised, ratings, 1.0))
        size = sum(raised)
        for position, is_raised in enumerate(raised):
            before = size - is_raised
            chance = factorial(before) * factorial(count - before - 1) / factorial(count)
            parts[:, position] += scores * (chance if is_raised else -chance)
    return np.where(parts > 1e-9, parts, 0.0)
