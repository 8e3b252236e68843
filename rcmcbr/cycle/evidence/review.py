"""The cases that need another look."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields
from datetime import date
from functools import cached_property

import numpy as np

from rcmcbr.cases.case import RATINGS, Case, Cases, is_ambiguous
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.intervals import HOURS_IN, parse_interval
from rcmcbr.cases.policies import known_policy
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.occurrence import OccurrenceTable, load_occurrence_table
from rcmcbr.cycle.evidence.sources import Sources
from rcmcbr.cycle.evidence.study_link import digest
from rcmcbr.cycle.evidence.subject import Subject
from rcmcbr.cycle.retention import DANGEROUS_SEVERITY
from rcmcbr.cycle.revision import stored_evidence, stored_inputs
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.risk.ratings import stretch
from rcmcbr.risk.terms import TOP_RATING, load_terms
from rcmcbr.tables.dates import date_readings
from rcmcbr.tables.toml_fields import POSITIVE, Fields
from rcmcbr.tables.values import parse_number
from rcmcbr.wording import counted, figure

REASONS = ("interval", "rating", "study", "no-task")
HIGH_RPN = 200
_Found = Iterator[tuple[str, str]]


@dataclass(frozen=True)
class Concern:
    id: int
    reason: str
    location: str
    failure: str
    message: str

    def as_dict(self) -> dict[str, object]:
        return dict(vars(self))


CONCERN_KEYS = tuple(field.name for field in fields(Concern))


@dataclass(frozen=True)
class Review:
    """In the order of REASONS. A case may raise several concerns."""

    concerns: list[Concern]
    warnings: tuple[str, ...]


def review_cases(
    workspace: Workspace,
    cases: Cases,
    chosen: CaseFilter | None = None,
    progress: Progress | None = None,
    sources: Sources | None = None,
) -> Review:
    """`sources` are the workspace's history and studies, if they have been read already."""
    positions = (chosen or CaseFilter()).positions(cases)
    reviewer = _Reviewer(sources or Sources(workspace))
    found = [(cases[at], "no-task", text) for at, text in _untended(workspace, cases, positions)]
    dates, policies, evidence = map(cases.column, ("retained_at", "policy", "evidence"))
    decided = [at for at in positions if evidence[at] or (dates[at] and policies[at])]
    for number, position in enumerate(decided):
        if progress and number % 20 == 19:
            progress(number / len(decided))
        case = cases[position]
        found += [(case, *concern) for concern in reviewer.concerns(case)]
    concerns = [Concern(c.id, reason, c.location, c.failure, text) for c, reason, text in found]
    concerns.sort(key=lambda concern: REASONS.index(concern.reason))
    problems = reviewer.sources.problems if decided else []
    return Review(concerns, (*cases.warnings, *problems, *reviewer.warnings))


class _Reviewer:
    def __init__(self, sources: Sources) -> None:
        self.sources, workspace = sources, sources.workspace
        self.warnings: list[str] = []
        self._table: OccurrenceTable = load_occurrence_table(workspace)
        self._terms = load_terms(workspace)["occurrence"]

    def concerns(self, case: Case) -> _Found:
        yield from self._changed_studies(case)
        if not (case["retained_at"] and len(self.sources.history)):
            return
        try:
            retained = _day(case["retained_at"])
            seen = self.sources.observed(Subject.of(case), stored_inputs(case).get("history", ""))
        except RcmcbrError as error:
            self.warnings.append(f"Case {case.id} was not compared with the history. {error}")
            return
        if seen is not None:
            since = seen.after(retained)
            yield from self._rating(case, since, retained)
            yield from _interval(case, since, retained)

    @cached_property
    def _digests(self) -> dict[str, str]:
        return {study.name: digest(study) for study in self.sources.studies}

    def _changed_studies(self, case: Case) -> _Found:
        figures = (record.get("figures") for record in stored_evidence(case))
        used = {
            str(f["study"]): f.get("digest")
            for f in figures
            if isinstance(f, dict) and "study" in f
        }
        for name, then in used.items():
            now = self._digests.get(name)
            if now != then:
                change = "has changed" if now else "is gone or unreadable"
                yield "study", f"The study {name}, which gave its evidence, {change}."

    def _rating(self, case: Case, since: Observed, retained: date) -> _Found:
        """Only when chance cannot explain the difference: the whole 90% range is on one side."""
        given = case.number("occurrence")
        if given is None or not since.years:
            return
        rated = self._terms.nearest(_out_of_ten(given, case.number("rating_scale")))
        low, high = (self._terms.nearest(self._table.by_rate(rate)) for rate in since.rate_bounds)
        if (low.rating > rated.rating and since.count > 1) or high.rating < rated.rating:
            seen = self._terms.nearest(self._table.by_rate(since.per_year))
            yield (
                "rating",
                f"Its occurrence is {rated.name}, but {counted(since.count, 'failure')} since "
                f"{retained} ({figure(since.per_year)} a year) make it {seen.name}. "
                f"From the {since.source}.",
            )


def _interval(case: Case, since: Observed, retained: date) -> _Found:
    policy = known_policy(case["policy"])
    if not (policy and policy.recurring and since.days):
        return
    years = None
    with suppress(RcmcbrError):
        hours = parse_interval(case.interval_text).hours
        years = hours and hours / HOURS_IN["years"]
    severity = _out_of_ten(case.number("severity") or 1, case.number("rating_scale"))
    if policy.code == "PFF":
        # Tests are meant to find failures. Too many mean that it lies failed over 5% of the time.
        broken = bool(years) and since.count > 1 and since.per_year * (years or 0) / 2 > 0.05
    else:
        early = years is not None and (since.days[0] - retained).days < years * 365
        broken = since.count > 1 or early or severity >= DANGEROUS_SEVERITY
    if broken:
        yield (
            "interval",
            f"{counted(since.count, 'failure')} since {retained}, the last on {since.days[-1]}, "
            f"in spite of the task every {case.interval_text or '(no interval)'}. "
            f"From the {since.source}.",
        )


def _untended(workspace: Workspace, cases: Cases, positions: list[int]) -> list[tuple[int, str]]:
    """High risks with no task, the highest first. Equal ratings are judged only once."""
    settings = Fields(workspace.settings("review"), f"{workspace.settings_path}, [review]")
    settings.allow(["high_rpn"])
    high_rpn = settings.number("high_rpn", POSITIVE, HIGH_RPN)
    columns = [cases.column(name) for name in (*RATINGS, "rating_scale", "rpn")]
    tasks = cases.column("task")
    rated = {
        at: tuple(column[at] for column in columns) for at in positions if not tasks[at].strip()
    }
    verdicts = {texts: _high_risk(texts, high_rpn) for texts in set(rated.values())}
    high = [(at, verdict) for at, texts in rated.items() if (verdict := verdicts[texts])]
    high.sort(key=lambda pair: pair[1][0], reverse=True)
    return [(at, text) for at, (_, text) in high]


def _high_risk(texts: tuple[str, ...], high_rpn: float) -> tuple[tuple[bool, float], str] | None:
    *given, top, recorded = map(parse_number, texts)
    ratings = [_out_of_ten(rating, top) for rating in given if rating is not None]
    # An RPN with no ratings to match is brought to 1-10 as three equal ratings would be.
    alone = round(_out_of_ten(math.cbrt(recorded or 1), top) ** 3, 6)
    rpn = math.prod(ratings) if len(ratings) == len(RATINGS) else alone
    scaled = "" if top in (None, TOP_RATING) else f", brought from 1-{top:g} to 1-10"
    if given[0] is not None and ratings[0] >= DANGEROUS_SEVERITY:
        return (True, rpn), f"Its severity is {ratings[0]:.3g}{scaled}, and it has no task."
    if len(ratings) < len(RATINGS) and is_ambiguous("rpn", texts[-1]):
        return (False, high_rpn), f'Its RPN, "{texts[-1]}", may be high, and it has no task.'
    if rpn >= high_rpn:
        return (False, rpn), f"Its RPN is {rpn:.0f}{scaled}, and it has no task."
    return None


def _out_of_ten(rating: float, top: float | None) -> float:
    return float(stretch(np.array(rating), 1, top)) if top and top > 1 else rating


def _day(text: str) -> date:
    """A spreadsheet may have rewritten the date. If it now reads two ways, the earlier is safer."""
    days = [moment.date() for moment in date_readings(text).values() if moment]
    if not days:
        raise RcmcbrError(f'Its retained_at, "{text}", is not a date. Write it like 2024-03-31.')
    return min(days)
