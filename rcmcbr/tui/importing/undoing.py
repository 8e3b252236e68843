"""Taking an import back, after saying what that would remove."""

from collections.abc import Callable

from rcmcbr.cases.importing.undo import UndoReport, undo_import
from rcmcbr.cases.workspace import Workspace
from rcmcbr.tui.widgets.dialogs import Confirm
from rcmcbr.tui.widgets.job import Job
from rcmcbr.wording import counted


def offer_undo(
    job: Job, workspace: Workspace, import_id: str | None, done: Callable[[], object]
) -> None:
    """With no id, the latest import. `done` is called once it has been undone."""

    def ask(rehearsal: UndoReport) -> None:
        question = Confirm("Undo the import?", _effect(rehearsal), "Undo")
        job.app.push_screen(question, lambda sure: undo(rehearsal.import_id) if sure else None)

    def undo(chosen: str) -> None:
        job.start(lambda _: undo_import(workspace, chosen), tell, label="Undoing the import")

    def tell(report: UndoReport) -> None:
        job.notify(f"Removed {counted(report.removed, 'case')}. {' '.join(report.warnings)}")
        done()

    job.start(
        lambda _: undo_import(workspace, import_id, dry_run=True),
        ask,
        label="Looking for the import",
    )
    job.hold_keys()


def _effect(report: UndoReport) -> str:
    failures = counted(report.history_removed, "dated failure")
    removed = counted(report.removed, "case") + (f" and {failures}" * bool(report.history_removed))
    return " ".join((f"This removes {removed} imported from {report.file}.", *report.warnings))
