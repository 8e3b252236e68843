"""The result of `life`: the fit, what it means at some ages, and the replacement age."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from rcmcbr.reliability.intervals.advice import Advice, PartLife
from rcmcbr.reliability.intervals.replacement import replacement
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.analysis import LifeAnalysis, bounded
from rcmcbr.reliability.life.bounds import Bounds
from rcmcbr.reliability.life.inputs import duration_in
from rcmcbr.wording import rounded

_USUAL_RELIABILITIES = (0.99, 0.9, 0.5, 0.1)


@dataclass(frozen=True)
class AtAge:
    age: float
    reliability: float
    bounds: Bounds
    hazard: float

    def as_dict(self) -> dict[str, float | None]:
        reliability = bounded("reliability", self.reliability, self.bounds)
        return {"age": self.age, **reliability, "hazard": self.hazard}


@dataclass(frozen=True)
class LifePlan:
    """`advice` is None when no costs were given."""

    analysis: LifeAnalysis
    ages: tuple[AtAge, ...]
    advice: Advice | None

    @property
    def warnings(self) -> tuple[str, ...]:
        return (self.advice or self.analysis).warnings

    def as_dict(self) -> dict[str, object]:
        return {
            "shape": self.analysis.life.shape,
            "scale": self.analysis.life.scale,
            "replacement_interval": self.advice and self.advice.interval,
            **self.analysis.as_dict(),
            "ages": [row.as_dict() for row in self.ages],
            "replacement": self.advice and self.advice.as_dict(),
            "warnings": list(self.warnings),
        }


def plan_life(
    analysis: LifeAnalysis,
    *,
    ages: Iterable[float | str] = (),
    cost_planned: float | str | None = None,
    cost_failure: float | str | None = None,
) -> LifePlan:
    chosen = [duration_in("--age", age, analysis.data.unit) for age in ages]
    if not chosen:
        usual = (distribution.age_at(analysis.life, share) for share in _USUAL_RELIABILITIES)
        chosen = list(dict.fromkeys(rounded(age) for age in usual if 0 < age < math.inf))
    advice = None
    if cost_planned is not None or cost_failure is not None:
        part = PartLife.fitted(analysis)
        advice = replacement(part, cost_planned=cost_planned, cost_failure=cost_failure)
    return LifePlan(analysis, tuple(_at_age(analysis, age) for age in chosen), advice)


def _at_age(analysis: LifeAnalysis, age: float) -> AtAge:
    least, most = analysis.uncertainty.cumulative_hazard(age)
    return AtAge(
        age,
        float(distribution.survival(analysis.life, age)),
        (math.exp(-most), math.exp(-least)),
        float(distribution.hazard(analysis.life, age)),
    )
