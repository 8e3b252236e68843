"""Confidence bounds on a Weibull life, by Lawless's conditional method.

The data give a distribution of the shape and, for each shape, a gamma distribution of the
cumulative hazard. Its quantiles are exact bounds for complete and failure-censored samples of
any size. Units that merely have not failed yet cost no degree of freedom, so the exponents
are eased by their share of the hazard; docs/methods/life.md has the measured coverage.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rcmcbr.arrays import Floats
from rcmcbr.reliability.life.distribution import exp_or_infinity
from rcmcbr.reliability.life.likelihood import WeibullFit

Bounds = tuple[float, float]

_NODES = 321
_POOLS = 128
# Logarithms beyond this are zero or infinity as floats.
_LOG_RANGE = 750.0
_NEGLIGIBLE_LOG_DENSITY = -14.0


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """At each of `shapes`, scale = exp(log_scales) * G ** (-1 / shape), G ~ gamma(`events`)."""

    confidence: float
    shapes: Floats
    weights: Floats
    log_scales: Floats
    events: float

    @property
    def _tails(self) -> Bounds:
        return (1 - self.confidence) / 2, (1 + self.confidence) / 2

    def shape(self) -> Bounds:
        below = np.cumsum(self.weights) - self.weights / 2
        low, high = np.exp(np.interp(self._tails, below, np.log(self.shapes)))
        return float(low), float(high)

    def age_at(self, reliability: float) -> Bounds:
        return self.multiple_of_scale(math.log(-math.log(reliability)) / self.shapes)

    def mean_life(self) -> Bounds:
        from scipy.special import gammaln

        return self.multiple_of_scale(gammaln(1 + 1 / self.shapes))

    def multiple_of_scale(self, log_factors: ArrayLike) -> Bounds:
        """Bounds on scale * factor, given the factor's logarithm at each of `shapes`."""
        low, high = self._quantiles(self.log_scales + np.asarray(log_factors), -1 / self.shapes)
        return exp_or_infinity(low), exp_or_infinity(high)

    def cumulative_hazard(self, age: float) -> Bounds:
        centres = self.shapes * (math.log(age) - self.log_scales)
        low, high = self._quantiles(centres, np.ones(len(centres)))
        return exp_or_infinity(low), exp_or_infinity(high)

    def _quantiles(self, centres: Floats, slopes: Floats) -> Bounds:
        """Of centre + slope * ln G. A centre may be +infinity; the slopes share one sign."""
        from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv

        rising = slopes[0] > 0
        below, inverse = (gammainc, gammaincinv) if rising else (gammaincc, gammainccinv)

        def quantile(tail: float) -> float:
            """Newton's method, kept between the least and greatest quantile of the parts."""
            each = centres + slopes * math.log(inverse(self.events, tail))
            each = np.clip(each, -_LOG_RANGE, _LOG_RANGE)
            low, high, value = float(each.min()), float(each.max()), float(each @ self.weights)
            step = high - low
            while abs(step) > 1e-9:
                logs = np.clip((value - centres) / slopes, -_LOG_RANGE, 700)
                draws = np.exp(logs)
                excess = float(below(self.events, draws) @ self.weights) - tail
                low, high = (value, high) if excess < 0 else (low, value)
                densities = np.exp(self.events * logs - draws - math.lgamma(self.events))
                newton = -excess / max(float(densities / np.abs(slopes) @ self.weights), 1e-300)
                closing = low <= value + newton <= high and abs(newton) < abs(step) / 2
                step = newton if closing else (low + high) / 2 - value
                value += step
            return value

        return quantile(self._tails[0]), quantile(self._tails[1])


def uncertainty(fit: WeibullFit, confidence: float) -> Uncertainty:
    failures, best = fit.data.failures, fit.life.shape
    spent = min(_failures_share(fit), failures - 0.5)
    logs, counts = _pooled(fit.logs * best, fit.data.counts)
    top = logs.max()

    def evaluate(log_ratios: Floats) -> tuple[Floats, Floats]:
        """The log density of ln(shape / best shape), and ln of the sum of ages to the shape."""
        ratios = np.exp(log_ratios)
        powers = np.outer(ratios, logs - top)
        log_sums = ratios * top + np.log(np.exp(powers, out=powers) @ counts)
        fitness = ratios * best * fit.failure_log - log_sums
        density = (failures - spent) * log_ratios + failures * fitness
        return density - density.max(), log_sums

    reach = 2.0 ** np.arange(0, 5.6, 0.25) / math.sqrt(failures)
    probes = np.concatenate([-reach[::-1], [0], np.minimum(reach, 20)])
    inside = np.flatnonzero(evaluate(probes)[0] > _NEGLIGIBLE_LOG_DENSITY)
    first, last = probes[np.clip([inside[0] - 1, inside[-1] + 1], 0, len(probes) - 1)]
    log_ratios = np.linspace(first, last, _NODES)
    density, log_sums = evaluate(log_ratios)
    shapes, weights = best * np.exp(log_ratios), np.exp(density)
    log_scales = fit.log_longest + log_sums / shapes
    events = failures + (1 - spent) / 2
    return Uncertainty(confidence, shapes, weights / weights.sum(), log_scales, events)


def _failures_share(fit: WeibullFit) -> float:
    """The part of the cumulative hazard borne by units whose record ended at a failure."""
    data = fit.data
    last_failure = (data.times * data.failed).max()
    if np.all(data.failed | (data.times == last_failure)):
        return 1.0
    hazards = fit.life.shape * fit.logs
    np.exp(hazards, out=hazards)
    hazards *= data.counts
    return float(hazards @ data.failed / hazards.sum())


def _pooled(logs: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """A long table as narrow pools of ages, each two points with the pool's mean and variance."""
    if len(logs) <= 2 * _POOLS:
        return logs, counts
    depth = np.log(1 - logs, dtype=np.float32)
    depth *= _POOLS / depth.max()
    pools = depth.astype(np.intp)
    weighted = counts * logs
    size, first, second = (np.bincount(pools, w) for w in (counts, weighted, weighted * logs))
    used = size > 0
    means = first[used] / size[used]
    spreads = np.sqrt(np.maximum(second[used] / size[used] - means**2, 0))
    points = np.concatenate([means - spreads, np.minimum(means + spreads, 0)])
    return points, np.tile(size[used] / 2, 2)
