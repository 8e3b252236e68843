"""What is to be ranked: each expert's rating of each failure on each criterion."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.cases.case import RATINGS
from rcmcbr.errors import RcmcbrError

FailureId = str | int
Span = tuple[float, float]
USUAL_RANGE: Span = (1.0, 10.0)


@dataclass(frozen=True)
class Criterion:
    """A higher rating is riskier. `factor` is severity, occurrence or detection, if it is one."""

    name: str
    range: Span = USUAL_RANGE
    band: Span | None = None
    factor: str | None = None

    @property
    def ideal(self) -> Span:
        """The band that was asked for, or else the lowest risk."""
        return self.band or (self.range[0], self.range[0])


@dataclass(frozen=True, eq=False)
class Ratings:
    """`scores` is failures x experts x criteria, with NaN where a rating is missing.

    `recorded` holds, by method, the RPN that the source states for each failure (or NaN), and
    `own_weights` the severity, occurrence and detection weights that it was retained with.
    """

    source: str
    ids: NDArray[np.object_]
    labels: NDArray[np.object_]
    criteria: tuple[Criterion, ...]
    experts: tuple[str, ...]
    scores: Floats
    recorded: Mapping[str, Floats] = field(default_factory=dict)
    own_weights: Floats | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(criterion.name for criterion in self.criteria)

    @property
    def ranges(self) -> Floats:
        return np.array([criterion.range for criterion in self.criteria], dtype=float)

    @property
    def ideals(self) -> Floats:
        return np.array([criterion.ideal for criterion in self.criteria], dtype=float)

    @cached_property
    def means(self) -> Floats:
        """The group's mean ratings, failures x criteria; NaN where nobody gave one."""
        if len(self.experts) == 1:
            return self.scores[:, 0]
        given = (~np.isnan(self.scores)).sum(axis=1)
        means: Floats = np.nansum(self.scores, axis=1) / np.where(given, given, np.nan)
        return np.clip(means, *self.ranges.T)

    @property
    def on_ten(self) -> Floats:
        """The mean ratings, stretched from their own ranges to 1-10."""
        low, high = self.ranges.T
        return stretch(self.means, low, high)

    @cached_property
    def complete(self) -> NDArray[np.bool_]:
        """Which failures have a rating on every criterion."""
        return np.asarray(~np.isnan(self.means).any(axis=1))

    def position(self, factor: str) -> int | None:
        factors = [criterion.factor for criterion in self.criteria]
        return factors.index(factor) if factor in factors else None

    def factor_positions(self, method: str) -> list[int]:
        """Where severity, occurrence and detection stand, for a method that needs all three."""
        found = [self.position(factor) for factor in RATINGS]
        if None in found:
            raise RcmcbrError(
                f"The method {method} needs severity, occurrence and detection, but the criteria "
                f"of {self.source} are {', '.join(self.names)}. Rename the columns, or use rim.",
                title="Missing ratings",
            )
        return [position for position in found if position is not None]

    def on_criteria(self, positions: Sequence[int]) -> "Ratings":
        if list(positions) == list(range(len(self.criteria))):
            return self
        criteria = tuple(self.criteria[position] for position in positions)
        return replace(self, criteria=criteria, scores=self.scores[:, :, positions])

    def of_failures(self, chosen: NDArray[np.bool_]) -> "Ratings":
        if chosen.all():
            return self
        return replace(
            self,
            ids=self.ids[chosen],
            labels=self.labels[chosen],
            scores=self.scores[chosen],
            recorded={method: values[chosen] for method, values in self.recorded.items()},
            own_weights=None if self.own_weights is None else self.own_weights[chosen],
        )


def stretch(ratings: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """Ratings on 1-10, the ends of their range going to its ends."""
    return 1 + (ratings - low) * 9 / (high - low)


def span_text(span: Span) -> str:
    low, high = span
    return f"{low:g}" if low == high else f"{low:g} to {high:g}"


def failure_labels(
    count: int, equipment: Sequence[str], descriptions: Iterable[Sequence[str]]
) -> NDArray[np.object_]:
    """For each row, its equipment and the first of the descriptions that it fills."""
    labels = np.full(count, "", dtype=object)
    for texts in descriptions:
        if len(texts):
            labels = np.where(labels == "", np.array(texts, dtype=object), labels)
    if len(equipment):
        pairs = zip(equipment, labels.tolist(), strict=True)
        labels[:] = [f"{name}: {text}" if name and text else name or text for name, text in pairs]
    return labels
