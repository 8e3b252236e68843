"""The calculation that fits the policy, and the figures that it still lacks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median_low

from rcmcbr.cases.case import Case
from rcmcbr.cases.intervals import RUNNING_HOURS, Interval, parse_interval
from rcmcbr.cases.workspace import Workspace, user_path
from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.evidence.tree_figures import basis
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability, Weibull
from rcmcbr.progress import Progress
from rcmcbr.reliability.intervals.advice import Advice, PartLife, planned
from rcmcbr.reliability.intervals.failure_finding import failure_finding
from rcmcbr.reliability.intervals.monitoring import monitoring
from rcmcbr.reliability.intervals.part import part_of_law
from rcmcbr.reliability.intervals.replacement import replacement
from rcmcbr.reliability.life.inputs import duration, number, positive
from rcmcbr.wording import counted, figure, span

TYPED = "the figures typed"
_AS_TYPED = "As sure as the figures typed."


@dataclass(frozen=True)
class KnownLife:
    part: PartLife
    source: str
    sureness: str
    figures: Mapping[str, object]


def life_of(seen: Observed | None, link: StudyLink | None) -> KnownLife | None:
    """The plant's own failures come first, unless they are too few and a study knows the part."""
    analysis = seen.analysis if seen else None
    event = link.event if link else None
    in_study = event is not None and not isinstance(event.law, Probability)
    if seen and analysis and not (in_study and analysis.verdict == "too-little-data"):
        sureness = f"From {counted(analysis.data.failures, 'gap')} between failures."
        return KnownLife(
            replace(PartLife.fitted(analysis), warnings=seen.cautions), seen.source, sureness, {}
        )
    if link and event and in_study:
        part = replace(part_of_law(event.law, link.label), unit=RUNNING_HOURS)
        return KnownLife(part, link.label, basis(link.study), link.figures())
    return None


def steady_life(seen: Observed | None, link: StudyLink | None, mtbf: str) -> KnownLife | None:
    """Failure finding needs only a mean life, which even a few failures give."""
    if mtbf:
        length, unit = duration("--mtbf", mtbf)
        if not unit:
            raise RcmcbrError('--mtbf needs its unit, like "10 years".')
        return KnownLife(PartLife(Weibull(1.0, length), unit), TYPED, _AS_TYPED, {})
    if seen and seen.count and seen.years:
        lives = span((1 / seen.rate_bounds[1], 1 / seen.rate_bounds[0]), "years")
        sureness = f"From {counted(seen.count, 'failure')}: the mean life lies in {lives}."
        return KnownLife(
            PartLife(Weibull(1.0, 1 / seen.per_year), "years"), seen.source, sureness, {}
        )
    return life_of(None, link)


def by_age(life: KnownLife, inputs: Mapping[str, str], dangerous: bool) -> Suggestion:
    """`inputs` hold both costs, a reliability, or all three."""
    costs = {}
    if "cost_planned" in inputs and "cost_failure" in inputs:
        costs = {
            name: positive(f"--{name.replace('_', '-')}", inputs[name])
            for name in ("cost_planned", "cost_failure")
        }
    advice = replacement(life.part, **costs, reliability=inputs.get("reliability"))
    suggestion = _advised("replacement", advice, life, costs)
    if dangerous and "reliability" not in inputs:
        warning = "This failure is dangerous, so cost must not set the age. Give a reliability."
        return replace(suggestion, cells={}, warnings=(warning, *suggestion.warnings))
    return suggestion


def by_warning(inputs: Mapping[str, str]) -> Suggestion:
    if not duration("--pf", inputs["pf"])[1]:
        raise RcmcbrError('--pf needs its unit, like "6 weeks".')
    return _advised("monitoring", monitoring(inputs["pf"], lead_time=inputs.get("lead_time")), None)


def by_testing(life: KnownLife, inputs: Mapping[str, str]) -> Suggestion:
    advice = failure_finding(life.part, unavailability=inputs["unavailability"])
    return _advised("failure-finding", advice, life)


def by_readings(
    inputs: Mapping[str, str], workspace: Workspace, progress: Progress | None
) -> Suggestion:
    from rcmcbr.reliability.remaining.forecast import remaining_life
    from rcmcbr.reliability.remaining.readings import read_readings

    # Windows puts quotes around a copied path.
    path = workspace.folder / user_path(inputs["readings"].strip().strip('"'))
    limit = number("--limit", inputs["limit"])
    result = remaining_life(read_readings(path), limit, progress=progress)
    text, cells, unit = result.sentence, {}, result.readings.unit
    if result.status == "forecast" and result.bounds and unit and result.bounds[0] > 0:
        interval = planned(result.bounds[0] / 2, unit)
        text += f" Until then, read it at least every {interval}."
        cells = {"interval": str(interval)}
    known = result.as_dict()
    names = ("status", "remaining", "remaining_lower", "remaining_upper", "unit", "limit")
    sureness = f"From {counted(len(result.readings.values), 'reading')}."
    figures = {name: known[name] for name in names}
    return Suggestion(
        "interval", "remaining-life", text, path.name, sureness, cells, None, figures,
        result.warnings, result,
    )  # fmt: skip


def running_to_failure(seen: Observed) -> Suggestion | None:
    if not (seen.mean_cost and seen.count and seen.years):
        return None
    yearly = seen.mean_cost * seen.per_year
    low, high = (seen.mean_cost * rate for rate in seen.rate_bounds)
    text = (
        f"Its failures cost about {figure(yearly)} a year on each machine, at "
        f"{figure(seen.mean_cost)} a time."
    )
    sureness = f"{span((low, high))} a year, counting only the costs in the history."
    figures = {"cost_per_failure": seen.mean_cost, "cost_per_year": yearly}
    return Suggestion("interval", "failure-cost", text, seen.source, sureness, figures=figures)


def of_system(link: StudyLink) -> Suggestion | None:
    from rcmcbr.reliability.system.glance import glance

    seen = glance(link.study)
    if not seen.sentence:
        return None
    source, known = f"study {link.study.name}", {**seen.as_dict(), **link.figures()}
    return Suggestion("interval", "system", seen.sentence, source, basis(link.study), figures=known)


def of_similar_cases(cases: Sequence[Case]) -> Suggestion | None:
    """The middle one of those that are measured as the nearest case's is."""
    found: dict[int, Interval] = {}
    for case in cases:
        try:
            found[case.id] = parse_interval(case.interval_text)
        except RcmcbrError:
            continue
    if not found:
        return None
    first = next(iter(found.values()))
    alike = {
        interval.hours or interval.amount: interval
        for interval in found.values()
        if (interval.hours and first.hours) or interval.unit == first.unit
    }
    listed = ", ".join(f"{interval} (case {case_id})" for case_id, interval in found.items())
    return Suggestion(
        "interval",
        "similar-intervals",
        f"Similar cases with this policy use {listed}.",
        counted(len(found), "similar case"),
        "What others chose, perhaps under other conditions; not a calculation.",
        {"interval": str(alike[median_low(alike)])},
        figures={"cases": list(found)},
    )


def _advised(
    kind: str, advice: Advice, life: KnownLife | None, typed: Mapping[str, float] | None = None
) -> Suggestion:
    figures = {name: value for name, value in advice.figures.items() if value is not None}
    known = {"interval": advice.interval, "unit": advice.unit, **figures, **(typed or {})}
    sureness = life.sureness if life else _AS_TYPED
    if "interval_lower" in figures:
        bounds = span((figures["interval_lower"], figures["interval_upper"]), advice.unit)
        sureness += f" 90% bounds {bounds}."
    return Suggestion(
        "interval",
        kind,
        advice.sentence,
        life.source if life else TYPED,
        sureness,
        {"interval": str(advice.suggestion)} if advice.suggestion else {},
        figures={**known, **(life.figures if life else {})},
        warnings=advice.warnings,
        detail=advice,
    )
