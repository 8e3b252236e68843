"""Is a repaired asset failing more and more often? If so, its gaps are not one life."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np

from rcmcbr.arrays import Floats

_FEWEST_COMPARISONS = 4
_SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class Run:
    """One asset's times between failures, in order, and how long it has run since the last."""

    gaps: Floats
    since_last: float


@dataclass(frozen=True)
class Trend:
    """`laplace` is positive, and `crow_amsaa_shape` above 1, when failures come ever sooner.

    Both take failures to be random, so `direction` rests on `p_value`, which does not.
    """

    direction: Literal["worsening", "improving", "none"]
    p_value: float
    laplace: float
    crow_amsaa_shape: float
    crow_amsaa_p_value: float

    def as_dict(self) -> dict[str, object]:
        return asdict(self)


def find_trend(runs: Sequence[Run]) -> Trend | None:
    """None with too few failures to test. Each asset keeps its own rate and period."""
    from scipy.special import chdtr, chdtrc

    runs = [run for run in runs if len(run.gaps)]
    if sum(len(run.gaps) - 1 for run in runs) < _FEWEST_COMPARISONS:
        return None
    shares = np.concatenate([_shares_of_period(run) for run in runs])
    count = len(shares)
    laplace = float((shares - 0.5).sum()) * math.sqrt(12 / count)
    log_sum = max(-float(np.log(shares).sum()), 1e-300)
    crow = 2 * min(chdtr(2 * count, 2 * log_sum), chdtrc(2 * count, 2 * log_sum))
    score = _lewis_robinson(runs)
    p_value = math.erfc(abs(score) / math.sqrt(2))
    direction: Literal["worsening", "improving", "none"] = "none"
    if p_value < _SIGNIFICANCE:
        direction = "worsening" if score > 0 else "improving"
    return Trend(direction, p_value, laplace, (count - 1) / log_sum, float(crow))


def _shares_of_period(run: Run) -> Floats:
    """A record that stops at a failure ends there by design, so that failure is left out."""
    times = np.cumsum(run.gaps)
    shares: Floats = (times if run.since_last else times[:-1]) / (times[-1] + run.since_last)
    return shares


def _lewis_robinson(runs: Sequence[Run]) -> float:
    """The Laplace sum of the finished gaps, over its spread among all orders of those gaps."""
    total = variance = 0.0
    for run in (run for run in runs if len(run.gaps) > 1):
        count = len(run.gaps)
        excess = run.gaps / run.gaps.mean() - 1
        earliness = 0.5 - np.linspace(0, 1, count)
        total += float(earliness @ excess)
        variance += float(earliness @ earliness * (excess @ excess)) / (count - 1)
    return total / math.sqrt(variance) if variance > 1e-20 else 0.0
