"""From a workbook to draft cases: choosing the sheet, then reading it by its kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from rcmcbr.cases.case import FAILURE_TEXTS, RATINGS
from rcmcbr.cases.importing.body import body_rows
from rcmcbr.cases.importing.decisions import decide
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.identity import cells_digest
from rcmcbr.cases.importing.layout import Layout, find_layout
from rcmcbr.cases.importing.mapping import IGNORE, KEEP, ColumnMap, map_columns
from rcmcbr.cases.importing.orders import order_drafts
from rcmcbr.cases.importing.own_export import own_drafts, own_header
from rcmcbr.cases.importing.ratings import RatingWords, Scale, rate, stated_scale
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.cases.importing.worksheet import worksheet_drafts
from rcmcbr.cases.sheet import ORIGINAL_ID
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.tables.dates import check_date_order
from rcmcbr.tables.reader import too_many_cells
from rcmcbr.tables.sheet import Sheet, column_letters
from rcmcbr.tables.table import header_key

WORKSHEET, WORK_ORDERS, EXPORT = "worksheet", "work orders", "export"
HIGHEST_SCALE = 100
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class ImportOptions:
    """`mapping` takes a header, or a column's letter, to one of `mapping.FIELDS`."""

    sheet: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    rating_scale: int | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        check_date_order(self.date_order)
        if self.rating_scale not in (None, *range(2, HIGHEST_SCALE + 1)):
            raise RcmcbrError(
                f"--rating-scale must be the top of the scale, a whole number from 2 to "
                f"{HIGHEST_SCALE}, such as 5 or 10."
            )


@dataclass(frozen=True)
class SheetReading:
    """`header_row` is the one that a spreadsheet shows."""

    sheet: Sheet
    kind: str
    header_row: int
    columns: ColumnMap
    drafts: Sequence[Draft]
    remarks: Remarks
    scale: Scale | None = None

    def merit(self, words: Vocabulary) -> tuple[bool, bool, float]:
        """How much this looks like the sheet of failures. Its fields count more than its length."""
        filled = {name for draft in self.drafts[:200] for name, text in draft.cells.items() if text}
        fields = {found.field for found in self.columns.assignments if found.name in filled}
        weight = len(fields - {KEEP, IGNORE}) + 3.0 * bool(fields.intersection(FAILURE_TEXTS[:2]))
        if words.has_word(self.sheet.name, "side_sheets"):
            weight /= 2
        return bool(self.drafts), not self.sheet.hidden, weight * min(len(self.drafts), 30) ** 0.4


def read_sheet(
    sheet: Sheet, words: Vocabulary, options: ImportOptions, progress: Progress | None = None
) -> SheetReading | None:
    """None if the sheet is blank."""
    remarks = Remarks(sheet.place)
    for warning in sheet.warnings:
        remarks.say(warning)
    start = None if options.mapping else own_header(sheet)
    if start is not None:
        return SheetReading(sheet, EXPORT, start + 1, *own_drafts(sheet, start, remarks), remarks)
    layout = find_layout(sheet, words, options.mapping)
    if layout is None or not layout.columns:
        return None
    rows = body_rows(sheet, layout, remarks)
    sample = [row.cells for row in rows[:: len(rows) // _SAMPLE_ROWS + 1]]
    columns = map_columns(layout.columns, sample, words, options.mapping)
    remarks.headers = columns.headers
    scale, drafts = None, []
    if columns.is_orders:
        drafts = order_drafts(
            rows,
            columns,
            words,
            remarks,
            delimiter=sheet.delimiter,
            date_order=options.date_order,
            progress=progress,
        )
    elif columns.indexes(*FAILURE_TEXTS):
        titles = sheet.rows[: layout.header_rows.start]
        drafts = worksheet_drafts(rows, titles, columns, words, remarks, progress)
        if drafts:
            _point_out_gaps(columns, options, remarks)
        _give_keys(drafts, columns)
    if columns.indexes(*RATINGS, "rpn"):
        scale = rate(
            drafts,
            RatingWords(words),
            _known_scale(sheet, layout, columns, drafts, options),
            remarks,
        )
    decide(drafts, words, remarks)
    if layout.beside and drafts:
        letters = ", ".join(map(column_letters, layout.beside))
        remarks.say(f"Text beside the table, in column {letters}, has no header and is left out.")
    overflow = {row.number: row.overflow for row in rows if row.overflow}
    wide = next((draft.row for draft in drafts if draft.row in overflow), None)
    if wide is not None:
        width = max(len(sheet.rows[index]) for index in layout.header_rows)
        raise too_many_cells(sheet, wide, overflow[wide], width)
    kind = WORK_ORDERS if columns.is_orders else WORKSHEET
    return SheetReading(sheet, kind, layout.header_rows.stop, columns, drafts, remarks, scale)


def _point_out_gaps(columns: ColumnMap, options: ImportOptions, remarks: Remarks) -> None:
    """What a planner would expect to find in the cases, and will not."""
    if not columns.indexes(*FAILURE_TEXTS[:2]) and not options.mapping:
        remarks.say(
            "No column was taken as the failure mode. "
            'If there is one, give --map "HEADER=failure_mode".'
        )
    lacks_one = len(columns.indexes(*RATINGS)) == len(RATINGS) - 1
    for found in columns.assignments:
        for meaning in found.column.meanings[:1]:
            is_named = meaning.field in RATINGS and meaning.score == 1
            is_spare = found.field == KEEP and found.column.header not in options.mapping
            is_figure = found.example[:1].isdigit() and len(found.column.label) > 1
            is_meant = is_figure or (lacks_one and bool(found.example))
            if is_named and is_spare and is_meant and not columns.indexes(meaning.field):
                remarks.say(
                    f'The column "{found.column.header}" does not hold ratings from 1 to 10, so it '
                    f"is kept under its own name and the cases have no {meaning.field}. "
                    f'It starts with "{found.example[:40]}".'
                )


def _give_keys(drafts: Sequence[Draft], columns: ColumnMap) -> None:
    """Row numbers are left out, as they shift when a row is put in above."""
    counters = {
        found.name
        for found in columns.assignments
        if found.field == ORIGINAL_ID or (found.field == KEEP and found.example in ("0", "1"))
    }
    for draft in drafts:
        cells = draft.cells
        draft.key = cells_digest(
            {n: cells[n] for n in cells.keys() - counters} if counters else cells
        )


def _known_scale(
    sheet: Sheet,
    layout: Layout,
    columns: ColumnMap,
    drafts: Sequence[Draft],
    options: ImportOptions,
) -> Scale | None:
    if options.rating_scale:
        return Scale(int(options.rating_scale), "given")
    positions = [columns.assignments[index].column.position for index in columns.indexes(*RATINGS)]
    head = sheet.rows[layout.header_rows.start : layout.body]
    headers = [row[position] for row in head for position in positions if position < len(row)]
    last = drafts[-1].row if drafts else layout.body
    around = [*sheet.rows[: layout.body], *sheet.rows[last : last + 200]]
    beside = (row[at] for row in islice(sheet.rows, 200) for at in layout.beside if at < len(row))
    top = stated_scale(headers, [*(cell for row in around for cell in row), *beside])
    own = [
        found.name
        for found in columns.assignments
        if header_key(found.column.label) == "ratingscale"
    ]
    listed = {draft.cells.get(name, "") for name in own for draft in drafts} - {""}
    if (
        len(listed) == 1
        and (text := listed.pop()).isdecimal()
        and 2 <= int(text[:4]) <= HIGHEST_SCALE
    ):
        top = int(text)
    return Scale(top, "stated") if top else None
