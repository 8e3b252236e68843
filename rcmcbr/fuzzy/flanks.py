"""How membership falls away from a fuzzy number's core.

`u` is the distance from the core in flank widths. The integrals run from the core to `u`, in
closed form, so that no result depends on a grid.
"""

import math
from typing import Protocol


class Flank(Protocol):
    reach: float

    def distance(self, alpha: float) -> float:
        """Where membership has fallen to alpha."""

    def area(self, u: float) -> float:
        """The integral of membership."""

    def moment(self, u: float) -> float:
        """The integral of distance times membership."""

    def square(self, u: float) -> float:
        """The integral of membership squared."""


class Straight:
    reach = 1.0

    def distance(self, alpha: float) -> float:
        return 1 - alpha

    def area(self, u: float) -> float:
        return u - u**2 / 2

    def moment(self, u: float) -> float:
        return u**2 / 2 - u**3 / 3

    def square(self, u: float) -> float:
        return (1 - (1 - u) ** 3) / 3


class Smooth:
    """The pi shape's two parabolas: 1 - 2u², then 2(1 - u)²."""

    reach = 1.0

    def distance(self, alpha: float) -> float:
        return math.sqrt((1 - alpha) / 2) if alpha >= 0.5 else 1 - math.sqrt(alpha / 2)

    def area(self, u: float) -> float:
        return u - 2 * u**3 / 3 if u <= 0.5 else 1 / 2 - 2 * (1 - u) ** 3 / 3

    def moment(self, u: float) -> float:
        if u <= 0.5:
            return (u**2 - u**4) / 2
        return 7 / 48 - 2 * (1 - u) ** 3 / 3 + (1 - u) ** 4 / 2

    def square(self, u: float) -> float:
        if u <= 0.5:
            return u - 4 * u**3 / 3 + 4 * u**5 / 5
        return 23 / 60 - 4 * (1 - u) ** 5 / 5


class Bell:
    """exp(-u²/2). It never reaches zero, so cuts stop at three standard deviations."""

    reach = 40.0

    def distance(self, alpha: float) -> float:
        return math.sqrt(-2 * math.log(max(alpha, math.exp(-4.5))))

    def area(self, u: float) -> float:
        return math.sqrt(math.pi / 2) * math.erf(u / math.sqrt(2))

    def moment(self, u: float) -> float:
        return -math.expm1(-(u**2) / 2)

    def square(self, u: float) -> float:
        return math.sqrt(math.pi) / 2 * math.erf(u)
