"""The entropy consensus of Das (2025, 5.2.4): one level for every part to aim at."""

from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.reliability.system.parts import Parts


@dataclass(frozen=True)
class Consensus:
    """`level` is each part's target; the system's figure is given as it is, and at that level."""

    level: float
    system_now: float
    system_levelled: float


def consensus(parts: Parts, down: Floats, up: Floats) -> Consensus | None:
    """None where a part is certain to work or to fail, since it then has no entropy."""
    if not ((down > 1e-150) & (up > 1e-150)).all():
        return None
    weights = consensus_weights(down, up)
    levelled = [np.column_stack([now, np.full(len(now), weights @ now)]) for now in (down, up)]
    return Consensus(float(weights @ up), *parts.outcomes(*levelled)[1].tolist())


def consensus_weights(down: Floats, up: Floats) -> Floats:
    """Each part's weight in the limit of u <- Wu.

    With a_j = -1/(p_j ln p_j), row i of W is in step with a, but for p_i a_i on the diagonal.
    Such a matrix is reversible, so its limit needs no iteration.
    """
    logs = np.where(down < 0.5, np.log1p(-np.minimum(down, 0.5)), np.log(up))
    pull = -1 / (up * logs)
    pull /= pull.max()
    rows = np.where(np.eye(len(up), dtype=bool), up * pull, pull).sum(axis=1)
    return np.asarray(pull * rows / (pull @ rows))
