"""How often the 90% bounds of `life` and `rul` hold the truth, on seeded simulated data.

python -m tests.bench.life_coverage [life|rul] [--full]
"""

import math
import sys
from functools import partial

import numpy as np

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life.bounds import uncertainty
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.distribution import age_at, mean_life
from rcmcbr.reliability.life.likelihood import fit_weibull
from rcmcbr.reliability.remaining.forecast import remaining_life
from rcmcbr.reliability.remaining.readings import Readings
from tests.bench.measure import print_table

TRUTH = Weibull(2.0, 1.0)


def complete(rng, units):
    return LifeData.of(rng.weibull(TRUTH.shape, units))


def stopped_at_failure(rng, units, failures):
    lives = np.sort(rng.weibull(TRUTH.shape, units))
    return LifeData.of(np.minimum(lives, lives[failures - 1]), np.arange(units) < failures)


def stopped_at_time(rng, units, failures):
    end = age_at(TRUTH, 1 - failures / units)
    lives = rng.weibull(TRUTH.shape, units)
    failed = lives[lives < end]
    counts = [*np.ones(len(failed)), units - len(failed)]
    return LifeData.of([*failed, end], np.arange(len(counts)) < len(failed), counts)


def mixed_ages(rng, units, oldest):
    lives, ages = rng.weibull(TRUTH.shape, units), rng.uniform(0, oldest, units)
    return LifeData.of(np.minimum(lives, ages), lives < ages)


def repaired(rng, period):
    times = np.cumsum(rng.weibull(TRUTH.shape, 60))
    ends = [0, *times[times < period], period]
    return LifeData.of(np.diff(ends), np.arange(len(ends) - 1) < len(ends) - 2)


LIFE_SAMPLES = {
    "3 failures": partial(complete, units=3),
    "5 failures": partial(complete, units=5),
    "30 failures": partial(complete, units=30),
    "20 units, stopped at the 4th failure": partial(stopped_at_failure, units=20, failures=4),
    "10 units, stopped when about 5 have failed": partial(stopped_at_time, units=10, failures=5),
    "2,000 units, about 3 failed": partial(stopped_at_time, units=2000, failures=3),
    "2,000 units, about 10 failed": partial(stopped_at_time, units=2000, failures=10),
    "10 units of mixed ages, about 5 failed": partial(mixed_ages, units=10, oldest=1.7),
    "200 units of mixed ages, about 10 failed": partial(mixed_ages, units=200, oldest=0.4),
    "One repaired asset, about 5 gaps": partial(repaired, period=5),
}


def life_coverage(draw, samples, seed=0):
    """The shares covered for the shape, scale, B10 and mean, and of shapes below their bounds."""
    rng, outcomes = np.random.default_rng(seed), []
    truths = (TRUTH.shape, TRUTH.scale, age_at(TRUTH, 0.9), mean_life(TRUTH))
    while len(outcomes) < samples:
        try:
            spread = uncertainty(fit_weibull(draw(rng)), 0.9)
        except RcmcbrError:
            continue
        bounds = spread.shape(), spread.multiple_of_scale(0), spread.age_at(0.9), spread.mean_life()
        held = [low <= truth <= high for truth, (low, high) in zip(truths, bounds, strict=True)]
        outcomes.append([*held, bounds[0][0] > TRUTH.shape])
    return np.mean(outcomes, axis=0)


def noisy_line(rng, count, steps):
    return steps + rng.normal(0, count / 15, len(steps))


def random_walk(rng, count, steps):
    return np.cumsum(rng.normal(1, math.sqrt(count) / 5, len(steps)))


def noisy_walk(rng, count, steps):
    return random_walk(rng, count, steps) + rng.normal(0, count / 30, len(steps))


def das_arima(rng, count, steps):
    """ARIMA(1,2,1) with the coefficients of Das (2025), scaled to reach the limit in good time."""
    from scipy.signal import lfilter

    bends = lfilter([1, -0.9699], [1, 0.103], rng.normal(0, 1, len(steps))) + 1.5 / count
    return np.cumsum(np.cumsum(bends) + 0.25)


def exponential(rng, count, steps):
    growth = np.exp(np.minimum(2 * (steps / count - 1), 9))
    return count * growth * np.exp(rng.normal(0, 0.05, len(steps)))


def late_growth(rng, count, steps):
    growth = np.exp(np.minimum(4 * (steps / count - 1), 9))
    return count * (0.3 + 0.7 * growth + rng.normal(0, 0.02, len(steps)))


# The process, the readings seen, and the share of them missing.
RUL_SAMPLES = {
    "Line with noise, 10 readings": (noisy_line, 10, 0),
    "Line with noise, 40 readings": (noisy_line, 40, 0),
    "Random walk with drift, 10 readings": (random_walk, 10, 0),
    "Random walk with drift, 40 readings": (random_walk, 40, 0),
    "Walk with noise, 40 readings, 30% missing": (noisy_walk, 40, 0.3),
    "ARIMA(1,2,1), 60 readings": (das_arima, 60, 0),
    "Exponential growth, 30 readings": (exponential, 30, 0),
    "Steady level, then exponential growth, 30 readings": (late_growth, 30, 0),
}


def rul_coverage(process, count, missing, samples, seed=0):
    """Of the series given a date: the shares covered and crossing early; and the share dated."""
    rng, outcomes = np.random.default_rng(seed), []
    steps, limit = np.arange(20.0 * count), 1.7 * count
    for _ in range(samples):
        path = process(rng, count, steps)
        after = int(np.argmax(path >= limit))
        if after < count:
            continue
        crossing = after - (path[after] - limit) / (path[after] - path[after - 1]) - (count - 1)
        seen = np.append(rng.random(count - 1) >= missing, True)
        readings = Readings(steps[:count][seen], path[:count][seen])
        result = remaining_life(readings, limit, direction="rising")
        low, high = result.bounds
        outcomes.append((low <= crossing <= high, crossing < low, result.status == "forecast"))
    held, early, dated = np.array(outcomes).T
    return held[dated].mean(), early[dated].mean(), dated.mean()


def main(arguments):
    full = "--full" in arguments
    if "rul" not in arguments:
        samples = 2000 if full else 500
        header = f"Sample ({samples:,} of each)", "Shape", "Scale", "B10", "Mean life"
        rows = (
            [name, *(f"{share:.1%}" for share in life_coverage(draw, samples))]
            for name, draw in LIFE_SAMPLES.items()
        )
        print_table([*header, "Shape overstated"], rows)
        print()
    if "life" not in arguments:
        samples = 100 if full else 50
        rows = (
            [name, *(f"{share:.0%}" for share in rul_coverage(*setting, samples, seed=1))]
            for name, setting in RUL_SAMPLES.items()
        )
        print_table([f"Series ({samples} of each)", "Covered", "Earlier", "Given a date"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
