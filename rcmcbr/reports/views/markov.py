"""A repairable system's Markov analysis, laid out."""

import math
from collections.abc import Iterator

from rcmcbr.cases.intervals import YEAR
from rcmcbr.reliability.system.markov.analysis import Markov
from rcmcbr.reports.document import Block, Chart, Document, Facts, Grid, Paragraph, Series
from rcmcbr.reports.views.system_words import chance, hours
from rcmcbr.reports.views.tree_words import label, mention, share_text, source

_SHOWN_STATES = 6


def markov_document(markov: Markov) -> Document:
    end = markov.curve[-1]
    crews = f"{markov.crews}, sharing their time" if markov.crews else "no limit"
    long_run = [
        ("Availability", chance(markov.availability, markov.unavailability)),
        ("Mean time between failures (MTBF)", hours(markov.mtbf)),
        ("Mean time to repair (MTTR)", hours(markov.mttr)),
        ("Repair crews", crews),
    ]
    from_new = [
        ("Mean time to first failure (MTTF)", hours(markov.mttf)),
        (f"No failure in {hours(markov.hours, 12)}", chance(end.reliability, end.unreliability)),
        (f"Working at {hours(markov.hours, 12)}", chance(end.availability, end.unavailability)),
    ]
    blocks = [
        Paragraph(_verdict(markov), "verdict"),
        *(Paragraph(warning, "warning") for warning in markov.warnings),
        Facts(long_run, "In the long run"),
        Facts(from_new, "Starting with every part working"),
        *_tables(markov),
        *_curves(markov),
        *_consensus(markov),
        *source(markov.study),
    ]
    return Document(f"Markov analysis: {markov.study.title}", blocks)


def _verdict(markov: Markov) -> str:
    if markov.availability == 0:
        return (
            "In the long run the system is down for good. From new it works for "
            f"{hours(markov.mttf, 3)} on average."
        )
    if markov.unavailability == 0:
        return "In the long run the system is never down."
    text = (
        f"Long-run availability is {chance(markov.availability, markov.unavailability)}: the "
        f"system is down for about {hours(markov.unavailability * YEAR, 3)} in a year of running."
    )
    shares = sorted((part.failure_share for part in markov.parts), reverse=True)
    if len(shares) > 1 and shares[0] > 1.001 * shares[1]:
        first = max(markov.parts, key=lambda part: part.failure_share)
        cause = mention(markov.study.model, first.id)
        text += f" The commonest cause is {cause}, with {share_text(shares[0])} of its stops."
    return text


def _tables(markov: Markov) -> Iterator[Block]:
    parts = [
        (
            label(markov.study.model, part.id),
            hours(part.mttf),
            hours(part.mttr) if math.isfinite(part.mttr) else "none",
            chance(part.availability),
            share_text(part.failure_share),
        )
        for part in markov.parts
    ]
    yield Grid(("Part", "MTTF", "MTTR", "Availability", "Stops"), parts, "Parts")
    states = [
        (
            ", ".join(state.down) or "nothing",
            "works" if state.working else "down",
            chance(state.probability),
        )
        for state in markov.states[:_SHOWN_STATES]
    ]
    title = f"The likeliest of {markov.state_count:,} states, in the long run"
    yield Grid(("Failed", "System", "Probability"), states, title)


def _curves(markov: Markov) -> Iterator[Block]:
    if not markov.hours:
        return
    times = [point.hours for point in markov.curve]
    if markov.curve[-1].unreliability < 1e-5:
        title, values = "Chance of a failure so far", [p.unreliability for p in markov.curve]
    else:
        title, values = "Reliability: no failure so far", [p.reliability for p in markov.curve]
    yield Chart(title, "Hours", "", [Series("", times, values)])
    down = Series("From new", times, [point.unavailability for point in markov.curve])
    settled = Series("Long run", [0, markov.hours], [markov.unavailability] * 2, "bound")
    yield Chart("Chance of being down", "Hours", "", [down, settled])


def _consensus(markov: Markov) -> Iterator[Block]:
    levels = {
        "Mean reliability": markov.reliability_consensus,
        "Availability": markov.availability_consensus,
    }
    rows = [
        (name, chance(level.level), chance(level.system_now), chance(level.system_levelled))
        for name, level in levels.items()
        if level
    ]
    if rows and len(markov.parts) > 1:
        yield Grid(
            ("", "Each part's target", "System now", "System if levelled"),
            rows,
            "Entropy consensus",
        )
        yield Paragraph(
            "The consensus is a levelling target, not an improvement: the system gains nothing "
            "until its weaker parts are really brought up to it."
            + " These figures take the parts as independent, not sharing crews."
            * bool(markov.crews),
            "note",
        )
