"""What an import did or would do, and what an undo took back."""

from collections.abc import Sequence
from itertools import groupby

from rcmcbr.cases.importing.mapping import IGNORE, KEEP, Assignment
from rcmcbr.cases.importing.preview import ImportReport
from rcmcbr.cases.importing.undo import UndoReport
from rcmcbr.reports.document import Block, Cell, Document, Facts, Grid, Paragraph
from rcmcbr.wording import counted

_EXAMPLE_LENGTH = 26
_ROWS_IN_FULL = 25
_KINDS = {"worksheet": "an FMEA or RCM worksheet", "export": "an rcmcbr export"}
_SCALE_ORIGINS = {"given": "as given", "stated": "as the file states", "inferred": "inferred"}


def import_document(report: ImportReport) -> Document:
    reading = report.reading
    facts: list[tuple[str, Cell]] = [
        ("File", reading.sheet.place),
        (
            "Read as",
            f"{_KINDS.get(reading.kind, reading.kind)}, header in row {reading.header_row}",
        ),
    ]
    if reading.sheet.encoding not in ("", "utf-8"):
        facts.append(("Encoding", reading.sheet.encoding))
    if report.scale:
        facts.append(("Ratings", f"1 to {report.scale.top}, {_SCALE_ORIGINS[report.scale.origin]}"))
    facts.append(("Case base", str(report.workspace.casebase)))
    if report.import_id:
        facts.append(("To undo", f"rcmcbr import --undo {report.import_id}"))
    columns = [
        (found.column.header, _becomes(found), _clipped(found.example)) for found in report.columns
    ]
    blocks: list[Block] = [
        Paragraph(report.problem or _verdict(report), "verdict"),
        Facts(facts),
        Grid(("Column", "Becomes", "Example"), columns),
        *_skipped(report),
    ]
    return Document("", blocks)


def undo_document(report: UndoReport) -> Document:
    failures = f" and {counted(report.history_removed, 'dated failure')}" * bool(
        report.history_removed
    )
    verdict = (
        f"{'Would remove' if report.dry_run else 'Removed'} {counted(report.removed, 'case')}"
        f"{failures} imported from {report.file} ({report.import_id})."
    )
    blocks: list[Block] = [Paragraph(verdict, "verdict")]
    if report.kept:
        blocks.append(Grid(("Case", "Why it stays"), report.kept))
    return Document("", blocks)


def _verdict(report: ImportReport) -> str:
    added = counted(len(report.new), "case")
    if report.history_added:
        added += f", and {counted(report.history_added, 'dated failure')} to the history"
    skipped = len(report.skipped)
    if not report.committed:
        return f"Would add {added}, and skip {counted(skipped, 'row')}. Nothing has been written."
    return f"Added {added}." + (f" Skipped {counted(skipped, 'row')}." if skipped else "")


def _becomes(found: Assignment) -> str:
    if found.field == KEEP:
        return "(kept)" if found.name == found.column.header else f"(kept as {found.name})"
    return "(left out)" if found.field == IGNORE else found.field


def _skipped(report: ImportReport) -> list[Block]:
    """A line for each row while they are few, and then a line for each reason."""
    skipped = report.skipped
    if len(skipped) <= _ROWS_IN_FULL:
        lines = [(row.row, row.reason, _clipped(row.text)) for row in skipped]
        return [Grid(("Row", "Reason", "Text"), lines, "Skipped")] if lines else []
    by_reason: dict[str, list[int]] = {}
    for row in skipped:
        by_reason.setdefault(row.reason, []).append(row.row)
    return [
        Grid(
            ("Reason", "Rows"), [(why, _ranges(rows)) for why, rows in by_reason.items()], "Skipped"
        )
    ]


def _ranges(rows: Sequence[int]) -> str:
    runs = ([row for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _clipped(text: str) -> str:
    return text if len(text) <= _EXAMPLE_LENGTH else text[: _EXAMPLE_LENGTH - 3] + "..."
