"""rcmcbr.markov"""

import os

from rcmcbr.api.result import Result, warn, write_report


def markov(
    study: str | os.PathLike[str],
    *,
    hours: float | None = None,
    crews: int | None = None,
    output: str | os.PathLike[str] | None = None,
    casebase: str | os.PathLike[str] | None = None,
) -> Result:
    """Solve a repairable system's Markov chain.

    The result has the keys of the command's JSON, such as `availability`, `mttf`, `mttr` and the
    tables `parts`, `states` and `curve`.
    """
    from rcmcbr.faulttree.study.loading import open_study
    from rcmcbr.reliability.system.markov.analysis import analyse_markov

    result = analyse_markov(open_study(study, casebase), hours, crews)
    if output is not None:
        from rcmcbr.reports.views.markov import markov_document

        write_report(output, markov_document(result), result.warnings)
    warn(result.warnings)
    return Result(result.as_dict(), ("parts", "states", "curve"))
