"""Writing the plan to the kind of file that its name asks for."""

from itertools import chain
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.reports.plan.entry import ENTRY_KEYS
from rcmcbr.reports.plan.records import flat_records
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.writer import csv_bytes


def check_destination(path: Path, workspace: Workspace) -> None:
    if path.suffix.lower() not in (".xlsx", ".html", ".htm", ".csv"):
        raise RcmcbrError(
            f"{path}: end the name in .xlsx for a workbook, .html for a page to print, "
            "or .csv for a CMMS.",
            title="Not saved",
        )
    workspace.refuse_own_file(path)


def write_plan(path: Path, plan: Plan, progress: Progress | None = None) -> None:
    """If it fails, or `progress` raises, an earlier file is as it was."""
    check_destination(path, plan.workspace)
    progress = progress or (lambda _: None)
    if path.suffix.lower() == ".xlsx":
        from rcmcbr.reports.plan.sheets import plan_workbook

        data = plan_workbook(plan, progress)
    elif path.suffix.lower() == ".csv":
        rows = (["" if c is None else str(c) for c in row.values()] for row in flat_records(plan))
        data = csv_bytes(chain([ENTRY_KEYS], rows))
    else:
        from rcmcbr.reports.plan.page import plan_page

        data = plan_page(plan)
    progress(1)
    write_atomically(path, data)
