"""import_file and undo_import."""

from collections.abc import Mapping

from rcmcbr.api.result import Result, warn
from rcmcbr.cases.importing import undo
from rcmcbr.cases.importing.commit import run_import
from rcmcbr.cases.importing.reading import ImportOptions
from rcmcbr.cases.workspace import PathLike, open_workspace
from rcmcbr.tables.sources import TableSource


def import_file(
    file: TableSource,
    *,
    sheet: str | None = None,
    map: Mapping[str, str] | None = None,
    rating_scale: int | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
    casebase: PathLike | None = None,
) -> Result:
    """Turn a worksheet or work orders, as a file or a DataFrame, into cases.

    `map` takes headers to fields. The result has `added`, `columns`, `skipped` and `warnings`.
    """
    options = ImportOptions(sheet, map or {}, rating_scale, date_order)
    report = run_import(file, casebase, options, encoding=encoding, dry_run=dry_run)
    warn(report.warnings)
    return Result(report.as_dict(), tables=["skipped"])


def undo_import(
    import_id: str | None = None, *, dry_run: bool = False, casebase: PathLike | None = None
) -> Result:
    """Take back an import, by default the latest. Cases changed or reused since are `kept`."""
    report = undo.undo_import(open_workspace(casebase), import_id, dry_run=dry_run)
    warn(report.warnings)
    return Result(report.as_dict(), tables=["kept"])
