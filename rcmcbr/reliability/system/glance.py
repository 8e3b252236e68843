"""A system's headline figures, cheap enough to ask for while a case is being revised."""

from contextlib import suppress
from dataclasses import asdict, dataclass

import numpy as np

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reliability.system.parts import horizon, parts_of
from rcmcbr.reliability.system.ram.measures import ram_model


@dataclass(frozen=True)
class Glance:
    """A figure is None where the study cannot give it.

    `availability` is in the long run with no wait for a crew; `reliability` is without repair.
    """

    hours: float | None = None
    reliability: float | None = None
    availability: float | None = None
    ram_index: float | None = None

    @property
    def sentence(self) -> str:
        phrases = []
        if self.availability is not None:
            phrases.append(f"long-run availability {self.availability:.6g} if no repair waits")
        if self.reliability is not None:
            phrases.append(f"reliability {self.reliability:.4g} over {self.hours:g} h")
        if self.ram_index is not None:
            phrases.append(f"RAM index {self.ram_index:.4g}")
        return f"The system: {'; '.join(phrases)}." if phrases else ""

    def as_dict(self) -> dict[str, object]:
        return asdict(self)


def glance(study: Study, hours: float | None = None) -> Glance:
    try:
        parts = parts_of(study.model)
    except RcmcbrError:
        return Glance()
    hours = horizon(parts, hours, study.horizon)
    reliability = availability = ram_index = None
    if parts.tree.coherent:
        reliability = float(parts.outcomes(*parts.unrepaired(hours))[1][0])
    if np.isfinite(parts.repair).all():
        times = np.array([parts.repair, parts.mean_life])[:, :, None]
        availability = float(parts.outcomes(*times / times.sum(axis=0))[1][0])
    with suppress(RcmcbrError):
        ram_index = float(ram_model(study, parts).at(hours).ram_index[0])
    return Glance(hours, reliability, availability, ram_index)
