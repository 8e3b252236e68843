"""export."""

from typing import TYPE_CHECKING

from rcmcbr.api.result import frame, warn
from rcmcbr.cases.filters import Where
from rcmcbr.cases.workspace import PathLike, open_workspace, user_path
from rcmcbr.reports.export import fmea_worksheet, write_worksheet

if TYPE_CHECKING:
    import pandas as pd


def export(
    output: PathLike | None = None, *, where: Where = None, casebase: PathLike | None = None
) -> "pd.DataFrame":
    """The case base as an FMEA worksheet, also written to `output`: .xlsx, .csv or .json."""
    workspace = open_workspace(casebase)
    worksheet = fmea_worksheet(workspace, where)
    warn(worksheet.warnings)
    if output is not None:
        write_worksheet(worksheet, user_path(output), workspace)
    return frame(worksheet.records(), worksheet.columns)
