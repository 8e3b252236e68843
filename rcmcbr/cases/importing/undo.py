"""Taking an import back, without losing what people have made of it since."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import Cases
from rcmcbr.cases.import_log import ImportLog, ImportRecord
from rcmcbr.cases.importing.failures import HistoryFile
from rcmcbr.cases.importing.identity import cells_digest
from rcmcbr.cases.importing.own_export import LINKS
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.decoding import decode_text, read_bytes
from rcmcbr.tables.delimited import collector_paused


@dataclass(frozen=True)
class UndoReport:
    """`kept` are the cases that stay, each with the reason."""

    import_id: str
    file: str
    removed: int
    history_removed: int
    kept: Sequence[tuple[int, str]]
    dry_run: bool

    @property
    def warnings(self) -> list[str]:
        if not self.kept:
            return []
        return [f"{len(self.kept):,} of the imported cases were changed or reused since, and stay."]

    def as_dict(self) -> dict[str, object]:
        return {
            "removed": self.removed,
            "history_removed": self.history_removed,
            "kept": [{"id": case_id, "reason": reason} for case_id, reason in self.kept],
            "warnings": self.warnings,
            "dry_run": self.dry_run,
            "import_id": self.import_id,
            "file": self.file,
        }


@collector_paused()
def undo_import(
    workspace: Workspace, import_id: str | None = None, *, dry_run: bool = False
) -> UndoReport:
    """Remove the cases and history rows of this import, or of the latest."""
    store, log = CaseStore(workspace), ImportLog(workspace)
    if dry_run:
        return _plan(workspace, store.load(), import_id, dry_run=True)[0]
    history = None
    try:
        with store.transaction() as change:
            report, ids, history = _plan(workspace, change.cases, import_id, dry_run=False)
            for case_id in ids:
                change.remove(case_id)
            # The history goes first: if we die here, undoing again finishes the job.
            if history and report.history_removed:
                history.write()
    except RcmcbrError:
        if history:
            history.restore()
        raise
    log.forget(report.import_id)
    return report


def _plan(
    workspace: Workspace, cases: Cases, import_id: str | None, *, dry_run: bool
) -> tuple[UndoReport, set[int], HistoryFile | None]:
    record = _record(workspace, cases, import_id)
    untouched, kept = set(), {}
    for position, case_id in enumerate(cases.ids):
        if case_id in record.digests:
            if cells_digest(cases[position].cells) == record.digests[case_id]:
                untouched.add(case_id)
            else:
                kept[case_id] = "changed since the import"
    links = [
        (case_id, int(text))
        for name in LINKS
        for case_id, text in zip(cases.ids, cases.column(name), strict=True)
        if text.isdecimal()
    ]
    # Newest first, so that a case kept for its user in turn keeps the one that it came from.
    for user, cited in sorted(links, reverse=True):
        if cited in untouched and user not in untouched:
            untouched.remove(cited)
            kept[cited] = f"reused by case {user}"
    history, dropped = None, 0
    path = workspace.history_path
    if path.exists() and record.id in decode_text(read_bytes(path), str(path)).text:
        history, staying = HistoryFile(workspace), set(map(str, kept))
        dropped = history.drop(lambda owner, case_id: owner == record.id and case_id not in staying)
    report = UndoReport(
        record.id, record.file, len(untouched), dropped, sorted(kept.items()), dry_run
    )
    return report, untouched, history


def _record(workspace: Workspace, cases: Cases, import_id: str | None) -> ImportRecord:
    log = ImportLog(workspace)
    void = log.unfinished()
    ids = [known for known in log.ids() if known not in void]
    if import_id and ids:
        if import_id not in ids:
            raise unknown_choice("import", import_id, ids[::-1], "--undo")
        return log.read(import_id)
    for record in map(log.read, reversed(ids)):
        if not record.digests.keys().isdisjoint(cases.ids):
            return record
    raise RcmcbrError(f"{workspace.casebase} has no import to undo.", title="Nothing to undo")
