"""The artificial bee colony of Garg's algorithm 1, as several colonies that fly in step."""

from collections.abc import Callable

import numpy as np

from rcmcbr.arrays import Floats, Integers

_SOURCES = 8
_MAX_CYCLES = 3000
_TOLERANCE = 1e-7


def bee_colonies(
    objective: Callable[[Floats], Floats],
    size: int,
    colonies: int,
    random: np.random.Generator,
    pulse: Callable[[], None],
) -> Floats:
    """Each colony's least value in [-1, 1]^size. Points have the shape (size, colony, source).

    The colonies stop together, once none has improved for long enough to try every direction.
    """
    hive = _Hive(objective, size, colonies, random)
    range_at_start = np.ptp(hive.values, axis=1)
    settled, quiet = hive.best, 0
    employed = np.tile(np.arange(_SOURCES), (colonies, 1))
    for _ in range(_MAX_CYCLES):
        pulse()
        hive.forage(employed)
        hive.forage(hive.onlookers())
        hive.scout()
        quiet += 1
        if (settled - hive.best > _TOLERANCE * range_at_start).any():
            settled, quiet = hive.best, 0
        if quiet > 20 + 3 * size:
            break
    return hive.best


class _Hive:
    def __init__(
        self,
        objective: Callable[[Floats], Floats],
        size: int,
        colonies: int,
        random: np.random.Generator,
    ) -> None:
        self.objective, self.random = objective, random
        self.points = random.uniform(-1, 1, (size, colonies, _SOURCES))
        self.values = objective(self.points)
        self.failures = np.zeros(self.values.shape, dtype=np.int64)
        self.best: Floats = self.values.min(axis=1)

    def forage(self, sources: Integers) -> None:
        """Each bee moves one coordinate of its source, toward or away from another source's."""
        colony, bee = np.indices(sources.shape)
        axis = self.random.integers(len(self.points), size=sources.shape)
        other = (sources + self.random.integers(1, _SOURCES, size=sources.shape)) % _SOURCES
        own = self.points[axis, colony, sources]
        gap = own - self.points[axis, colony, other]
        # Sources that all agree on a coordinate could otherwise never leave a wrong corner.
        gap = np.where(np.abs(gap) < 1e-3, 4.0, gap)
        trial = self.points[:, colony, sources]
        trial[axis, colony, bee] = np.clip(own + self.random.uniform(-1, 1, gap.shape) * gap, -1, 1)
        values = self.objective(trial)
        rows = np.arange(len(sources))
        for k in range(_SOURCES):
            source = sources[:, k]
            better = values[:, k] < self.values[rows, source]
            self.failures[rows, source] = np.where(better, 0, self.failures[rows, source] + 1)
            self.values[better, source[better]] = values[better, k]
            self.points[:, better, source[better]] = trial[:, better, k]
        self.best = np.minimum(self.best, self.values.min(axis=1))

    def onlookers(self) -> Integers:
        """By rank: the measures differ too little for their own values to tell sources apart."""
        fitness = np.arange(_SOURCES, 0, -1)
        ranks = self.random.choice(_SOURCES, self.values.shape, p=fitness / fitness.sum())
        return np.take_along_axis(np.argsort(self.values, axis=1), ranks, axis=1)

    def scout(self) -> None:
        """A source that has long yielded nothing is given up, unless it is its colony's best."""
        spent = self.failures > _SOURCES * len(self.points)
        spent[np.arange(len(spent)), self.values.argmin(axis=1)] = False
        if spent.any():
            self.points[:, spent] = self.random.uniform(-1, 1, (len(self.points), spent.sum()))
            self.values, self.failures[spent] = self.objective(self.points), 0
