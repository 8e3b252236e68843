"""Carrying out an import: all of it or none."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from rcmcbr.cases.case import Case
from rcmcbr.cases.creation import create_workspace
from rcmcbr.cases.import_log import ImportLog, ImportRecord
from rcmcbr.cases.importing.drafts import Draft
from rcmcbr.cases.importing.failures import HistoryFile
from rcmcbr.cases.importing.identity import cells_digest
from rcmcbr.cases.importing.mapping import IMPORT_KEY
from rcmcbr.cases.importing.own_export import LINKS
from rcmcbr.cases.importing.pacing import stage, watched
from rcmcbr.cases.importing.preview import ImportReport, preview_import, sort_out
from rcmcbr.cases.importing.reading import EXPORT, ImportOptions
from rcmcbr.cases.safeguards import Safeguards
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.transaction import Transaction
from rcmcbr.cases.workspace import (
    PathLike,
    Workspace,
    default_casebase,
    named_casebase,
    open_workspace,
)
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.sources import TableSource, read_sheets


def run_import(
    source: TableSource,
    casebase: PathLike | None,
    options: ImportOptions,
    *,
    encoding: str | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Preview and commit in one, as the command and its Python twin do."""
    named = named_casebase(casebase)
    with collector_paused():
        sheets = list(read_sheets(source, sheet=options.sheet, encoding=encoding))
    workspace = Workspace(named or default_casebase())
    report = preview_import(sheets, workspace, options, stage(progress, 0, 1 if dry_run else 0.5))
    report.refuse_if_unusable()
    if dry_run:
        return report
    if named is None:
        open_workspace()
    return commit_import(report, stage(progress, 0.5, 1))


@collector_paused()
def commit_import(preview: ImportReport, progress: Progress | None = None) -> ImportReport:
    """Creates the case base if it is missing. Rows that others imported meanwhile are left out.

    `progress` is not called once writing has begun, so raising from it cancels the whole import.
    """
    preview.refuse_if_unusable()
    workspace = preview.workspace
    is_new = not workspace.casebase.exists()
    if is_new:
        create_workspace(workspace.casebase, "empty", exist_ok=True)
    log = ImportLog(workspace)
    history, import_id = None, None
    try:
        with CaseStore(workspace).transaction() as change:
            new, repeats = sort_out(preview.reading, change.cases)
            void = log.unfinished()
            if void or any(draft.failure for draft in preview.reading.drafts):
                history = HistoryFile(workspace)
            import_id = log.next_id() if new else None
            cases = _add(change, preview, new, repeats, import_id or "", progress)
            failures = _failures(history, change, preview, cases, new, repeats) if history else []
            if import_id:
                digests = {case.id: cells_digest(case.cells) for case in cases}
                record = ImportRecord(import_id, _file_name(preview), digests)
                log.write(record, pending=bool(failures))
            if history and (failures or void):
                history.write(failures)
            for earlier in set(log.ids(".pending")) - {import_id}:
                (log.forget if earlier in void else log.finish)(earlier)
    except BaseException:
        _take_back(workspace, history, import_id, is_new)
        raise
    if import_id:
        log.finish(import_id)
    ids = [case.id for case in cases]
    return replace(
        preview,
        new=new,
        repeats=repeats,
        history_added=len(failures),
        committed=True,
        import_id=import_id,
        ids=ids,
    )


def _file_name(preview: ImportReport) -> str:
    name = Path(preview.reading.sheet.file).name
    return name.encode(errors="replace").decode()


def _add(
    change: Transaction,
    preview: ImportReport,
    new: Sequence[Draft],
    repeats: Sequence[tuple[Draft, int]],
    import_id: str,
    progress: Progress | None,
) -> list[Case]:
    if preview.reading.kind == EXPORT:
        return _add_exported(change, new, repeats, progress)
    origin = {"source_file": _file_name(preview), "source_sheet": preview.reading.sheet.name}
    origin["import_id"] = import_id
    return [
        change.add({**draft.cells, **origin, "source_row": str(draft.row), IMPORT_KEY: draft.key})
        for draft in watched(new, progress)
    ]


def _add_exported(
    change: Transaction,
    new: Sequence[Draft],
    repeats: Sequence[tuple[Draft, int]],
    progress: Progress | None,
) -> list[Case]:
    """Cases keep their ids where those were never given here, and links follow those that move."""
    given_before = change.last_id
    moved = {draft.cells.get("id", ""): case_id for draft, case_id in repeats}
    added = []
    in_order = sorted(new, key=lambda draft: (_own_id(draft) is None, _own_id(draft) or 0))
    for draft in watched(in_order, progress):
        cells = {name: text for name, text in draft.cells.items() if name != "id"}
        added.append(change.add(cells, case_id=_own_id(draft)))
        moved.setdefault(draft.cells.get("id", ""), added[-1].id)
    # In a case base that had cases, a link to one that was not exported would name a stranger.
    for at, case in enumerate(added):
        links = {
            name: str(moved.get(case[name], "" if given_before else case[name]))
            for name in LINKS
            if case[name]
        }
        if links:
            added[at] = change.update(case.id, links)
    return added


def _own_id(draft: Draft) -> int | None:
    text = draft.cells.get("id", "").strip()
    return int(text) if text.isdecimal() and len(text) < 16 else None


def _failures(
    history: HistoryFile,
    change: Transaction,
    preview: ImportReport,
    cases: Sequence[Case],
    new: Sequence[Draft],
    repeats: Sequence[tuple[Draft, int]],
) -> list[dict[str, str]]:
    """A history row belongs to the import of its case, also when it is added by a later one."""
    ids = {draft.row: case_id for draft, case_id in repeats}
    ids |= {draft.row: case.id for draft, case in zip(new, cases, strict=True)}
    source = _file_name(preview)
    return [
        {
            **(draft.failure or {}),
            "case_id": str(ids[draft.row]),
            "source": source,
            "import_id": change.get(ids[draft.row])["import_id"],
        }
        for draft in history.lacking(new, repeats)
    ]


def _take_back(
    workspace: Workspace, history: HistoryFile | None, import_id: str | None, is_new: bool
) -> None:
    """If this fails too, the record stays pending, which voids the history's rows."""
    with suppress(RcmcbrError, OSError):
        log = ImportLog(workspace)
        cases = CaseStore(workspace).load()
        # An interrupt can come just after the cases were saved: then the import stands.
        if (
            import_id in log.ids()
            and not set(cases.ids).isdisjoint(log.read(import_id or "").digests)
            and import_id not in log.unfinished()
        ):
            return
        if (history is None or history.restore()) and import_id:
            log.forget(import_id)
        if is_new:
            with Safeguards(workspace).locked():
                if not CaseStore(workspace).load():
                    workspace.casebase.unlink()
