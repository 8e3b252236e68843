"""What the table shows of each list."""

from collections.abc import Callable

from rcmcbr.reports.document import Cell
from rcmcbr.reports.plan.entry import Entry
from rcmcbr.reports.views.plan import MARK
from rcmcbr.tui.widgets.paged_table import Column

Shown = tuple[Column, Callable[[Entry], Cell]]


def _marked(entry: Entry, text: str) -> str:
    return f"{MARK}{text}" if entry.mark else text


def _brief(interval: str) -> str:
    return interval.replace("running hours", "run h")


_WHO: Shown = (Column("Who", 4, grow=1), lambda entry: entry.crew.code)
_PLACE: Shown = (
    Column("Installation", 13, grow=1, optional=True),
    lambda entry: entry.case["installation"] or entry.case["section"],
)
_EQUIPMENT: Shown = (
    Column("Equipment", 11, grow=2),
    lambda entry: entry.case["equipment"] or entry.case.location,
)
_TASK: Shown = (Column("Task", 22, grow=7), lambda entry: _marked(entry, entry.case["task"]))
_FAILURE: Shown = (Column("Failure", 20, grow=5), lambda entry: entry.failure)
_INTERVAL: Shown = (Column("Interval", 11, grow=1), lambda entry: _brief(entry.interval))
_RISK: Shown = (Column("Risk", 12), lambda entry: str(entry.risk))
_POLICY: Shown = (Column("Policy", 6, optional=True), lambda entry: entry.policy)
_ROUND: Shown = (Column("Round", 15, grow=1), lambda entry: _brief(entry.round_text))
_PROBLEM: Shown = (Column("To mend", 24, grow=7), lambda entry: entry.placing.problem)
_UNDECIDED: Shown = (Column("Failure", 24, grow=8), lambda entry: _marked(entry, entry.failure))

_BY_LIST = {
    "tasks": (_WHO, _PLACE, _EQUIPMENT, _TASK, _POLICY, _INTERVAL, _ROUND),
    "incomplete": (_PLACE, _EQUIPMENT, _TASK, _POLICY, _PROBLEM),
    "undecided": (_PLACE, _EQUIPMENT, _UNDECIDED, _RISK),
}


def columns_of(listing: str, id_width: int) -> tuple[Shown, ...]:
    case_id: Shown = (Column("Id", max(id_width, 2), right=True), lambda entry: entry.case.id)
    return (case_id, *_BY_LIST.get(listing, (_PLACE, _EQUIPMENT, _FAILURE, _TASK, _RISK)))
