"""Fuzzy numbers: a core of full membership between two flanks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rcmcbr.fuzzy.flanks import Bell, Flank, Smooth, Straight

FLANKS: dict[str, Flank] = {
    "triangle": Straight(),
    "trapezoid": Straight(),
    "pi": Smooth(),
    "gaussian": Bell(),
}
SHAPES = tuple(FLANKS)

# A bell with this standard deviation is at half height in the middle of a flank of width 1.
_SIGMA_PER_WIDTH = 0.5 / math.sqrt(2 * math.log(2))


@dataclass(frozen=True)
class FuzzyNumber:
    """A number on a scale from 0 to `top`.

    The points are (low, peak, high) for a triangle, (low, core start, core end, high) for a
    trapezoid or pi, and (left sigma, core start, right sigma, core end) for a Gaussian.
    """

    shape: str
    points: tuple[float, ...]
    top: float = 1.0

    @property
    def flank(self) -> Flank:
        return FLANKS[self.shape]

    @cached_property
    def core(self) -> tuple[float, float]:
        return self.points[1], self.points[3 if self.shape == "gaussian" else -2]

    @cached_property
    def widths(self) -> tuple[float, float]:
        if self.shape == "gaussian":
            return self.points[0], self.points[2]
        return self.core[0] - self.points[0], self.points[-1] - self.core[1]

    def cut(self, alpha: float) -> tuple[float, float]:
        """The values whose membership is at least alpha."""
        (start, end), (left, right) = self.core, self.widths
        distance = self.flank.distance(alpha)
        return max(0.0, start - left * distance), min(self.top, end + right * distance)

    def as_shape(self, shape: str) -> "FuzzyNumber":
        """The nearest number of another shape: the same core and width at half height."""
        if shape == self.shape:
            return self
        (start, end), (left, right) = self.core, self.widths
        if shape == "gaussian":
            points = (left * _SIGMA_PER_WIDTH, start, right * _SIGMA_PER_WIDTH, end)
            return FuzzyNumber(shape, points, self.top)
        if self.shape == "gaussian":
            left, right = left / _SIGMA_PER_WIDTH, right / _SIGMA_PER_WIDTH
        middle = ((start + end) / 2,) if shape == "triangle" else (start, end)
        low, high = max(0.0, start - left), min(self.top, end + right)
        return FuzzyNumber(shape, (low, *middle, high), self.top)


def weighted_mean(numbers: Sequence[FuzzyNumber], weights: Sequence[float]) -> FuzzyNumber:
    """Of numbers of one shape, for which adding the points is adding the alpha-cuts."""
    total = math.fsum(weights)
    points = []
    for column in zip(*(number.points for number in numbers), strict=True):
        mean = math.fsum(w * point for w, point in zip(weights, column, strict=True)) / total
        # Rounding must not move a unanimous point: near 0 and 1 Onisawa's formula magnifies it.
        points.append(min(max(column), max(min(column), mean)))
    return FuzzyNumber(numbers[0].shape, tuple(points), numbers[0].top)


def similarity(a: FuzzyNumber, b: FuzzyNumber) -> float:
    """1 for equal numbers, less by the mean distance between their points."""
    distance = math.fsum(abs(x - y) for x, y in zip(a.points, b.points, strict=True))
    return 1 - distance / len(a.points) / a.top
