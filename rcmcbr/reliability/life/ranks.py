"""Plotting positions (Johnson's adjusted ranks, Benard's median) and rank regression."""

import math

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.distribution import exp_or_infinity
from rcmcbr.reliability.life.likelihood import SAME_AGE

_MOST_POINTS = 1_000_000


def plotting_positions(ordered: LifeData) -> tuple[Floats, Floats]:
    """Each failure's age and the fraction failed by then. Past a million, an even sample."""
    total = float(ordered.counts.sum())
    at_risk = (total - np.cumsum(ordered.counts) + ordered.counts)[ordered.failed]
    ages, counts = ordered.times[ordered.failed], ordered.counts[ordered.failed]
    log_left = np.concatenate([[0], np.cumsum(np.log1p(-counts / (at_risk + 1)))])
    ranks_so_far = -(total + 1) * np.expm1(log_left)
    failures_so_far = np.concatenate([[0], np.cumsum(counts)])
    picked = np.round(np.linspace(1, ordered.failures, min(ordered.failures, _MOST_POINTS)))
    ranks = np.interp(picked, failures_so_far, ranks_so_far)
    return ages[np.searchsorted(failures_so_far, picked) - 1], (ranks - 0.3) / (total + 0.4)


def rank_regression(ages: Floats, fractions: Floats) -> Weibull | None:
    """Least squares of log age on the Weibull scale. None without two different failure ages."""
    if ages[0] >= ages[-1] * (1 - SAME_AGE):
        return None
    x, y = np.log(ages), np.log(-np.log1p(-fractions))
    centred = y - y.mean()
    slope = float(centred @ (x - x.mean()) / (centred @ centred))
    scale = exp_or_infinity(float(x.mean() - slope * y.mean()))
    return Weibull(1 / slope, scale) if 0 < scale < math.inf else None
