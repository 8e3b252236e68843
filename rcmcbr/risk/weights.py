"""How much each criterion counts: given, judged by experts, saved in the workspace, or equal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.ahp import ACCEPTABLE_RATIO, Consistency, ahp
from rcmcbr.risk.criteria import criterion_position
from rcmcbr.risk.entries import Entries, as_number
from rcmcbr.risk.ratings import Criterion
from rcmcbr.risk.swara import rough_swara
from rcmcbr.risk.terms import load_terms
from rcmcbr.tables.text import name_key
from rcmcbr.wording import some

Origin = Literal["default", "equal", "given", "saved", "rough-swara", "ahp"]
EQUAL = "equal"
_SETTINGS = "rank"
_LARGEST_RATIO = 100


@dataclass(frozen=True, eq=False)
class Weights:
    """A rough weight for each criterion. The bounds of a plain weight are the same."""

    lower: Floats
    upper: Floats
    origin: Origin = "given"
    consistency: Consistency | None = None

    @classmethod
    def equal(cls, count: int, origin: Origin = "default") -> "Weights":
        return cls(np.full(count, 1 / count), np.full(count, 1 / count), origin)

    @property
    def crisp(self) -> Floats:
        """The middles, scaled to add up to 1."""
        middles = self.lower + self.upper
        crisp: Floats = middles / middles.sum()
        return crisp

    @property
    def is_rough(self) -> bool:
        return bool((self.lower != self.upper).any())

    @property
    def warnings(self) -> list[str]:
        if self.consistency is None or self.consistency.ratio <= ACCEPTABLE_RATIO:
            return []
        return [
            "The pairwise judgements contradict each other: their consistency ratio is "
            f"{self.consistency.ratio:.2f}, and above {ACCEPTABLE_RATIO:.2f} is too high. "
            f"Look again at {some(self.consistency.most_at_odds, 20)}."
        ]

    def scaled(self, factors: Floats) -> "Weights":
        return replace(self, lower=self.lower * factors, upper=self.upper * factors)

    def on_criteria(self, positions: Sequence[int]) -> "Weights":
        return replace(self, lower=self.lower[list(positions)], upper=self.upper[list(positions)])


@dataclass(frozen=True)
class Weighting:
    """Weights as they were asked for, before the criteria are known."""

    origin: Origin
    entries: Entries

    @classmethod
    def parse(
        cls, prefix: str, weights: object = None, importance: object = None, pairwise: object = None
    ) -> "Weighting | None":
        """At most one of the three. `prefix` goes before their names in a message."""
        if sum(given is not None for given in (weights, importance, pairwise)) > 1:
            raise RcmcbrError(
                f"{prefix}weights, importance and pairwise each set the weights. Keep one."
            )
        if importance is not None:
            example = "severity=1:2:1,occurrence=3:2:2"
            return cls("rough-swara", Entries.parse(f"{prefix}importance", importance, example))
        if pairwise is not None:
            example = "severity/occurrence=3,occurrence/detection=60:40"
            return cls("ahp", Entries.parse(f"{prefix}pairwise", pairwise, example))
        if isinstance(weights, str) and name_key(weights) == EQUAL:
            return cls("equal", Entries(f"{prefix}weights", {}))
        if weights is None:
            return None
        example = "severity=0.5,occurrence=0.3,detection=0.2"
        return cls("given", Entries.parse(f"{prefix}weights", weights, example))

    @property
    def names(self) -> list[str]:
        """The criteria that it speaks of."""
        if self.origin != "ahp":
            return list(self.entries.values)
        return list(dict.fromkeys(name for key in self.entries.values for name in self._pair(key)))

    def weigh(self, criteria: Sequence[Criterion], workspace: Workspace | None = None) -> Weights:
        """A criterion that it does not speak of gets no weight."""
        if self.origin == "equal":
            return Weights.equal(len(criteria), "equal")
        positions = {
            name: criterion_position(criteria, name, self.entries.place) for name in self.names
        }
        chosen = list(dict.fromkeys(positions.values()))
        bounds, consistency = np.zeros((2, len(criteria))), None
        if self.origin == "ahp":
            places = {name: chosen.index(position) for name, position in positions.items()}
            names = [criteria[position].name for position in chosen]
            bounds[:, chosen], consistency = ahp(names, self._judged(places), self.entries.place)
        elif len(chosen) < len(positions):
            raise RcmcbrError(f"{self.entries.place} gives one criterion twice. Keep one.")
        elif self.origin == "rough-swara":
            bounds[:, chosen] = rough_swara([self._importance(name) for name in positions])
        else:
            bounds[:, chosen] = np.array([self._weight(name, workspace) for name in positions]).T
            if not bounds[0].any():
                raise RcmcbrError(
                    f"{self.entries.place}: the weights of {some(positions, 20)} are all zero. "
                    "Make at least one of them positive."
                )
            bounds /= bounds[1].max() if (bounds[0] != bounds[1]).any() else bounds[1].sum()
        return Weights(bounds[0], bounds[1], self.origin, consistency)

    def _weight(self, name: str, workspace: Workspace | None) -> tuple[float, float]:
        value = self.entries.values[name]
        is_word = isinstance(value, str) and as_number(value) is None and ":" not in value
        if is_word and (term := load_terms(workspace)["weight"].find(str(value))):
            return term.score, term.score
        lower, upper = self.entries.span(name)
        if lower < 0:
            raise self.entries.refusal(name, "is negative. Give a weight of 0 or more")
        return lower, upper

    def _importance(self, name: str) -> list[float]:
        scores = self.entries.numbers(name)
        if min(scores) < 1:
            raise self.entries.refusal(name, "has a score below 1. Give 1 to the most important")
        return scores

    def _pair(self, key: str) -> list[str]:
        names = [name.strip() for name in key.split("/")]
        if len(names) != 2 or not all(names):
            raise self.entries.refusal(key, "is not a pair. Write it like severity/detection=3")
        return names

    def _judged(self, places: dict[str, int]) -> dict[tuple[int, int], float]:
        judgements: dict[tuple[int, int], float] = {}
        for key, value in self.entries.values.items():
            first, second = (places[name] for name in self._pair(key))
            if first == second or {(first, second), (second, first)} & judgements.keys():
                raise self.entries.refusal(key, "repeats a criterion or a pair. Judge each once")
            as_ratio = value.replace("/", ":") if isinstance(value, str) else value
            parts = [*Entries(self.entries.place, {key: as_ratio}).numbers(key), 1.0]
            ratio = parts[0] / parts[1] if len(parts) <= 3 and min(parts) > 0 else 0
            if not 1 / _LARGEST_RATIO <= ratio <= _LARGEST_RATIO:
                raise self.entries.refusal(
                    key,
                    f"is not a ratio from 1/{_LARGEST_RATIO} to {_LARGEST_RATIO}. "
                    "Write it like 3, 1/3 or 60:40",
                )
            judgements[first, second] = ratio
        return judgements


def saved_weighting(workspace: Workspace | None) -> Weighting | None:
    saved = workspace.settings(_SETTINGS, ["weights"]).get("weights") if workspace else None
    if workspace is None or saved in (None, EQUAL):
        return None
    place = f"{workspace.settings_path}, [{_SETTINGS}] weights"
    return Weighting("saved", Entries.parse(place, saved, "{ severity = 2, occurrence = 1 }"))


def save_weights(workspace: Workspace, criteria: Sequence[Criterion], weights: Weights) -> None:
    """Make these the workspace's weights. Saving equal weights restores the default."""
    values = {
        criterion.factor or criterion.name: [lower, upper] if weights.is_rough else lower
        for criterion, lower, upper in zip(
            criteria, weights.lower.tolist(), weights.upper.tolist(), strict=True
        )
    }
    is_equal = weights.origin in ("default", "equal")
    workspace.save_settings(_SETTINGS, {"weights": EQUAL if is_equal else values})
