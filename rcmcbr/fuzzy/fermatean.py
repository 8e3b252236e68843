"""The two scores of a Fermatean triangular number (Das, 2025, equations 8.7-8.14)."""

from rcmcbr.fuzzy.defuzzifiers import chen_hwang
from rcmcbr.fuzzy.numbers import FuzzyNumber


def membership_score(triangle: FuzzyNumber) -> float:
    return chen_hwang(triangle) / triangle.top


def non_membership_score(triangle: FuzzyNumber) -> float:
    low, peak, high = (point / triangle.top for point in triangle.points)
    left = 1 - low / (1 + peak - low)
    right = 1 - (1 - high) / (1 + high - peak)
    return (1 + left - right) / 2
