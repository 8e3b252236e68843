"""rcmcbr.life"""

from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, Literal

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.reliability.intervals.life_plan import plan_life
from rcmcbr.reliability.life.analysis import analyse_life
from rcmcbr.reliability.life.source import Selection, load_evidence
from rcmcbr.reports.views.life import life_document

if TYPE_CHECKING:
    import pandas as pd


def life(
    source: "PathLike | pd.DataFrame | None" = None,
    *,
    cost_planned: float | None = None,
    cost_failure: float | None = None,
    age: float | str | Iterable[float | str] = (),
    method: Literal["mle", "rank-regression"] = "mle",
    equipment: str | None = None,
    asset: str | None = None,
    failure_mode: str | None = None,
    as_of: date | str | None = None,
    merge_days: int = 0,
    repaired: bool = False,
    unit: str | None = None,
    confidence: float = 0.9,
    sheet: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """Fit a Weibull life to a table of times or dated failures, or to `equipment`'s history.

    The result has the keys of the command's JSON, such as `shape`, `scale`, `verdict`,
    `replacement_interval` and the tables `comparison` and `ages`. A bound that has no limit is
    infinite here, and null in JSON.
    """
    selection = Selection(
        equipment,
        asset,
        failure_mode,
        as_of,
        merge_days,
        repaired,
        unit,
        sheet,
        date_order,
        casebase,
    )
    analysis = analyse_life(load_evidence(source, selection), method=method, confidence=confidence)
    ages = age if isinstance(age, Iterable) and not isinstance(age, str) else [age]
    plan = plan_life(analysis, ages=ages, cost_planned=cost_planned, cost_failure=cost_failure)
    if output is not None:
        write_report(output, life_document(plan))
    warn(plan.warnings)
    return Result(plan.as_dict(), ("comparison", "ages"))
