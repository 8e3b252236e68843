"""The plan as a workbook: a sheet for the tasks, the rounds, each list and the worksheet."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from rcmcbr.cases.case import LOCATION, RATINGS
from rcmcbr.cases.policies import POLICIES
from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Cell
from rcmcbr.reports.plan.entry import Entry, entries, entry_at, tidy, yearly
from rcmcbr.reports.views.plan import MARK, plan_notes, plan_title, verdict
from rcmcbr.reports.workbook import Tab, workbook_bytes
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.version import __version__

_COLUMNS: dict[str, Callable[[Entry], Cell]] = {
    "Case": lambda entry: entry.case.id,
    **{name.capitalize(): lambda entry, name=name: entry.case[name] for name in LOCATION},
    "Failure": lambda entry: entry.failure,
    "Task": lambda entry: entry.case["task"],
    "To mend": lambda entry: entry.placing.problem,
    "Policy": lambda entry: entry.policy,
    "Interval": lambda entry: entry.interval,
    "Responsible": lambda entry: entry.crew.code,
    "Round": lambda entry: entry.round.name if entry.round else "",
    "Round every": lambda entry: str(entry.round.cadence.interval) if entry.round else "",
    "Times a year": lambda entry: yearly(entry.round.cadence.per_year) if entry.round else None,
    **{name.capitalize(): lambda entry, name=name: entry.rating(name) for name in RATINGS},
    "Rated up to": lambda entry: entry.rating("rating_scale"),
    "Classic RPN": lambda entry: tidy(entry.risk.rpn),
    "Fuzzy RPN": lambda entry: tidy(entry.risk.fuzzy_rpn),
    "Reasons": lambda entry: "\n".join(entry.reasons),
    "Evidence": lambda entry: "\n".join(entry.evidence),
    "Mark": lambda entry: entry.mark and f"{MARK} {entry.mark}",
}
_ALWAYS = ("Case", "Equipment", "Failure")
_FOR_TASKS = (*_ALWAYS, "Task", "Policy", "Interval", "Responsible")
_ON_ROUNDS = ("Case", "Equipment", "Task", "Interval", "Failure", "Mark")
_BEFORE_ANSWERS = ("Case", "Section", "Installation", "Equipment", "Failure")
_AFTER_ANSWERS = ("Policy", "Task", "Interval", "Responsible", "Mark")


@collector_paused()
def plan_workbook(plan: Plan, progress: Progress) -> bytes:
    tabs = []
    for done, tab in enumerate(_tabs(plan), 1):
        progress(done / (len(LISTS) + 4) / 2)
        tabs.append(tab)
    summary = _summary(plan)
    # With nothing to do, the workbook opens at the reason.
    return workbook_bytes([summary, *tabs] if plan.why_empty else [*tabs, summary])


def _tabs(plan: Plan) -> Iterator[Tab]:
    yield _list(plan, "tasks", _FOR_TASKS)
    if plan.rounds:
        yield from (_rounds(plan), _crews(plan))
    yield from (
        _list(plan, name, _ALWAYS) for name in LISTS if name != "tasks" and plan.lists[name]
    )
    if plan.worksheet.answers:
        yield _worksheet(plan)


def _list(plan: Plan, name: str, always: Sequence[str]) -> Tab:
    """Without the columns that are blank throughout."""
    rows = [[cell(entry) for cell in _COLUMNS.values()] for entry in entries(plan, name)]
    kept = {
        position: title
        for position, title in enumerate(_COLUMNS)
        if title in always or any(row[position] not in (None, "") for row in rows)
    }
    return Tab(LISTS[name].title, list(kept.values()), [[r[at] for at in kept] for r in rows], 1)


def _rounds(plan: Plan) -> Tab:
    rows = [
        [
            *(visit.name, str(visit.crew), visit.place, str(visit.cadence.interval)),
            *_cells(entry_at(plan, at), _ON_ROUNDS),
        ]
        for visit in plan.rounds
        for at in visit.positions
    ]
    own = ("Own interval" if title == "Interval" else title for title in _ON_ROUNDS)
    return Tab("Rounds", ("Round", "Crew", "Place", "Every", *own), rows, 1)


def _crews(plan: Plan) -> Tab:
    rows: list[list[Cell]] = [
        [
            *(str(load.crew), load.tasks, load.rounds),
            *(yearly(load.rounds_per_year), yearly(load.tasks_per_year), load.uncounted),
        ]
        for load in plan.workloads
    ]
    columns = ("Crew", "Tasks", "Rounds", "Rounds a year", "Tasks a year", "Rounds not counted")
    return Tab("Crews", columns, rows)


def _worksheet(plan: Plan) -> Tab:
    rows = []
    for at, answers in plan.worksheet.answers.items():
        entry = entry_at(plan, at)
        said = [answer.capitalize() for answer in answers]
        rows.append([*_cells(entry, _BEFORE_ANSWERS), *said, *_cells(entry, _AFTER_ANSWERS)])
    columns = (*_BEFORE_ANSWERS, *plan.worksheet.questions, *_AFTER_ANSWERS)
    return Tab("Decision worksheet", columns, rows, 1)


def _summary(plan: Plan) -> Tab:
    rows: list[tuple[Cell, Cell]] = [
        (plan_title(plan), verdict(plan)),
        ("Case base", f"{plan.workspace.folder.name}/{plan.workspace.casebase.name}"),
        ("Written", f"{date.today().isoformat()} by rcmcbr {__version__}"),
        *(("Warning", warning) for warning in plan.warnings),
        *(("Note", note) for note in plan_notes(plan)),
        *((f"{row.title}: {len(plan.lists[name]):,}", row.about) for name, row in LISTS.items()),
        ("Risk", "Compare an RPN only with those of its own kind and rating scale."),
        *((policy.code, f"{policy.name}. {policy.meaning}") for policy in POLICIES.values()),
    ]
    return Tab("Summary", ("Subject", "Statement"), rows)


def _cells(entry: Entry, titles: Sequence[str]) -> list[Cell]:
    return [_COLUMNS[title](entry) for title in titles]
