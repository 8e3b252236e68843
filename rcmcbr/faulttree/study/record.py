"""A loaded study: the system model and what the file says about it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rcmcbr.faulttree.model import SystemModel

if TYPE_CHECKING:
    from rcmcbr.faulttree.study.judgement import Panel


@dataclass(frozen=True)
class Study:
    """`files` are all that were read, the study itself first. `panel` holds its opinions.

    `horizon` is the time over which curves and plans run unless another is asked for. `period` is
    the one time to which all opinions refer, if nothing else in the study depends on time.
    """

    model: SystemModel
    files: tuple[Path, ...]
    title: str
    credit: str = ""
    note: str = ""
    equipment: str = ""
    failure: str = ""
    horizon: float | None = None
    period: float | None = None
    crews: int | None = None
    ram_weights: Mapping[str, float] | None = None
    panel: "Panel | None" = None
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.files[0].stem
