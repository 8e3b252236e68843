"""The plan for programs: its JSON, and the flat rows that a CMMS loads."""

from collections.abc import Iterator

from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.reports.plan.entry import entries, tidy, yearly
from rcmcbr.tables.delimited import collector_paused

Record = dict[str, object]


@collector_paused()
def plan_payload(plan: Plan) -> Record:
    return {
        **{name: [entry.as_dict() for entry in entries(plan, name)] for name in LISTS},
        "rounds": _rounds(plan),
        "crews": _crews(plan),
        "why_empty": plan.why_empty or None,
        "warnings": list(plan.warnings),
    }


def flat_records(plan: Plan) -> Iterator[Record]:
    """One for each case, the tasks first. Each names its list."""
    return (entry.as_dict() for entry in entries(plan, *LISTS))


def _rounds(plan: Plan) -> list[Record]:
    return [
        {
            "round": visit.name,
            "responsible": visit.crew.code,
            "place": visit.place,
            "interval": tidy(visit.cadence.interval.amount),
            "interval_unit": visit.cadence.interval.unit,
            "per_year": yearly(visit.cadence.per_year),
            "cases": [plan.cases.ids[at] for at in visit.positions],
        }
        for visit in plan.rounds
    ]


def _crews(plan: Plan) -> list[Record]:
    return [
        {
            "responsible": load.crew.code,
            "name": load.crew.name,
            "tasks": load.tasks,
            "rounds": load.rounds,
            "rounds_per_year": yearly(load.rounds_per_year),
            "tasks_per_year": yearly(load.tasks_per_year),
            "uncounted_rounds": load.uncounted,
        }
        for load in plan.workloads
    ]
