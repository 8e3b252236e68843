"""What a planner types in a filter box: conditions such as rpn>=100, and plain words."""

import re
from functools import cached_property

from rcmcbr.cases.case import Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.tables.text import fold
from rcmcbr.tui.widgets.dialogs import error_message

_CONDITION = r"\w+\s*(?:!=|[=<>~])"
_BETWEEN = re.compile(rf"\s*(?:;|,(?!\d))\s*|\s+(?={_CONDITION})")
_SEARCHED = (
    *("id", "section", "installation", "equipment", "function", "functional_failure"),
    *("failure_mode", "failure_cause", "failure_effect", "policy", "task", "responsible"),
)


def split_filter(text: str) -> tuple[list[str], list[str]]:
    """The conditions, and the rest."""
    parts = [part for part in _BETWEEN.split(text.strip()) if part]
    conditions = [part for part in parts if re.match(_CONDITION, part)]
    return conditions, [part for part in parts if part not in conditions]


def conditions_only(text: str) -> CaseFilter:
    conditions, rest = split_filter(text)
    return CaseFilter.parse(conditions + rest)


class Sieve:
    """Cases that are filtered again at each key. Their texts are folded once."""

    def __init__(self, cases: Cases) -> None:
        self.cases = cases

    @cached_property
    def _texts(self) -> list[str]:
        columns = map(self.cases.column, _SEARCHED)
        return [fold(" ".join(cells)) for cells in zip(*columns, strict=True)]

    def positions(self, text: str, *, include_retired: bool = False) -> list[int]:
        """The cases that pass every condition and hold every word."""
        conditions, rest = split_filter(text)
        chosen = CaseFilter.parse(conditions, include_retired=include_retired).positions(self.cases)
        for word in fold(" ".join(rest)).split():
            chosen = [position for position in chosen if word in self._texts[position]]
        return chosen


def filter_message(error: Exception) -> str:
    return error_message(error).removeprefix("--where: ")
