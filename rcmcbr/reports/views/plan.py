"""The plan in brief, and one of its tasks in full."""

from collections.abc import Iterator

from rcmcbr.cases.intervals import Interval
from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.cycle.plan.usage import usage_key
from rcmcbr.reports.document import Block, Cell, Document, Facts, Grid, Paragraph, cell_text
from rcmcbr.reports.plan.entry import Entry, any_marked, entry_at
from rcmcbr.reports.views.case import policy_text
from rcmcbr.wording import counted

MARK = "†"
_TASKS_SHOWN, _OTHERS_SHOWN = 200, 20


def plan_title(plan: Plan) -> str:
    return f"Maintenance plan ({plan.scope})" if plan.scope else "Maintenance plan"


def count_text(per_year: float | None) -> str:
    return cell_text(_count(per_year))


def every(interval: Interval) -> str:
    return f"every {str(interval).removeprefix('1 ')}"


def verdict(plan: Plan) -> str:
    crews = sum(bool(load.crew.code) for load in plan.workloads)
    return plan.why_empty or (
        f"{counted(len(plan.lists['tasks']), 'task')} in {counted(len(plan.rounds), 'round')}"
        f"{' for ' + counted(crews, 'crew') if crews else ''}."
    )


def overview_blocks(plan: Plan) -> list[Block]:
    blocks: list[Block] = [Paragraph(verdict(plan), "verdict")]
    apart = [
        (listing.title, f"{len(plan.lists[name]):,}")
        for name, listing in LISTS.items()
        if name != "tasks" and plan.lists[name]
    ]
    if plan.rounds:
        blocks.append(_crews(plan))
    if apart:
        blocks.append(Facts(apart, "Listed apart"))
    return blocks


def plan_notes(plan: Plan) -> list[str]:
    """What a reader must know to trust the figures."""
    notes = []
    units = {visit.cadence.interval.unit for visit in plan.rounds if not visit.cadence.per_year}
    if units:
        notes.append(
            f"Rounds that go by {' or '.join(sorted(units))} stay off the calendar and out of the "
            f"yearly counts. To count them, give {', '.join(map(usage_key, sorted(units)))} under "
            "[[plan.usage]] in rcmcbr.toml."
        )
    own = (
        plan.placings[at].interval
        for v in plan.rounds
        if v.cadence.interval.hours
        for at in v.positions
    )
    if any(interval and not interval.hours for interval in own):
        notes.append(
            "Tasks that go by use are put on the calendar at the yearly usage in the settings, "
            "spread evenly. In a busier spell, do them at their own interval."
        )
    if any_marked(plan):
        notes.append(
            f"{MARK} Model-written, or resting on simulated data. Check such a case against your "
            "plant before anyone works to it."
        )
    return notes


def summary_document(plan: Plan) -> Document:
    notes = [Paragraph(note, "note") for note in plan_notes(plan)]
    return Document(plan_title(plan), [*overview_blocks(plan), *notes])


def plan_document(plan: Plan) -> Document:
    blocks = overview_blocks(plan)
    for name, listing in LISTS.items():
        positions = plan.lists[name]
        limit = _TASKS_SHOWN if name == "tasks" else _OTHERS_SHOWN
        shown = [entry_at(plan, at) for at in positions[:limit]]
        if name == "tasks":
            blocks += _tasks(shown, plan.by)
        elif shown:
            rows = [_apart_row(entry) for entry in shown]
            blocks.append(Grid(("Id", "Where", "Failure and task", "Risk"), rows, listing.title))
        if len(positions) > limit:
            rest = f"The first {limit} of {len(positions):,}. For all, give -o plan.xlsx."
            blocks.append(Paragraph(rest, "note"))
    return Document(plan_title(plan), [*blocks, *(Paragraph(n, "note") for n in plan_notes(plan))])


def entry_document(entry: Entry) -> Document:
    case, visit = entry.case, entry.round
    yearly = visit and count_text(visit.cadence.per_year)
    pairs = [
        ("To mend", entry.placing.problem),
        ("Task", case["task"]),
        ("Interval", entry.interval),
        (
            "Round",
            visit
            and f"{visit.name}, {every(visit.cadence.interval)}"
            + (f", {yearly} a year" if yearly else ""),
        ),
        ("Responsible", str(entry.crew) if entry.crew.code or visit else ""),
        ("Location", case.location),
        ("Failure", entry.failure),
        ("Policy", policy_text(case)),
        ("Risk", entry.risk_text),
        ("Reasons", "\n".join(entry.reasons)),
        ("Evidence", "\n".join(entry.evidence)),
        ("Source", case["source"]),
    ]
    title = f"Case {case.id} ({entry.mark})" if entry.mark else f"Case {case.id}"
    return Document(title, [Facts([(label, text) for label, text in pairs if text])])


def _crews(plan: Plan) -> Grid:
    rows = [
        (
            str(load.crew),
            load.tasks,
            load.rounds,
            _count(load.rounds_per_year),
            _count(load.tasks_per_year),
            load.uncounted or None,
        )
        for load in plan.workloads
    ]
    columns = ("Crew", "Tasks", "Rounds", "Rounds/year", "Tasks/year", "Uncounted")
    width = len(columns) - (not any(load.uncounted for load in plan.workloads))
    return Grid(columns[:width], [row[:width] for row in rows], "Each crew's year")


def _tasks(shown: list[Entry], by: str) -> Iterator[Block]:
    groups: dict[str, list[Entry]] = {}
    for entry in shown:
        headings = {
            "responsible": str(entry.crew),
            "equipment": entry.round.place if entry.round else "",
        }
        groups.setdefault(headings.get(by) or "Tasks", []).append(entry)
    for heading, group in groups.items():
        rows = [
            (
                entry.case.id,
                entry.case["equipment"] or entry.case.location,
                _marked(entry.case["task"], entry),
                entry.interval,
                entry.round_text,
                entry.policy if by == "responsible" else entry.crew.code,
            )
            for entry in group
        ]
        last = "Policy" if by == "responsible" else "Who"
        yield Grid(("Id", "Equipment", "Task", "Interval", "Round", last), rows, heading)


def _apart_row(entry: Entry) -> tuple[Cell, ...]:
    task = entry.case["task"] and f"→ {entry.case['task']}"
    text = "\n".join(filter(None, (entry.failure, task, entry.placing.problem)))
    where = entry.case["equipment"] or entry.case.location
    return entry.case.id, where, _marked(text, entry), str(entry.risk)


def _marked(text: str, entry: Entry) -> str:
    return f"{text} {MARK}" if entry.mark else text


def _count(per_year: float | None) -> Cell:
    if per_year is None:
        return None
    return round(per_year) if per_year >= 10 else float(f"{per_year:.2g}")
