"""What every interval calculation starts from and ends in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rcmcbr.arrays import Floats
from rcmcbr.cases.intervals import HOURS_IN, Interval
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life.analysis import LifeAnalysis
from rcmcbr.wording import amount, rounded

_SMALLER_UNITS = {"years": "days", "months": "days", "weeks": "days", "days": "hours"}


@dataclass(frozen=True)
class PartLife:
    """A part's life, with the analysis behind it if it was fitted. `unit` may be ""."""

    law: Weibull
    unit: str = ""
    analysis: LifeAnalysis | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def fitted(cls, analysis: LifeAnalysis) -> "PartLife":
        return cls(analysis.life, analysis.data.unit, analysis, analysis.warnings)

    def warnings_at(self, age: float) -> tuple[str, ...]:
        """Its own warnings, and one more if no unit in the data has reached this age."""
        if self.analysis is None or age <= (oldest := float(self.analysis.data.times.max())):
            return self.warnings
        return (
            *self.warnings,
            f"No unit in the data is older than {amount(oldest, self.unit)}, so the replacement "
            "age rests on the curve alone.",
        )

    def figures(self) -> dict[str, float]:
        return {"shape": self.law.shape, "scale": self.law.scale}


@dataclass(frozen=True, eq=False)
class Curve:
    """What the interval trades against; `chosen` is its value at the advised interval."""

    name: str
    intervals: Floats
    values: Floats
    chosen: float | None = None
    run_to_failure: float | None = None


@dataclass(frozen=True)
class Advice:
    """`interval` is None when there is none to give, and `sentence` then says why.

    `worthwhile` is False when the figures do not support the task, even at its best interval.
    """

    task: str
    interval: float | None
    unit: str
    worthwhile: bool
    sentence: str
    figures: Mapping[str, float | None] = field(default_factory=dict)
    curve: Curve | None = None
    warnings: tuple[str, ...] = ()

    @property
    def suggestion(self) -> Interval | None:
        """The interval of the sentence, ready for a case."""
        if self.interval is None or not self.worthwhile or not self.unit:
            return None
        return planned(self.interval, self.unit)

    def as_dict(self) -> dict[str, object]:
        return {
            "task": self.task,
            "interval": self.interval,
            "unit": self.unit or None,
            "worthwhile": self.worthwhile,
            "sentence": self.sentence,
            **self.figures,
            "warnings": list(self.warnings),
        }


def planned(length: float, unit: str) -> Interval:
    """As a planner would write it: 73 days, not 0.2 years; rounded down."""
    while length < 1 and unit in _SMALLER_UNITS:
        length *= HOURS_IN[unit] / HOURS_IN[_SMALLER_UNITS[unit]]
        unit = _SMALLER_UNITS[unit]
    length = rounded(length, down=True)
    return Interval(length // 1 if length >= 10 else length, unit)


def spoken(length: float, unit: str) -> str:
    interval = planned(length, unit)
    return amount(interval.amount, interval.unit or "time units")
