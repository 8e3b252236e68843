"""How far each measure can move when every scale and repair time is a triangular fuzzy number."""

from functools import partial

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.progress import Progress
from rcmcbr.reliability.system.ram.bees import bee_colonies
from rcmcbr.reliability.system.ram.measures import (
    LAMBDA_TAU,
    RAM,
    RamModel,
    expected_failures,
    maintainability,
)
from rcmcbr.reliability.system.ram.search import (
    best_corner,
    polish,
    starting_corners,
    uniform_corners,
)

ALPHAS = np.arange(11) / 10
MEASURES = (*RAM, *LAMBDA_TAU)
# These move one way with every scale and one way with every repair time.
_MONOTONE = ("reliability", "availability", "failure_rate")
# The others are ratios of functions that are linear in each part's rate and in its repair time, so
# their extremes lie at corners. These two may have theirs anywhere.
_OFF_CORNER = ("ram_index", "expected_failures")

# For each measure, a row of lower and a row of upper bounds, with a column for each alpha.
Bounds = dict[str, Floats]


def searched_bounds(model: RamModel, hours: float, spread: float, progress: Progress) -> Bounds:
    bounds = _crisp(model, hours)
    size = 2 * len(model.parts.ids)
    corners = starting_corners(model.parts.repair)
    for column, alpha in enumerate(ALPHAS[:-1]):
        reach = spread * (1 - alpha)
        ends = model.at(hours, 1 + reach * uniform_corners(size))
        starts = model.at(hours, 1 + reach * corners)
        for position, name in enumerate(MEASURES):
            progress((column + position / len(MEASURES)) / (len(ALPHAS) - 1))
            if name in _MONOTONE:
                bounds[name][:, column] = ends[name].min(), ends[name].max()
                continue
            for row, sign in enumerate((1.0, -1.0)):
                objective = partial(_signed, model, hours, name, reach, sign)
                point = best_corner(objective, corners, sign * starts[name])
                if name in _OFF_CORNER:
                    point = polish(objective, point)
                bounds[name][row, column] = sign * objective(point[:, None])[0]
    return {name: _nested(found) for name, found in bounds.items()}


def bee_bounds(
    model: RamModel, hours: float, spread: float, seed: int, progress: Progress
) -> Bounds:
    """One colony for each measure, cut and side."""
    bounds, random = _crisp(model, hours), np.random.default_rng(seed)
    reach = np.tile(spread * (1 - ALPHAS[:-1]), 2)[:, None]
    sign = np.repeat([1.0, -1.0], len(ALPHAS) - 1)[:, None]

    def objective(name: str, points: Floats) -> Floats:
        values = model.at(hours, (1 + reach * points).reshape(len(points), -1))[name]
        return np.asarray(sign * values.reshape(points.shape[1:]))

    for position, name in enumerate(MEASURES):
        pulse = partial(progress, position / len(MEASURES))
        least = bee_colonies(
            partial(objective, name), 2 * len(model.parts.ids), len(sign), random, pulse
        )
        bounds[name][:, :-1] = (sign[:, 0] * least).reshape(2, -1)
    return {name: _nested(found) for name, found in bounds.items()}


def interval_bounds(model: RamModel, hours: float, spread: float) -> Bounds:
    """Each formula on intervals, as if a parameter could differ wherever it appears."""
    count, reach = len(model.parts.ids), spread * (1 - ALPHAS)
    good, bad = (
        model.at(hours, np.repeat([1 + way * reach, 1 - way * reach], count, axis=0))
        for way in (1, -1)
    )
    bounds = {name: np.sort([good[name], bad[name]], axis=0) for name in _MONOTONE}
    rate = bounds["failure_rate"]
    repair = np.exp(np.clip([good.logs[0] - bad.logs[1], bad.logs[0] - good.logs[1]], -600, 600))
    bounds["repair_hours"] = repair
    bounds["maintainability"] = maintainability(good.hours, repair[::-1])
    bounds["ram_index"] = np.asarray(
        sum(share * bounds[name] for name, share in model.weights.items())
    )
    bounds["mtbf"] = 1 / rate[::-1] + repair
    bounds["expected_failures"] = expected_failures(good.hours, rate, repair[::-1])
    return bounds


def centroid(bounds: Floats) -> float:
    """Of the membership function that has these cuts, by Simpson's rule over alpha."""
    simpson = np.array([1, *[4, 2] * (len(ALPHAS) // 2 - 1), 4, 1])
    areas = simpson * (bounds[1] - bounds[0])
    return float(areas / areas.sum() @ bounds.mean(axis=0) if areas.sum() > 0 else bounds[0, -1])


def _nested(bounds: Floats) -> Floats:
    """A value reached within a narrow cut is reached within every wider one."""
    inward = bounds[:, ::-1]
    return np.array([np.minimum.accumulate(inward[0]), np.maximum.accumulate(inward[1])])[:, ::-1]


def _crisp(model: RamModel, hours: float) -> Bounds:
    crisp = model.at(hours)
    return {name: np.full((2, len(ALPHAS)), crisp[name][0]) for name in MEASURES}


def _signed(
    model: RamModel, hours: float, name: str, reach: float, sign: float, points: Floats
) -> Floats:
    return sign * model.at(hours, 1 + reach * points)[name]
