"""Making the plan from a case base."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from rcmcbr.cases.case import LOCATION, Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.intervals import interval_order
from rcmcbr.cases.policies import load_workshops
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.plan.cadence import load_standards
from rcmcbr.cycle.plan.lists import (
    LISTS,
    Placing,
    placings,
    policy_code,
    replaced_cases,
    rival_revisions,
)
from rcmcbr.cycle.plan.risk_order import RiskFigures, risk_figures
from rcmcbr.cycle.plan.rounds import Crews, Round, Workload, package_rounds, workloads
from rcmcbr.cycle.plan.usage import load_usage
from rcmcbr.cycle.plan.worksheet import Worksheet, decision_worksheet
from rcmcbr.errors import unknown_choice
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tables.text import fold, name_key
from rcmcbr.wording import some

ORDERS = ("responsible", "equipment", "interval")
_IDS_NAMED = 8


@dataclass(frozen=True)
class Plan:
    """`lists` holds positions in `cases`, for each of LISTS. `scope` is what it was narrowed to."""

    workspace: Workspace
    cases: Cases
    lists: Mapping[str, Sequence[int]]
    rounds: Sequence[Round]
    by: str
    scope: str
    in_force: int
    warnings: tuple[str, ...]
    placings: Mapping[int, Placing]
    risks: Mapping[int, RiskFigures]
    crews: Crews

    def narrowed(self, positions: Iterable[int], scope: str) -> "Plan":
        """Only these cases. Their rounds keep the names and intervals of the whole plan."""
        kept = set(positions)
        lists = {name: [at for at in all_ if at in kept] for name, all_ in self.lists.items()}
        rounds = [
            replace(visit, positions=own)
            for visit in self.rounds
            if (own := [at for at in visit.positions if at in kept])
        ]
        scope = "; ".join(filter(None, (self.scope, scope)))
        return replace(self, lists=lists, rounds=rounds, scope=scope)

    def only(self, names: Iterable[str]) -> "Plan":
        """Only the lists of these names."""
        chosen = dict.fromkeys(_known("list", name, LISTS) for name in names)
        positions = (at for name in chosen for at in self.lists[name])
        return self.narrowed(positions, ", ".join(LISTS[name].title.lower() for name in chosen))

    def ordered(self, by: str) -> "Plan":
        """With its tasks in one of ORDERS."""
        by = _known("order", by, ORDERS)
        tasks = [at for visit in self.rounds for at in visit.positions]
        if by == "equipment":
            folded, columns = cache(fold), [self.cases.column(name) for name in LOCATION]
            tasks.sort(key=lambda at: [folded(column[at]) for column in columns])
        elif by == "interval":
            own = {at: interval_order(i) for at in tasks if (i := self.placings[at].interval)}
            tasks.sort(key=own.__getitem__)
        return replace(self, lists={**self.lists, "tasks": tasks}, by=by)

    @cached_property
    def coded_cases(self) -> Cases:
        """For filters: a crew's sheet must not lose a task because its name was spelt out."""
        rows = list(self.cases.rows)
        coders: dict[str, Callable[[str], str]] = {
            "responsible": lambda text: self.crews.find(text).code,
            "policy": policy_code,
        }
        for column, code_of in coders.items():
            cells = self.cases.column(column)
            codes = {cell: code_of(cell) for cell in dict.fromkeys(cells)}
            for at, cell in enumerate(cells):
                if codes[cell] != cell:
                    index = self.cases.columns.index(column)
                    rows[at] = [*rows[at][:index], codes[cell], *rows[at][index + 1 :]]
        return replace(self.cases, rows=rows)

    @cached_property
    def workloads(self) -> Sequence[Workload]:
        return workloads(self.rounds)

    @cached_property
    def worksheet(self) -> Worksheet:
        """Of the cases that have a policy or answers, by id."""
        columns = [self.cases.column(name) for name in ("policy", "questions", "answers")]
        listed = (at for positions in self.lists.values() for at in positions)
        decided = [at for at in listed if any(column[at].strip() for column in columns)]
        return decision_worksheet(self.cases, sorted(decided, key=self.cases.ids.__getitem__))

    @property
    def why_empty(self) -> str:
        """Blank if there is a task."""
        others = sum(map(len, self.lists.values()))
        if self.lists["tasks"]:
            return ""
        if not self.cases:
            return "The plan is empty: the case base has no cases. Import a file, or retain a case."
        if not self.in_force:
            return "The plan is empty: every case is retired or superseded."
        if not others:
            return f"The plan is empty: no case in force fits the choice ({self.scope})."
        if self.scope:
            return f"There is no recurring task in this part of the plan ({self.scope})."
        return (
            "The plan has no recurring task: no case in force has both a task and an interval. "
            "Revise the cases that are listed apart to give them one."
        )

    @cached_property
    def round_of(self) -> dict[int, Round]:
        return {at: visit for visit in self.rounds for at in visit.positions}


@collector_paused()
def make_plan(
    cases: Cases,
    workspace: Workspace,
    chosen: CaseFilter | None = None,
    *,
    by: str = ORDERS[0],
    lists: Sequence[str] = (),
) -> Plan:
    """Each case in force goes on one list. `chosen` and `lists` narrow the finished plan."""
    usage, crews = load_usage(workspace), Crews(load_workshops(workspace))
    replaced, active = replaced_cases(cases), CaseFilter().positions(cases)
    positions = [at for at in active if cases.ids[at] not in replaced]
    placed, risks = placings(cases, positions), risk_figures(cases, positions)
    listed: dict[str, list[int]] = {name: [] for name in LISTS}
    for at in sorted(positions, key=lambda at: (risks[at].order, cases.ids[at])):
        listed[placed[at].listing].append(at)
    intervals = {at: own for at in sorted(listed["tasks"]) if (own := placed[at].interval)}
    rounds = package_rounds(cases, intervals, crews, load_standards(workspace), usage)

    stale = [cases.ids[at] for at in active if cases.ids[at] in replaced]
    warnings = [*cases.warnings, *usage.unmatched(cases)]
    warnings += _revision_warnings(stale, replaced, rival_revisions(cases, positions))
    plan = Plan(
        workspace, cases, listed, rounds, by, "", len(positions), (*warnings,), placed, risks, crews
    )
    if chosen is not None and chosen.conditions:
        scope = ", ".join(f"{c.column}{c.sign}{c.value}" for c in chosen.conditions)
        plan = plan.narrowed(chosen.positions(plan.coded_cases), scope)
    plan = replace(plan, warnings=(*plan.warnings, *_gap_warnings(plan)))
    return (plan.only(lists) if lists else plan).ordered(by)


def _revision_warnings(
    stale: Sequence[int], replaced: Mapping[int, int], rivals: Mapping[str, Sequence[int]]
) -> Iterator[str]:
    if stale:
        pairs = _named([f"{old} (by {replaced[old]})" for old in stale])
        yield (
            f"Left out as revised, though not marked superseded: {pairs}. "
            "If both forms are wanted, clear the revises cell of the later one."
        )
    if rivals:
        ids = _named([str(case_id) for ids in rivals.values() for case_id in ids])
        yield f"Revisions of one and the same case are all listed: {ids}. Retire those not wanted."


def _gap_warnings(plan: Plan) -> Iterator[str]:
    unassigned = [at for visit in plan.rounds if not visit.crew.code for at in visit.positions]
    for positions, text in (
        (plan.lists["incomplete"], "On no round, for want of a task or a readable interval"),
        (unassigned, "Nobody is responsible for the task"),
    ):
        if positions:
            ids = sorted(plan.cases.ids[at] for at in positions)
            yield f"{text}: {_named(list(map(str, ids)))}."


def _named(ids: Sequence[str]) -> str:
    return f"case{'s' * (len(ids) > 1)} {some(ids, _IDS_NAMED)}"


def _known(what: str, name: str, choices: Iterable[str]) -> str:
    if name_key(str(name)) not in choices:
        raise unknown_choice(what, str(name), choices)
    return name_key(name)
