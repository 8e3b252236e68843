"""rcmcbr.markov"""

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.markov.analysis import analyse_markov
from rcmcbr.reports.views.markov import markov_document


def markov(
    study: PathLike,
    *,
    hours: float | None = None,
    crews: int | None = None,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """Solve a repairable system's Markov chain.

    The result has the keys of the command's JSON, such as `availability`, `mttf`, `mttr` and the
    tables `parts`, `states` and `curve`.
    """
    result = analyse_markov(open_study(study, casebase), hours, crews)
    if output is not None:
        write_report(output, markov_document(result))
    warn(result.warnings)
    return Result(result.as_dict(), ("parts", "states", "curve"))
