"""How likely an event is to have happened by a given time.

`survival` is one minus the probability, worked out so that it keeps its digits near zero.
"""

import math
from dataclasses import dataclass

from rcmcbr.faulttree.expressions import Expression, evaluate


@dataclass(frozen=True)
class Probability:
    """The same at any time."""

    value: float

    def probability(self, hours: float) -> float:
        return self.value

    def survival(self, hours: float) -> float:
        return 1.0 - self.value


@dataclass(frozen=True)
class Rate:
    per_hour: float

    def probability(self, hours: float) -> float:
        return -math.expm1(-self.per_hour * hours)

    def survival(self, hours: float) -> float:
        return math.exp(-self.per_hour * hours)


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float

    def probability(self, hours: float) -> float:
        return -math.expm1(-self._cumulative_hazard(hours))

    def survival(self, hours: float) -> float:
        return math.exp(-self._cumulative_hazard(hours))

    def _cumulative_hazard(self, hours: float) -> float:
        try:
            return math.pow(hours / self.scale, self.shape)
        except OverflowError:
            return math.inf


@dataclass(frozen=True)
class Formula:
    """Any other Open-PSA expression of time. With repair or tests it can fall as well as rise.

    `place` names the file and the event, for messages.
    """

    expression: Expression
    place: str

    def probability(self, hours: float) -> float:
        return evaluate(self.expression, hours, self.place)

    def survival(self, hours: float) -> float:
        return 1.0 - self.probability(hours)


Law = Probability | Rate | Weibull | Formula
