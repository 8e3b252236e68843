"""Remaining life, as figures and as a sentence."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.reliability.life.analysis import bounded
from rcmcbr.reliability.life.bounds import Bounds
from rcmcbr.reliability.remaining.identification import SIGNIFICANCE, Identified
from rcmcbr.reliability.remaining.readings import Readings
from rcmcbr.wording import amount, percent, span

Growth = Literal["linear", "quadratic", "exponential"]


@dataclass(frozen=True, eq=False)
class RemainingLife:
    """Times count from the last reading; one beyond `reach` is infinite.

    `forecast` has the lower bound, median and upper bound of the reading at each later `step`.
    """

    status: Literal["forecast", "crossed", "no-trend", "distant"]
    readings: Readings
    limit: float
    direction: Literal["rising", "falling"]
    direction_guessed: bool
    confidence: float
    remaining: float | None = None
    bounds: Bounds | None = None
    model: Identified | None = None
    step: float | None = None
    reach: float | None = None
    forecast: Floats | None = None
    growth: Growth | None = None
    cautions: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [*self.readings.warnings, *self.cautions]
        if self.model is not None and self.model.ljung_box < SIGNIFICANCE:
            notes.append(
                f"The model leaves a pattern in the readings (Ljung-Box p = "
                f"{self.model.ljung_box:.2g}), such as a season or changes of load. Treat the "
                "bounds with caution."
            )
        if self.remaining and self.growth != "linear":
            notes.append(
                "The readings are speeding up, and may do so faster yet. Act on the early bound, "
                "and take readings more often."
            )
        if self.remaining and self.remaining > 2 * np.ptp(self.readings.times):
            notes.append(
                "The limit lies far beyond the span of the readings. The bounds hold only if the "
                "deterioration keeps its form."
            )
        return tuple(notes)

    @property
    def sentence(self) -> str:
        limit, unit = f"the limit of {self.limit:.10g}", self.readings.unit or "time units"
        early = self.bounds[0] if self.bounds else math.inf
        if self.status == "crossed":
            return (
                f"It has already reached {limit}: the latest reading is "
                f"{self.readings.values[-1]:.10g}. Act now."
            )
        if self.status == "forecast" and self.remaining is not None and self.bounds:
            day, early_day = self._date(self.remaining), self._date(early)
            return (
                f"It should reach {limit} about {amount(self.remaining, unit)} after the last "
                f"reading{f', around {day}' if day else ''} ({percent(self.confidence)} bounds "
                f"{span(self.bounds, unit)}). Plan the work "
                f"{f'by {early_day}' if early_day else f'within {amount(early, unit)}'}."
            )
        if self.status == "distant":
            text = (
                f"The readings are {self.direction}, but too slowly to reach {limit} within "
                f"{amount(self.reach or math.inf, unit)}, which is as far as they can tell."
            )
        else:
            text = f"The readings show no clear trend toward {limit}, so no date can be given."
        if math.isfinite(early):
            text += f" They could still reach it in as little as {amount(early, unit)}."
        if self.status == "no-trend" and self.direction_guessed:
            side, other = (
                ("below", "falling") if self.direction == "rising" else ("above", "rising")
            )
            return (
                f"{text} If being {side} the limit is the fault, it is already crossed: give "
                f"--direction {other}."
            )
        return f"{text} Keep taking readings."

    def forecast_rows(self) -> list[dict[str, object]]:
        if self.forecast is None or self.step is None:
            return []
        return [
            {
                "after": count * self.step,
                "date": self._date(count * self.step),
                **bounded("value", middle, (min(ends), max(ends))),
            }
            for count, (middle, *ends) in enumerate(self.forecast[:, [1, 0, 2]].tolist(), start=1)
        ]

    def as_dict(self) -> dict[str, object]:
        early, late = self.bounds or (None, None)
        return {
            "status": self.status,
            **bounded("remaining", self.remaining, self.bounds),
            "unit": self.readings.unit or None,
            "date": self._date(self.remaining),
            "date_lower": self._date(early),
            "date_upper": self._date(late),
            "sentence": self.sentence,
            "confidence": self.confidence,
            "limit": self.limit,
            "direction": self.direction,
            "growth": self.growth,
            "readings": len(self.readings.values),
            "last_value": float(self.readings.values[-1]),
            "last_date": self._date(0.0),
            "step": self.step,
            "model": self.model and self.model.as_dict(),
            "forecast": self.forecast_rows(),
            "warnings": list(self.warnings),
        }

    def _date(self, after: float | None) -> str | None:
        day = None if after is None else self.readings.date_of(self.readings.times[-1] + after)
        return day.isoformat() if day else None
