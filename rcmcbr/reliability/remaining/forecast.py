"""The time until readings reach a limit."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.progress import Progress
from rcmcbr.reliability.life.inputs import confidence_level, number
from rcmcbr.reliability.remaining.futures import PATHS, Futures, draw_futures
from rcmcbr.reliability.remaining.identification import Order, identify
from rcmcbr.reliability.remaining.readings import Readings, on_even_steps
from rcmcbr.reliability.remaining.result import Growth, RemainingLife
from rcmcbr.wording import percent

DIRECTIONS = ("rising", "falling")
FEWEST_READINGS = 8
_SURE_OF_TREND = 0.9
_HINT_OF_BEND, _SURE_OF_BEND = 0.85, 0.975
_NEUTRAL_ORDER = (0, 1, 1)
# The forecast reaches this many times as far ahead as the readings reach back.
_REACH = 10
_JUMP_IN_SCATTERS = 8


@dataclass(frozen=True, eq=False)
class _Approach:
    """Readings as they rise toward a limit of zero, in units of their scatter about `line`."""

    values: Floats
    line: Floats
    scatter: float
    step: float
    exact: bool

    @classmethod
    def of(cls, readings: Readings, short: Floats) -> "_Approach":
        few = len(np.unique(readings.times)) < FEWEST_READINGS
        steps = None if few else on_even_steps(replace(readings, values=short))
        if steps is None or np.isfinite(steps.values).sum() < FEWEST_READINGS:
            raise RcmcbrError(
                f"{readings.source}: a forecast needs readings from at least {FEWEST_READINGS} "
                "well separated times, and 20 or more are better. Add readings. If the limit is "
                "already passed, say which way is worse with --direction.",
                title="Too few readings",
            )
        present = np.flatnonzero(np.isfinite(steps.values))
        line = np.polyfit(present, steps.values[present], 1)
        scatter = float(np.std(steps.values[present] - np.polyval(line, present)))
        rounding = 1e-9 * float(np.abs(short).max())
        exact, scatter = scatter < rounding, max(scatter, rounding)
        return cls(steps.values / scatter, line / scatter, scatter, steps.step, exact)

    def futures(self, order: Order, rng: np.random.Generator, *, bending: bool) -> Futures:
        # The filter is given departures from the line, which keeps its numbers small.
        line = np.polyval(self.line, np.arange(len(self.values)))
        futures = draw_futures(self.values - line, order, rng, bending=bending)
        return futures.shifted(float(line[-1]), float(self.line[0]))

    def chance_of_speeding_up(self, rng: np.random.Generator) -> float:
        if self.exact:
            return 0.5
        return float(np.mean(self.futures(_NEUTRAL_ORDER, rng, bending=True).bends > 0))


def remaining_life(
    readings: Readings,
    limit: float | str,
    *,
    direction: str | None = None,
    confidence: float | str = 0.9,
    seed: int = 0,
    progress: Progress | None = None,
) -> RemainingLife:
    """`direction` is the way that readings move as the condition worsens. By default it is from
    the first readings toward the limit."""
    limit, level = number("--limit", limit), confidence_level(confidence)
    if not len(readings.values):
        raise RcmcbrError(f"{readings.source} has no readings to use.", title="No readings")
    side = _direction(readings.values, limit, direction)
    sign = 1.0 if side == "rising" else -1.0
    result = RemainingLife("no-trend", readings, limit, side, direction is None, level)
    short = sign * (readings.values - limit)
    if short[-1] >= 0:
        return replace(result, status="crossed", remaining=0.0, bounds=(0.0, 0.0))
    approach = _Approach.of(readings, short)
    result = replace(result, cautions=tuple(_odd_readings(readings, short)))
    if np.ptp(short) == 0:
        return result

    rng = np.random.default_rng(seed)
    speeding = approach.chance_of_speeding_up(rng)
    growth: Growth = "quadratic" if speeding > _SURE_OF_BEND else "linear"
    if speeding > _HINT_OF_BEND and side == "rising" and readings.values.min() > 0:
        logged = _Approach.of(readings, np.log(readings.values) - math.log(limit))
        # A parabola would overstate the life of a reading that grows by a steady percentage.
        if (logged_speeding := logged.chance_of_speeding_up(rng)) > 1 - _HINT_OF_BEND:
            approach, speeding, growth = logged, logged_speeding, "exponential"
    model = None
    if not approach.exact:
        model = identify(approach.values - np.nanmean(approach.values), progress)
    order = model.order if model else _NEUTRAL_ORDER
    # A trend may bend toward the limit. One that bends away is not trusted to turn back.
    futures = approach.futures(order, rng, bending=speeding > _SURE_OF_BEND)

    tails, reach = [(1 - level) / 2, 0.5, (1 + level) / 2], _REACH * len(approach.values)
    crossings, bands = _run(futures, rng, float(approach.values[-1]), tails, reach, progress)
    low, middle, high = (approach.step * np.quantile(crossings, tails, method="nearest")).tolist()
    bands *= approach.scatter
    with np.errstate(over="ignore"):
        bands = limit * np.exp(bands) if growth == "exponential" else limit + sign * bands
    result = replace(
        result,
        model=model,
        growth=growth,
        step=approach.step,
        reach=reach * approach.step,
        forecast=bands,
    )
    if np.mean(futures.slopes > 0) < _SURE_OF_TREND:
        return replace(result, bounds=(low, math.inf))
    if math.isinf(middle):
        return replace(result, status="distant", bounds=(low, high))
    return replace(result, status="forecast", remaining=middle, bounds=(low, high))


def _direction(values: Floats, limit: float, given: str | None) -> Literal["rising", "falling"]:
    if given is not None and given not in DIRECTIONS:
        raise unknown_choice("direction", str(given), DIRECTIONS, "--direction")
    start = float(np.median(values[: min(max(len(values) // 3, 1), 5)]))
    return "rising" if (given == "rising" if given else start <= limit) else "falling"


def _run(
    futures: Futures,
    rng: np.random.Generator,
    last: float,
    tails: list[float],
    reach: int,
    progress: Progress | None,
) -> tuple[Floats, Floats]:
    """The step at which each path first reaches zero, and the paths' quantiles at each step."""
    crossings, previous = np.full(PATHS, np.inf), np.full(PATHS, min(last, 0.0))
    bands = []
    for step, values in zip(range(reach), futures.readings(rng), strict=False):
        new = (values >= 0) & np.isinf(crossings)
        crossings[new] = step + previous[new] / np.minimum(previous[new] - values[new], -1e-300)
        previous = values
        bands.append(np.sort(values)[(np.array(tails) * PATHS).astype(int)])
        if np.isfinite(crossings).mean() > tails[-1] + 1 / PATHS:
            break
        if progress and step % 200 == 199:
            progress(1.0)
    return crossings, np.array(bands)


def _odd_readings(readings: Readings, short: Floats) -> list[str]:
    notes, changes = [], np.diff(short)
    usual = np.median(changes)
    scatter = 1.4826 * np.median(np.abs(changes - usual))
    jumps = np.abs(changes - usual) > max(_JUMP_IN_SCATTERS * scatter, np.ptp(short) / 2)
    if (drops := np.flatnonzero(jumps & (changes < 0))).size:
        moment = float(readings.times[drops[-1] + 1])
        when = readings.date_of(moment) or f"{moment:.15g}"
        notes.append(
            f"The readings jump away from the limit at {when}. If that was a repair, use only "
            f"those after it: --since {when}. If a reading is wrong, correct it."
        )
    if crossed := int((short >= 0).sum()):
        notes.append(
            f"The limit was already reached by {crossed:,} of the earlier readings "
            f"({percent(crossed / len(short))}), though not by the latest."
        )
    return notes
