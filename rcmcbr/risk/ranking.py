"""A finished ranking, and its records for JSON, CSV and DataFrames."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.risk import experts
from rcmcbr.risk.methods.action_priority import PRIORITIES
from rcmcbr.risk.order import Ranks
from rcmcbr.risk.ratings import FailureId, Ratings
from rcmcbr.risk.scoring import Scoring
from rcmcbr.risk.sureness import Comparison, Sensitivity


@dataclass(frozen=True, eq=False)
class Ranking:
    """`below_ideal` are the failures that count as risky for being rated under a band."""

    scoring: Scoring
    unrated: list[FailureId]
    below_ideal: list[FailureId]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    sensitivity: Sensitivity | None = None
    comparison: Comparison | None = None

    def __len__(self) -> int:
        return len(self.ratings)

    @property
    def ratings(self) -> Ratings:
        """Of the ranked failures, on the criteria that were used."""
        return self.scoring.ratings

    @cached_property
    def order(self) -> Ranks:
        """Positions from the most hazardous down. Ties list the more severe first, then by id."""
        on_ten = self.ratings.on_ten
        keys = [-on_ten.sum(axis=1).round(6)]
        if (severity := self.ratings.position("severity")) is not None:
            keys.append(-on_ten[:, severity].round(6))
        return np.lexsort([*keys, self.scoring.ranks])

    def records(self, start: int = 0, stop: int | None = None) -> list[dict[str, Any]]:
        """A flat record for each failure in this slice of the order."""
        rows, scoring, ratings = self.order[start:stop], self.scoring, self.ratings
        columns: dict[str, list[Any]] = {
            "id": ratings.ids[rows].tolist(),
            "score": _numbers(scoring.scores[rows]),
            "rank": scoring.ranks[rows].tolist(),
            "failure": ratings.labels[rows].tolist(),
        }
        if scoring.method.name == "action-priority":
            columns["priority"] = [PRIORITIES[score] for score in columns["score"]]
        for prefix, values in (("rating", ratings.means), ("share", scoring.shares)):
            for name, column in zip(ratings.names, values[rows].T, strict=True):
                columns[f"{prefix}_{name}"] = _numbers(column)
        if self.sensitivity:
            columns["best_rank"] = self.sensitivity.best[rows].tolist()
            columns["worst_rank"] = self.sensitivity.worst[rows].tolist()
            columns["first_share"] = self.sensitivity.first_share[rows].tolist()
        for method, ranks in self.comparison.ranks.items() if self.comparison else ():
            listed = ranks[rows].tolist()
            columns[f"rank_{method.replace('-', '_')}"] = [rank or None for rank in listed]
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def criterion_records(self) -> list[dict[str, Any]]:
        method, weights = self.scoring.method, self.scoring.weights
        bounds = np.column_stack([weights.crisp, weights.lower, weights.upper]).tolist()
        keys = ("weight", "weight_lower", "weight_upper")
        return [
            {
                "name": criterion.name,
                **dict(zip(keys, values if method.weighted else [None] * 3, strict=True)),
                "range": list(criterion.range),
                "ideal": list(criterion.ideal) if method.uses_ideals else None,
            }
            for criterion, values in zip(self.ratings.criteria, bounds, strict=True)
        ]

    def as_dict(self, top: int | None = None) -> dict[str, Any]:
        method, weights = self.scoring.method, self.scoring.weights
        consistency = weights.consistency
        payload = {
            "ranking": self.records(stop=top),
            "method": method.name,
            "most_hazardous": "lowest" if method.lowest_is_riskiest else "highest",
            "criteria": self.criterion_records(),
            "weights_from": weights.origin if method.weighted else None,
            "consistency_ratio": consistency.ratio if consistency else None,
            "most_at_odds": [*map(asdict, consistency.most_at_odds)] if consistency else [],
            "experts": [expert for expert in self.ratings.experts if expert],
            "disagreements": [*map(asdict, experts.disagreements(self.ratings))],
            "skipped": experts.skipped(self.ratings),
            "unrated": self.unrated,
            "below_ideal": self.below_ideal,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }
        if self.sensitivity:
            payload["sensitivity"] = self._trial_records(self.sensitivity, self.order[:top])
        if self.comparison:
            payload["correlations"] = [
                {"first": first, "second": second, "spearman": rho}
                for (first, second), rho in self.comparison.correlations.items()
            ]
        return payload

    def _trial_records(self, sensitivity: Sensitivity, rows: Ranks) -> list[dict[str, Any]]:
        ids = self.ratings.ids[rows].tolist()
        return [
            {"criterion": trial.criterion, "raised": trial.raised, "lowered": trial.lowered}
            | {"id": failure, "score": score, "rank": rank}
            for trial in sensitivity.trials
            for failure, score, rank in zip(
                ids, _numbers(trial.scores[rows]), trial.ranks[rows].tolist(), strict=True
            )
        ]


def _numbers(values: Floats) -> list[float | None]:
    """Rounded, so that failures which tie show the same score."""
    return [None if value != value else value for value in (values.round(12) + 0.0).tolist()]
