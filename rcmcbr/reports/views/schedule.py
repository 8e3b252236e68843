"""A replacement schedule, laid out."""

from collections.abc import Iterator

from rcmcbr.reliability.system.schedule import Schedule
from rcmcbr.reports.document import Block, Chart, Document, Facts, Grid, Paragraph, Series
from rcmcbr.reports.views.system_words import LISTED_ROWS, chance, hours, left_out, measure
from rcmcbr.reports.views.tree_words import label, mention, source

_RULES = {
    "gain": "the part whose renewal raises reliability most",
    "hazard": "the part with the highest hazard",
}


def schedule_document(schedule: Schedule) -> Document:
    end, first = schedule.curve[-1], schedule.threshold_hours
    facts = [
        ("Reliability with nothing replaced", chance(end.reliability, end.unreliability)),
        *(
            [("With these replacements", chance(end.scheduled_reliability))]
            * bool(schedule.replacements)
        ),
        ("Hazard with nothing replaced, per hour", measure(end.hazard)),
        ("Mean life with nothing replaced", hours(schedule.mean_life)),
        (
            "Falls to the threshold at",
            hours(first, 5) if first is not None else "not within the horizon",
        ),
    ]
    blocks = [
        Paragraph(_verdict(schedule), "verdict"),
        *(Paragraph(warning, "warning") for warning in schedule.warnings),
        *_replacements(schedule),
        Facts(facts[:-2], f"At {hours(schedule.hours, 12)}"),
        Facts(facts[-2:]),
        *_curves(schedule),
        Paragraph(
            "Reliability here is the chance that the system works at that time, if nothing is "
            "repaired between replacements.",
            "note",
        ),
        *source(schedule.study),
    ]
    return Document(f"Replacement schedule: {schedule.study.title}", blocks)


def _verdict(schedule: Schedule) -> str:
    goal = f"reliability at {schedule.threshold:.15g} or more for {hours(schedule.hours, 12)}"
    needed = [replacement for replacement in schedule.replacements if not replacement.planned]
    if not schedule.replacements:
        return f"No replacement is needed to keep {goal}."
    if not needed:
        return f"The replacements given are enough to keep {goal}."
    count = f"{len(needed):,}{' more' * (len(needed) < len(schedule.replacements))}"
    plural, part = len(needed) > 1, mention(schedule.study.model, needed[0].part)
    return (
        f"Keeping {goal} takes {count} replacement{'s' * plural}. "
        f"{'The first' if plural else 'It'} is due by {hours(needed[0].hours, 5)}, for {part}."
    )


def _replacements(schedule: Schedule) -> Iterator[Block]:
    if not schedule.replacements:
        return
    rows = [
        (
            hours(item.hours, 5),
            label(schedule.study.model, item.part) + " (given)" * item.planned,
            hours(item.age, 5),
            chance(item.before),
            chance(item.after),
        )
        for item in schedule.replacements[:LISTED_ROWS]
    ]
    yield Grid(
        ("At", "Replace for", "Age", "Before", "After"),
        rows,
        f"Replacements: {_RULES[schedule.rule]}",
    )
    yield from left_out(len(schedule.replacements))


def _curves(schedule: Schedule) -> Iterator[Block]:
    if not schedule.hours:
        return
    curve = schedule.curve
    times = [point.hours for point in curve]
    if 0 < curve[-1].unreliability < 1e-5 and not schedule.replacements:
        failure = Series("", times, [point.unreliability for point in curve])
        yield Chart("Chance of having failed", "Hours", "", [failure])
    else:
        yield Chart("Reliability", "Hours", "", list(_reliability_series(schedule, times)))
    hazard = Series("", times, [point.hazard for point in curve])
    yield Chart("Hazard with nothing replaced", "Hours", "Per hour", [hazard])
    rows = [
        (
            hours(point.hours, 6),
            chance(point.reliability, point.unreliability),
            measure(point.hazard),
            chance(point.scheduled_reliability),
        )[: 4 if schedule.replacements else 3]
        for point in curve[:: len(curve) // 4][1:]
    ]
    yield Grid(("At", "Reliability", "Hazard per hour", "With replacements")[: len(rows[0])], rows)


def _reliability_series(schedule: Schedule, times: list[float]) -> Iterator[Series]:
    yield Series("Nothing replaced", times, [point.reliability for point in schedule.curve])
    if schedule.replacements:
        points = [(point.hours, point.scheduled_reliability) for point in schedule.curve]
        steps = [
            (item.hours, value)
            for item in schedule.replacements
            for value in (item.before, item.after)
        ]
        x, y = zip(*sorted(points + steps), strict=True)
        yield Series("With replacements", x, y)
    yield Series("Threshold", [0, schedule.hours], [schedule.threshold] * 2, "bound")
