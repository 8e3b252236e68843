"""Making a new workspace."""

from pathlib import Path

from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.safeguards import Safeguards
from rcmcbr.cases.workspace import (
    PathLike,
    Workspace,
    default_casebase,
    make_folder,
    named_casebase,
    starter_workspace,
)
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.writer import csv_bytes

STARTS = {"examples": "cases.csv", "library": "library.csv", "empty": None}


def init_workspace(file: PathLike | None, *, empty: bool, library: bool) -> Workspace:
    """create_workspace, as the init command and its Python twin ask for it."""
    if empty and library:
        raise RcmcbrError("A case base starts either empty or from the library. Choose one.")
    start = "empty" if empty else "library" if library else "examples"
    return create_workspace(named_casebase(file) or default_casebase(), start)


def create_workspace(path: Path, start: str = "examples", *, exist_ok: bool = False) -> Workspace:
    """Start from the "examples", the generic "library", or "empty". No file is overwritten."""
    if start not in STARTS:
        raise unknown_choice("start", start, STARTS)
    if path.suffix.casefold() in (".xlsx", ".xlsm", ".xls", ".ods"):
        raise RcmcbrError(f"A case base is a CSV file. Name it {path.with_suffix('.csv')}.")
    workspace = Workspace(path)
    guards = Safeguards(workspace)
    if not path.exists():
        make_folder(path.parent)
        with guards.locked():
            if not path.exists():
                _fill(workspace, start)
                guards.record(0)
                return workspace
    if not exist_ok:
        raise RcmcbrError(
            f"{path} already exists, and was left as it is. Use it with --casebase, "
            "or choose another name.",
            title="Already there",
        )
    return workspace


def _fill(workspace: Workspace, start: str) -> None:
    starter = starter_workspace()
    if start == "examples":
        for file in (*starter.studies_folder.glob("*.*"), *starter.folder.glob("history.csv")):
            copy = workspace.folder / file.relative_to(starter.folder)
            if not copy.exists():
                make_folder(copy.parent)
                write_atomically(copy, file.read_bytes())
    # The case base comes last, as it is the sign that the workspace is whole.
    name = STARTS[start]
    data = (starter.folder / name).read_bytes() if name else csv_bytes([COLUMNS])
    write_atomically(workspace.casebase, data)
