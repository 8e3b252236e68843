"""rcmcbr.rul"""

from datetime import date
from typing import TYPE_CHECKING, Literal

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.reliability.remaining.forecast import remaining_life
from rcmcbr.reliability.remaining.readings import read_readings
from rcmcbr.reports.views.rul import rul_document

if TYPE_CHECKING:
    import pandas as pd


def rul(
    source: "PathLike | pd.DataFrame",
    *,
    limit: float,
    direction: Literal["rising", "falling"] | None = None,
    column: str | None = None,
    asset: str | None = None,
    since: date | float | str | None = None,
    confidence: float = 0.9,
    seed: int = 0,
    sheet: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    output: PathLike | None = None,
) -> Result:
    """Forecast when a table's readings will reach `limit`.

    The result has the keys of the command's JSON, such as `status`, `remaining`,
    `remaining_lower`, `date` and the table `forecast`.
    """
    readings = read_readings(
        source, column=column, asset=asset, since=since, sheet=sheet, date_order=date_order
    )
    result = remaining_life(readings, limit, direction=direction, confidence=confidence, seed=seed)
    if output is not None:
        write_report(output, rul_document(result))
    warn(result.warnings)
    return Result(result.as_dict(), ("forecast",))
