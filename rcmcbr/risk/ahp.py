"""The analytic hierarchy process: weights from judgements of one criterion against another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError

ACCEPTABLE_RATIO = 0.1
# Saaty's mean consistency index of random judgements, for 3 to 15 criteria.
_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
MOST_CRITERIA = len(_RANDOM_INDEX) + 2


@dataclass(frozen=True)
class Judgement:
    """`first` was judged `given` times as important as `second`; the weights say `implied`."""

    first: str
    second: str
    given: float
    implied: float

    def __str__(self) -> str:
        return f"{self.first}/{self.second}={self.given:.3g} (the weights imply {self.implied:.3g})"


@dataclass(frozen=True)
class Consistency:
    """`most_at_odds` is empty if all agree. With three criteria, all three are equally at odds."""

    ratio: float
    most_at_odds: tuple[Judgement, ...]


def ahp(
    names: Sequence[str], judgements: Mapping[tuple[int, int], float], place: str
) -> tuple[Floats, Consistency]:
    """The principal eigenvector. Pairs that nobody judged are filled in by Harker's method."""
    size = len(names)
    if size > MOST_CRITERIA:
        raise RcmcbrError(
            f"{place}: AHP takes at most {MOST_CRITERIA} criteria. Give the weights directly."
        )
    matrix = np.zeros((size, size))
    for (first, second), ratio in judgements.items():
        matrix[first, second], matrix[second, first] = ratio, 1 / ratio
    linked = np.linalg.matrix_power((matrix > 0) + np.eye(size), size)[0] > 0
    if not linked.all():
        apart = names[int(np.argmin(linked))]
        raise RcmcbrError(
            f"{place}: no judgement links {names[0]} with {apart}. Add {names[0]}/{apart}."
        )
    np.fill_diagonal(matrix, (matrix == 0).sum(axis=1))
    values, vectors = np.linalg.eig(matrix)
    principal = int(np.argmax(values.real))
    weights = np.abs(vectors[:, principal].real)
    weights /= weights.sum()
    excess = float(values[principal].real) - size
    if size < 3 or excess < 1e-9:
        return weights, Consistency(0.0, ())
    judged = [
        Judgement(names[first], names[second], ratio, float(weights[first] / weights[second]))
        for (first, second), ratio in judgements.items()
    ]
    errors = np.abs(np.log([judgement.given / judgement.implied for judgement in judged]))
    worst = tuple(judged[index] for index in np.flatnonzero(errors > errors.max() - 1e-9))
    return weights, Consistency(excess / (size - 1) / _RANDOM_INDEX[size - 3], worst)
