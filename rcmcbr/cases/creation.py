"""Making a new workspace."""

from pathlib import Path

from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.workspace import Workspace, starter_folder
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.writer import csv_bytes


def create_workspace(path: Path, start: str = "examples", *, exist_ok: bool = False) -> Workspace:
    """Start from the "examples", the generic "library", or "empty"."""
    if path.exists() and not exist_ok:
        raise RcmcbrError(f"{path} already exists. Choose another name.")
    path.parent.mkdir(parents=True, exist_ok=True)
    source = starter_folder() / "cases.csv"
    use = start == "examples" and source.exists()
    write_atomically(path, source.read_bytes() if use else csv_bytes([COLUMNS]))
    return Workspace(path)
