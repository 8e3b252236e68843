"""An import's changes to history.csv."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from rcmcbr.cases.history import history_bytes, history_dates, read_history_table
from rcmcbr.cases.importing.drafts import Draft
from rcmcbr.cases.safeguards import Safeguards
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.dates import format_date
from rcmcbr.tables.decoding import read_bytes

_EVENT = ("installation", "equipment", "asset", "description")


class HistoryFile:
    """The history as it was read. Write to it only under the case base's lock."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._path = workspace.history_path
        self._before = read_bytes(self._path) if self._path.exists() else None
        self._written: bytes | None = None
        self._table = read_history_table(workspace)
        self._dates = history_dates(workspace, self._table)

    def lacking(self, new: Sequence[Draft], repeats: Sequence[tuple[Draft, int]]) -> list[Draft]:
        """The drafts whose failures it does not hold yet, under their case or as the same event."""
        days = [format_date(date)[:16] if date else "" for date in self._dates]
        events = Counter(zip(days, *map(self._texts, _EVENT), strict=True))
        cited = set(zip(self._texts("case_id"), self._texts("description"), strict=True))
        lacking = []
        for draft, case_id in (*repeats, *((draft, 0) for draft in new)):
            if failure := draft.failure:
                event = (failure["date"][:16], *(failure[name] for name in _EVENT))
                if events.get(event):
                    events[event] -= 1
                elif (str(case_id), failure["description"]) not in cited:
                    lacking.append(draft)
        return lacking

    def drop(self, is_unwanted: Callable[[str, str], bool]) -> int:
        """Leave out the rows chosen by their import_id and case_id, and count them."""
        owners = zip(self._texts("import_id"), self._texts("case_id"), strict=True)
        kept = [index for index, owner in enumerate(owners) if not is_unwanted(*owner)]
        dropped = len(self._dates) - len(kept)
        self._table = self._table.take(kept)
        self._dates = [self._dates[index] for index in kept]
        return dropped

    def write(self, added: Sequence[Mapping[str, str]] = ()) -> None:
        Safeguards(Workspace(self._path)).refuse_if_open_elsewhere()
        self._written = history_bytes(self._table, self._dates, added)
        write_atomically(self._path, self._written)

    def restore(self) -> bool:
        """Take back what was written, unless another has written since. True if it is gone."""
        if self._written is None:
            return True
        with suppress(RcmcbrError, OSError), Safeguards(self._workspace).locked():
            now = self._path.read_bytes() if self._path.exists() else None
            if now == self._written and self._before is None:
                self._path.unlink()
            elif now == self._written and self._before is not None:
                write_atomically(self._path, self._before)
            return now in (self._written, self._before)
        return False

    def _texts(self, column: str) -> list[str]:
        table = self._table
        return table.texts(column) if column in table.columns else [""] * len(table.rows)
