"""One value for a fuzzy number."""

from collections.abc import Callable

from rcmcbr.fuzzy.numbers import FuzzyNumber


def centroid(number: FuzzyNumber) -> float:
    start, end = number.core
    left_area, right_area = _over_flanks(number, number.flank.area)
    left_moment, right_moment = _over_flanks(number, number.flank.moment)
    area = left_area + (end - start) + right_area
    if area <= 0:
        return start
    left, right = number.widths
    moment_about_start = (
        (end - start) * ((end - start) / 2 + right_area) + right * right_moment - left * left_moment
    )
    return start + moment_about_start / area


def bisector(number: FuzzyNumber) -> float:
    """The value with half the area on each side."""
    (start, end), (left, right), flank = number.core, number.widths, number.flank
    left_area, right_area = _over_flanks(number, flank.area)
    half = (left_area + (end - start) + right_area) / 2
    if left_area > half:
        return start - left * _root(lambda u: left * flank.area(u) - left_area + half, flank.reach)
    if right_area > half:
        return end + right * _root(lambda u: right * flank.area(u) - right_area + half, flank.reach)
    return start + half - left_area


def expected_value(number: FuzzyNumber) -> float:
    """The mean of the alpha-cuts' midpoints: (l + 2m + u)/4 for a triangle."""
    left, right = _over_flanks(number, number.flank.area)
    return (sum(number.core) + right - left) / 2


def graded_mean(number: FuzzyNumber) -> float:
    """The same mean, weighted by alpha: (l + 4m + u)/6 for a triangle."""
    left, right = _over_flanks(number, number.flank.square)
    return (sum(number.core) + right - left) / 2


def chen_hwang(number: FuzzyNumber) -> float:
    """From the heights at which the flanks cross the scale's two diagonals."""
    right = _root(lambda alpha: alpha - number.cut(alpha)[1] / number.top, 1.0)
    left = _root(lambda alpha: alpha - 1 + number.cut(alpha)[0] / number.top, 1.0)
    return number.top * (right + 1 - left) / 2


DEFUZZIFIERS: dict[str, Callable[[FuzzyNumber], float]] = {
    "expected-value": expected_value,
    "graded-mean": graded_mean,
    "centroid": centroid,
    "bisector": bisector,
    "smallest-of-maximum": lambda number: number.core[0],
    "middle-of-maximum": lambda number: sum(number.core) / 2,
    "largest-of-maximum": lambda number: number.core[1],
    "chen-hwang": chen_hwang,
}


def _over_flanks(number: FuzzyNumber, integral: Callable[[float], float]) -> tuple[float, float]:
    """An integral over each flank, as far as it stays on the scale."""
    (start, end), (left, right) = number.core, number.widths

    def over(width: float, room: float) -> float:
        return width * integral(min(number.flank.reach, room / width)) if width > 0 else 0.0

    return over(left, start), over(right, number.top - end)


def _root(rising: Callable[[float], float], high: float) -> float:
    """By bisection from 0: scipy would take longer to import than a whole study takes to run."""
    low = 0.0
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
