"""rcmcbr.ram"""

import os
from collections.abc import Mapping

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.errors import RcmcbrError


def ram(
    study: str | os.PathLike[str],
    *,
    hours: float | None = None,
    spread: float = 0.15,
    weights: Mapping[str, float] | None = None,
    optimiser: str = "search",
    seed: int = 0,
    output: str | os.PathLike[str] | None = None,
    casebase: str | os.PathLike[str] | None = None,
) -> Result:
    """A system's `reliability`, `availability`, `maintainability` and `ram_index` at `hours`.

    `spread` is how far each life and repair time may be out. The result has the keys of the
    command's JSON, among them the tables `bounds`, `attention` and `curve`.
    """
    from rcmcbr.faulttree.study.loading import open_study
    from rcmcbr.reliability.system.ram.analysis import analyse_ram

    if not isinstance(weights, Mapping | None):
        raise RcmcbrError(
            "Write weights as a dictionary of reliability, availability and maintainability."
        )
    result = analyse_ram(open_study(study, casebase), hours, spread, weights, optimiser, seed)
    if output is not None:
        from rcmcbr.reports.views.ram import ram_document

        write_report(output, ram_document(result), result.warnings)
    warn(result.warnings)
    return Result(result.as_dict(), ("bounds", "attention", "curve"))
