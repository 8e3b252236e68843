"""Soltanali's inspection interval: the split of a horizon with the least cost for its uptime.

A failure stays until the inspection that ends its period, where the part is renewed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import unknown_choice
from rcmcbr.reliability.intervals.advice import Advice, Curve, PartLife, spoken
from rcmcbr.reliability.intervals.ageing import Ageing, SystemLife, weibull_ageing
from rcmcbr.reliability.intervals.replacement import FLAT_WITHIN
from rcmcbr.reliability.life.inputs import duration_in, positive
from rcmcbr.wording import amount, counted, percent, span

RENEWALS = ("failed", "all")
MOST_INSPECTIONS = 10_000
_ALWAYS_TRIED = 200


@dataclass(frozen=True)
class Costs:
    """`downtime` is for each unit of time that the part lies failed."""

    inspection: float
    failure: float
    downtime: float


@dataclass(frozen=True)
class Outcome:
    """What is expected over the whole horizon."""

    failures: float
    uptime: float
    cost: float

    @property
    def cost_rate(self) -> float:
        return self.cost / self.uptime if self.uptime > 0 else math.inf


def inspection(
    part: PartLife | SystemLife,
    *,
    horizon: float | str,
    cost_inspection: float,
    cost_failure: float,
    cost_downtime: float = 0.0,
    renews: str = "failed",
) -> Advice:
    """`renews` is "failed" if a sound part is left as it is, "all" if it too is made as new."""
    if renews not in RENEWALS:
        raise unknown_choice("choice", str(renews), RENEWALS, "--renews")
    length, unit = duration_in("--horizon", horizon, part.unit), part.unit
    costs = Costs(
        positive("--cost-inspection", cost_inspection),
        positive("--cost-failure", cost_failure, or_zero=True),
        positive("--cost-downtime", cost_downtime, or_zero=True),
    )
    if isinstance(part, PartLife):
        ageing, cautions, known = weibull_ageing(part.law), part.warnings, part.figures()
    else:
        (ageing, cautions), known = part.ageing(length), {}
    outcomes: dict[int, Outcome] = {}

    def rate(count: int) -> float:
        if count not in outcomes:
            outcomes[count] = expected_outcome(ageing, length, count, costs, renews == "all")
        return outcomes[count].cost_rate

    count = _best_count(rate, costs.inspection / length)
    best, interval = outcomes[count], length / count
    allowed = best.cost_rate * (1 + FLAT_WITHIN)
    flat = (
        length / _edge(rate, allowed, count, MOST_INSPECTIONS),
        length / _edge(rate, allowed, count, 1),
    )
    subject = "it" if isinstance(part, PartLife) else "the whole system"
    sentence = (
        f"Inspect {subject} every {spoken(interval, unit)} ({counted(count, 'time')} in "
        f"{amount(length, unit or 'time units')}), renewing it "
        f"{'each time' if renews == 'all' else 'when it is found failed'}. It is then working "
        f"{percent(best.uptime / length)} of the time."
    )
    if flat[0] < flat[1]:
        sentence += f" Intervals of {span(flat, unit)} cost within {percent(FLAT_WITHIN)} of that."
    warnings = list(cautions)
    if count == 1:
        warnings.append("One inspection at the end is cheapest. Try a longer --horizon.")
    if count == MOST_INSPECTIONS:
        warnings.append(
            f"The search stops at {MOST_INSPECTIONS:,} inspections, and more may be cheaper. Try "
            "a shorter --horizon."
        )
    if not costs.downtime:
        warnings.append(
            "Time spent failed costs nothing here but lost uptime. If it costs more, give "
            "--cost-downtime: the interval will be shorter."
        )
    shown = np.unique(np.geomspace(max(count / 4, 1), max(4 * count, 6), 40).round().astype(int))
    shown = shown[shown <= MOST_INSPECTIONS][::-1]
    curve = Curve("cost", length / shown, np.array([rate(int(n)) for n in shown]), best.cost_rate)
    figures = {
        "inspections": count,
        "horizon": length,
        "cost_rate": best.cost_rate,
        "total_cost": best.cost,
        "expected_failures": best.failures,
        "availability": best.uptime / length,
        "flat_from": flat[0],
        "flat_to": flat[1],
        **known,
    }
    worthwhile = count < MOST_INSPECTIONS
    return Advice("inspect", interval, unit, worthwhile, sentence, figures, curve, tuple(warnings))


def expected_outcome(
    ageing: Ageing, horizon: float, count: int, costs: Costs, renews_all: bool
) -> Outcome:
    period = horizon / count
    if renews_all:
        failures = count * float(ageing.failure_chance(np.array(period)))
        uptime = count * float(ageing.time_lived(np.array(period)))
    else:
        ends = np.linspace(period, horizon, count, dtype=np.float64)
        chances = ageing.failure_chance(ends)
        # new_parts[k] is the chance that a new part starts period k; it then has the rest to run.
        new_parts = _renewals(np.diff(chances, prepend=0.0), count)
        failures = float(new_parts @ chances[::-1])
        uptime = float(new_parts @ ageing.time_lived(ends[::-1]))
    uptime = min(uptime, horizon)
    cost = count * costs.inspection + failures * costs.failure + (horizon - uptime) * costs.downtime
    return Outcome(failures, uptime, cost)


def _renewals(first_failure: Floats, count: int) -> Floats:
    """The series of 1 / (1 - f(x)), which solves the renewal equation, by Newton's doubling."""

    def product(a: Floats, b: Floats, terms: int) -> Floats:
        size = 1 << (2 * terms).bit_length()
        return np.fft.irfft(np.fft.rfft(a[:terms], size) * np.fft.rfft(b, size))[:terms]

    series, inverse = np.concatenate([[1.0], -first_failure]), np.ones(1)
    while len(inverse) < count:
        terms = min(2 * len(inverse), count)
        correction = -product(series, inverse, terms)
        correction[0] += 2
        inverse = product(correction, inverse, terms)
    return np.maximum(inverse, 0)


def _best_count(rate: Callable[[int], float], rate_of_one: float) -> int:
    """Every small count, where the cost can be jagged, then a grid and the gap around its best."""
    counts = [*range(1, _ALWAYS_TRIED), *_grid(_ALWAYS_TRIED, MOST_INSPECTIONS, 60)]
    best = 1
    while True:
        for count in counts:
            # The inspections alone cost this much, so no larger count can win.
            if count * rate_of_one > rate(best):
                break
            best = count if rate(count) < rate(best) else best
        place = counts.index(best)
        low, high = counts[max(place - 1, 0)], counts[min(place + 1, len(counts) - 1)]
        if best - low <= 1 and high - best <= 1:
            return best
        counts = sorted({best, *_grid(low, high, 9)})


def _grid(low: int, high: int, size: int) -> list[int]:
    return sorted({round(count) for count in np.geomspace(low, high, size).tolist()})


def _edge(rate: Callable[[int], float], allowed: float, inside: int, outside: int) -> int:
    """The count furthest toward `outside` whose cost is still allowed."""
    if rate(outside) <= allowed:
        return outside
    while abs(outside - inside) > 1:
        middle = (inside + outside) // 2
        inside, outside = (middle, outside) if rate(middle) <= allowed else (inside, middle)
    return inside
