"""Changes to a case base, gathered so that they are saved together."""

import codecs
import json
from collections.abc import Mapping

from rcmcbr.cases.case import COLUMNS, Case
from rcmcbr.cases.padding import padded
from rcmcbr.cases.sheet import Sheet
from rcmcbr.errors import RcmcbrError

CELL_LIMIT = 32_767  # Excel cuts a longer cell short when it saves the file


class Transaction:
    """Changes made under the lock. `cases` is the case base as it was before them."""

    def __init__(self, sheet: Sheet) -> None:
        self.cases = sheet.cases()
        self.last_id = sheet.last_id
        self._sheet = sheet
        self._added: dict[int, Case] = {}
        self._updated: dict[int, Case] = {}
        self._removed: set[int] = set()
        self._positions: dict[int, int] = {}
        self._rewrite = False

    @property
    def changed(self) -> bool:
        return bool(self._added or self._updated or self._removed or self._rewrite)

    @property
    def removes(self) -> bool:
        return bool(self._removed)

    def get(self, case_id: int) -> Case:
        if case := self._added.get(case_id) or self._updated.get(case_id):
            return case
        if self._position(case_id) is None or case_id in self._removed:
            raise no_such_case(case_id, self._sheet.source)
        return self.cases[self._positions[case_id]]

    def add(self, cells: Mapping[str, str], *, case_id: int | None = None) -> Case:
        """Under the next id, or under `case_id` if that is higher than any given so far."""
        case = Case(max(self.last_id + 1, case_id or 0), _storable(cells))
        self.last_id = case.id
        self._added[case.id] = case
        return case

    def update(self, case_id: int, changes: Mapping[str, str]) -> Case:
        case = Case(case_id, {**self.get(case_id).cells, **_storable(changes)})
        (self._added if case_id in self._added else self._updated)[case_id] = case
        return case

    def remove(self, case_id: int) -> None:
        self.get(case_id)
        self._updated.pop(case_id, None)
        if self._added.pop(case_id, None) is None:
            self._removed.add(case_id)

    def rewrite(self) -> None:
        """Save even if nothing else changes, which fixes the ids given to rows that lacked one."""
        self._rewrite = True

    def file_bytes(self, before: bytes) -> bytes:
        """The file with these changes. Plain additions leave its earlier bytes as they are."""
        sheet = self._sheet
        touched = (*self._updated.values(), *self._added.values())
        used = {name: None for case in touched for name, text in case.cells.items() if text}
        wanted = dict.fromkeys([*(name for name in COLUMNS if name in used), *used])
        missing = [name for name in wanted if name not in sheet.columns]
        only_adds = sheet.appendable and not (self._updated or self._removed or self._rewrite)
        kept = _with_columns(before, sheet, missing) if only_adds else None
        if kept is not None:
            sheet.rows = []
        sheet.widen(missing)
        added = [self._row(case) for case in self._added.values()]
        if kept is not None:
            start = b"" if kept.startswith(codecs.BOM_UTF8) else codecs.BOM_UTF8
            end = b"" if kept.endswith(b"\n") else b"\r\n"
            return start + kept + end + sheet.lines(added).encode()
        sheet.rows = [
            self._row(self._updated[case_id]) if case_id in self._updated else row
            for case_id, row in zip(sheet.ids, sheet.rows, strict=True)
            if case_id not in self._removed
        ] + added
        return sheet.text().encode("utf-8-sig")

    def _row(self, case: Case) -> list[str]:
        row = [case.cells.get(name, "") for name in self._sheet.columns]
        row[self._sheet.columns.index("id")] = str(case.id)
        return row

    def _position(self, case_id: int) -> int | None:
        if not self._positions:
            self._positions = dict(zip(self.cases.ids, range(len(self.cases)), strict=True))
        return self._positions.get(case_id)


def _with_columns(data: bytes, sheet: Sheet, names: list[str]) -> bytes | None:
    """The file with these blank columns. None if its rows must be written again."""
    if not names:
        return data
    header = data[: data.find(b"\n")]
    delimiter = sheet.delimiter.encode()
    simple = sheet.is_plain and header.count(delimiter) == len(sheet.header) - 1
    if not (simple and all(name.isidentifier() for name in names)):
        return None
    return padded(data, len(sheet.rows), sheet.delimiter.join(names).encode(), delimiter)


def no_such_case(case_id: object, source: str) -> RcmcbrError:
    return RcmcbrError(
        f"There is no case {case_id} in {source}. Find its id with rcmcbr cases list.",
        title="No such case",
    )


def _storable(cells: Mapping[str, str]) -> dict[str, str]:
    joined = "".join(cells.values())
    if len(joined) > CELL_LIMIT or not joined.isascii():
        for column, text in cells.items():
            if len(text) > CELL_LIMIT:
                raise RcmcbrError(
                    f"The {column} has {len(text):,} characters, and a spreadsheet cell holds "
                    f"{CELL_LIMIT:,}. Shorten it.",
                    title="Text too long",
                )
            try:
                text.encode()
            except UnicodeEncodeError:
                raise RcmcbrError(
                    f"The {column} is not valid text: {json.dumps(text[:80])}. "
                    "Set the terminal to UTF-8 and type it again."
                ) from None
    return dict(cells)
