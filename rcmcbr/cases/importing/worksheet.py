"""The rows of an FMEA or RCM worksheet as cases, with "as above" written out."""

from collections.abc import Iterable, Mapping, Sequence

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, RATINGS
from rcmcbr.cases.importing.body import Row
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.mapping import IGNORE, KEEP, ColumnMap
from rcmcbr.cases.importing.margins import Margins, named_places
from rcmcbr.cases.importing.pacing import watched
from rcmcbr.cases.importing.vocabulary import PLACES, Vocabulary
from rcmcbr.progress import Progress
from rcmcbr.tables.sheet import is_error

_CONTINUED = ("controls", "task", "keep")


class Outline:
    """What the rows above have said. A change at one level ends the runs of those below it."""

    def __init__(self, columns: ColumnMap) -> None:
        modes, causes = columns.indexes("failure_mode"), columns.indexes("failure_cause")
        effects = columns.indexes("failure_effect")
        places = [index for index, found in enumerate(columns.assignments) if found.is_place]
        first_failure = min([*modes, *causes], default=len(columns.assignments))
        # A place to the right of the failure only adds detail, unless it is one of the case's.
        places = [
            i for i in places if i < first_failure or columns.assignments[i].field in LOCATION
        ]
        places = [index for index in places if index not in columns.cause_places]
        # To the right of the mode, what is lost is a symptom of it and not the level above.
        losses = columns.indexes("functional_failure")
        symptoms = [index for index in losses if modes and index > modes[0]]
        upper = [
            *sorted([*places, *columns.indexes("function")]),
            *(index for index in losses if index not in symptoms),
        ]
        # The AIAG-VDA form puts the effect before the mode, where one effect spans several modes.
        outer = [index for index in effects if modes and index < modes[0]]
        inner = [*causes, *symptoms, *(index for index in effects if index not in outer)]
        self._below = {
            index: [*upper[at + 1 :], *columns.cause_places, *modes, *outer, *inner]
            for at, index in enumerate(upper)
        }
        # The form's "next lower level" stands to the left, but changes from cause to cause.
        self._below |= dict.fromkeys(columns.cause_places, causes)
        self._below |= dict.fromkeys(modes, inner) | {index: [] for index in (*outer, *inner)}
        self._severity = columns.indexes("severity")
        self._rated_thing = effects or modes
        for index, below in self._below.items():
            if index in self._rated_thing or set(below) & set(self._rated_thing):
                self._below[index] = [*below, *self._severity]
        self._below |= {index: [] for index in self._severity}
        self._values = dict.fromkeys(self._below, "")

    def reset(self) -> None:
        self._values = dict.fromkeys(self._below, "")

    def fill(self, cells: list[str]) -> None:
        values = self._values
        # A severity rates an effect, so it is "as above" only together with that effect.
        if any(cells[index] for index in self._rated_thing):
            values.update(dict.fromkeys(self._severity, ""))
        for index, below in self._below.items():
            text = cells[index]
            if not text:
                cells[index] = values[index]
            elif text != values[index]:
                values[index] = text
                for lower in below:
                    values[lower] = ""


def worksheet_drafts(
    rows: Sequence[Row],
    titles: Iterable[Sequence[str]],
    columns: ColumnMap,
    words: Vocabulary,
    remarks: Remarks,
    progress: Progress | None,
) -> list[Draft]:
    """`titles` are the rows above the header, which may name the place of every failure."""
    margins, outline = Margins(rows, columns, words), Outline(columns)
    dittos = {
        spelling
        for word in words.phrases("words", "ditto")
        for spelling in (word, word.capitalize())
    }
    failures, ratings = columns.indexes(*FAILURE_TEXTS), columns.indexes(*RATINGS)
    title = {level: name for cells in titles for level, name in named_places(cells, words).items()}
    setting = _setting(columns, title, "")
    if setting:
        named = ", ".join(f'{field} "{name}"' for field, name in setting.items())
        remarks.say(f"Taken from the title block: {named}.")
    drafts: list[Draft] = []
    above = [""] * len(columns.assignments)
    has_bands = False
    foot = margins.foot_start(rows)
    for at, row in enumerate(watched(rows[:foot], progress)):
        if at < 3 and not drafts and margins.is_guidance(row):
            remarks.skip(row.number, "guidance under the header", row.text)
            continue
        if margins.is_furniture(row):
            places = named_places(row.cells, words) if row.is_title else {}
            if not places.items() <= title.items():
                title |= places
                setting = _setting(columns, title, "")
                outline.reset()
            remarks.skip(row.number, "a title, note or signature", row.text)
            continue
        if band := margins.band(row, rows[at + 1] if at + 1 < foot else None, at == 0 or has_bands):
            has_bands = True
            setting = _setting(columns, title, band)
            outline.reset()
            remarks.skip(row.number, "a band that names the rows below it", row.text)
            continue
        cells = _written_out(row, above, dittos)
        outline.fill(cells)
        above = cells
        is_own = any(row.cells[index] for index in failures) or any(
            row.cells[index] not in ("", "0") for index in ratings
        )
        named_cells = name_cells(row, cells, columns, remarks)
        if is_own and _says_a_failure(named_cells, words):
            draft = Draft(row.number, setting | named_cells)
            if drafts and _only_heads(drafts[-1], draft, row, columns, failures):
                heading = drafts.pop()
                text = next(heading.cells[name] for name in FAILURE_TEXTS if name in heading.cells)
                remarks.skip(heading.row, "a heading, whose cases are in the rows below", text)
            drafts.append(draft)
        elif not is_own and drafts and any(cells[index] for index in failures):
            _continue(drafts, row, named_cells, columns, setting, remarks)
        else:
            is_heading = any(
                cell and found.is_place
                for cell, found in zip(row.cells, columns.assignments, strict=True)
            )
            reason = "no failure text" + ("; its place carries on below" if is_heading else "")
            remarks.skip(row.number, reason, row.text)
    for row in rows[foot:]:
        remarks.skip(row.number, "a legend or signature under the table", row.text)
    return drafts


def name_cells(
    row: Row, cells: Sequence[str], columns: ColumnMap, remarks: Remarks
) -> dict[str, str]:
    """The filled cells by the case base's names. Columns that share a field are joined."""
    named: dict[str, str] = {}
    for found, text in zip(columns.assignments, cells, strict=True):
        if not text or found.field == IGNORE:
            continue
        if text[0] == "#" and is_error(text):
            remarks.cell(row.number, found.name, text, "is a formula error, and is left blank")
        elif named.setdefault(found.name, text) != text:
            named[found.name] += f"; {text}"
    return named


def _says_a_failure(cells: Mapping[str, str], words: Vocabulary) -> bool:
    return any(name in cells and not words.says_nothing(cells[name]) for name in FAILURE_TEXTS)


def _only_heads(
    above: Draft, draft: Draft, row: Row, columns: ColumnMap, failures: Sequence[int]
) -> bool:
    """Whether the row above only gave the failure, and this row starts on its modes or causes."""
    if len(draft.cells) <= len(above.cells) or not above.cells.items() <= draft.cells.items():
        return False
    own = {columns.assignments[index].name for index in failures if row.cells[index]}
    return bool(own) and own.isdisjoint(above.cells)


def _written_out(row: Row, above: Sequence[str], dittos: set[str]) -> list[str]:
    cells = list(row.cells)
    if not dittos.isdisjoint(cells):
        cells = [old if new in dittos else new for new, old in zip(cells, above, strict=True)]
    for index, text in (row.merged or {}).items():
        cells[index] = cells[index] or text
    return cells


def _continue(
    drafts: list[Draft],
    row: Row,
    cells: Mapping[str, str],
    columns: ColumnMap,
    setting: Mapping[str, str],
    remarks: Remarks,
) -> None:
    """A row that only says more about the failure above it."""
    own = [found for found, text in zip(columns.assignments, row.cells, strict=True) if text]
    own = [found for found in own if found.name in cells and not found.is_place]
    fields = {found.field for found in own}
    if "task" in fields and not fields.issubset(_CONTINUED):
        # A second task with its own interval or crew cannot share a case with the first.
        drafts.append(Draft(row.number, {**setting, **cells}))
    elif any(
        found.column.meanings
        and found.column.meanings[0].field != "original_id"
        # The formulas of a form's unused rows give figures, or a class such as "Low".
        and (found.field != KEEP or " " in cells[found.name])
        for found in own
        if found.field in _CONTINUED
    ):
        last = drafts[-1]
        for name in dict.fromkeys(found.name for found in own if found.field in _CONTINUED):
            last.cells[name] = "; ".join(filter(None, (last.cells.get(name), cells[name])))
        remarks.skip(row.number, f"continues row {last.row}, and was added to its case", row.text)
    else:
        remarks.skip(row.number, "no failure text", row.text)


def _setting(columns: ColumnMap, title: Mapping[str, str], band: str) -> dict[str, str]:
    """The places from the title block and the latest band, in the fields that no column fills."""
    taken = [name for name in LOCATION if columns.indexes(name)]
    free = [name for name in LOCATION if name not in taken]
    # A title names the whole, so it never goes below a place that a column gives.
    upper = [name for name in free if not taken or LOCATION.index(name) < LOCATION.index(taken[-1])]
    levels = sorted(title, key=PLACES.index)
    setting: dict[str, str] = {}
    if band:
        setting[upper.pop(0) if upper else "band"] = band
    for larger, level in reversed(list(enumerate(levels))):
        wide = level in PLACES[:2]
        choices = [name for name in upper if (name == "section") == wide or not wide]
        if (
            level in ("system", "subsystem")
            and choices[-1:] == ["equipment"]
            and len(choices) > 1
            and not set(levels[:larger]) & {"system"}
        ):
            choices.pop()
        if choices:
            setting[choices[-1]] = title[level]
            upper = upper[: upper.index(choices[-1])]
    return setting
