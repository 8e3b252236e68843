"""A RAM analysis, laid out."""

from collections.abc import Iterator

from rcmcbr.reliability.system.ram.analysis import GARG_SPREAD, Ram
from rcmcbr.reliability.system.ram.measures import LAMBDA_TAU, RAM
from rcmcbr.reliability.system.ram.search import ALL_CORNERS_UP_TO
from rcmcbr.reports.document import Block, Chart, Document, Facts, Grid, Paragraph, Series
from rcmcbr.reports.views.system_words import LISTED_ROWS, chance, hours, left_out, measure
from rcmcbr.reports.views.tree_words import label, mention, significant_text, source

_NAMES = {
    "reliability": "Reliability",
    "availability": "Availability",
    "maintainability": "Maintainability",
    "ram_index": "RAM index",
    "failure_rate": "Failures per hour",
    "repair_hours": "Repair time, h",
    "mtbf": "MTBF, h",
    "expected_failures": "Failures at that rate",
}


def ram_document(ram: Ram) -> Document:
    values = ram.values
    weights = ", ".join(significant_text(weight) for weight in ram.weights.values())
    meanings = [
        (
            "Reliability",
            chance(values["reliability"], values["unreliability"]),
            "no failure so far, with nothing repaired",
        ),
        (
            "Availability",
            chance(values["availability"], values["unavailability"]),
            "working at that time, with repairs",
        ),
        ("Maintainability", _shown(values["maintainability"]), "a repair is done within that time"),
        ("RAM index", _shown(values["ram_index"]), f"those three, weighted {weights}"),
        ("Expected failures", measure(ram.failures), "so far, with repairs"),
    ]
    blocks = [
        Paragraph(_verdict(ram), "verdict"),
        *(Paragraph(warning, "warning") for warning in ram.warnings),
        Grid(("Measure", "Value", "Meaning"), meanings, f"At {hours(ram.hours, 12)}"),
        Facts(
            [(_NAMES[name], measure(values[name])) for name in LAMBDA_TAU],
            "By Lambda-Tau, an approximation from the parts' hazards at that time",
        ),
        *_attention(ram),
        *_bounds(ram),
        *_curve(ram),
        *source(ram.study),
    ]
    return Document(f"RAM analysis: {ram.study.title}", blocks)


def _verdict(ram: Ram) -> str:
    index = significant_text(ram.values["ram_index"], 4)
    text = f"At {hours(ram.hours, 12)} the RAM index is {index}."
    leaders = [part for part in ram.attention if part.rank == 1]
    if 0 < len(leaders) < min(len(ram.attention), 5):
        names = " and ".join(mention(ram.study.model, part.id) for part in leaders)
        text += f" Attend first to {names}, on which it depends most."
    return text


def _attention(ram: Ram) -> Iterator[Block]:
    if not ram.attention:
        return
    rows = [
        (
            part.rank,
            label(ram.study.model, part.id),
            significant_text(part.life_high - part.life_low),
            significant_text(part.repair_high - part.repair_low),
        )
        for part in ram.attention[:LISTED_ROWS]
    ]
    title = f"Order of attention: how far ±{_percent(ram.spread or GARG_SPREAD)} moves the index"
    yield Grid(("Rank", "Part", "By its life", "By its repair time"), rows, title)
    yield from left_out(len(ram.attention))


def _bounds(ram: Ram) -> Iterator[Block]:
    if not ram.bounds:
        return
    rows = []
    for cut in ram.bounds:
        if cut.alpha == 0:
            show = _shown if cut.measure in RAM else measure
            true, interval = (
                f"{show(low)} to {show(high)}"
                for low, high in ((cut.low, cut.high), (cut.interval_low, cut.interval_high))
            )
            rows.append((_NAMES[cut.measure], true, show(ram.defuzzified[cut.measure]), interval))
    title = f"If every life and repair time may be out by {_percent(ram.spread)}"
    yield Grid(("Measure", "True bounds", "Centroid", "Interval arithmetic"), rows, title)
    if 2 * len(ram.attention) > ALL_CORNERS_UP_TO:
        yield Paragraph(
            "With this many parts, the bounds of reliability, availability and failure rate are "
            "exact, and the others are the widest that a search reached. No value can lie outside "
            "those of interval arithmetic.",
            "note",
        )
    cuts = [cut for cut in ram.bounds if cut.measure == "ram_index"]
    alphas = [cut.alpha for cut in cuts + cuts[::-1]]
    sides = [cut.low for cut in cuts] + [cut.high for cut in cuts[::-1]]
    wider = [cut.interval_low for cut in cuts] + [cut.interval_high for cut in cuts[::-1]]
    series = [
        Series("True bounds", sides, alphas),
        Series("Interval arithmetic", wider, alphas, "bound"),
    ]
    yield Chart("The RAM index as a fuzzy number", "RAM index", "Membership (α)", series)


def _curve(ram: Ram) -> Iterator[Block]:
    if ram.curve[-1].hours:
        times = [point.hours for point in ram.curve]
        series = [
            Series(_NAMES[name], times, [getattr(p, name) for p in ram.curve]) for name in RAM
        ]
        yield Chart("Over time", "Hours", "", series)
    if ram.peak:
        index = significant_text(ram.peak.ram_index, 4)
        yield Paragraph(f"The index peaks at {index}, near {hours(ram.peak.hours, 3)}.")


def _shown(value: float) -> str:
    """Without the complement, nothing closer to 1 than a float's last digits can be told."""
    return chance(value) if value < 1 - 1e-13 else "about 1"


def _percent(share: float) -> str:
    return f"{100 * share:.4g}%"
