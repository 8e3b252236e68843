"""rcmcbr.interval"""

from datetime import date
from typing import TYPE_CHECKING, Literal

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.reliability.intervals.tasks import advise
from rcmcbr.reports.views.interval import interval_document

if TYPE_CHECKING:
    import pandas as pd

_NOT_OPTIONS = ("task", "source", "output")


def interval(
    task: str,
    source: "PathLike | pd.DataFrame | None" = None,
    *,
    cost_planned: float | None = None,
    cost_failure: float | None = None,
    reliability: float | None = None,
    horizon: float | str | None = None,
    cost_inspection: float | None = None,
    cost_downtime: float | None = None,
    renews: Literal["failed", "all"] | None = None,
    pf: float | str | None = None,
    lead_time: float | str | None = None,
    detection: float | None = None,
    miss: float | None = None,
    unavailability: float | None = None,
    availability: float | None = None,
    demand_every: float | str | None = None,
    tolerate_every: float | str | None = None,
    shape: float | None = None,
    scale: float | str | None = None,
    mtbf: float | str | None = None,
    event: str | None = None,
    equipment: str | None = None,
    asset: str | None = None,
    failure_mode: str | None = None,
    as_of: date | str | None = None,
    merge_days: int | None = None,
    repaired: bool | None = None,
    unit: str | None = None,
    confidence: float | None = None,
    sheet: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """How often to do a `task`: "replace" (TBM), "inspect", "monitor" (CBM) or "test" (PFF).

    Each task takes the options of its command, and refuses the others. A time is a number, or
    text such as "6 months". The result has the keys of the command's JSON, such as `interval`
    (None if there is none), `unit`, `worthwhile` and `sentence`.
    """
    options = {name: value for name, value in locals().items() if name not in _NOT_OPTIONS}
    advice = advise(task, source, options)
    if output is not None:
        write_report(output, interval_document(advice))
    warn(advice.warnings)
    return Result(advice.as_dict())
