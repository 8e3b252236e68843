"""Reliability and hazard over time, and the replacements that hold a threshold (Das 2025)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.record import Study
from rcmcbr.progress import Progress
from rcmcbr.reliability.system.parts import (
    Parts,
    checked_hours,
    horizon,
    law_warnings,
    listed,
    parts_of,
)
from rcmcbr.tables.values import is_number

RULES = ("gain", "hazard")
MAX_REPLACEMENTS = 1000
# Of the margin between a new system and the threshold. Without this floor the hazard rule would
# replace a part of constant or falling hazard over and over, at ever shorter intervals.
_LEAST_GAIN = 1e-3
_STEPS = 40


@dataclass(frozen=True)
class Replacement:
    """`before` and `after` are the system's reliability; `age` and `hazard` are the old part's."""

    hours: float
    part: str
    description: str
    equipment: str
    age: float
    hazard: float
    before: float
    after: float
    planned: bool


@dataclass(frozen=True)
class Point:
    """The first three figures are with nothing replaced."""

    hours: float
    reliability: float
    unreliability: float
    hazard: float
    scheduled_reliability: float


@dataclass(frozen=True)
class Schedule:
    study: Study
    hours: float
    threshold: float
    rule: str
    threshold_hours: float | None
    mean_life: float
    replacements: tuple[Replacement, ...]
    curve: tuple[Point, ...]
    warnings: tuple[str, ...]

    def as_dict(self) -> dict[str, object]:
        return asdict(self.curve[-1]) | {
            "threshold": self.threshold,
            "rule": self.rule,
            "threshold_hours": self.threshold_hours,
            "mean_life": self.mean_life,
            "replacements": [asdict(replacement) for replacement in self.replacements],
            "curve": [asdict(point) for point in self.curve],
            "warnings": list(self.warnings),
        }


def plan_replacements(
    study: Study,
    hours: float | None = None,
    threshold: float = 0.9,
    rule: str = "gain",
    planned: Mapping[str, Sequence[float]] | None = None,
    progress: Progress | None = None,
) -> Schedule:
    """`planned` gives replacements already decided; the rule adds any others that are needed."""
    if rule not in RULES:
        raise unknown_choice("rule", str(rule), RULES, "--rule")
    if not is_number(threshold) or not 0 < threshold < 1:
        raise RcmcbrError(
            f"--threshold: cannot use {threshold!r}. Give a reliability between 0 and 1, as in 0.9."
        )
    parts = parts_of(study.model)
    parts.require_coherent("schedule")
    hours = horizon(parts, hours, study.horizon)
    planner = _Planner(parts, float(threshold), rule)
    first_crossing = planner.crossing(hours)
    for time, part in _in_order(parts, planned or {}, hours):
        planner.hold_until(time, hours, progress)
        planner.replace(part, planned=True)
    planner.hold_until(hours, hours, progress)
    return Schedule(
        study=study,
        hours=hours,
        threshold=float(threshold),
        rule=rule,
        threshold_hours=first_crossing,
        mean_life=_mean_life(parts),
        replacements=tuple(planner.replacements),
        curve=_curve(parts, hours, planner.replacements),
        warnings=(*law_warnings(study, parts), *planner.warnings()),
    )


class _Planner:
    """Walks forward in time, keeping each part's age."""

    def __init__(self, parts: Parts, threshold: float, rule: str) -> None:
        self.parts, self.threshold, self.rule = parts, threshold, rule
        self.now = 0.0
        self.ages = np.zeros((len(parts.ids), 1))
        self.replacements: list[Replacement] = []
        self.passed_over: dict[str, None] = {}
        self.margin_when_new = float(self._margin(self.ages)[0])
        if self.margin_when_new <= 0:
            raise parts.refusal(
                f"even when new the system's reliability is {self._reliability():.6g}, through "
                f"the fixed probability of {listed(parts.fixed)}. Give a --threshold below that."
            )

    def crossing(self, until: float) -> float | None:
        """The hours from now at which reliability falls to the threshold, if before `until`."""
        span = until - self.now
        if span <= 0 or self._margin(self.ages + span)[0] >= 0:
            return None
        # One pass over the tree costs about the same for 64 times as for one.
        low, high = math.log(span) - 600, math.log(span)
        for _ in range(10):
            logs = np.linspace(low, high, 65)
            held = int(np.count_nonzero(self._margin(self.ages + np.exp(logs[1:-1])) >= 0))
            low, high = logs[held], logs[held + 1]
        return math.exp(low)

    def hold_until(self, until: float, end: float, progress: Progress | None) -> None:
        while (wait := self.crossing(until)) is not None:
            if len(self.replacements) >= MAX_REPLACEMENTS:
                raise self.parts.refusal(
                    f"holding {self.threshold:g} takes {MAX_REPLACEMENTS:,} replacements in the "
                    f"first {self.now:.6g} hours, which is the limit. Give fewer --hours or a "
                    "lower --threshold."
                )
            self.now, self.ages = self.now + wait, self.ages + wait
            self.replace(self._choose(), planned=False)
            if progress and len(self.replacements) % 25 == 0:
                progress(self.now / end)
        self.now, self.ages = until, self.ages + max(until - self.now, 0.0)

    def replace(self, part: int, *, planned: bool) -> None:
        event = self.parts.model.events[self.parts.ids[part]]
        age, hazard = float(self.ages[part, 0]), float(self.parts.hazard(self.ages)[part, 0])
        before = self._reliability()
        self.ages[part] = 0.0
        self.replacements.append(
            Replacement(
                self.now,
                event.id,
                event.description,
                event.equipment,
                age,
                hazard,
                before,
                self._reliability(),
                planned,
            )
        )

    def warnings(self) -> list[str]:
        found = []
        replaced = {replacement.part for replacement in self.replacements}
        if ageless := [
            name for name in self.parts.named(self.parts.shape <= 1) if name in replaced
        ]:
            found.append(
                f"No wear-out in {listed(ageless)}: a new one is no better than a used one that "
                "works. The gain comes from finding and clearing a failure, so test it at these "
                "times and replace it only if it has failed."
            )
        if self.passed_over:
            found.append(
                f"The hazard rule passed over {listed(self.passed_over)} at times when a new one "
                "would have gained next to nothing."
            )
        return found

    def _choose(self) -> int:
        down, up = self.parts.unrepaired(self.ages)
        gains = (down * self.parts.birnbaum(down, up))[:, 0]
        if self.rule == "hazard":
            worthwhile = gains >= min(_LEAST_GAIN * self.margin_when_new, gains.max())
            for part in np.argsort(-self.parts.hazard(self.ages)[:, 0], kind="stable"):
                if worthwhile[part]:
                    return int(part)
                self.passed_over[self.parts.ids[part]] = None
        # Among equals, the first in the study, whatever the rounding.
        return int(np.argmax(gains >= gains.max() * (1 - 1e-12)))

    def _margin(self, ages: Floats) -> Floats:
        failed, working = self.parts.outcomes(*self.parts.unrepaired(ages))
        return (1 - self.threshold) - failed if self.threshold > 0.5 else working - self.threshold

    def _reliability(self) -> float:
        return float(self.parts.outcomes(*self.parts.unrepaired(self.ages))[1][0])


def _in_order(
    parts: Parts, planned: Mapping[str, Sequence[float]], end: float
) -> list[tuple[float, int]]:
    found = set()
    for name, times in planned.items():
        if name not in parts.ids:
            raise unknown_choice(
                "part that ages and bears on the system", str(name), parts.ids, "--replace"
            )
        for time in times:
            if checked_hours(f"--replace {name}", time) > end:
                raise RcmcbrError(
                    f"--replace {name}: {time:g} hours is past the horizon of {end:g}. "
                    "Give an earlier time, or more --hours."
                )
            found.add((float(time), parts.ids.index(name)))
    if len(found) > MAX_REPLACEMENTS:
        raise RcmcbrError(f"--replace: give at most {MAX_REPLACEMENTS:,} replacements.")
    return sorted(found)


def _curve(parts: Parts, end: float, replacements: Sequence[Replacement]) -> tuple[Point, ...]:
    times = np.linspace(0, end, _STEPS + 1 if end else 1)
    down, up = parts.unrepaired(times)
    failed, working = parts.outcomes(down, up)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        hazard = (parts.birnbaum(down, up) * up / working * parts.hazard(times)).sum(axis=0)
    # Near underflow the parts' shares of so small a reliability have lost their digits.
    hazard[working < 1e-280] = np.nan
    ages = np.tile(times, (len(parts.ids), 1))
    for replacement in replacements:
        later = times >= replacement.hours
        ages[parts.ids.index(replacement.part), later] = times[later] - replacement.hours
    scheduled = parts.outcomes(*parts.unrepaired(ages))[1]
    rows = np.column_stack([times, working, failed, hazard, scheduled]).tolist()
    return tuple(Point(*row) for row in rows)


def _mean_life(parts: Parts) -> float:
    """The area under the reliability curve, by the trapezoid rule in the logarithm of time."""
    worn_out = np.ones((len(parts.ids), 1))
    if parts.outcomes(worn_out, 1 - worn_out)[1][0] > 0:
        return math.inf
    log_scale = np.log(parts.scale)
    first = float((log_scale - math.log(len(parts.ids)) / parts.shape).min()) - 30
    last = min(float((log_scale + np.log(50 + 4 / parts.shape) / parts.shape).max()), 700.0)
    step = 0.1 / max(float(parts.shape.max()), 1.0)
    logs = np.arange(max(first, -700.0), last + step, step)
    area = 0.0
    for times in np.array_split(np.exp(logs), len(logs) // 2000 + 1):
        area += float(times @ parts.outcomes(*parts.unrepaired(times))[1])
    return area * step
