"""rcmcbr.plan"""

from collections.abc import Sequence

from rcmcbr.api.result import Result, warn
from rcmcbr.cases.filters import CaseFilter, Where
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import PathLike, open_workspace, user_path
from rcmcbr.cycle.plan.plan import make_plan
from rcmcbr.reports.plan.records import plan_payload
from rcmcbr.reports.plan.writing import write_plan


def plan(
    *,
    output: PathLike | None = None,
    sort: str = "responsible",
    lists: str | Sequence[str] = (),
    where: Where = None,
    casebase: PathLike | None = None,
) -> Result:
    """The maintenance plan. `output` also writes it, as .xlsx, .html or .csv.

    The result has the tables `tasks`, `rounds` and `crews`, and those listed apart: `incomplete`,
    `redesigns`, `run_to_failure`, `proposed` and `undecided`.
    """
    workspace, chosen = open_workspace(casebase), CaseFilter.parse(where)
    names = [lists] if isinstance(lists, str) else lists
    made = make_plan(CaseStore(workspace).load(), workspace, chosen, by=sort, lists=names)
    if output is not None:
        write_plan(user_path(output), made)
    warn(made.warnings)
    return Result(plan_payload(made), (*made.lists, "rounds", "crews"))
