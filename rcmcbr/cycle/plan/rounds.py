"""The tasks of one crew and place, packaged into rounds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from rcmcbr.cases.case import LOCATION, Cases
from rcmcbr.cases.intervals import Interval, interval_order
from rcmcbr.cycle.plan.cadence import Cadence, cadence_for, never_longer
from rcmcbr.cycle.plan.usage import Usage
from rcmcbr.tables.text import fold

# Rounds as near as 4 weeks and 1 month are not worth two visits.
_NEAR = 0.9


@dataclass(frozen=True)
class Crew:
    """`code` is blank for tasks that nobody is responsible for."""

    code: str
    name: str

    def __str__(self) -> str:
        if not self.code:
            return "Not assigned"
        return self.code if self.name == self.code else f"{self.name} ({self.code})"

    @property
    def order(self) -> tuple[bool, str]:
        return not self.code, fold(self.name)


class Crews:
    """Knows a crew by its code or name, however that was typed."""

    def __init__(self, workshops: Mapping[str, str]) -> None:
        crews = [Crew(code, name) for code, name in workshops.items()]
        self._known = {fold(c.name): c for c in crews} | {fold(c.code): c for c in crews}

    def find(self, responsible: str) -> Crew:
        typed = responsible.strip()
        return self._known.setdefault(fold(typed), Crew(typed, typed))


@dataclass(frozen=True, eq=False)
class Round:
    """`positions` are those of its tasks in the case base, by equipment."""

    name: str
    crew: Crew
    place: str
    cadence: Cadence
    positions: Sequence[int]


@dataclass(frozen=True)
class Workload:
    """A crew's year. `uncounted` rounds go by a usage that is not known, and are left out of it."""

    crew: Crew
    tasks: int
    rounds: int
    rounds_per_year: float | None
    tasks_per_year: float | None
    uncounted: int


def package_rounds(
    cases: Cases,
    intervals: Mapping[int, Interval],
    crews: Crews,
    standards: Sequence[Interval],
    usage: Usage,
) -> list[Round]:
    """`intervals` are the tasks' own, by position. Rounds come by crew, place and interval."""
    sections, installations, equipment = map(cases.column, LOCATION)
    responsible = cases.column("responsible")
    fit = cache(lambda own, used: cadence_for(own, used, standards))
    folded, crew_of, use_of = cache(fold), cache(crews.find), cache(usage.per_year)
    spellings: dict[str, str] = {}
    groups: dict[tuple[Crew, str], dict[Cadence, list[int]]] = {}
    for at, own in intervals.items():
        location = (sections[at], installations[at], equipment[at])
        place = " / ".join(filter(None, map(str.strip, location[:2]))) or location[2].strip()
        spellings.setdefault(folded(place), place)
        cadence = fit(own, None if own.hours else use_of(location, own.unit))
        group = groups.setdefault((crew_of(responsible[at]), folded(place)), {})
        group.setdefault(cadence, []).append(at)
    rounds: list[Round] = []
    for crew, place in sorted(groups, key=lambda key: (key[0].order, key[0].code, key[1])):
        for cadence, positions in _joined(groups[crew, place]).items():
            positions.sort(key=lambda at: (folded(equipment[at]), cases.ids[at]))
            rounds.append(Round(f"R{len(rounds) + 1}", crew, spellings[place], cadence, positions))
    return rounds


def workloads(rounds: Iterable[Round]) -> list[Workload]:
    by_crew: dict[Crew, list[Round]] = {}
    for visit in rounds:
        by_crew.setdefault(visit.crew, []).append(visit)
    return [
        Workload(
            crew,
            tasks=sum(len(visit.positions) for visit in own),
            rounds=len(own),
            rounds_per_year=sum(visit.cadence.per_year or 0 for visit in own) or None,
            tasks_per_year=sum((v.cadence.per_year or 0) * len(v.positions) for v in own) or None,
            uncounted=sum(visit.cadence.per_year is None for visit in own),
        )
        for crew, own in by_crew.items()
    ]


def _joined(group: Mapping[Cadence, list[int]]) -> dict[Cadence, list[int]]:
    """The shortest first. A round joins the one before if that is only a little shorter."""
    joined: dict[Cadence, list[int]] = {}
    for cadence in sorted(group, key=lambda c: (interval_order(c.interval), c.per_year or 0)):
        before = next(reversed(joined), None)
        near = before is not None and _near(before.interval, cadence.interval)
        joined.setdefault(before if before and near else cadence, []).extend(group[cadence])
    return joined


def _near(shorter: Interval, longer: Interval) -> bool:
    if shorter.hours is None or longer.hours is None:
        return False
    return shorter.hours >= _NEAR * longer.hours and never_longer(shorter, longer)
