"""The chance of failure over time, of a whole study or of one cause, laid out."""

import math
from collections.abc import Iterator

import numpy as np

from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.model import Event
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.progress import Progress
from rcmcbr.reliability.life.distribution import age_at, mean_life
from rcmcbr.reports.document import Block, Chart, Document, Grid, Paragraph, Series
from rcmcbr.reports.views.system_words import chance, hours
from rcmcbr.reports.views.tree_words import significant_text, source
from rcmcbr.tui.studies.words import chance_text, hours_text, plain_name

_STEPS = 40
_SURVIVING_AT_END = 0.05


def reliability_document(analysis: TreeAnalysis, progress: Progress) -> Document:
    study, end = analysis.study, analysis.hours or 0
    times, outcomes = np.linspace(0, end, _STEPS + 1).tolist(), []
    for step, time in enumerate(times):
        progress(step / len(times))
        outcomes.append(analysis.tree.outcome(event_probabilities(study.model, time)))
    failed, working = zip(*outcomes, strict=True)
    # Near 1 a curve of reliability would be a level line.
    title, values = (
        ("Chance of failure", failed) if max(failed) < 1e-4 else ("Reliability", working)
    )
    rows = [
        (hours(times[at], 6), chance(working[at], failed[at]), chance_text(failed[at]))
        for at in range(_STEPS // 4, _STEPS + 1, _STEPS // 4)
    ]
    blocks = [
        Paragraph(
            f"At {hours_text(end)} the system is {chance_text(working[-1])} likely to be working.",
            "verdict",
        ),
        Chart(title, "Hours", "", [Series("", times, values)]),
        *(Paragraph(warning, "warning") for warning in analysis.warnings),
        Grid(("At", "Reliability", plain_name(study.model, study.model.top)), rows),
        Paragraph("From new, with nothing replaced, and apart from any findings.", "note"),
        *source(study),
    ]
    return Document(f"Reliability: {study.title}", blocks)


def life_blocks(analysis: TreeAnalysis, event: Event) -> Iterator[Block]:
    law, end = event.law, analysis.hours or 0
    if isinstance(law, Probability) or law == Rate(0):
        fixed = chance_text(law.probability(0))
        yield Paragraph(f"The study gives it a chance of {fixed} at any age, so no life curve.")
        return
    life = Weibull(1, 1 / law.per_hour) if isinstance(law, Rate) else law
    if isinstance(life, Weibull):
        yield Paragraph(_pattern(life), "verdict")
        nearly_all = age_at(life, _SURVIVING_AT_END)
        end = nearly_all if math.isfinite(nearly_all) and nearly_all > 0 else end
    panel = analysis.study.panel
    judged = panel.events[event.id].judgements if panel and event.id in panel.events else ()
    said = {j.question.hours: 100 * j.value for j in judged if j.question.hours}
    # Opinions speak of early life, which a curve of the whole life would squeeze into a corner.
    times = np.linspace(0, 2 * max(said) if said else end, _STEPS + 1).tolist()
    series = [Series("By the study", times, [100 * law.probability(time) for time in times])]
    if said:
        series.append(Series("Opinions", list(said), list(said.values()), "points"))
    yield Chart("Chance of having failed", "Hours", "%", series)


def _pattern(life: Weibull) -> str:
    pattern = "The study takes it to fail at random, at any age alike"
    if life.shape != 1:
        how = "wears out" if life.shape > 1 else "fails less often with age"
        pattern = f"By the study it {how} (shape {significant_text(life.shape)})"
    return f"{pattern}. Its mean life is {hours(mean_life(life), 3)}."
