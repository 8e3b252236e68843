"""The Action Priority of the AIAG-VDA FMEA handbook: 3 for High, 2 for Medium, 1 for Low."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.methods.method import shapley_parts
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import whole_ratings
from rcmcbr.risk.weights import Weights

PRIORITIES = {1: "L", 2: "M", 3: "H"}

# Rows are severity bands, words occurrence bands and letters detection bands, the worst first.
_TABLE = (
    "HHHH HHHH HHHM HMLL LLLL",
    "HHHH HHHM HMMM MMLL LLLL",
    "HHMM MMML MLLL LLLL LLLL",
    "MMLL LLLL LLLL LLLL LLLL",
    "LLLL LLLL LLLL LLLL LLLL",
)
_BAND_STARTS = ((9, 7, 4, 2, 1), (8, 6, 4, 2, 1), (7, 5, 2, 1))
_SCORES = np.array(
    [[[1.0 + "LMH".index(letter) for letter in word] for word in row.split()] for row in _TABLE]
)


def action_priority(ratings: Floats) -> Floats:
    """For rows of severity, occurrence and detection on 1-10."""
    bands = [
        np.digitize(column, starts)
        for column, starts in zip(whole_ratings(ratings).T, _BAND_STARTS, strict=True)
    ]
    scores: Floats = _SCORES[tuple(bands)]
    return scores


class ActionPriority:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        self._ratings = ratings.on_ten

    def scores(self, weights: Weights) -> Floats:
        return action_priority(self._ratings)

    def parts(self, weights: Weights) -> Floats:
        return shapley_parts(action_priority, self._ratings)
