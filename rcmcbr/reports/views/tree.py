"""A fault tree's analysis, laid out: the answer, the causes, then the detail."""

from collections.abc import Iterator

from rcmcbr.faulttree.analysis import DEFAULT_LIMIT, TreeAnalysis, state_word
from rcmcbr.reports.document import Bars, Block, Cell, Document, Facts, Grid, Paragraph
from rcmcbr.reports.views.tree_outline import tree_outline
from rcmcbr.reports.views.tree_words import (
    label,
    mention,
    odds,
    share_text,
    significant,
    significant_text,
    source,
)
from rcmcbr.wording import some

_CHECKS = 5
_OUTLINE_LINES_PER_ROW = 3


def tree_document(
    analysis: TreeAnalysis, *, limit: int = DEFAULT_LIMIT, steps: bool = False
) -> Document:
    study = analysis.study
    cautions = [Paragraph(warning, "warning") for warning in analysis.warnings]
    blocks: list[Block] = [*_verdict(analysis), *cautions, *_diagnosis(analysis)]
    if study.panel:
        from rcmcbr.reports.views import tree_opinions

        if analysis.comparison:
            blocks += tree_opinions.comparison_blocks(analysis.comparison, study.panel)
    blocks += _causes(analysis, limit)
    blocks += _events(analysis, limit)
    blocks += _cut_sets(analysis)
    blocks.append(tree_outline(analysis, limit * _OUTLINE_LINES_PER_ROW))
    if study.panel:
        blocks += tree_opinions.vagueness_blocks(analysis, study.panel)
        if steps:
            blocks += tree_opinions.step_blocks(study.panel)
    elif steps:
        blocks.append(Paragraph("This tree has no opinions, so no steps to show.", "note"))
    blocks += source(study)
    return Document(study.title, blocks)


def _verdict(analysis: TreeAnalysis) -> Iterator[Block]:
    model, probability = analysis.study.model, analysis.probability
    timed = analysis.hours is not None and analysis.depends_on_time
    when = f" within {analysis.hours:,.10g} hours" if timed else ""
    number = significant_text(probability, 3 if analysis.bounds else 6)
    yield Paragraph(
        f"The probability of {mention(model, model.top)}{when} is {number}: {odds(probability)}.",
        "verdict",
    )
    if analysis.bounds:
        widest, middle = (
            f"{significant_text(bound.low, 2)} to {significant_text(bound.high, 2)}"
            for bound in (analysis.bounds[0], analysis.bounds[len(analysis.bounds) // 2])
        )
        yield Paragraph(
            "This rests on opinions, not measurements. The experts' words fit well with "
            f"{middle}, and do not rule out {widest}."
        )


def _diagnosis(analysis: TreeAnalysis) -> Iterator[Block]:
    model, diagnosis, given = analysis.study.model, analysis.diagnosis, analysis.given
    if diagnosis is None:
        if analysis.probability > 0:
            yield Paragraph(f"For what to inspect first, add --given {model.top}=failed.", "note")
        return
    facts: list[tuple[str, Cell]] = []
    if given:
        known = (f"{name} {state_word(failed)}" for name, failed in given.items())
        facts.append(("Known", ", ".join(known)))
        facts.append(("Chance of finding this", significant_text(diagnosis.evidence_probability)))
        if model.top not in given:
            facts.append(("Top event, given this", significant_text(diagnosis.top_probability)))
    to_explain = not given or any(failed and name in model.gates for name, failed in given.items())
    if to_explain and (explanation := diagnosis.explanation):
        failed = some((mention(model, name) for name in explanation.failed), 8)
        text = f"only {failed}" if failed else "no listed cause"
        facts.append(
            ("Likeliest explanation", f"{text}, {share_text(explanation.probability)} likely")
        )
    if to_explain and diagnosis.checks:
        first, *others = diagnosis.checks[:_CHECKS]
        chance = f"{share_text(first.posterior)} likely to have failed"
        facts.append(("Inspect first", f"{mention(model, first.id)}, {chance}"))
        if others:
            facts.append(("Next likeliest", ", ".join(check.id for check in others)))
    yield Facts(facts, "From the evidence" if given else "If it has happened")
    if given and model.top not in given:
        yield Paragraph(
            f"The top event is not assumed. If it has happened, add --given {model.top}=failed.",
            "note",
        )


def _causes(analysis: TreeAnalysis, limit: int) -> Iterator[Block]:
    model, causes = analysis.study.model, analysis.causes
    if not causes:
        return
    bars = [
        (label(model, c.id), c.share, f"{share_text(c.share):>6}, so far {c.cumulative:.0%}")
        for c in causes[:limit]
    ]
    shown = f" (the first {limit} of {len(causes):,})" if len(causes) > limit else ""
    before = ", before the evidence" if analysis.given else ""
    yield Bars(f"The causes that make up 80% of all criticality{before}{shown}", bars)


def _events(analysis: TreeAnalysis, limit: int) -> Iterator[Block]:
    model, posteriors = analysis.study.model, analysis.posteriors
    events = sorted(analysis.importances, key=lambda e: -float(f"{posteriors[e.id] or 0:.12g}"))
    relevant = analysis.tree.relevant
    events.sort(key=lambda event: event.id not in relevant)
    rows = [
        (
            label(model, event.id),
            significant(event.probability),
            significant(posteriors[event.id]),
            significant(event.birnbaum),
            significant(event.fussell_vesely),
            significant(event.achievement_worth),
            significant(event.reduction_worth),
        )
        for event in events[:limit]
    ]
    shown = f" (the first {limit} of {len(events):,}; see --limit)" if len(events) > limit else ""
    columns = ("Event", "Chance", "Posterior", "Birnbaum", "F-V", "RAW", "RRW")
    yield Grid(columns, rows, f"Events{shown}")
    condition = "the evidence" if analysis.given else "the top event"
    yield Paragraph(
        f"Posterior: the chance that it has failed, given {condition}. Birnbaum: how far its "
        "failure moves the top probability. F-V (Fussell-Vesely, equal to criticality): the part "
        "of the risk that goes if it never fails. RAW: the factor by which the risk rises if it "
        "fails. RRW: the factor by which it falls if it never fails.",
        "note",
    )


def _cut_sets(analysis: TreeAnalysis) -> Iterator[Block]:
    found = analysis.cut_sets
    if found is None:
        return
    noun = "minimal cut set" if found.count == 1 else "minimal cut sets"
    count = f"{found.count:,} {noun} (smallest combinations of events that cause the top event)"
    if not found.likeliest:
        yield Paragraph(f"The tree has {count}{'; --cut-sets lists them' * bool(found.count)}.")
        return
    rows = [
        (" + ".join(cut.events) or "(no event is needed)", significant(cut.probability))
        for cut in found.likeliest
    ]
    shown = f"The {len(rows):,} likeliest of " if found.count > len(rows) else ""
    yield Grid(("Events that fail together", "Chance"), rows, shown + count)
