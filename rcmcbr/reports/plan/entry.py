"""One case as the plan shows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rcmcbr.cases.case import LOCATION, RATINGS, Case
from rcmcbr.cycle.plan.lists import Placing, policy_code
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.cycle.plan.risk_order import RiskFigures
from rcmcbr.cycle.plan.rounds import Crew, Round
from rcmcbr.cycle.plan.worksheet import answered_steps
from rcmcbr.reports.document import Cell
from rcmcbr.reports.views.case import evidence_lines
from rcmcbr.tables.values import parse_number

_DESCRIPTION = ("function", "functional_failure", "failure_mode", "failure_cause", "failure_effect")
_MARKS = ("model-written", "simulated")
_SIMULATED = re.compile(r'simulated(?!": ?false)', re.IGNORECASE)
ENTRY_KEYS = (
    *("list", "id", *LOCATION, "task", "policy", "interval", "interval_unit", "responsible"),
    *("round", "round_interval", "round_unit", "per_year", *_DESCRIPTION, *RATINGS),
    *("rating_scale", "rpn", "fuzzy_rpn", "reasons", "evidence", "problem", "mark", "source"),
)


@dataclass(frozen=True)
class Entry:
    case: Case
    placing: Placing
    risk: RiskFigures
    crew: Crew
    round: Round | None

    @property
    def failure(self) -> str:
        texts = dict.fromkeys((self.case["functional_failure"], self.case["failure_mode"]))
        return " — ".join(filter(None, texts)) or self.case.failure

    @property
    def policy(self) -> str:
        return policy_code(self.case["policy"] or self.case["policy_text"])

    @property
    def interval(self) -> str:
        """As typed, if it cannot be read."""
        return str(self.placing.interval or self.case.interval_text or self.case["interval_text"])

    @property
    def round_text(self) -> str:
        return f"{self.round.name}: {self.round.cadence.interval}" if self.round else ""

    @property
    def risk_text(self) -> str:
        """The ratings, and each RPN under its own name."""
        fuzzy = "" if self.risk.fuzzy_rpn is None else str(self.risk)
        ratings = ", ".join(
            f"{name[0].upper()} {self.case[name]}" for name in RATINGS if self.case[name]
        )
        classic = str(replace(self.risk, fuzzy_rpn=None))
        return " · ".join(filter(None, (fuzzy, classic, ratings)))

    @property
    def reasons(self) -> list[str]:
        typed = self.case["questions"].strip() or self.case["answers"].strip()
        if not typed:
            return []
        steps = answered_steps(self.case["questions"], self.case["answers"])
        return [f"{text} {answer.capitalize()}." for text, answer in steps] or [typed]

    @property
    def evidence(self) -> list[str]:
        return [f"{verdict}: {text}" for verdict, text in evidence_lines(self.case)]

    @property
    def mark(self) -> str:
        """Says so if the case, or the evidence for it, does not come from a real plant."""
        source = self.case["source"].casefold()
        marks = [word for word in _MARKS if word in source]
        if "simulated" not in marks and _SIMULATED.search(self.case["evidence"]):
            marks.append("simulated evidence")
        return ", ".join(marks)

    def rating(self, column: str) -> Cell:
        text = self.case[column].strip()
        number = parse_number(text) if text else None
        return (text or None) if number is None else tidy(number)

    def as_dict(self) -> dict[str, object]:
        """Flat, with ENTRY_KEYS. A blank number is None; an unreadable one stays text."""
        case, own, visit = self.case, self.placing.interval, self.round
        worked_out = {
            "list": self.placing.listing,
            "id": case.id,
            "policy": self.policy,
            "interval": tidy(own.amount) if own else self.interval or None,
            "interval_unit": own.unit if own else "",
            "responsible": self.crew.code,
            "round": visit.name if visit else "",
            "round_interval": tidy(visit.cadence.interval.amount) if visit else None,
            "round_unit": visit.cadence.interval.unit if visit else "",
            "per_year": yearly(visit.cadence.per_year) if visit else None,
            **{name: self.rating(name) for name in (*RATINGS, "rating_scale")},
            "rpn": tidy(self.risk.rpn),
            "fuzzy_rpn": tidy(self.risk.fuzzy_rpn),
            "reasons": " | ".join(self.reasons),
            "evidence": " | ".join(self.evidence),
            "problem": self.placing.problem,
            "mark": self.mark,
        }
        return {
            key: worked_out[key] if key in worked_out else case[key].strip() for key in ENTRY_KEYS
        }


def entry_at(plan: Plan, position: int) -> Entry:
    case, visit = plan.cases[position], plan.round_of.get(position)
    crew = plan.crews.find(case["responsible"])
    return Entry(case, plan.placings[position], plan.risks[position], crew, visit)


def entries(plan: Plan, *lists: str) -> Iterator[Entry]:
    return (entry_at(plan, position) for name in lists for position in plan.lists[name])


def any_marked(plan: Plan) -> bool:
    cells = list(zip(plan.cases.column("source"), plan.cases.column("evidence"), strict=True))
    distinct = {cells[at]: at for positions in plan.lists.values() for at in positions}
    return any(entry_at(plan, at).mark for at in distinct.values())


def tidy(number: float | None) -> int | float | None:
    return int(number) if number is not None and float(number).is_integer() else number


def yearly(count: float | None) -> int | float | None:
    """To two decimals, or two digits for what is rarer than once in ten years."""
    if count is None:
        return None
    return tidy(round(count, 2) if count >= 0.1 else float(f"{count:.2g}"))
