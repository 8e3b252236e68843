"""A study's parts as arrays, and the structure that joins them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.intervals import YEAR
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact.tree import CompiledTree, compile_tree
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.model import SystemModel
from rcmcbr.faulttree.study.record import Study
from rcmcbr.faulttree.validation import gates_bottom_up
from rcmcbr.tables.values import is_number
from rcmcbr.wording import some

MAX_HOURS = 1e15
# Far past certain failure, yet small enough to multiply by a shape and divide by a short time.
_MAX_LOG_WEAR = 500.0


@dataclass(frozen=True)
class Parts:
    """The events that happen in time, each as a Weibull life, beside those of fixed probability.

    A rate is a shape of 1. `repair` is infinite for a part with no repair time. Arrays of values
    have one row for each part, and a column for each time or case.
    """

    tree: CompiledTree
    ids: tuple[str, ...]
    shape: Floats
    scale: Floats
    repair: Floats
    fixed: Mapping[str, float]

    @property
    def model(self) -> SystemModel:
        return self.tree.model

    @property
    def mean_life(self) -> Floats:
        factors = np.array([math.lgamma(1 + 1 / shape) for shape in self.shape])
        return np.where(
            self.shape == 1, self.scale, np.exp(np.minimum(np.log(self.scale) + factors, 690))
        )

    def named(self, chosen: Iterable[object]) -> list[str]:
        return [name for name, is_chosen in zip(self.ids, chosen, strict=True) if is_chosen]

    def wear(self, ages: Floats | float, scale: Floats | None = None) -> Floats:
        """Each part's cumulative hazard."""
        return wear(ages, self.shape[:, None], self.scale[:, None] if scale is None else scale)

    def unrepaired(
        self, ages: Floats | float, scale: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Each part's chance of having failed, and of not having failed."""
        worn = self.wear(ages, scale)
        return -np.expm1(-worn), np.exp(-worn)

    def hazard(self, ages: Floats) -> Floats:
        shape, scale = self.shape[:, None], self.scale[:, None]
        new = np.where(shape == 1, 1 / scale, np.where(shape > 1, 0.0, np.inf))
        with np.errstate(invalid="ignore", over="ignore"):
            return np.where(ages > 0, shape * self.wear(ages) / ages, new)

    def outcomes(self, down: Floats, up: Floats) -> tuple[Floats, Floats]:
        """The chances that the system has failed and that it works, neither by subtraction."""
        return self.tree.outcomes(*self._by_name(down, up))

    def birnbaum(self, down: Floats, up: Floats) -> Floats:
        """The chance that each part is the one on which the system depends."""
        result = np.zeros(down.shape)
        for column in range(down.shape[1]):
            found = self.tree.birnbaum(
                *self._by_name(down[:, column].tolist(), up[:, column].tolist())
            )
            result[:, column] = [found[name] for name in self.ids]
        return result

    def _by_name(self, down: Any, up: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        chances = dict.fromkeys(self.model.events, 0.0) | dict(self.fixed)
        survivals = {name: 1 - chance for name, chance in chances.items()}
        chances.update(zip(self.ids, down, strict=True))
        survivals.update(zip(self.ids, up, strict=True))
        return chances, survivals

    def refusal(self, fault: str) -> RcmcbrError:
        return RcmcbrError(f"{self.model.source}: {fault}", title="Cannot analyse this study")

    def require_coherent(self, command: str) -> None:
        if not self.tree.coherent:
            raise self.refusal(
                f"{command} cannot follow NOT or XOR gates ({listed(self._gates('not', 'xor'))}): "
                "under them a further failure can bring the system back. Use rcmcbr markov for "
                "reliability and availability, or rcmcbr tree for the probability at one time."
            )

    def require_plain_gates(self, command: str) -> None:
        if noisy := self._gates("noisy-or", "noisy-and"):
            raise self.refusal(
                f"{command} cannot follow noisy gates ({listed(noisy)}). Write each as plain "
                "gates over events of fixed probability, or use rcmcbr schedule or rcmcbr tree."
            )

    def require_real_repairs(self) -> None:
        if odd := self.named(
            (self.repair < 1e-9) | ((self.repair > MAX_HOURS) & (self.repair < np.inf))
        ):
            raise self.refusal(
                f"the repair time of {listed(odd)} is outside 1e-9 to 1e15 hours. Give "
                "repair_hours the time from failure to working again, however short."
            )

    def _gates(self, *kinds: str) -> list[str]:
        return [
            name for name in gates_bottom_up(self.model) if self.model.gates[name].kind in kinds
        ]


def parts_of(model: SystemModel, *, with_bystanders: bool = False) -> Parts:
    """Bystanders are repairable parts that cannot stop the system but can keep a crew busy."""
    tree = compile_tree(model)
    rows, fixed = {}, {}
    for name, event in model.events.items():
        repair = math.inf if event.repair_hours is None else event.repair_hours
        matters = name in tree.relevant
        if not (matters or (with_bystanders and repair < math.inf)):
            continue
        match event.law:
            case Weibull(shape, scale):
                rows[name] = (shape, scale, repair)
            case Rate(rate) if rate > 1e-300:
                rows[name] = (1.0, 1 / rate, repair)
            case Rate() | Probability():
                if matters:
                    fixed[name] = event.law.probability(0.0)
            case _:
                raise RcmcbrError(
                    f'{model.source}: event "{name}" follows a formula of time, not a life. '
                    "Give it a rate or a Weibull life, or use rcmcbr tree."
                )
    table = np.array(list(rows.values()), dtype=float).reshape(-1, 3)
    parts = Parts(tree, tuple(rows), table[:, 0], table[:, 1], table[:, 2], fixed)
    if not tree.relevant & rows.keys():
        raise parts.refusal(
            "nothing that bears on the top event changes with time. Give its events a rate, an "
            "mttf or a Weibull life, or use rcmcbr tree for the probability."
        )
    if odd := parts.named((parts.shape < 0.02) | (parts.shape > 200) | (parts.scale < 1e-9)):
        raise parts.refusal(
            f"the life of {listed(odd)} is past what can be computed. Give a shape from 0.02 "
            "to 200, and a scale or mean life of at least 1e-9 hours."
        )
    return parts


def law_warnings(study: Study, parts: Parts) -> list[str]:
    """The study's own warnings, and what following its events over time takes for granted."""
    found = list(study.warnings)
    if fixed := [name for name, chance in parts.fixed.items() if chance > 0]:
        found.append(
            f"Fixed probability: {listed(fixed)}. Such an event holds from the start or never, "
            "and no repair or replacement clears it. If it can happen in service, give it a rate."
        )
    if panel := study.panel:
        once = {name for name, judged in panel.events.items() if len(set(judged.times)) == 1}
        if assumed := [name for name in parts.ids if name in once]:
            found.append(
                f"The opinions on {listed(assumed)} are for one time only, so a constant rate "
                "is assumed. Opinions at a second time would show any wear-out."
            )
    return found


def wear(ages: Floats | float, shape: Floats, scale: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        logs: Floats = shape * (np.log(ages) - np.log(scale))
    return np.exp(np.minimum(logs, _MAX_LOG_WEAR))


def horizon(parts: Parts, hours: float | None, stated: float | None) -> float:
    """The hours asked for, or the study's, or about when half of its reliability is gone."""
    if hours is not None:
        return checked_hours("--hours", hours)
    if stated is not None:
        return checked_hours(f"{parts.model.source}, horizon", stated)
    rounded = np.array(
        [0.0, *(digit * 10.0**power for power in range(-3, 13) for digit in (1, 2, 5))]
    )
    working = parts.outcomes(*parts.unrepaired(rounded))[1]
    halved = rounded[working < working[0] / 2]
    return float(halved[0]) if len(halved) else YEAR


def checked_hours(place: str, hours: object) -> float:
    if not is_number(hours) or not (hours == 0 or 1e-12 <= hours <= MAX_HOURS):
        raise RcmcbrError(f"{place}: cannot use {hours!r}. Give 0, or hours from 1e-12 to 1e15.")
    return abs(float(hours))


def listed(names: Iterable[str]) -> str:
    return some((f'"{name}"' for name in names), 8)
