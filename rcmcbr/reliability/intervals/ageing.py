"""How a part, or a whole system renewed as one, fails with age."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.inputs import conversion

_KNOTS = 4000


@dataclass(frozen=True)
class Ageing:
    """At each age: the chance of having failed, and the expected time worked."""

    failure_chance: Callable[[Floats], Floats]
    time_lived: Callable[[Floats], Floats]


@dataclass(frozen=True)
class SystemLife:
    """The time to a study's top event, with no part repaired before it."""

    study: Study
    unit: str = "hours"

    def ageing(self, horizon: float) -> tuple[Ageing, tuple[str, ...]]:
        """Tabulated up to the horizon, with the warnings that following the study brings."""
        from rcmcbr.reliability.system.parts import law_warnings, parts_of

        parts = parts_of(self.study.model)
        parts.require_coherent("interval")
        ages = np.concatenate([[0], horizon * np.geomspace(1e-7, 1, _KNOTS)])
        hours = ages / conversion("--unit", "hours", self.unit)
        failed, working = parts.outcomes(*parts.unrepaired(hours))
        lived = np.concatenate([[0], np.cumsum(np.diff(ages) * (working[1:] + working[:-1]) / 2)])
        ageing = Ageing(
            lambda at: np.interp(at, ages, failed), lambda at: np.interp(at, ages, lived)
        )
        return ageing, tuple(law_warnings(self.study, parts))


def weibull_ageing(life: Weibull) -> Ageing:
    return Ageing(
        partial(distribution.failure_chance, life), partial(distribution.time_lived, life)
    )
