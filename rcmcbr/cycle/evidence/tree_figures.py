"""How often a study says that a gate or event fails, and on what that rests."""

import math
from dataclasses import dataclass

from rcmcbr.cases.intervals import HOURS_IN
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.faulttree.bounds import event_ranges, top_bound
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.faulttree.study.record import Study

YEAR = HOURS_IN["years"]
_CHARACTERISTIC = -math.expm1(-1)
_LONGEST_LIFE = 30 * YEAR


@dataclass(frozen=True)
class Chance:
    """Of failing within `hours`, which is None if the study gives no period.

    `bounds` are the widest that the experts' words allow, and None without opinions.
    """

    probability: float
    hours: float | None
    bounds: tuple[float, float] | None

    def per_year(self, probability: float | None = None) -> float | None:
        """The steady rate that gives this probability, or another over the same hours."""
        chance = self.probability if probability is None else probability
        if self.hours is None:
            return None
        return -math.log1p(-chance) * YEAR / self.hours if chance < 1 else math.inf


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
    return Chance(link.tree.probability(chances), hours, (bound.low, bound.high) if bound else None)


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
