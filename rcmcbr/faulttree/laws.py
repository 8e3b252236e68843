"""How likely an event is to have happened by a given time."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Probability:
    """The same at any time."""

    value: float

    def probability(self, hours: float) -> float:
        return self.value


@dataclass(frozen=True)
class Rate:
    per_hour: float

    def probability(self, hours: float) -> float:
        return -math.expm1(-self.per_hour * hours)


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float

    def probability(self, hours: float) -> float:
        try:
            return -math.expm1(-math.pow(hours / self.scale, self.shape))
        except OverflowError:
            return 1.0


Law = Probability | Rate | Weibull
