"""The Lambda-Tau gates, applied to the minimal cut sets so that repeated events count once.

A cut set is down for the share Πλτ of the time and is cleared at the rate Σ1/τ. The system's
failure rate is the sum of their products, and its repair time is the sum of the shares over that.
"""

from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.faulttree.exact.cut_sets import cut_sets
from rcmcbr.reliability.system.parts import Parts

MAX_CUT_SETS = 50_000
_MAX_CELLS = 20_000_000
_CHUNK_CELLS = 1_000_000


@dataclass(frozen=True)
class LambdaTau:
    """`members` marks each cut set's parts; `log_fixed` is the chance of its fixed events."""

    shape: Floats
    members: Floats
    log_fixed: Floats

    def logs(self, hours: Floats, scale: Floats, repair: Floats) -> tuple[Floats, Floats]:
        """The logarithms of the share of time down and of the failure rate, for hours above 0."""
        shape = self.shape[:, None]
        log_shares = np.log(shape * repair / hours) + shape * (np.log(hours) - np.log(scale))
        result = np.empty((2, log_shares.shape[1]))
        width = _CHUNK_CELLS // len(self.members)
        for first in range(0, log_shares.shape[1], width):
            span = slice(first, first + width)
            sets = self.members @ log_shares[:, span] + self.log_fixed[:, None]
            largest = sets.max(axis=0)
            weights = np.exp(sets - largest)
            cleared = (weights * (self.members @ (1 / repair[:, span]))).sum(axis=0)
            result[:, span] = largest + np.log([weights.sum(axis=0), cleared])
        return result[0], result[1]


def lambda_tau_of(parts: Parts) -> LambdaTau:
    """A cut set of fixed events alone never occurs in service, so it is left out."""
    chances = dict.fromkeys(parts.model.events, 0.5)
    limit = min(MAX_CUT_SETS, _MAX_CELLS // len(parts.ids))
    counted = cut_sets(parts.tree, chances, limit=0)
    assert counted is not None
    if counted.count > limit:
        raise parts.refusal(
            f"Lambda-Tau sums over every minimal cut set; this tree has {counted.count:,} and the "
            f"limit is {limit:,}. Study each subsystem apart, or use rcmcbr schedule."
        )
    found = cut_sets(parts.tree, chances, limit=counted.count)
    assert found is not None
    place = {name: position for position, name in enumerate(parts.ids)}
    members, fixed = np.zeros((counted.count, len(place))), np.ones(counted.count)
    for row, cut_set in enumerate(found.likeliest):
        for name in cut_set.events:
            if name in place:
                members[row, place[name]] = 1
            else:
                fixed[row] *= parts.fixed[name]
    possible = members.any(axis=1) & (fixed > 0)
    if not possible.any():
        raise parts.refusal(
            "no failure in service can stop this system, since every cut set needs an event "
            "of probability or rate 0. Check those events, or use rcmcbr tree."
        )
    return LambdaTau(parts.shape, members[possible], np.log(fixed[possible]))
