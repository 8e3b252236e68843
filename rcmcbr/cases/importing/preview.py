"""What an import would do. Nothing here writes."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import FAILURE_TEXTS, Cases
from rcmcbr.cases.importing.decision_sheet import with_decisions
from rcmcbr.cases.importing.drafts import Draft, Skipped
from rcmcbr.cases.importing.failures import HistoryFile
from rcmcbr.cases.importing.mapping import IMPORT_KEY, Assignment
from rcmcbr.cases.importing.own_export import content_key
from rcmcbr.cases.importing.pacing import stage
from rcmcbr.cases.importing.ratings import Scale
from rcmcbr.cases.importing.reading import EXPORT, ImportOptions, SheetReading, read_sheet
from rcmcbr.cases.importing.vocabulary import Vocabulary, load_vocabulary
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.transaction import CELL_LIMIT
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.sheet import Sheet, chosen_sheets
from rcmcbr.tables.sources import empty_file


@dataclass(frozen=True)
class ImportReport:
    """A preview, or once `committed`, what was done. `problem` says why it cannot be committed.

    `new` are the rows that become cases, and `repeats` those that already are, with the ids.
    """

    workspace: Workspace
    reading: SheetReading
    new: Sequence[Draft]
    repeats: Sequence[tuple[Draft, int]]
    history_added: int
    other_sheets: Sequence[str] = ()
    problem: str = ""
    committed: bool = False
    import_id: str | None = None
    ids: Sequence[int] = ()

    @property
    def columns(self) -> Sequence[Assignment]:
        return self.reading.columns.assignments

    @property
    def scale(self) -> Scale | None:
        return self.reading.scale

    @property
    def skipped(self) -> list[Skipped]:
        again = [
            Skipped(draft.row, "already imported", f"case {case_id}")
            for draft, case_id in self.repeats
        ]
        return sorted([*self.reading.remarks.skipped, *again], key=lambda skipped: skipped.row)

    @property
    def warnings(self) -> list[str]:
        warnings = self.reading.remarks.warnings()
        if self.other_sheets:
            names = ", ".join(f'"{name}"' for name in self.other_sheets)
            warnings.insert(
                0,
                f'Read the sheet "{self.reading.sheet.name}". Other sheets that may hold '
                f"failures: {names}. Import each with --sheet.",
            )
        return warnings

    def refuse_if_unusable(self) -> None:
        if self.problem:
            raise RcmcbrError(self.problem, title="Nothing to import")

    def as_dict(self) -> dict[str, object]:
        sheet = self.reading.sheet
        return {
            "added": len(self.new),
            "columns": {found.column.header: found.name or None for found in self.columns},
            "skipped": [{"row": s.row, "reason": s.reason, "text": s.text} for s in self.skipped],
            "warnings": self.warnings,
            "history_added": self.history_added,
            "dry_run": not self.committed,
            "import_id": self.import_id,
            "kind": self.reading.kind,
            "file": sheet.file,
            "sheet": sheet.name or None,
            "other_sheets": list(self.other_sheets),
            "header_row": self.reading.header_row,
            "rating_scale": self.scale.top if self.scale else None,
            "casebase": str(self.workspace.casebase),
        }


@collector_paused()
def preview_import(
    sheets: Sequence[Sheet],
    workspace: Workspace,
    options: ImportOptions,
    progress: Progress | None = None,
) -> ImportReport:
    """`sheets` come from `tables.sources.read_sheets` and are not changed, so they can be reused.

    The workspace's case base need not exist yet.
    """
    words = load_vocabulary(workspace)
    readings = _readings(sheets, words, options, progress)
    reading = with_decisions(max(readings, key=lambda found: found.merit(words)), readings, words)
    others = [
        found.sheet.name
        for found in readings
        if found.sheet is not reading.sheet
        and found.drafts
        and found.columns.indexes(*FAILURE_TEXTS[:3])
    ]
    exists = workspace.casebase.exists()
    cases = CaseStore(workspace).load() if exists else Cases((), [], [])
    new, repeats = sort_out(reading, cases)
    failures = HistoryFile(workspace).lacking(new, repeats) if _is_dated(reading) else []
    return ImportReport(workspace, reading, new, repeats, len(failures), others, _problem(reading))


def sort_out(reading: SheetReading, cases: Cases) -> tuple[list[Draft], list[tuple[Draft, int]]]:
    """New rows and repeated ones. One case answers for one row, so twin rows stay twins."""
    is_export = reading.kind == EXPORT
    keys = [content_key(case.cells) for case in cases] if is_export else cases.column(IMPORT_KEY)
    wanted = {draft.key for draft in reading.drafts}
    known: dict[str, deque[int]] = {}
    for key, case_id in zip(keys, cases.ids, strict=True):
        if key in wanted:
            known.setdefault(key, deque()).append(case_id)
    new, repeats = [], []
    for draft in reading.drafts:
        if ids := known.get(draft.key):
            repeats.append((draft, ids.popleft()))
        else:
            new.append(draft)
    return new, repeats


def _is_dated(reading: SheetReading) -> bool:
    return any(draft.failure for draft in reading.drafts)


def _readings(
    sheets: Sequence[Sheet], words: Vocabulary, options: ImportOptions, progress: Progress | None
) -> list[SheetReading]:
    file = sheets[0].file if sheets else "The workbook"
    names = chosen_sheets(file, [sheet.name for sheet in sheets], options.sheet)
    chosen = [sheet for sheet in sheets if sheet.name in names]
    readings, refusals = [], []
    done, total = 0, max(1, sum(len(sheet.rows) for sheet in chosen))
    for sheet in chosen:
        share = stage(progress, done / total, (done + len(sheet.rows)) / total)
        done += len(sheet.rows)
        try:
            readings.append(read_sheet(sheet, words, options, share))
        except RcmcbrError as error:
            # A header given with --map is in one sheet and not in the others.
            refusals.append((len(sheet.rows), error))
    found = [reading for reading in readings if reading]
    if refusals and not any(reading.drafts for reading in found):
        raise max(refusals, key=lambda refusal: refusal[0])[1]
    if not found:
        raise empty_file(chosen[0].place if options.sheet else file)
    return found


def _problem(reading: SheetReading) -> str:
    place, columns = reading.sheet.place, reading.columns
    if not columns.indexes(*FAILURE_TEXTS):
        headers = ", ".join(found.column.header[:40] for found in columns.assignments[:40])
        return (
            f"{place}: no column holds the failure. The headers in row {reading.header_row} are: "
            f'{headers}. Say which it is, as in --map "HEADER=failure_mode".'
        )
    if not reading.drafts and not reading.remarks.skipped and reading.kind != EXPORT:
        return f"{place} is empty under its header, row {reading.header_row}. Check the file."
    for draft in reading.drafts:
        if max(map(len, draft.cells.values())) > CELL_LIMIT:
            name = max(draft.cells, key=lambda name: len(draft.cells[name]))
            return (
                f'{place}, row {draft.row}, column "{columns.headers.get(name, name)}": the text '
                f"is over the limit of {CELL_LIMIT:,} characters that a case can hold. Shorten it."
            )
    return ""
