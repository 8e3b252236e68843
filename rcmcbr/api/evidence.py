"""The evidence on a failure, and the cases that need another look."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rcmcbr.api.cells import Value, text_cells
from rcmcbr.api.result import Result, frame, warn
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.cycle.evidence import suggesting
from rcmcbr.cycle.evidence.needs import split_inputs
from rcmcbr.cycle.evidence.review import CONCERN_KEYS, review_cases

if TYPE_CHECKING:
    import pandas as pd


def suggest(
    failure: str | None = None,
    *,
    case: int | None = None,
    from_case: int | None = None,
    answers: str | Sequence[str | bool] | None = None,
    diagram: str = "",
    casebase: PathLike | None = None,
    **options: Value,
) -> Result:
    """What the history, studies and similar cases say. `options` are the command's other flags."""
    cells, inputs = split_inputs(text_cells({"failure": failure, **options}))
    suggested = suggesting.suggest(
        open_workspace(casebase),
        cells,
        inputs,
        case=case,
        from_case=from_case,
        answers=answers,
        diagram=diagram,
    )
    warn(suggested.warnings)
    return Result(suggested.as_dict(), ("suggestions", "needs", "choices"))


def review(*, where: Where = None, casebase: PathLike | None = None) -> "pd.DataFrame":
    """One row for each concern about a case."""
    workspace = open_workspace(casebase)
    found = review_cases(workspace, CaseStore(workspace).load(), CaseFilter.parse(where))
    warn(found.warnings)
    return frame((concern.as_dict() for concern in found.concerns), CONCERN_KEYS)
