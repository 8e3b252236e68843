"""Where a failure that is still being rated would rank in the plant, by RIM."""

from dataclasses import dataclass

import numpy as np

from rcmcbr.cases.case import Cases
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.case_ratings import case_ratings
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.methods.rim import Index, closeness
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.order import TIE
from rcmcbr.risk.rank import choose_weights
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.rough import require_on_scale
from rcmcbr.risk.scoring import score_failures


@dataclass(frozen=True)
class Standing:
    """`of` counts the failure itself, `tied_with` the others that share its rank."""

    rank: int
    of: int
    tied_with: int
    score: float

    def __str__(self) -> str:
        if self.of == 1:
            return "No other case is rated yet"
        tie = f", tied with {self.tied_with:,}" if self.tied_with else ""
        return f"Ranks {self.rank:,} of {self.of:,} in the plant by RIM{tie}"


class PlantOrder:
    """Prepared once. Each look-up is then a binary search."""

    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        ratings = ratings.on_criteria(ratings.factor_positions("rim"))
        weights, _ = choose_weights(ratings, RankOptions(), workspace)
        scoring = score_failures(ratings, METHODS["rim"], weights)
        self._weights = weights.crisp
        self._by_id = dict(zip(scoring.ratings.ids.tolist(), scoring.scores.tolist(), strict=True))
        self._scores = np.sort(scoring.scores)

    @classmethod
    def of_cases(cls, cases: Cases, workspace: Workspace) -> "PlantOrder":
        """The rated cases in force, under the workspace's weights."""
        return cls(case_ratings(cases, workspace), workspace)

    def standing(
        self,
        *,
        severity: float,
        occurrence: float,
        detection: float,
        scale: float = 10,
        replacing: int | None = None,
    ) -> Standing:
        """`replacing` is the id of a case that is being rated again, and so is no rival."""
        ratings = [severity, occurrence, detection]
        for rating in ratings:
            require_on_scale(rating, scale)
        near = closeness(np.array([ratings]), np.tile([1.0, scale], (3, 1)), np.ones((3, 2)))
        score = float(Index(near).scores(self._weights)[0])
        riskier, as_risky = map(int, self._scores.searchsorted([score - TIE, score + TIE]))
        others = len(self._scores)
        if (former := self._by_id.get(replacing)) is not None:
            riskier -= former < score - TIE
            as_risky -= former < score + TIE
            others -= 1
        return Standing(riskier + 1, others + 1, as_risky - riskier, score)
