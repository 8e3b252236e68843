"""Rough SWARA (Zavadskas et al. 2018, as Das 2025 applies it): weights from importance scores."""

from collections.abc import Sequence

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.risk.rough import rough_bounds


def rough_swara(scores: Sequence[Sequence[float]]) -> tuple[Floats, Floats]:
    """Lower and upper weights from the experts' scores of each criterion, 1 the most important."""
    bounds = np.array([np.ravel(rough_bounds(np.array([row], dtype=float))) for row in scores])
    # Criteria scored alike take one step together, or the order of listing would decide.
    keys = np.column_stack([bounds.sum(axis=1), bounds[:, 0]]).round(9)
    _, firsts, step_of = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    steps = 1 + bounds[firsts] / bounds.max(axis=0)[::-1]
    steps[0] = 1
    lower, upper = (1 / np.cumprod(steps[:, ::-1], axis=0))[step_of.ravel()].T
    lower, upper = lower / upper.sum(), upper / lower.sum()
    return lower / upper.max(), upper / upper.max()
