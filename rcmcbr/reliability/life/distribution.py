"""What a Weibull life implies. A figure too large for a float is infinite, never an error."""

import math

import numpy as np
from numpy.typing import ArrayLike

from rcmcbr.arrays import Floats
from rcmcbr.faulttree.laws import Weibull


def exp_or_infinity(power: float) -> float:
    return math.inf if power > 709 else math.exp(power)


def cumulative_hazard(life: Weibull, ages: ArrayLike) -> Floats:
    with np.errstate(over="ignore", divide="ignore"):
        logs = np.log(np.asarray(ages, float)) - math.log(life.scale)
        return np.asarray(np.exp(life.shape * logs))


def survival(life: Weibull, ages: ArrayLike) -> Floats:
    return np.exp(-cumulative_hazard(life, ages))


def failure_chance(life: Weibull, ages: ArrayLike) -> Floats:
    return -np.expm1(-cumulative_hazard(life, ages))


def hazard(life: Weibull, ages: ArrayLike) -> Floats:
    with np.errstate(over="ignore"):
        return np.asarray(life.shape * cumulative_hazard(life, ages) / np.asarray(ages, float))


def age_at(life: Weibull, reliability: float) -> float:
    return exp_or_infinity(math.log(life.scale) + math.log(-math.log(reliability)) / life.shape)


def mean_life(life: Weibull) -> float:
    return life.scale * exp_or_infinity(math.lgamma(1 + 1 / life.shape))


def time_lived(life: Weibull, ages: ArrayLike) -> Floats:
    """The expected working time up to each age: the integral of the survival curve."""
    from scipy.special import gammainc, hyp1f1

    power, z = 1 / life.shape, cumulative_hazard(life, ages)
    # Kummer's form holds where the mean overflows or the incomplete gamma function underflows.
    # scipy gives NaN for it at a tiny argument, where it is 1.
    early = np.asarray(ages, float) * hyp1f1(power, power + 1, -np.clip(z, 1e-17, 1 + power))
    with np.errstate(invalid="ignore"):
        return np.asarray(np.where(z < 1 + power, early, mean_life(life) * gammainc(power, z)))
