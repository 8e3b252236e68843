"""Which cases are in force, and the one list on which each belongs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from rcmcbr.cases.case import Cases, status_in_force
from rcmcbr.cases.intervals import Interval, parse_interval
from rcmcbr.cases.policies import known_policy
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.values import format_number, parse_number


@dataclass(frozen=True)
class Listing:
    name: str
    title: str
    about: str


LISTS = {
    listing.name: listing
    for listing in (
        Listing("tasks", "Tasks", "Recurring tasks, each with its interval and its round."),
        Listing(
            "incomplete",
            "Incomplete tasks",
            "These should recur, but are on no round until their interval or task is mended.",
        ),
        Listing("redesigns", "Redesigns", "One-off changes: no routine task is enough."),
        Listing("run_to_failure", "Run to failure", "Decided: repair it when it fails."),
        Listing(
            "proposed",
            "Proposed tasks",
            "A task with no policy or interval, as in an FMEA worksheet. Revise it to decide.",
        ),
        Listing("undecided", "No decision", "Failures with no policy and no task."),
    )
}
_ONE_OFF = {"RD": "redesigns", "CM": "run_to_failure"}


@dataclass(frozen=True)
class Placing:
    """`problem` says what to mend."""

    listing: str
    interval: Interval | None = None
    problem: str = ""


def policy_code(text: str) -> str:
    """A policy that is not one of ours stays as it was typed."""
    policy = known_policy(text) if text else None
    return policy.code if policy else text


def place_on_list(policy_text: str, has_task: bool, amount: str, unit: str) -> Placing:
    policy = known_policy(policy_text)
    interval, problem = _read_interval(amount.strip(), unit.strip())
    if policy is not None and not policy.recurring:
        # Such a task is on no round, which must not come as a surprise.
        unused = "It has an interval, but its policy does not recur." if amount.strip() else ""
        return Placing(_ONE_OFF[policy.code], interval, unused)
    if policy is not None or amount.strip():
        problem = " ".join(filter(None, (problem, "" if has_task else "No task is described.")))
        return Placing("incomplete" if problem else "tasks", interval, problem)
    foreign = f'The policy "{policy_text}" is not known.' if policy_text.strip() else ""
    return Placing("proposed" if has_task else "undecided", None, foreign)


def placings(cases: Cases, positions: Sequence[int]) -> dict[int, Placing]:
    policies, amounts = _typed(cases, "policy"), _typed(cases, "interval")
    tasks, units = cases.column("task"), cases.column("interval_unit")
    place = cache(place_on_list)
    return {
        at: place(policies[at], bool(tasks[at].strip()), amounts[at], units[at]) for at in positions
    }


def replaced_cases(cases: Cases) -> dict[int, int]:
    """The id of each earlier form of a case in force, with the id of that case.

    A retired revision replaces nothing, so that a task cannot vanish with no successor.
    """
    earlier: dict[int, int] = {}
    for case_id, cell in zip(cases.ids, cases.column("revises"), strict=True):
        old = parse_number(cell) if cell else None
        # Ids only grow: anything else is a slip of the hand, and could loop.
        if old is not None and old.is_integer() and old < case_id:
            earlier[case_id] = int(old)
    statuses = dict(zip(cases.ids, cases.column("status"), strict=True)) if earlier else {}
    latest: dict[int, int] = {}
    for newest in sorted(earlier, reverse=True):
        form = newest
        while status_in_force(statuses[newest]) and form in earlier and earlier[form] not in latest:
            form = earlier[form]
            latest[form] = newest
    return latest


def rival_revisions(cases: Cases, positions: Sequence[int]) -> dict[str, list[int]]:
    """The ids of these cases that revise one and the same case, by that case."""
    revises = cases.column("revises")
    revisions: dict[str, list[int]] = {}
    for at in positions:
        if cell := revises[at].strip():
            number = parse_number(cell)
            old = cell if number is None else format_number(number)
            revisions.setdefault(old, []).append(cases.ids[at])
    return {old: ids for old, ids in revisions.items() if len(ids) > 1}


def _typed(cases: Cases, column: str) -> list[str]:
    """An import leaves blank what it cannot read, and keeps the text in a column beside."""
    pairs = zip(cases.column(column), cases.column(f"{column}_text"), strict=True)
    return [cell or unread for cell, unread in pairs]


def _read_interval(amount: str, unit: str) -> tuple[Interval | None, str]:
    if not amount:
        return None, "No interval is given."
    try:
        return parse_interval(f"{amount} {unit}".strip()), ""
    except RcmcbrError as error:
        return None, str(error)
