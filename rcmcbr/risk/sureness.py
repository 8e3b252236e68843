"""How sure an order is: under other weights, and by other methods."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.progress import Progress
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.order import Ranks, rank_correlation, ranks_of
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.scoring import Scoring, score_failures
from rcmcbr.risk.weights import Weights

RAISES = (0.1, 0.2, 0.3, 0.4)
DRAWS = 500
JITTER = 0.4


@dataclass(frozen=True, eq=False)
class Trial:
    """One criterion's weight raised by a fraction, and each of the others lowered by another."""

    criterion: str
    raised: float
    lowered: float
    scores: Floats
    ranks: Ranks


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The table of trials, and each failure's ranks over random changes to all the weights."""

    trials: tuple[Trial, ...]
    best: Ranks
    worst: Ranks
    first_share: Floats


def weight_sensitivity(
    scoring: Scoring, seed: int = 0, progress: Progress | None = None
) -> Sensitivity:
    names, weights = scoring.ratings.names, scoring.weights
    trials = []
    for raised in RAISES:
        lowered = raised / (len(names) - 1) if len(names) > 1 else 0.0
        for position in np.argsort(-weights.crisp, kind="stable"):
            factors = np.where(np.arange(len(names)) == position, 1 + raised, 1 - lowered)
            scores = scoring.scores_with(weights.scaled(factors))
            ranks = scoring.ranks_from(scores)
            trials.append(Trial(names[position], raised, lowered, scores, ranks))
    draws = np.random.default_rng(seed).uniform(1 - JITTER, 1 + JITTER, (DRAWS, len(names)))
    # Dealt by name, so that the order of the columns changes nothing.
    draws = draws[:, np.argsort(np.argsort(names))]
    best, worst, firsts = scoring.ranks.copy(), scoring.ranks.copy(), np.zeros(len(scoring.ranks))
    for done, factors in enumerate(draws, start=1):
        ranks = scoring.ranks_from(scoring.scores_with(weights.scaled(factors)))
        np.minimum(best, ranks, out=best)
        np.maximum(worst, ranks, out=worst)
        firsts += ranks == 1
        if progress:
            progress(done / DRAWS)
    return Sensitivity(tuple(trials), best, worst, firsts / DRAWS)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each method's ranks, 0 where it cannot rank a failure, and Spearman's rho for each pair."""

    ranks: Mapping[str, Ranks]
    correlations: Mapping[tuple[str, str], float | None]


def compare_methods(
    ratings: Ratings, weights: Weights, scoring: Scoring, workspace: Workspace | None = None
) -> Comparison:
    """Every method that these criteria allow, on the failures that `scoring` ranked."""
    factors = [criterion.factor is not None for criterion in ratings.criteria]
    ranked = ratings.of_failures(scoring.rated)
    ranks = {}
    for method in METHODS.values():
        lacks_weights = method.weighted and not weights.lower[factors].any()
        if method.fmea_only and (sum(factors) < 3 or lacks_weights):
            continue
        other = score_failures(ranked, method, weights, workspace)
        ranks[method.name] = np.zeros(len(ranked), dtype=np.intp)
        ranks[method.name][other.rated] = other.ranks
    correlations = {}
    for pair in combinations(ranks, 2):
        both = (ranks[pair[0]] > 0) & (ranks[pair[1]] > 0)
        first, second = (ranks_of(-ranks[name][both].astype(float)) for name in pair)
        correlations[pair] = rank_correlation(first, second)
    return Comparison(ranks, correlations)
