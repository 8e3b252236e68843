"""rcmcbr.evaluate"""

from rcmcbr.api.result import Result, warn
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.retrieval import evaluation
from rcmcbr.tables.reader import TableSource


def evaluate(
    *,
    queries: "TableSource | None" = None,
    relevant: "TableSource | None" = None,
    sheet: str | None = None,
    leave_one_out: str | None = None,
    sample: int = evaluation.DEFAULT_SAMPLE,
    seed: int = 0,
    semantic: bool | None = None,
    tune: bool = False,
    save: bool = False,
    casebase: PathLike | None = None,
) -> Result:
    """Score retrieval on labelled `queries`, by `leave_one_out` on a column, or else on the
    cases that planners reused. The result has `mrr`, `in_first_3`, `tuning` and `queries`."""
    result = evaluation.evaluate(
        open_workspace(casebase),
        queries=queries,
        relevant=relevant,
        sheet=sheet,
        leave_one_out=leave_one_out,
        sample=sample,
        seed=seed,
        semantic=semantic,
        tune=tune,
        save=save,
    )
    warn(result.warnings)
    return Result(result.as_dict(), ["queries"])
