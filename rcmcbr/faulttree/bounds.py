"""The vagueness of opinions, carried to the top event as alpha-cuts."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rcmcbr.faulttree.exact.tree import CompiledTree
from rcmcbr.faulttree.laws import Probability, Weibull
from rcmcbr.faulttree.model import SystemModel
from rcmcbr.faulttree.study.judgement import JudgedEvent, Panel, cumulative_hazard
from rcmcbr.faulttree.validation import gates_bottom_up

if TYPE_CHECKING:
    from numpy.typing import NDArray

Interval = tuple[float, float]

ALPHAS = (0.0, 0.25, 0.5, 0.75, 1.0)
# Each event that acts both ways doubles the corners to try.
MAX_TWO_WAY_EVENTS = 12


@dataclass(frozen=True)
class Bound:
    """When not `exact` it is wider than need be, never narrower."""

    alpha: float
    low: float
    high: float
    exact: bool = True


def event_ranges(panel: Panel, hours: float | None, alpha: float) -> dict[str, Interval]:
    return {name: _event_range(event, hours, alpha) for name, event in panel.events.items()}


def top_bound(
    tree: CompiledTree,
    probabilities: Mapping[str, float],
    ranges: Mapping[str, Interval],
    alpha: float,
) -> Bound:
    """The least and most that the top's probability can be, with each event in its range.

    It is linear in each event's probability, so both lie at corners. An event that only ever
    raises or only lowers it has a known end; those under XOR, or both under NOT and not, are tried.
    """
    directions, relevant = _directions(tree.model), tree.relevant
    least, most = dict(probabilities), dict(probabilities)
    two_way = []
    for name, (low, high) in ranges.items():
        if name not in relevant:
            continue
        if len(directions[name]) == 1:
            least[name], most[name] = (low, high) if 1 in directions[name] else (high, low)
        else:
            least[name] = most[name] = (low + high) / 2
            two_way.append(name)
    if not two_way:
        return Bound(alpha, tree.probability(least), tree.probability(most))

    two_way.sort(key=lambda name: ranges[name][0] - ranges[name][1])
    corners = _corners({name: ranges[name] for name in two_way[:MAX_TWO_WAY_EVENTS]})
    # The rest stay mid-range; none can move the top by more than it moves itself.
    slack = sum(ranges[name][1] - ranges[name][0] for name in two_way[MAX_TWO_WAY_EVENTS:]) / 2
    low = float(tree.outcomes({**least, **corners})[0].min())
    high = float(tree.outcomes({**most, **corners})[0].max())
    return Bound(alpha, max(0.0, low - slack), min(1.0, high + slack), exact=slack == 0)


def _event_range(event: JudgedEvent, hours: float | None, alpha: float) -> Interval:
    cuts = [judgement.cut(alpha) for judgement in event.judgements]
    if hours is None or isinstance(event.law, Probability):
        return min(low for low, _ in cuts), max(high for _, high in cuts)
    if hours == 0:
        return 0.0, 0.0
    if isinstance(event.law, Weibull):
        hazards = [_fitted_hazard(event, [cut[end] for cut in cuts], hours) for end in (0, 1)]
    elif event.times:
        hazards = [cumulative_hazard(end) * hours / event.times[0] for end in cuts[0]]
    else:
        hazards = [hours / mttf if mttf > 0 else math.inf for mttf in reversed(cuts[0])]
    return -math.expm1(-hazards[0]), -math.expm1(-hazards[1])


def _fitted_hazard(event: JudgedEvent, ends: list[float], hours: float) -> float:
    """The fitted life's cumulative hazard, moved in the ratio of a cut's end to the crisp value.

    The ratio is interpolated between the judged times and held beyond them. Lives fitted to the
    ends themselves would cross each other outside those times.
    """
    times = event.times
    ratios = [
        cumulative_hazard(end) / cumulative_hazard(judgement.value)
        for end, judgement in zip(ends, event.judgements, strict=True)
    ]
    after = bisect_right(times, hours)
    if after in (0, len(times)) or times[after - 1] == hours:
        ratio = ratios[max(0, after - 1)]
    else:
        part = (hours - times[after - 1]) / (times[after] - times[after - 1])
        ratio = (1 - part) * ratios[after - 1] + part * ratios[after]
    if ratio in (0, math.inf):
        return ratio
    return ratio * cumulative_hazard(event.law.probability(hours))


def _directions(model: SystemModel) -> dict[str, set[int]]:
    """For each name, 1 if its failure can cause the top event and -1 if it can prevent it."""
    directions: dict[str, set[int]] = defaultdict(set, {model.top: {1}})
    for name in reversed(gates_bottom_up(model)):
        gate, signs = model.gates[name], directions[name]
        if gate.kind in ("not", "xor"):
            signs = {-sign for sign in signs} if gate.kind == "not" else {1, -1}
        for child in gate.inputs:
            directions[child] |= signs
    return directions


def _corners(ranges: Mapping[str, Interval]) -> dict[str, "NDArray[Any]"]:
    import numpy as np

    index = np.arange(2 ** len(ranges))
    return {
        name: np.where((index >> bit) & 1, high, low)
        for bit, (name, (low, high)) in enumerate(ranges.items())
    }
