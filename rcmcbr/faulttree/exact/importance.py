"""How much each event matters to the top event."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from rcmcbr.faulttree.exact.diagram import Number
from rcmcbr.faulttree.exact.function import Influence, decimals
from rcmcbr.faulttree.exact.tree import CompiledTree, Probabilities, paired


@dataclass(frozen=True)
class Importance:
    """Whatever is divided by the top event's probability is None if that is 0."""

    id: str
    probability: float
    birnbaum: float
    posterior: float | None = None
    criticality: float | None = None
    achievement_worth: float | None = None
    reduction_worth: float | None = None

    @property
    def fussell_vesely(self) -> float | None:
        """The share of the top probability that goes if the event cannot happen.

        (P - P(top | working)) / P is p * Birnbaum / P, which is the criticality.
        """
        return self.criticality


@dataclass(frozen=True)
class Cause:
    id: str
    share: float
    cumulative: float


def importance(tree: CompiledTree, probabilities: Probabilities) -> tuple[Importance, ...]:
    function = tree.function
    with decimals():
        weights = function.safe_weights(paired(probabilities))
        top = weights[function.root][0]
        influences, slopes = function.influences(weights), function.slopes(weights)
        return tuple(
            _measures(name, probabilities[name], top, slopes.get(name, 0), influences.get(name))
            for name in tree.model.events
        )


def posterior(probability: float, influence: Influence | None) -> float:
    """Bayes' rule, arranged so that a certainty comes out as exactly 0 or 1."""
    if influence is None:
        return probability
    failed = Decimal(probability) * Decimal(influence.if_failed)
    return float(failed / (failed + Decimal(1 - probability) * Decimal(influence.if_working)))


def pareto(importances: Iterable[Importance], share: float = 0.8) -> tuple[Cause, ...]:
    """The fewest events that together hold `share` of the criticality of all."""
    weights = {row.id: row.criticality for row in importances if row.criticality}
    ranked = sorted((name for name in weights if weights[name] > 0), key=lambda n: -weights[n])
    total = math.fsum(weights[name] for name in ranked)
    causes, cumulative = [], 0.0
    for name in ranked:
        cumulative += weights[name] / total
        causes.append(Cause(name, weights[name] / total, min(cumulative, 1.0)))
        if cumulative >= share - 1e-12:
            break
    return tuple(causes)


def _measures(
    name: str, probability: float, top: Number, slope: Number, influence: Influence | None
) -> Importance:
    birnbaum = float(slope) + 0.0
    if not top:
        return Importance(name, probability, birnbaum)
    if_failed, if_working = influence or (top, top)
    return Importance(
        name,
        probability,
        birnbaum,
        posterior(probability, influence),
        criticality=min(float(Decimal(probability) * Decimal(slope) / Decimal(top)), 1.0) + 0.0,
        achievement_worth=float(if_failed / top),
        reduction_worth=float(top / if_working) if if_working else math.inf,
    )
