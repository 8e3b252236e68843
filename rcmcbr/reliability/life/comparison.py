"""Is the Weibull the right curve? Its rivals, and a check of its own fit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.distribution import (
    age_at,
    cumulative_hazard,
    exp_or_infinity,
    mean_life,
)
from rcmcbr.reliability.life.likelihood import WeibullFit

_NORMAL_TENTH = -1.2815515655446004
# Kolmogorov's distance times the root of the failures; a true Weibull seldom passes it.
_MISFIT = 1.15
_SMALLEST_MISFIT = 0.05


@dataclass(frozen=True)
class Candidate:
    name: str
    parameters: Mapping[str, float]
    log_likelihood: float
    b10: float
    mean_life: float

    @property
    def aic(self) -> float:
        return 2 * len(self.parameters) - 2 * self.log_likelihood

    def as_dict(self) -> dict[str, object]:
        return {
            "distribution": self.name,
            "parameters": dict(self.parameters),
            "log_likelihood": self.log_likelihood,
            "aic": self.aic,
            "b10": self.b10,
            "mean_life": self.mean_life,
        }


def candidates(fit: WeibullFit) -> tuple[Candidate, Candidate, Candidate]:
    """The Weibull, exponential and lognormal, each at its greatest likelihood."""
    life = fit.life
    parameters = {"shape": life.shape, "scale": life.scale}
    weibull = Candidate(
        "weibull", parameters, fit.log_likelihood, age_at(life, 0.9), mean_life(life)
    )
    return weibull, _exponential(fit), _lognormal(fit)


def misfits(life: Weibull, ordered: LifeData) -> bool:
    """Whether failures came at other ages than the curve expects of the units then running."""
    hazards = cumulative_hazard(life, ordered.times)
    older = ordered.counts.sum() - np.cumsum(ordered.counts)
    expected = (np.cumsum(hazards * ordered.counts) + hazards * older)[ordered.failed]
    # Tied failures are judged at the middle of their step, since rounding makes ties.
    _, firsts = np.unique(ordered.times[ordered.failed], return_index=True)
    steps = np.add.reduceat(ordered.counts[ordered.failed], firsts)
    seen = np.cumsum(steps) - steps / 2
    distance = float(np.abs(seen - expected[firsts]).max()) / ordered.failures
    return distance > max(_MISFIT / math.sqrt(ordered.failures), _SMALLEST_MISFIT)


def _exponential(fit: WeibullFit) -> Candidate:
    failures = fit.data.failures
    log_mean = fit.log_longest + math.log(float(np.exp(fit.logs) @ fit.data.counts) / failures)
    mean = exp_or_infinity(log_mean)
    b10 = -mean * math.log(0.9)
    return Candidate("exponential", {"mean": mean}, -failures * (log_mean + 1), b10, mean)


def _lognormal(fit: WeibullFit) -> Candidate:
    """Newton's method on z = a + b * x, in which the log-likelihood is concave."""
    from scipy.special import erfcx, log_ndtr

    data, failures = fit.data, fit.data.failures
    spread = max(1 / fit.life.shape, -fit.failure_log)
    x = (fit.logs - fit.failure_log) / spread
    failed, suspended = x[data.failed], x[~data.failed]
    failed_counts, suspended_counts = data.counts[data.failed], data.counts[~data.failed]
    moments = np.array([[failures, 0.0], [0.0, failed**2 @ failed_counts]])
    design = np.stack([np.ones(len(suspended)), suspended])

    def log_likelihood(point: Floats) -> float:
        if point[1] <= 0:
            return -math.inf
        survivors = log_ndtr(-point @ design) @ suspended_counts
        return float(failures * math.log(point[1]) - point @ moments @ point / 2 + survivors)

    point = np.array([0.0, 1.0])
    best = log_likelihood(point)
    for _ in range(200):
        z = point @ design
        rate = math.sqrt(2 / math.pi) / erfcx(z / math.sqrt(2))
        slope = [0, failures / point[1]] - moments @ point - design @ (rate * suspended_counts)
        bend = moments + (design * (rate * (rate - z) * suspended_counts)) @ design.T
        step = np.linalg.solve(bend + np.diag([0, failures / point[1] ** 2]), slope)
        if slope @ step < 1e-13 * failures:
            break
        while (reached := log_likelihood(point + step)) < best - 1e-12 * abs(best):
            step /= 2
        point, best = point + step, reached
    sigma = spread / float(point[1])
    centre = fit.log_longest + fit.failure_log
    mu = centre - float(point[0]) * sigma
    return Candidate(
        "lognormal",
        {"mu": mu, "sigma": sigma},
        best - failures * (math.log(spread) + centre + math.log(2 * math.pi) / 2),
        exp_or_infinity(mu + _NORMAL_TENTH * sigma),
        exp_or_infinity(mu + sigma**2 / 2),
    )
