"""The tables beside a study that hold its gates, events or opinions."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import Fields

if TYPE_CHECKING:
    from rcmcbr.tables.table import Table

# Columns for people to read. Any other that is unknown may be a misspelling, and is refused.
NOTE_COLUMNS = ("note", "notes", "remark", "remarks", "comment", "comments", "source")
_TEXT_COLUMNS = ("id", "type", "inputs", "description", "equipment")
GATE_COLUMNS = ("id", "type", "inputs", "k", "description", "note")
EVENT_COLUMNS = (
    *("id", "probability", "rate", "mttf", "weibull_shape", "weibull_scale", "repair_hours"),
    *("description", "equipment", "note"),
)


def sheet_paths(study: Fields, folder: Path) -> dict[str, Path]:
    tables = study.table("tables")
    tables.allow(("gates", "events", "opinions"))
    paths = {}
    for key in tables.values:
        # Either kind of slash, so that a study written on Windows reads anywhere.
        paths[key] = folder / PureWindowsPath(tables.text(key)).as_posix()
        if not paths[key].is_file():
            raise tables.refuse(f"there is no file {paths[key]}. Put it beside the study.", key)
    return paths


def read_sheet(path: Path, expect: Sequence[str]) -> "Table":
    from rcmcbr.tables.reader import read_table

    return read_table(path, expect=expect)


def sheet_rows(table: "Table", known: Sequence[str]) -> Iterator[tuple[str, Fields]]:
    """Each row by its id, as the TOML table that would say the same."""
    ids = table.texts(table.require("id"))
    columns: dict[str, Sequence[Any]] = {}
    for column in table.columns:
        key = name_key(column)
        if key in NOTE_COLUMNS:
            continue
        if key in known and key not in columns:
            columns[key] = table.texts(column) if key in _TEXT_COLUMNS else table.numbers(column)
        elif any(text.strip() for text in table.texts(column)):
            raise unknown_choice("column", column, known, table.source)
    del columns[name_key(table.require("id"))]
    for index, name in enumerate(ids):
        values = {key: cells[index] for key, cells in columns.items()}
        values = {key: value for key, value in values.items() if value not in (None, "")}
        if not name.strip():
            if values:
                raise RcmcbrError(f"{table.place(index)}: the row has no id. Give it one.")
            continue
        if "inputs" in values:
            values["inputs"] = _names(values["inputs"])
        life = {
            k: values.pop(f"weibull_{k}") for k in ("shape", "scale") if f"weibull_{k}" in values
        }
        if life:
            values["weibull"] = life
        yield name.strip(), Fields(values, f"{table.place(index)} ({name.strip()})")


def _names(cell: str) -> list[str]:
    """Apart by commas or semicolons if there are any, so that names may hold spaces."""
    names = cell.replace(";", ",").split(",") if "," in cell or ";" in cell else cell.split()
    return [name for name in names if name.strip()]
