"""The folders and tables that fit what has been typed."""

import os
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from rcmcbr.tables.text import fold
from rcmcbr.tui.paths import typed_path

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json")


@dataclass(frozen=True)
class Offer:
    path: Path
    label: str
    size: str = ""
    changed: str = ""


def offers(typed: str, folder: Path) -> tuple[Path, list[Offer]]:
    """The folder that the text points into, and what in it fits: tables first, then folders."""
    path = typed_path(typed, folder)
    folder, part = (path, "") if is_folder(path) else (path.parent, fold(path.name))
    files, folders = [], []
    with suppress(OSError, ValueError), os.scandir(folder) as items:
        for item in sorted(items, key=lambda item: fold(item.name)):
            if part in fold(item.name) and not item.name.startswith((".", "~$")):
                with suppress(OSError):
                    if item.is_dir():
                        folders.append(Offer(Path(item), item.name + os.sep))
                    elif item.name.lower().endswith(_TABLES):
                        files.append(_file(item))
    above = [] if part or folder.parent == folder else [Offer(folder.parent, ".. (up one folder)")]
    return folder, [*files, *folders, *above]


def is_folder(path: Path) -> bool:
    """Unlike Path.is_dir, never raises, whatever was typed."""
    return os.path.isdir(path)  # noqa: PTH112


def _file(item: os.DirEntry[str]) -> Offer:
    status = item.stat()
    changed = ""
    with suppress(OSError, OverflowError, ValueError):  # Windows has no times before 1970
        changed = f"{datetime.fromtimestamp(status.st_mtime):%Y-%m-%d %H:%M}"
    return Offer(Path(item), item.name, f"{-(-status.st_size // 1000):,} kB", changed)
