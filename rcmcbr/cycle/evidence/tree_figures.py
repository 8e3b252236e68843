"""How often a study says that a gate or event fails, and on what that rests."""

import math
from dataclasses import dataclass

from rcmcbr.cases.intervals import YEAR
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.faulttree.bounds import event_ranges, top_bound
from rcmcbr.faulttree.laws import Probability, Rate
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.faulttree.study.record import Study

_CHARACTERISTIC = -math.expm1(-1)
_LONGEST_LIFE = 30 * YEAR
_SMALL_CHANCE = 1e-6


@dataclass(frozen=True)
class Chance:
    """Of failing within `hours`, which is None if the study gives no period.

    `bounds` are the widest that the experts' words allow, and None without opinions.
    `recurring` is the yearly rate at which causes of constant rate bring it about.
    """

    probability: float
    hours: float | None
    bounds: tuple[float, float] | None
    recurring: float = 0.0

    @property
    def recurs(self) -> bool:
        """Whether its causes come too often for a chance to count them, as demands do."""
        return self.recurring > 1.01 * self._steady(self.probability) > 0

    def per_year(self, probability: float | None = None) -> float | None:
        """The steady rate that gives this probability, or another over the same hours."""
        chance = self.probability if probability is None else probability
        if self.hours is None:
            return None
        repeats = self.recurring / self._steady(self.probability) if self.recurs else 1
        return self._steady(chance) * repeats

    def _steady(self, chance: float) -> float:
        return -math.log1p(-chance) * YEAR / (self.hours or YEAR) if chance < 1 else math.inf


def reference_hours(study: Study) -> float:
    return study.period or study.horizon or YEAR


def basis(study: Study) -> str:
    if study.panel is None:
        return "From the study's figures."
    people = len(study.panel.experts)
    return f"A judgement by {people} {'person' if people == 1 else 'people'}, not a measurement."


def chance_of(link: StudyLink) -> Chance:
    """Over the opinions' own period, or else over the time in which 63% fail.

    A fixed year would show a part that wears out in five as hardly ever failing.
    """
    study, model = link.study, link.study.model
    names = [link.node] if link.event else link.tree.relevant
    timeless = all(isinstance(model.events[name].law, Probability) for name in names)
    hours = None if timeless else study.period or _characteristic_hours(link)
    chances = event_probabilities(model, hours or YEAR)
    ranges = event_ranges(study.panel, hours or YEAR, 0.0) if study.panel else {}
    if link.event:
        return Chance(chances[link.node], hours, ranges.get(link.node))
    bound = top_bound(link.tree, chances, ranges, 0.0) if ranges.keys() & names else None
    bounds = (bound.low, bound.high) if bound else None
    return Chance(link.tree.probability(chances), hours, bounds, _recurring(link))


def _recurring(link: StudyLink) -> float:
    """Fifty demands a year on a guard that fails one in twenty are 2.5 failures a year.

    The tree's probability never passes one in twenty, so the rate is taken from its first slope.
    """
    model = link.study.model
    laws = {name: model.events[name].law for name in link.tree.relevant}
    rates = {name: law for name, law in laws.items() if isinstance(law, Rate) and law.per_hour}
    if not rates:
        return 0.0
    moment = _SMALL_CHANCE / max(law.per_hour for law in rates.values())
    new = event_probabilities(model, 0.0)
    aged = new | {name: law.probability(moment) for name, law in rates.items()}
    return (link.tree.probability(aged) - link.tree.probability(new)) / moment * YEAR


def _characteristic_hours(link: StudyLink) -> float:
    def reached(hours: float) -> bool:
        chances = event_probabilities(link.study.model, hours)
        chance = chances[link.node] if link.event else link.tree.probability(chances)
        return chance >= _CHARACTERISTIC

    low, high = 1e-3, _LONGEST_LIFE
    if reached(low):
        return YEAR
    while high / low > 1.0001 and reached(high):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if reached(middle) else (middle, high)
    return high
