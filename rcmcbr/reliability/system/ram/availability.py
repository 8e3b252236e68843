"""A part's availability in Garg's model, where its age runs on through repairs.

The unavailability obeys U' = h(t)(1 - U) - U/τ. Integrating by parts gives a mean, over the time v
since the last moment at which a repair would have ended, of the chance of failing within v. Both
U and 1 - U are then sums of positive terms that cannot overflow.
"""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.reliability.system.parts import wear

# exp(-40) is below the rounding of what it would be added to.
_REACH = 40.0
_CHUNK = 2000


def tanh_sinh(step: float, limit: float) -> tuple[Floats, Floats]:
    """Nodes and weights on (0, 1), crowded toward the ends, where our integrands are steep."""
    grid = np.arange(-round(limit / step), round(3.2 / step) + 1) * step
    odds = np.exp(-np.pi * np.sinh(grid))
    nodes = 1 / (1 + odds)
    return nodes, step * np.pi * np.cosh(grid) * nodes * (odds * nodes)


_NODES, _WEIGHTS = tanh_sinh(1 / 12, 3.2)


def part_availability(
    hours: Floats | float, shape: Floats, scale: Floats, repair: Floats
) -> tuple[Floats, Floats]:
    """The chances of being down and of being up, for arrays that broadcast."""
    arrays = np.broadcast_arrays(hours, shape, scale, repair)
    cases = np.array([array.ravel() for array in arrays])
    # An optimiser moves one part at a time, so most of its cases repeat the one before.
    order = np.lexsort(cases)
    fresh = np.append(True, np.diff(cases[:, order]).any(axis=0))
    distinct = cases[:, order[fresh]]
    pieces = np.array_split(distinct, distinct.shape[1] // _CHUNK + 1, axis=1)
    found = np.hstack([_integrate(*piece[:, :, None]) for piece in pieces])
    result = np.empty((2, len(order)))
    result[:, order] = found[:, np.cumsum(fresh) - 1]
    down, up = result.reshape(2, *arrays[0].shape)
    return down, up


def _integrate(hours: Floats, shape: Floats, scale: Floats, repair: Floats) -> Floats:
    worn = wear(hours, shape, scale)
    span = np.where(hours > 0, hours, 1.0)
    end = np.minimum(hours, _REACH * repair)
    # A part that fails much faster than it is repaired is up only within the first piece.
    split = np.minimum(end, _REACH * hours / np.maximum(np.maximum(shape, 1) * worn, 1e-200))
    unrepaired = np.exp(-hours / repair)
    sums = np.hstack([unrepaired * -np.expm1(-worn), unrepaired * np.exp(-worn)]).T
    for low, high in ((np.zeros_like(end), split), (split, end)):
        rows = (high > low)[:, 0]
        since = low[rows] + (high - low)[rows] * _NODES
        with np.errstate(divide="ignore"):
            earlier = shape[rows] * np.log1p(-np.minimum(since / span[rows], 1))
        spared = worn[rows] * np.expm1(earlier)
        weights = np.exp(-since / repair[rows]) * ((high - low) / repair)[rows] * _WEIGHTS
        sums[0, rows] -= (weights * np.expm1(spared)).sum(axis=1)
        sums[1, rows] += (weights * np.exp(spared)).sum(axis=1)
    return np.asarray(sums / sums.sum(axis=0))
