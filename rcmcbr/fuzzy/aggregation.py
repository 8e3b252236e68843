"""Several experts' words as one fuzzy number and one score."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.fuzzy.defuzzifiers import DEFUZZIFIERS
from rcmcbr.fuzzy.numbers import FuzzyNumber, similarity, weighted_mean
from rcmcbr.fuzzy.scales import Scale, Term

AGGREGATIONS = ("similarity", "weighted-mean")


@dataclass(frozen=True)
class Method:
    """`gamma` is the part that an expert's weight plays beside their agreement with the others."""

    scale: Scale
    shape: str
    defuzzifier: str
    aggregation: str = "similarity"
    gamma: float = 0.5


@dataclass(frozen=True)
class Voice:
    """One expert's part in a consensus. `share` is the consensus coefficient."""

    expert: str
    term: Term
    number: FuzzyNumber
    weight: float
    agreement: float
    relative_agreement: float
    share: float


@dataclass(frozen=True)
class Consensus:
    """`outer` is the aggregated non-membership number, on a Fermatean scale."""

    voices: tuple[Voice, ...]
    number: FuzzyNumber
    outer: FuzzyNumber | None
    score: float

    @property
    def disagreement(self) -> float:
        """The mean distance between two experts' numbers, as a fraction of the scale."""
        return max(0.0, 1 - sum(voice.agreement for voice in self.voices) / len(self.voices))

    def cut(self, alpha: float) -> tuple[float, float]:
        """The values not ruled out at this level."""
        return (self.outer or self.number).cut(alpha)


def aggregate(terms: Mapping[str, Term], scores: Mapping[str, float], method: Method) -> Consensus:
    """Both mappings are by expert. The weights are shared among those who gave a term."""
    total = sum(scores[expert] for expert in terms)
    weights = [scores[expert] / total for expert in terms]
    numbers = [term.number(method.shape) for term in terms.values()]
    agreements, relatives, shares = _shares(numbers, weights, method)
    columns = (terms, terms.values(), numbers, weights, agreements, relatives, shares)
    voices = tuple(map(Voice, *columns))
    defuzzify = DEFUZZIFIERS[method.defuzzifier]
    number = weighted_mean(numbers, shares)
    outers = [term.outer.as_shape(method.shape) for term in terms.values() if term.outer]
    if not outers:
        return Consensus(voices, number, None, defuzzify(number))
    outer = weighted_mean(outers, _shares(outers, weights, method)[2])
    return Consensus(voices, number, outer, (defuzzify(number) + defuzzify(outer)) / 2)


def _shares(
    numbers: Sequence[FuzzyNumber], weights: Sequence[float], method: Method
) -> tuple[list[float], list[float], list[float]]:
    """Each expert's mean agreement with the others, its share of the sum, and their say."""
    others = len(numbers) - 1
    agreements = [
        (sum(similarity(own, other) for other in numbers) - 1) / others if others else 1.0
        for own in numbers
    ]
    total = sum(agreements)
    relatives = [agreement / total if total > 0 else 1 / len(numbers) for agreement in agreements]
    gamma = method.gamma if method.aggregation == "similarity" else 1.0
    shares = [gamma * w + (1 - gamma) * r for w, r in zip(weights, relatives, strict=True)]
    return agreements, relatives, shares
