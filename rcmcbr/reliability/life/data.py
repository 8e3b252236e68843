"""Ages at failure, and ages reached without failing (suspensions)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rcmcbr.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class LifeData:
    """Times and counts are positive. `unit` is "" when the source does not say."""

    times: Floats
    failed: Flags
    counts: Floats
    source: str = "the data"
    unit: str = ""

    @classmethod
    def of(
        cls,
        times: ArrayLike,
        failed: ArrayLike = True,
        counts: ArrayLike = 1.0,
        source: str = "the data",
        unit: str = "",
    ) -> "LifeData":
        """Rows with no time or no units say nothing about life, and are left out."""
        ages, flags, weights = np.broadcast_arrays(
            np.asarray(times, float), np.asarray(failed, bool), np.asarray(counts, float)
        )
        kept = (ages > 0) & (weights > 0)
        if not kept.all():
            ages, flags, weights = ages[kept], flags[kept], weights[kept]
        return cls(ages, np.ascontiguousarray(flags), np.ascontiguousarray(weights), source, unit)

    @cached_property
    def failures(self) -> int:
        return round(float(self.counts @ self.failed))

    @property
    def suspensions(self) -> int:
        return round(float(self.counts @ ~self.failed))

    def in_order(self) -> "LifeData":
        """By age, with a failure before a suspension of the same age."""
        order = np.lexsort((~self.failed, self.times))
        return LifeData(
            self.times[order], self.failed[order], self.counts[order], self.source, self.unit
        )
