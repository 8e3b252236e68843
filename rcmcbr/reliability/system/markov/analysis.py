"""Availability, reliability and mean times of a repairable system, from its Markov chain."""

import math
from dataclasses import asdict, dataclass, replace
from numbers import Integral

import numpy as np

from rcmcbr.arrays import Flags, Floats
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.record import Study
from rcmcbr.progress import Progress
from rcmcbr.reliability.system.markov.chain import Chain, Dynamics
from rcmcbr.reliability.system.markov.consensus import Consensus, consensus
from rcmcbr.reliability.system.markov.eligibility import (
    chain_warnings,
    check_chain,
    uncertain_events,
)
from rcmcbr.reliability.system.markov.multilevel import Multilevel, Unresolved
from rcmcbr.reliability.system.markov.transient import STEPS, transient
from rcmcbr.reliability.system.parts import Parts, horizon, law_warnings, parts_of

_LISTED_STATES = 16
# Das averages each part's reliability over five even steps up to the horizon.
_CONSENSUS_STEPS = np.arange(1, 6) / 5


@dataclass(frozen=True)
class PartFigures:
    """`failure_share` is the share of the system's long-run failures that this part sets off."""

    id: str
    description: str
    mttf: float
    mttr: float
    availability: float
    failure_share: float


@dataclass(frozen=True)
class State:
    down: tuple[str, ...]
    working: bool
    probability: float


@dataclass(frozen=True)
class Point:
    hours: float
    availability: float
    unavailability: float
    reliability: float
    unreliability: float


@dataclass(frozen=True)
class Markov:
    """Long-run figures, but for `mttf` and the curve, which start with every part working."""

    study: Study
    hours: float
    crews: int | None
    state_count: int
    availability: float
    unavailability: float
    failure_frequency: float
    mttf: float
    mttr: float
    mtbf: float
    parts: tuple[PartFigures, ...]
    states: tuple[State, ...]
    curve: tuple[Point, ...]
    reliability_consensus: Consensus | None
    availability_consensus: Consensus | None
    warnings: tuple[str, ...]

    @property
    def reliability(self) -> float:
        return self.curve[-1].reliability

    def figures(self) -> dict[str, object]:
        return {
            "hours": self.hours,
            "crews": self.crews,
            "state_count": self.state_count,
            "availability": self.availability,
            "unavailability": self.unavailability,
            "transient_availability": self.curve[-1].availability,
            "reliability": self.reliability,
            "unreliability": self.curve[-1].unreliability,
            "mttf": self.mttf,
            "mttr": self.mttr,
            "mtbf": self.mtbf,
            "failure_frequency": self.failure_frequency,
        }

    def as_dict(self) -> dict[str, object]:
        levels = {
            "reliability": self.reliability_consensus,
            "availability": self.availability_consensus,
        }
        return self.figures() | {
            "parts": [asdict(part) for part in self.parts],
            "states": [asdict(state) for state in self.states],
            "curve": [asdict(point) for point in self.curve],
            "consensus": {name: level and asdict(level) for name, level in levels.items()},
            "warnings": list(self.warnings),
        }


def analyse_markov(
    study: Study,
    hours: float | None = None,
    crews: int | None = None,
    progress: Progress | None = None,
) -> Markov:
    """With no `crews`, here or in the study, every part is repaired without waiting."""
    crews = study.crews if crews is None else crews
    if crews is not None and (
        isinstance(crews, bool) or not isinstance(crews, Integral) or crews < 1
    ):
        raise RcmcbrError(f"--crews: cannot use {crews!r}. Give a whole number, 1 or more.")
    parts = parts_of(study.model, with_bystanders=crews is not None)
    hours = horizon(parts, hours, study.horizon)
    check_chain(parts)
    members, dynamics = _members(parts, crews)
    works = _working_states(members, dynamics)
    chain, steady = dynamics.chain(), dynamics.steady_state()
    times = np.linspace(0, hours, STEPS + 1)
    # A small chain is done before a progress bar could be read.
    report = progress if progress and len(works) > 1024 else lambda fraction: None
    try:
        mttf, survival = _first_failure(chain, works, hours, lambda done: report(done / 2))
        if dynamics.parts_wait:
            uptime = _uptime(chain, works, hours, lambda done: report((1 + done) / 2))
        else:
            uptime = np.array(members.outcomes(*dynamics.unhindered(times))[::-1])
    except Unresolved:
        raise parts.refusal(
            f"a chain of {len(works):,} states with rates this far apart cannot be solved "
            f"accurately over {hours:g} hours. Give fewer --hours, or merge parts in series."
        ) from None
    report(1.0)
    stops = _stops(chain, dynamics, steady, works)
    frequency, unavailability = float(stops.sum()), float(steady[~works].sum())
    count = len(parts.ids)
    down = np.array([steady[is_down].sum() for is_down in dynamics.down[:count]])
    up = np.array([steady[~is_down].sum() for is_down in dynamics.down[:count]])
    figures = np.column_stack([parts.mean_life, parts.repair, up, stops[:count] / (frequency or 1)])
    worn = np.outer(dynamics.failure[:count], hours * _CONSENSUS_STEPS)
    curve = np.vstack([times, np.minimum(uptime, 1), np.minimum(survival, 1)]).T
    return Markov(
        study=study,
        hours=hours,
        crews=None if crews is None else int(crews),
        state_count=len(works),
        availability=min(float(steady[works].sum()), 1.0),
        unavailability=min(unavailability, 1.0),
        failure_frequency=frequency,
        mttf=mttf,
        # Time spent down for good, as after an event of fixed probability, is not repair time.
        mttr=_repairable_downtime(dynamics, steady, works) / frequency if frequency else math.nan,
        mtbf=1 / frequency if frequency else math.nan,
        parts=tuple(
            PartFigures(name, parts.model.events[name].description, *row)
            for name, row in zip(parts.ids, figures.tolist(), strict=True)
        ),
        states=_likeliest(members, dynamics, steady, works),
        curve=tuple(Point(*row) for row in curve[: None if hours else 1].tolist()),
        reliability_consensus=consensus(
            parts, -np.expm1(-worn).mean(axis=1), np.exp(-worn).mean(axis=1)
        ),
        availability_consensus=consensus(parts, down, up),
        warnings=(*law_warnings(study, parts), *chain_warnings(parts)),
    )


def _members(parts: Parts, crews: int | None) -> tuple[Parts, Dynamics]:
    """The parts, then the events of fixed probability, which neither fail nor are repaired."""
    uncertain = uncertain_events(parts)
    members = replace(parts, ids=(*parts.ids, *uncertain))
    return members, Dynamics(
        failure=np.pad(1 / parts.mean_life, (0, len(uncertain))),
        repair=np.pad(1 / parts.repair, (0, len(uncertain))),
        down_at_start=np.append(np.zeros(len(parts.ids)), list(uncertain.values())),
        crews=min(crews or len(parts.ids), len(parts.ids)),
    )


def _working_states(members: Parts, dynamics: Dynamics) -> Flags:
    chunks = np.array_split(dynamics.down, dynamics.down.shape[1] // 2**14 + 1, axis=1)
    return np.concatenate(
        [members.outcomes(down.astype(float), (~down).astype(float))[1] > 0.5 for down in chunks]
    )


def _first_failure(
    chain: Chain, works: Flags, hours: float, progress: Progress
) -> tuple[float, Floats]:
    """The mean time to it, and the chances that it has not and has happened by each time."""
    failed_at_start = float(chain.start[~works].sum())
    if not chain.start[works].any():
        return 0.0, np.tile([[0.0], [1.0]], STEPS + 1)
    running = chain.within(works)
    running = running.within(running.reachable())
    mttf = math.inf
    if running.always_exits():
        mttf = float(
            Multilevel(running).occupancy(running.start, 1e-10, lambda: progress(0.0)).sum()
        )
    stopped = np.append(np.zeros(len(running.states)), 1.0)
    survival = transient(running.with_sink(), hours, np.array([1 - stopped, stopped]), progress)
    survival[1] += failed_at_start
    return mttf, survival


def _uptime(chain: Chain, works: Flags, hours: float, progress: Progress) -> Floats:
    reached = chain.reachable()
    outputs = np.array([works[reached], ~works[reached]], dtype=float)
    return transient(chain if reached.all() else chain.within(reached), hours, outputs, progress)


def _stops(chain: Chain, dynamics: Dynamics, steady: Floats, works: Flags) -> Floats:
    """How often each part's failure, or under NOT its repair, stops the system in the long run."""
    stops = np.zeros(len(dynamics.bits))
    running = np.flatnonzero(works)
    for part, bit in enumerate(dynamics.bits):
        critical = running[~works[running ^ (1 << bit)]]
        if len(critical):
            stops[part] = chain.rates[critical ^ (1 << bit), critical] @ steady[critical]
    return stops


def _repairable_downtime(dynamics: Dynamics, steady: Floats, works: Flags) -> float:
    """The chance of being down in a way that the repairable parts can undo."""
    lasting = sum(1 << int(bit) for bit in dynamics.bits[dynamics.repair == 0])
    lot = np.arange(len(works)) & lasting
    recovers = np.bincount(lot, works)[lot] > 0
    return float(steady[recovers & ~works].sum())


def _likeliest(
    members: Parts, dynamics: Dynamics, steady: Floats, works: Flags
) -> tuple[State, ...]:
    return tuple(
        State(
            tuple(members.named(dynamics.down[:, state])), bool(works[state]), float(steady[state])
        )
        for state in np.argsort(-steady, kind="stable")[:_LISTED_STATES]
        if steady[state] > 0
    )
