"""Joining an RCM II decision sheet to its information sheet, by references such as 1 A 2."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcmcbr.cases.importing.body import HEADER_AGAIN
from rcmcbr.cases.importing.decisions import decide
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.mapping import Assignment
from rcmcbr.cases.importing.reading import WORKSHEET, SheetReading
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.cases.policies import known_policy
from rcmcbr.tables.sheet import is_error
from rcmcbr.tables.table import header_key

Reference = tuple[str, ...]

_LEVELS = {"f": "function", "ff": "functional_failure", "fm": "failure_mode"}
_DECIDED = ("task", "interval", "interval_unit", "responsible", "policy")
# "1", "B", or the end of "1.B.2".
_CODE = re.compile(r"(?:\d+[-. ]?(?:[A-Z][-. ]?)?)??(\d+|[A-Z])[.)]?")
_LEADING_CODE = re.compile(r"(\S{1,8}[.)]|\d\S{0,7}) ")
# The policy that a yes in each column of the form settles on.
_POLICY_OF_QUESTION = {"h1": "CBM", "h2": "TBM", "h3": "TBM", "h4": "PFF", "h5": "RD"}
_YES = ("y", "yes", "s", "si", "sí", "sim", "o", "oui", "j", "ja")


def with_decisions(
    reading: SheetReading, readings: Sequence[SheetReading], words: Vocabulary
) -> SheetReading:
    """Every analysis counts from 1 A 1, so only a workbook with one sheet of each is joined."""
    sheets = [found for found in readings if found is not reading and _reference_columns(found)]
    if not sheets or not _is_information(reading) or reading.columns.indexes("task"):
        return reading
    rows = _information_references(reading)
    references = [rows.get(draft.row, ()) for draft in reading.drafts]
    decided = list(_decisions(sheets[0]))
    name = sheets[0].sheet.name
    known = set(references)
    if len(sheets) > 1 or sum(map(_is_information, readings)) > 1:
        fault = "the workbook has several analyses. Put each pair of sheets in a file of its own"
    elif not all(map(all, references)) or () in known:
        fault = "not every function, functional failure and mode here has its number or letter"
    elif _is_ambiguous(reading.drafts, references):
        fault = "two failure modes here have the same reference"
    elif 2 * sum(reference in known for reference, _ in decided) <= len(decided):
        fault = "most of its references are not in the information sheet"
    else:
        return _joined(reading, references, sheets[0], decided, words)
    reading.remarks.say(f'The tasks of the decision sheet "{name}" were not taken: {fault}.')
    return reading


def _joined(
    reading: SheetReading,
    references: Sequence[Reference],
    sheet: SheetReading,
    decided: Sequence[tuple[Reference, Draft]],
    words: Vocabulary,
) -> SheetReading:
    remarks = Remarks(sheet.sheet.place, sheet.columns.headers)
    decide([decision for _, decision in decided], words, remarks)
    known = set(references)
    tasks: dict[Reference, list[Draft]] = {}
    for reference, decision in decided:
        tasks.setdefault(reference, []).append(decision)
        if reference not in known:
            fault = "is not in the information sheet, so its task is left out"
            remarks.cell(decision.row, "FM", " ".join(reference), fault)
    # A second task, with its own interval and crew, needs a case of its own.
    drafts = [
        Draft(draft.row, draft.cells | decision.cells, draft.key)
        for draft, reference in zip(reading.drafts, references, strict=True)
        for decision in tasks.get(reference, [Draft(0, {})])
    ]
    reading.remarks.say(
        f'The decision sheet "{sheet.sheet.name}" gave the tasks of {len(known & tasks.keys())} '
        f"of the {len(known)} failure modes, by its columns F, FF and FM."
    )
    for warning in remarks.warnings():
        reading.remarks.say(warning)
    return replace(reading, drafts=drafts)


def _is_information(reading: SheetReading) -> bool:
    has_levels = all(reading.columns.indexes(field) for field in _LEVELS.values())
    return reading.kind == WORKSHEET and bool(reading.drafts) and has_levels


def _is_ambiguous(drafts: Sequence[Draft], references: Sequence[Reference]) -> bool:
    modes = zip(references, (draft.cells.get("failure_mode") for draft in drafts), strict=True)
    return len(set(modes)) > len(set(references))


def _reference_columns(reading: SheetReading) -> list[Assignment]:
    """F, FF and FM, if this is a decision sheet."""
    columns = {header_key(found.column.label): found for found in reading.columns.assignments}
    found = [columns[key] for key in _LEVELS if key in columns]
    is_coded = len(found) == len(_LEVELS) and all(_code(column.example) for column in found)
    return found if is_coded and reading.columns.indexes("task") else []


def _information_references(reading: SheetReading) -> dict[int, Reference]:
    """By row. A number stands in the column before its text, or at the start of the text."""
    columns = reading.columns
    positions = [
        columns.assignments[columns.indexes(f)[0]].column.position for f in _LEVELS.values()
    ]
    codes, texts = [""] * len(positions), [""] * len(positions)
    references = {}
    skipped = {row.row for row in reading.remarks.skipped if row.reason == HEADER_AGAIN}
    for number, row in _body(reading):
        for level, position in enumerate(positions if number not in skipped else ()):
            if not (text := _cell(row, position)):
                continue
            leading = _LEADING_CODE.match(text)
            code = _code(_cell(row, position - 1)) or (_code(leading[1]) if leading else "")
            if text != texts[level] or code not in ("", codes[level]):
                codes[level:] = [code, "", ""][: len(positions) - level]
                texts[level:] = [text, "", ""][: len(positions) - level]
        references[number] = tuple(codes)
    return references


def _decisions(reading: SheetReading) -> Iterator[tuple[Reference, Draft]]:
    keys = _reference_columns(reading)
    others = [found for found in reading.columns.assignments if found not in keys]
    codes = [""] * len(keys)
    for number, row in _body(reading):
        written = [_cell(row, found.column.position) for found in keys]
        if not all(_code(text) for text in written if text):
            continue
        for level, text in enumerate(written):
            if text and _code(text) != codes[level]:
                codes[level:] = [_code(text), "", ""][: len(keys) - level]
        cells, policies = {}, []
        for found in others:
            if (text := _cell(row, found.column.position)) and not is_error(text):
                is_ours = found.field in _DECIDED
                cells[found.field if is_ours else f"Decision {found.column.header}"] = text
                question = header_key(found.column.label)[:2]
                if text.lower() in _YES and question in _POLICY_OF_QUESTION:
                    policies.append(_POLICY_OF_QUESTION[question])
        policies += [policy.code for policy in [known_policy(cells.get("task", ""))] if policy]
        if len(set(policies)) == 1:
            cells.setdefault("policy", policies[0])
        if "task" in cells or (cells and any(written)):
            yield tuple(codes), Draft(number, cells)


def _body(reading: SheetReading) -> Iterator[tuple[int, Sequence[str]]]:
    return enumerate(reading.sheet.rows[reading.header_row :], reading.header_row + 1)


def _cell(row: Sequence[str], position: int) -> str:
    return row[position].strip() if 0 <= position < len(row) else ""


def _code(text: str) -> str:
    found = _CODE.fullmatch(text.upper()) if len(text) < 12 else None
    return found[1].lstrip("0") if found else ""
