"""rcmcbr.ram"""

from collections.abc import Mapping

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reliability.system.ram.analysis import analyse_ram
from rcmcbr.reports.views.ram import ram_document


def ram(
    study: PathLike,
    *,
    hours: float | None = None,
    spread: float = 0.15,
    weights: Mapping[str, float] | None = None,
    optimiser: str = "search",
    seed: int = 0,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """A system's `reliability`, `availability`, `maintainability` and `ram_index` at `hours`.

    `spread` is how far each life and repair time may be out. The result has the keys of the
    command's JSON, among them the tables `bounds`, `attention` and `curve`.
    """
    if not isinstance(weights, Mapping | None):
        raise RcmcbrError(
            "Write weights as a dictionary of reliability, availability and maintainability."
        )
    result = analyse_ram(open_study(study, casebase), hours, spread, weights, optimiser, seed)
    if output is not None:
        write_report(output, ram_document(result))
    warn(result.warnings)
    return Result(result.as_dict(), ("bounds", "attention", "curve"))
