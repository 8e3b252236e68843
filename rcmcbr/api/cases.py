"""Creating a case base, and looking after its cases."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rcmcbr.api.cells import text_cells
from rcmcbr.api.result import Result, frame, warn
from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.creation import init_workspace
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.listing import sorted_positions
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.cycle import checking, editing

if TYPE_CHECKING:
    import pandas as pd


def init(file: PathLike, *, empty: bool = False, library: bool = False) -> Path:
    """Create a case base, by default from the examples, and return its path."""
    return init_workspace(file, empty=empty, library=library).casebase


def list_cases(
    *,
    where: Where = None,
    include_retired: bool = False,
    sort: str = "id",
    descending: bool = False,
    casebase: PathLike | None = None,
) -> "pd.DataFrame":
    """One row for each case."""
    cases = CaseStore(open_workspace(casebase)).load()
    chosen = CaseFilter.parse(where, include_retired=include_retired).positions(cases)
    warn(cases.warnings)
    order = sorted_positions(cases, chosen, sort, descending=descending)
    return frame((cases[position].as_dict() for position in order), COLUMNS)


def show_case(case_id: int, *, casebase: PathLike | None = None) -> Result:
    """One case, keyed by column."""
    return Result(CaseStore(open_workspace(casebase)).get(case_id).as_dict())


def edit_case(
    case_id: int,
    *,
    weights: str | Sequence[str | int] | None = None,
    expect: Mapping[str, object] | None = None,
    by: str = "",
    casebase: PathLike | None = None,
    **columns: str | float | None,
) -> Result:
    """Correct a case in place. It is refused if a cell in `expect` has changed."""
    # None and NaN, as show_case and list_cases give a blank cell, expect it to be blank still.
    seen = text_cells(dict.fromkeys(expect or (), "")) | text_cells(expect or {})
    case = editing.edit_case(
        open_workspace(casebase), case_id, text_cells(columns), weights=weights, seen=seen, by=by
    )
    return Result(case.as_dict())


def retire_case(
    case_id: int, *, undo: bool = False, by: str = "", casebase: PathLike | None = None
) -> Result:
    """Leave a case out of searches, rankings and plans, or bring it back."""
    case = editing.retire_case(open_workspace(casebase), case_id, undo=undo, by=by)
    return Result(case.as_dict())


def check_cases(*, fix_ids: bool = False, casebase: PathLike | None = None) -> "pd.DataFrame":
    """What is wrong or incomplete, one row for each finding."""
    findings = checking.check_cases(open_workspace(casebase), fix_ids=fix_ids)
    return frame((finding.as_dict() for finding in findings), checking.FINDING_KEYS)
