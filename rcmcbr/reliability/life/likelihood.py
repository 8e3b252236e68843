"""The Weibull maximum-likelihood fit.

For a given shape the best scale has a closed form, which leaves one monotone equation in the
shape. Ages are held as logarithms relative to the longest, so no power of them can overflow.
"""

import math
from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.distribution import exp_or_infinity

# Ages closer than this, relatively, differ only by rounding.
SAME_AGE = 1e-12


@dataclass(frozen=True, eq=False)
class WeibullFit:
    """`logs` are ln(age / longest age) for each row; `failure_log` is their mean over failures."""

    data: LifeData
    life: Weibull
    log_likelihood: float
    logs: Floats
    log_longest: float
    failure_log: float


def fit_weibull(data: LifeData) -> WeibullFit:
    failures = data.failures
    if failures == 0:
        raise RcmcbrError(
            f"{data.source} has no failures, so there is no life to fit. A fit needs two "
            "different failure times, or one failure and a unit that has run longer.",
            title="No failures",
        )
    logs = np.log(data.times)
    log_longest = float(logs.max())
    logs -= log_longest
    failure_log = float((data.counts * data.failed) @ logs) / failures
    if (logs * data.failed).min() >= -SAME_AGE:
        raise RcmcbrError(
            f"{data.source}: every failure came at the same age and no unit ran longer, so the "
            "spread of lives is unknown. A fit needs two different failure times, or a unit "
            "that has run longer without failing.",
            title="Too few failure times",
        )
    shape, total = _solve_shape(logs, data.counts, failure_log)
    log_scale = math.log(total / failures) / shape
    scale = exp_or_infinity(log_longest + log_scale)
    if not 0 < scale < math.inf:
        raise RcmcbrError(
            f"{data.source}: the times are spread so widely (shape {shape:.2g}) that no life "
            "fits them. Check that they are ages, all in one unit.",
            title="No life fits",
        )
    per_failure = math.log(shape) + shape * (failure_log - log_scale) - failure_log - log_longest
    life = Weibull(shape, scale)
    return WeibullFit(data, life, failures * (per_failure - 1), logs, log_longest, failure_log)


def _solve_shape(logs: Floats, counts: Floats, failure_log: float) -> tuple[float, float]:
    """The shape, and the sum of the ages to that power. Newton's method inside a bracket."""
    low, high = -1 / failure_log, math.inf
    shape = 1.5 * low
    terms = np.empty_like(logs)
    for _ in range(200):
        np.exp(np.multiply(logs, shape, out=terms), out=terms)
        total = float(terms @ counts)
        terms *= logs
        mean = float(terms @ counts) / total
        terms *= logs
        variance = max(float(terms @ counts) / total - mean**2, 0.0)
        score = 1 / shape + failure_log - mean
        step = score / (1 / shape + shape * variance)
        low, high = (shape, high) if score > 0 else (low, shape)
        # The error left after a Newton step is about the square of that step.
        if abs(step) < 1e-7 or high <= low * (1 + 1e-13):
            return shape * (1 + step), total * math.exp(step * shape * mean)
        shape *= math.exp(min(step, 2.0))
        if not low <= shape <= high:
            shape = math.sqrt(low * high)
    raise RcmcbrError("The Weibull fit did not settle. Check the times.", title="No life fits")
