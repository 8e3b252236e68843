"""Learning the field weights, and testing them on queries that played no part in the learning."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean, stdev

import numpy as np

from rcmcbr.cases.filters import CaseFilter
from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Floats
from rcmcbr.retrieval.query import FIELDS
from rcmcbr.retrieval.ranking import PLACES, Ranker
from rcmcbr.retrieval.scoring import DEPTH, first_hit, reciprocals
from rcmcbr.retrieval.trials import Trial

FOLDS, FEWEST_QUERIES = 5, 20
_STEPS = 10
_LEAST_WEIGHT = 0.01  # so that a query of that field alone can still be answered
_POOL_DEPTH = 20
_SIGNIFICANCE = 0.05

Weights = Mapping[str, float]


@dataclass(frozen=True)
class Proposal:
    """`weights` is None unless they won. `held_out` is the MRR@10 of learnt weights."""

    weights: Weights | None
    held_out: float | None
    reason: str


def propose_weights(
    ranker: Ranker,
    trials: Sequence[Trial],
    current: Weights,
    ranks: Sequence[int | None],
    seed: int,
    progress: Progress,
) -> Proposal:
    """`ranks` are those under the current weights."""
    if len(trials) < FEWEST_QUERIES:
        return Proposal(None, None, f"Tuning needs at least {FEWEST_QUERIES} queries.")
    if all(len(trial.query.filled) == 1 for trial in trials):
        return Proposal(None, None, "Each query fills one field, so the weights play no part.")
    used = [name for name in FIELDS if any(name in trial.query.filled for trial in trials)]
    grid = _grid(used, current)
    estimates = np.zeros((len(trials), len(grid)))
    for at, trial in enumerate(trials):
        estimates[at] = _estimates(ranker, trial, grid)
        progress(0.8 * (at + 1) / len(trials))

    def learn(rows: Floats) -> Weights:
        return grid[int(rows.sum(axis=0).round(9).argmax())]

    folds = np.random.default_rng(seed).permutation(len(trials)) % FOLDS
    learnt = [learn(estimates[folds != fold]) for fold in range(FOLDS)]
    held_out = reciprocals(
        [first_hit(ranker, trial, learnt[fold]) for trial, fold in zip(trials, folds, strict=True)]
    )
    progress(1.0)
    gains = [new - old for new, old in zip(held_out, reciprocals(ranks), strict=True)]
    if not _beyond_chance(gains):
        reason = "Learnt weights did not clearly beat the current ones on held-out queries."
        return Proposal(None, fmean(held_out), reason)
    reason = "Learnt weights beat the current ones on held-out queries."
    return Proposal(learn(estimates), fmean(held_out), reason)


def _grid(used: Sequence[str], current: Weights) -> list[Weights]:
    """Ways to share out the weight of the fields in use, those nearest to the current first."""
    scale = sum(current.values()) or 1.0
    mass = sum(current[name] for name in used) or scale
    grid: list[Weights] = [
        dict(current)
        | {
            name: float(f"{mass * max(step / _STEPS, _LEAST_WEIGHT):.3g}")
            for name, step in zip(used, steps, strict=True)
        }
        for steps in product(range(_STEPS + 1), repeat=len(used))
        if sum(steps) == _STEPS
    ]
    return sorted(grid, key=lambda weights: sum(abs(weights[n] - current[n]) for n in FIELDS))


def _estimates(ranker: Ranker, trial: Trial, grid: Sequence[Weights]) -> Floats:
    """The reciprocal rank under each of the weights, among the cases that lead under a few."""
    query, table = trial.query, ranker.table
    ceilings = ranker.ceilings(query)
    allowed = trial.allowed(table, ranker.passing(CaseFilter()))
    even = dict.fromkeys(FIELDS, 1.0)
    probes = [even, *(even | {name: lean} for name in ceilings for lean in (0.05, 20.0))]
    leaders = [
        ranker.best(query, ceilings, ranker.shares(query, probe), allowed, _POOL_DEPTH).positions
        for probe in probes
    ]
    pool = np.unique(np.concatenate(leaders))
    pool = pool[np.argsort(-table.precedence[pool])]
    scores = np.array(list(ranker.scores(query, ceilings, pool).values()))
    scales = ranker.shares(query, even)
    shares = np.array([[weights[name] * scales[name] for name in ceilings] for weights in grid])
    totals = (shares / shares.sum(axis=1, keepdims=True) @ scores).round(PLACES)
    hits = np.isin(pool, trial.relevant)[np.argsort(-totals, axis=1, kind="stable")[:, :DEPTH]]
    estimates: Floats = hits.any(axis=1) / (hits.argmax(axis=1) + 1)
    return estimates


def _beyond_chance(gains: Sequence[float]) -> bool:
    """A one-sided paired t-test."""
    from scipy.special import stdtrit

    error = stdev(gains) / math.sqrt(len(gains))
    return bool(fmean(gains) > stdtrit(len(gains) - 1, 1 - _SIGNIFICANCE) * error)
