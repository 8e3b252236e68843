"""rcmcbr.schedule"""

from collections.abc import Iterable, Mapping

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.schedule import plan_replacements
from rcmcbr.reports.views.schedule import schedule_document


def schedule(
    study: PathLike,
    *,
    hours: float | None = None,
    threshold: float = 0.9,
    rule: str = "gain",
    replace: Mapping[str, float | Iterable[float]] | None = None,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """Plan the replacements that hold a system's reliability at `threshold` up to `hours`.

    `replace` gives the hours of replacements already decided, by part. The result has the keys
    of the command's JSON, such as `threshold_hours` and the tables `replacements` and `curve`.
    """
    if not isinstance(replace, Mapping | None):
        raise RcmcbrError('Write replace as a dictionary: replace={"F2": [8720, 17000]}.')
    planned = {
        part: list(times) if isinstance(times, Iterable) else [times]
        for part, times in (replace or {}).items()
    }
    result = plan_replacements(open_study(study, casebase), hours, threshold, rule, planned)
    if output is not None:
        write_report(output, schedule_document(result))
    warn(result.warnings)
    return Result(result.as_dict(), ("replacements", "curve"))
