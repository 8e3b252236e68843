"""A file as it would be imported with the choices made so far, and how the preview words it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from rcmcbr.cases.case import Case
from rcmcbr.cases.importing.drafts import Skipped
from rcmcbr.cases.importing.mapping import IGNORE, KEEP, Assignment
from rcmcbr.cases.importing.preview import ImportReport, preview_import
from rcmcbr.cases.importing.reading import ImportOptions
from rcmcbr.cases.workspace import Workspace
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Block, Document, Facts, Grid, Paragraph
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.sheet import Sheet
from rcmcbr.tables.sources import read_sheets
from rcmcbr.tui.labels import DESCRIPTION_LABELS
from rcmcbr.wording import counted

_CASES_SHOWN = 3
_FIELD_NAMES = {
    **{column: label for column, label, _ in DESCRIPTION_LABELS},
    "rpn": "RPN",
    "rpn_after": "RPN after",
    "asset": "Asset (the machine's tag)",
    KEEP: "Kept under its own name",
    IGNORE: "Left out",
}
# The importer's messages name the command's flags. Here the same choices have keys.
_FLAGS = (
    (r"--date-order dmy or --date-order mdy|--date-order", "the date order (D)"),
    (r"Until the import is repeated with it", "Until then"),
    (r'(give|as in) --map "?HEADER=\w+"?', "press Enter on its column"),
    (r"--map: ", ""),
    (r"with --sheet", "in turn (S)"),
    (r"--sheet", "the sheet (S)"),
    (r"--rating-scale", "the rating scale (R)"),
    (r"--encoding( cp\d+| [\w-]*\d)?", r"the encoding\1 (E)"),
)


@dataclass(frozen=True)
class Viewing:
    path: Path
    sheets: Sequence[Sheet]
    options: ImportOptions
    report: ImportReport
    skipped: Sequence[Skipped]

    def with_options(self, options: ImportOptions, progress: Progress) -> "Viewing":
        return _view(self.path, self.sheets, self.report.workspace, options, progress)

    def with_field(self, header: str, field: str | None, progress: Progress) -> "Viewing":
        """With None, the column is again recognised by itself."""
        shared = field in (KEEP, IGNORE)
        mapping = {
            name: given
            for name, given in self.options.mapping.items()
            if name != header and (shared or given != field)
        }
        # A changed mapping must not make another sheet look the better one.
        sheet = self.report.reading.sheet.name or None
        mapping |= {header: field} if field else {}
        return self.with_options(replace(self.options, sheet=sheet, mapping=mapping), progress)

    def with_encoding(self, encoding: str | None, progress: Progress) -> "Viewing":
        """Headers may now be spelt otherwise, so the mapping starts afresh."""
        options = replace(self.options, mapping={})
        return open_file(self.path, self.report.workspace, options, encoding, progress)

    @property
    def dates_are_ambiguous(self) -> bool:
        unsettled = any("--date-order" in warning for warning in self.report.warnings)
        return unsettled and not self.options.date_order

    @property
    def adds_anything(self) -> bool:
        return not self.report.problem and bool(self.report.new or self.report.history_added)


def open_file(
    path: Path,
    workspace: Workspace,
    options: ImportOptions | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Viewing:
    with collector_paused():
        sheets = list(read_sheets(path, encoding=encoding))
    return _view(path, sheets, workspace, options or ImportOptions(), progress)


def _view(
    path: Path,
    sheets: Sequence[Sheet],
    workspace: Workspace,
    options: ImportOptions,
    progress: Progress | None,
) -> Viewing:
    report = preview_import(sheets, workspace, options, progress)
    return Viewing(path, sheets, options, report, report.skipped)


def in_app_words(message: str) -> str:
    for pattern, words in _FLAGS:
        message = re.sub(pattern, words, message)
    return message


def field_name(field: str) -> str:
    return _FIELD_NAMES.get(field) or field.replace("_", " ").capitalize()


def becomes(found: Assignment) -> str:
    return {KEEP: "(kept as it is)", IGNORE: "(left out)"}.get(found.field) or field_name(
        found.field
    )


def additions(report: ImportReport) -> str:
    failures = f" and {counted(report.history_added, 'dated failure')}"
    return counted(len(report.new), "case") + (failures if report.history_added else "")


def findings(viewing: Viewing) -> Document:
    """The warnings, the skipped rows in brief, and the first cases as they would be stored."""
    report, folder = viewing.report, str(viewing.path).removesuffix(viewing.path.name)
    blocks: list[Block] = [
        Paragraph(in_app_words(text.replace(folder, "")), "warning")
        for text in filter(None, (report.problem, *report.warnings))
    ]
    reasons = Counter(row.reason for row in viewing.skipped).most_common()
    if reasons:
        pairs = [(counted(number, "row"), reason) for reason, number in reasons]
        blocks.append(Facts(pairs, "Skipped (K lists each)"))
    cases = [(draft.row, Case(0, draft.cells)) for draft in report.new[:_CASES_SHOWN]]
    if cases:
        rows = [(row, case.location, case.failure, case["task"]) for row, case in cases]
        width = 4 if any(row[-1] for row in rows) else 3
        columns = ("Row", "Location", "Failure", "Task")[:width]
        blocks.append(Grid(columns, [row[:width] for row in rows], "The first cases"))
    count = len(report.warnings)
    return Document(counted(count, "warning") if count else "No warnings", blocks)
