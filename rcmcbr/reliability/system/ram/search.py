"""The least value of a function over a box, where the best corner is usually the answer."""

from collections.abc import Callable
from itertools import product

import numpy as np

from rcmcbr.arrays import Floats

# Takes points in [-1, 1], one in each column.
Objective = Callable[[Floats], Floats]

ALL_CORNERS_UP_TO = 12
_RANDOM_CORNERS = 40
_SPLITS = 12
_STARTS = 4
_STEP = 1e-6


def uniform_corners(size: int) -> Floats:
    """Every scale at one end of its range, and every repair time at one end of its own."""
    return np.repeat([[-1.0, -1.0, 1.0, 1.0], [-1.0, 1.0, -1.0, 1.0]], size // 2, axis=0)


def starting_corners(repair: Floats) -> Floats:
    """All of them if they are few. Else a scatter, and those that set the parts with long repairs
    against the parts with short ones, which is how a mean repair time is pushed furthest."""
    size = 2 * len(repair)
    if size <= ALL_CORNERS_UP_TO:
        return np.array(list(product((-1.0, 1.0), repeat=size))).T
    slow = np.where(repair[:, None] >= np.quantile(repair, np.linspace(0, 1, _SPLITS)), 1.0, -1.0)
    even = np.ones_like(slow)
    splits = [np.vstack(pair) for pair in product((slow, -slow), (slow, -slow, even, -even))]
    scattered = np.random.default_rng(0).choice([-1.0, 1.0], (size, _RANDOM_CORNERS))
    return np.unique(np.hstack([*splits, scattered]), axis=1)


def best_corner(objective: Objective, corners: Floats, values: Floats) -> Floats:
    """The best of the corners given, after moving the few best on while a flip still helps."""
    if len(corners) <= ALL_CORNERS_UP_TO:
        return corners[:, np.argmin(values)]
    found = np.column_stack(
        [_descend(objective, corners[:, k]) for k in np.argsort(values)[:_STARTS]]
    )
    return found[:, np.argmin(objective(found))]


def polish(objective: Objective, corner: Floats) -> Floats:
    """A better point off the corner, by L-BFGS-B from the corner and from the centre."""
    size = len(corner)
    at_corner, at_centre = objective(np.column_stack([corner, np.zeros(size)]))
    unit = abs(at_corner - at_centre)
    if unit <= 1e-13 * abs(at_centre):
        return corner

    def value_and_slope(point: Floats) -> tuple[float, Floats]:
        steps = np.where(point > 0, -_STEP, _STEP)
        values = objective(np.column_stack([point, point[:, None] + np.diag(steps)]))
        return (values[0] - at_centre) / unit, (values[1:] - values[0]) / (steps * unit)

    # Where every slope points out of the box, as it nearly always does, the corner stands.
    if (value_and_slope(corner)[1] * corner <= 0).all():
        return corner
    from scipy.optimize import minimize

    found = [corner]
    for start in (corner, np.zeros(size)):
        result = minimize(
            value_and_slope,
            start,
            jac=True,
            method="L-BFGS-B",
            bounds=[(-1, 1)] * size,
            options={"maxfun": 60},
        )
        found.append(result.x)
    return found[int(np.argmin(objective(np.column_stack(found))))]


def _descend(objective: Objective, corner: Floats) -> Floats:
    size = len(corner)
    while True:
        values = objective(corner[:, None] * (1 - 2 * np.eye(size, size + 1)))
        gains = values[-1] - values[:-1]
        helpful = int(np.count_nonzero(gains > 1e-13 * abs(values[-1])))
        if not helpful:
            return corner
        # Try the best flip alone, the best two together, and so on.
        rank = np.argsort(np.argsort(-gains))
        moves = corner[:, None] * np.where(rank[:, None] <= np.arange(helpful), -1, 1)
        corner = moves[:, np.argmin(objective(moves))]
