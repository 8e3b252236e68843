"""RAM at one time and over time, its fuzzy bounds, and the parts to attend to first."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from numbers import Integral

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.record import Study
from rcmcbr.progress import Progress
from rcmcbr.reliability.system.parts import (
    MAX_HOURS,
    horizon,
    law_warnings,
    listed,
    parts_of,
)
from rcmcbr.reliability.system.ram.bounds import (
    ALPHAS,
    MEASURES,
    Bounds,
    bee_bounds,
    centroid,
    interval_bounds,
    searched_bounds,
)
from rcmcbr.reliability.system.ram.measures import LAMBDA_TAU, RAM, RamModel, ram_model
from rcmcbr.tables.values import is_number

OPTIMISERS = ("search", "bees")
GARG_SPREAD = 0.15
_MAX_BEE_PARTS = 20
# The search evaluates every cut set about once for each part, some thousands of times.
_MAX_SEARCH_PARTS = 100
_MAX_SEARCH_WORK = 200_000
_MAX_RANKING_WORK = 500_000_000
_MAX_RANKING_PARTS = 500
_STEPS = 50
_RARE_OUTAGE = 0.1


@dataclass(frozen=True)
class Cut:
    measure: str
    alpha: float
    low: float
    high: float
    interval_low: float
    interval_high: float


@dataclass(frozen=True)
class Sensitivity:
    """The RAM index's range as this part's scale alone, then its repair time alone, varies."""

    id: str
    description: str
    rank: int
    swing: float
    life_low: float
    life_high: float
    repair_low: float
    repair_high: float


@dataclass(frozen=True)
class Point:
    hours: float
    reliability: float
    availability: float
    maintainability: float
    ram_index: float


@dataclass(frozen=True)
class Ram:
    """`failures` is the exact count, beside Lambda-Tau's `values["expected_failures"]`."""

    study: Study
    hours: float
    values: Mapping[str, float]
    failures: float
    weights: Mapping[str, float]
    peak: Point | None
    spread: float
    optimiser: str
    bounds: tuple[Cut, ...]
    defuzzified: Mapping[str, float]
    interval_defuzzified: Mapping[str, float]
    attention: tuple[Sensitivity, ...]
    curve: tuple[Point, ...]
    warnings: tuple[str, ...]

    def figures(self) -> dict[str, object]:
        return {
            "hours": self.hours,
            **{name: self.values[name] for name in (*RAM, "unreliability", "unavailability")},
            "expected_failures": self.failures,
        }

    def as_dict(self) -> dict[str, object]:
        return self.figures() | {
            "lambda_tau": {name: self.values[name] for name in LAMBDA_TAU},
            "weights": dict(self.weights),
            "peak": self.peak and asdict(self.peak),
            "spread": self.spread,
            "optimiser": self.optimiser,
            "bounds": [asdict(cut) for cut in self.bounds],
            "defuzzified": dict(self.defuzzified),
            "interval_defuzzified": dict(self.interval_defuzzified),
            "attention": [asdict(part) for part in self.attention],
            "curve": [asdict(point) for point in self.curve],
            "warnings": list(self.warnings),
        }


def analyse_ram(
    study: Study,
    hours: float | None = None,
    spread: float = GARG_SPREAD,
    weights: Mapping[str, float] | None = None,
    optimiser: str = "search",
    seed: int = 0,
    progress: Progress | None = None,
) -> Ram:
    """A `spread` of 0 leaves out the fuzzy bounds; the parts are then ranked at Garg's 15%."""
    _check_options(spread, optimiser, seed)
    parts = parts_of(study.model)
    model = ram_model(study, parts, weights)
    hours = horizon(parts, hours, study.horizon)
    warnings = [*law_warnings(study, parts), *_strain_warnings(model, hours)]
    true: Bounds = {}
    interval: Bounds = {}
    attention: tuple[Sensitivity, ...] = ()
    if spread and hours:
        true = _true_bounds(model, hours, spread, optimiser, seed, progress, warnings)
        interval = interval_bounds(model, hours, spread) if true else {}
    if hours:
        attention = _attention(model, hours, spread or GARG_SPREAD, warnings)
    crisp = model.at(hours)
    return Ram(
        study=study,
        hours=hours,
        values={
            name: float(crisp[name][0]) for name in (*MEASURES, "unreliability", "unavailability")
        },
        failures=model.failures_by(hours),
        weights=model.weights,
        peak=_peak(model),
        spread=float(spread),
        optimiser=optimiser,
        bounds=tuple(
            Cut(name, *row)
            for name in true
            for row in np.vstack([ALPHAS, true[name], interval[name]]).T.tolist()
        ),
        defuzzified={name: centroid(true[name]) for name in true},
        interval_defuzzified={name: centroid(interval[name]) for name in true},
        attention=attention,
        curve=_points(
            model, np.linspace(0, max(hours, min(study.horizon or 0, MAX_HOURS)), _STEPS + 1)
        ),
        warnings=tuple(warnings),
    )


def _check_options(spread: object, optimiser: str, seed: object) -> None:
    if not is_number(spread) or not 0 <= spread <= 0.95:
        raise RcmcbrError(
            f"--spread: cannot use {spread!r}. Give a share from 0 to 0.95, as in 0.15 for ±15%."
        )
    if optimiser not in OPTIMISERS:
        raise unknown_choice("optimiser", str(optimiser), OPTIMISERS, "--optimiser")
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise RcmcbrError(f"--seed: cannot use {seed!r}. Give a whole number, 0 or more.")


def _true_bounds(
    model: RamModel,
    hours: float,
    spread: float,
    optimiser: str,
    seed: int,
    progress: Progress | None,
    warnings: list[str],
) -> Bounds:
    cut_sets, count = model.gates.members.shape
    if optimiser == "bees" and (count > _MAX_BEE_PARTS or cut_sets > 1000):
        raise model.parts.refusal(
            f"the bee colony takes at most {_MAX_BEE_PARTS} parts and 1,000 cut sets; this study "
            f"has {count} and {cut_sets:,}. Leave out --optimiser."
        )
    if count > _MAX_SEARCH_PARTS or count * cut_sets > _MAX_SEARCH_WORK:
        warnings.append(
            f"No fuzzy bounds: {count} parts in {cut_sets:,} cut sets are too many to search. "
            "Study each subsystem apart."
        )
        return {}
    slow = optimiser == "bees" or count > 12
    report = progress if progress and slow else lambda fraction: None
    if optimiser == "search":
        found = searched_bounds(model, hours, spread, report)
        report(1.0)
        return found
    found = bee_bounds(model, hours, spread, seed, report)
    checked = searched_bounds(model, hours, spread, lambda fraction: report(1.0))
    short = []
    for name, (low, high) in checked.items():
        slack = 1e-4 * (high - low) + 1e-12 * high
        if (found[name][0] > low + slack).any() or (found[name][1] < high - slack).any():
            short.append(name)
            found[name] = np.array(
                [np.minimum(found[name][0], low), np.maximum(found[name][1], high)]
            )
    if short:
        warnings.append(
            f"The bee colony stopped short for {listed(short)}. The wider bounds that the "
            "default search reached are shown."
        )
    return found


def _attention(
    model: RamModel, hours: float, spread: float, warnings: list[str]
) -> tuple[Sensitivity, ...]:
    cut_sets, count = model.gates.members.shape
    if count > _MAX_RANKING_PARTS or count**2 * cut_sets > _MAX_RANKING_WORK:
        warnings.append(
            f"No order of attention: {count} parts in {cut_sets:,} cut sets are too many. "
            "rcmcbr tree ranks the causes of a tree of any size."
        )
        return ()
    steps = 1 + spread * np.linspace(-1, 1, 9)
    ranges = np.empty((2 * count, 2))
    for rows in np.array_split(np.arange(2 * count), count // 25 + 1):
        factors = np.ones((2 * count, len(rows), len(steps)))
        factors[rows, np.arange(len(rows))] = steps
        index = model.at(hours, factors.reshape(2 * count, -1)).ram_index.reshape(len(rows), -1)
        ranges[rows] = np.column_stack([index.min(axis=1), index.max(axis=1)])
    table = np.hstack([ranges[:count], ranges[count:]])
    # Rounded, so that equal parts share a rank whatever the order of the sums.
    swings = np.round(table @ [-1, 1, -1, 1], 13) + 0.0
    events = [model.parts.model.events[name] for name in model.parts.ids]
    return tuple(
        Sensitivity(
            events[part].id,
            events[part].description,
            1 + int(np.count_nonzero(swings > swings[part] + 1.5e-13)),
            float(swings[part]),
            *table[part].tolist(),
        )
        for part in np.argsort(-swings, kind="stable")
    )


def _points(model: RamModel, times: Floats) -> tuple[Point, ...]:
    measures = model.at(times)
    return tuple(
        Point(*row) for row in np.array([times, *(measures[name] for name in RAM)]).T.tolist()
    )


def _peak(model: RamModel) -> Point | None:
    """Where maintainability has stopped making up for falling reliability, if it ever does."""
    shortest, longest = model.parts.repair.min(), model.parts.repair.max()
    times = np.geomspace(shortest / 1e4, min(100 * longest, MAX_HOURS), 120)
    for _ in range(6):
        best = int(np.argmax(model.at(times).ram_index))
        if not 0 < best < len(times) - 1:
            break
        times = np.geomspace(times[best - 1], times[best + 1], 21)
    return _points(model, times[10:11])[0] if len(times) == 21 else None


def _strain_warnings(model: RamModel, hours: float) -> list[str]:
    parts = model.parts
    shares = parts.hazard(np.array([hours]))[:, 0] * parts.repair
    if not hours or not (strained := parts.named(shares > _RARE_OUTAGE)):
        return []
    return [
        f"Lambda-Tau assumes that parts are seldom down, but at {hours:g} hours the failure rate "
        f"times the repair time is above {_RARE_OUTAGE:g} for {listed(strained)}. Its measures, "
        "maintainability and the RAM index are rough here. Parts also keep ageing through "
        "repairs in this model; if a repair renews a part, use rcmcbr markov."
    ]
