"""The RAM measures as functions of time and of every part's scale and repair time."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reliability.system.parts import Parts, listed
from rcmcbr.reliability.system.ram.availability import part_availability, tanh_sinh
from rcmcbr.reliability.system.ram.lambda_tau import LambdaTau, lambda_tau_of
from rcmcbr.tables.values import is_number

GARG_WEIGHTS = {"reliability": 0.36, "availability": 0.30, "maintainability": 0.34}
RAM = (*GARG_WEIGHTS, "ram_index")
LAMBDA_TAU = ("failure_rate", "repair_hours", "mtbf", "expected_failures")


@dataclass(frozen=True)
class RamModel:
    parts: Parts
    gates: LambdaTau
    weights: Mapping[str, float]

    def at(self, hours: Floats | float, factors: Floats | None = None) -> "Measures":
        """`factors` multiply the scales, then the repair times: a column for each case."""
        count = len(self.parts.ids)
        factors = np.ones((2 * count, np.size(hours))) if factors is None else factors
        return Measures(
            self,
            np.broadcast_to(hours, factors.shape[1]),
            self.parts.scale[:, None] * factors[:count],
            self.parts.repair[:, None] * factors[count:],
        )

    def failures_by(self, hours: float) -> float:
        """The integral of the system's failure frequency, with no Lambda-Tau approximation."""
        nodes, weights = tanh_sinh(1 / 24, 6.0)
        times = hours * nodes
        down, up = self.at(times).part_states
        # Hazard times time, which stays finite at 0 whatever the shape.
        exposure = self.parts.shape[:, None] * self.parts.wear(times)
        return float(
            (self.parts.birnbaum(down, up) * up * exposure).sum(axis=0) @ (weights / nodes)
        )


@dataclass(frozen=True)
class Measures:
    """Each measure is worked out when it is first asked for, as `measures[name]`."""

    model: RamModel
    hours: Floats
    scale: Floats
    repair: Floats

    def __getitem__(self, name: str) -> Floats:
        values: Floats = getattr(self, name)
        return values

    @cached_property
    def part_states(self) -> tuple[Floats, Floats]:
        shape = self.model.parts.shape[:, None]
        return part_availability(self.hours, shape, self.scale, self.repair)

    @cached_property
    def _unrepaired(self) -> tuple[Floats, Floats]:
        parts = self.model.parts
        return parts.outcomes(*parts.unrepaired(self.hours, self.scale))

    @cached_property
    def _repaired(self) -> tuple[Floats, Floats]:
        return self.model.parts.outcomes(*self.part_states)

    @cached_property
    def logs(self) -> tuple[Floats, Floats]:
        """Of Lambda-Tau's share of time down and failure rate.

        At 0 hours they are the limit from above if every rate is constant, and else undefined.
        """
        constant = (self.model.parts.shape == 1).all()
        hours = np.where(self.hours > 0, self.hours, 1.0 if constant else np.nan)
        return self.model.gates.logs(hours, self.scale, self.repair)

    @property
    def unreliability(self) -> Floats:
        return self._unrepaired[0]

    @property
    def reliability(self) -> Floats:
        return self._unrepaired[1]

    @property
    def unavailability(self) -> Floats:
        return self._repaired[0]

    @property
    def availability(self) -> Floats:
        return self._repaired[1]

    @property
    def maintainability(self) -> Floats:
        return maintainability(self.hours, self.repair_hours)

    @property
    def ram_index(self) -> Floats:
        return np.asarray(sum(weight * self[name] for name, weight in self.model.weights.items()))

    @property
    def failure_rate(self) -> Floats:
        return _exp(self.logs[1])

    @property
    def repair_hours(self) -> Floats:
        return _exp(self.logs[0] - self.logs[1])

    @property
    def mtbf(self) -> Floats:
        return 1 / self.failure_rate + self.repair_hours

    @property
    def expected_failures(self) -> Floats:
        return expected_failures(self.hours, self.failure_rate, self.repair_hours)


def maintainability(hours: Floats, repair_hours: Floats) -> Floats:
    return np.where(hours > 0, -np.expm1(-hours / repair_hours), 0.0)


def expected_failures(hours: Floats, rate: Floats, repair_hours: Floats) -> Floats:
    """Of one repairable unit that had this rate and repair time all along."""
    speed = rate + 1 / repair_hours
    down = rate / speed
    count = down * hours / repair_hours - down**2 * np.expm1(-speed * hours)
    return np.where(hours > 0, count, 0.0)


def ram_model(study: Study, parts: Parts, weights: Mapping[str, float] | None = None) -> RamModel:
    if weights is not None:
        shares = _shares(weights, "--weights")
    else:
        shares = _shares(study.ram_weights or GARG_WEIGHTS, f"{parts.model.source}, ram_weights")
    parts.require_coherent("ram")
    parts.require_plain_gates("ram")
    if missing := parts.named(np.isinf(parts.repair)):
        raise parts.refusal(
            f"availability and maintainability need a repair time, and there is none for "
            f"{listed(missing)}. Give each its repair_hours, or use rcmcbr schedule for "
            "reliability alone."
        )
    parts.require_real_repairs()
    return RamModel(parts, lambda_tau_of(parts), shares)


def _shares(weights: Mapping[str, float], place: str) -> dict[str, float]:
    for name in weights:
        if name not in GARG_WEIGHTS:
            raise unknown_choice("measure", str(name), GARG_WEIGHTS, place)
    values = [weights.get(name) for name in GARG_WEIGHTS]
    numbers = [float(value) for value in values if is_number(value) and 0 <= value < 1e300]
    if len(numbers) < len(values) or not any(numbers):
        raise RcmcbrError(
            f"{place}: give a weight of 0 or more for each of reliability, availability and "
            "maintainability, and at least one above 0."
        )
    return {name: value / sum(numbers) for name, value in zip(GARG_WEIGHTS, numbers, strict=True)}


def _exp(logs: Floats) -> Floats:
    """Held where sums and products of the result stay finite."""
    return np.exp(np.clip(logs, -650, 650))
