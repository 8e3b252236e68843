"""The opinions behind a fault tree, laid out: their vagueness, each step, and other methods."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.faulttree.laws import Law, Rate, Weibull
from rcmcbr.faulttree.study.judgement import Judgement, Panel
from rcmcbr.faulttree.study.working import disagreements
from rcmcbr.fuzzy.numbers import FuzzyNumber
from rcmcbr.reports.document import Block, Cell, Facts, Grid, Paragraph
from rcmcbr.reports.views.tree_words import label, significant, significant_text
from rcmcbr.wording import some

if TYPE_CHECKING:
    from rcmcbr.faulttree.comparison import Comparison, Variant

_DISAGREEMENTS = 5
_SUBJECTS = {"probability": "probability", "mttf": "time to failure", "repair_hours": "repair time"}


def vagueness_blocks(analysis: TreeAnalysis, panel: Panel) -> Iterator[Block]:
    if analysis.bounds:
        rows = [
            (bound.alpha, significant(bound.low), significant(bound.high))
            for bound in analysis.bounds
        ]
        yield Grid(("Fit to the words (α)", "From", "To"), rows, "Range of the top probability")
        if not all(bound.exact for bound in analysis.bounds):
            text = "Many judged events act both ways, so these ranges are wider than they need be."
            yield Paragraph(text, "note")
    if split := disagreements(panel)[:_DISAGREEMENTS]:
        lines = [
            (
                label(analysis.study.model, j.question.event) + _which(j),
                ", ".join(f"{voice.expert} {voice.term.name}" for voice in j.consensus.voices),
                round(j.consensus.disagreement, 2),
            )
            for j in split
        ]
        yield Grid(("Event", "Opinions", "Gap (0-1)"), lines, "Where the experts disagree most")


def step_blocks(panel: Panel) -> Iterator[Block]:
    total = sum(panel.scores.values())
    experts = [
        (
            expert.name,
            "; ".join(f"{key} {has} ({points:g})" for key, has, points in expert.profile)
            or "given",
            expert.score,
            round(expert.score / total, 4),
        )
        for expert in panel.experts.values()
    ]
    yield Grid(("Expert", "Points", "Score", "Weight"), experts, "Step 1: weigh the experts")
    yield Facts(list(_methods(panel)), "Step 2: combine their words")
    yield Paragraph(
        "AA is an expert's mean similarity to the others, RA its share of the sum, and CC the say "
        "that they get. A score of possibility becomes a probability by Onisawa's formula.",
        "note",
    )
    for judgement in panel.judgements:
        yield from _consensus(judgement)
    laws = [
        (name, _law(event.law), significant(event.r_squared))
        for name, event in panel.events.items()
    ]
    if laws:
        yield Grid(("Event", "Law", "R²"), laws, "Step 3: a law for each event")


def comparison_blocks(comparison: "Comparison", panel: Panel) -> Iterator[Block]:
    from rcmcbr.faulttree.comparison import SIGNIFICANCE

    variants = comparison.variants
    tops = [variant.probability for variant in variants if variant.probability is not None]
    upsets = [variant.choice for variant in variants if variant.same_leader is False]
    leader = f"changes with {some(upsets)}" if upsets else "is the same with all of them"
    yield Paragraph(
        f"Other scales, shapes and defuzzifiers give {significant_text(min(tops))} to "
        f"{significant_text(max(tops))}. The leading cause {leader}.",
        "verdict",
    )
    for factor in dict.fromkeys(variant.factor for variant in variants):
        rows = [_variant_row(variant) for variant in variants if variant.factor == factor]
        columns = (factor.capitalize(), "Top", "Mean event", "Leading causes", "Order")
        yield Grid(columns, rows, f"By {factor} (* the study's own)")
        contrasts = [contrast for contrast in comparison.contrasts if contrast.factor == factor]
        pairs = [
            f"{contrast.first} and {contrast.second} (p = {contrast.p_value:.2g})"
            for contrast in contrasts
            if contrast.p_value < SIGNIFICANCE
        ]
        if not contrasts:
            yield Paragraph("Tukey's test needs two or more judged events that differ.", "note")
        elif pairs:
            yield Paragraph(f"Tukey's test: the means differ for {'; '.join(pairs)}.")
        else:
            least = min(contrast.p_value for contrast in contrasts)
            yield Paragraph(f"Tukey's test finds no two means different (least p = {least:.2g}).")
    for variant in variants:
        if variant.problem:
            yield Paragraph(f"No answer with {variant.choice}: {variant.problem}", "note")
    yield Paragraph(
        "Tukey's test sets the methods against the spread between events, which is wide, so it "
        "can miss a shift that matters. Judge by the top probability and the order of causes too.",
        "note",
    )


def _variant_row(variant: "Variant") -> Sequence[Cell]:
    order = {None: "no answer", True: "same", False: "changes"}[variant.same_order]
    return (
        variant.choice + (" *" if variant.own else ""),
        significant(variant.probability),
        significant(variant.mean_event_probability),
        ", ".join(variant.leaders),
        order,
    )


def _which(judgement: Judgement) -> str:
    question = judgement.question
    if question.about != "probability":
        return f", {_SUBJECTS[question.about]}"
    return f", by {question.hours:,.10g} h" if question.hours else ""


def _methods(panel: Panel) -> Iterator[tuple[str, str]]:
    for about in dict.fromkeys(judgement.question.about for judgement in panel.judgements):
        method = panel.methods[about]
        gamma = f" with γ = {method.gamma:g}" if method.aggregation == "similarity" else ""
        yield (
            _SUBJECTS[about].capitalize(),
            f"scale {method.scale.name}, shape {method.shape}, aggregation {method.aggregation}"
            f"{gamma}, defuzzifier {method.defuzzifier}",
        )


def _consensus(judgement: Judgement) -> Iterator[Block]:
    consensus = judgement.consensus
    rows = [
        (
            voice.expert,
            voice.term.name,
            _points(voice.number),
            round(voice.weight, 4),
            round(voice.agreement, 4),
            round(voice.relative_agreement, 4),
            round(voice.share, 4),
        )
        for voice in consensus.voices
    ]
    columns = ("Expert", "Term", "Number", "Weight", "AA", "RA", "CC")
    yield Grid(columns, rows, judgement.question.event + _which(judgement))
    outer = f" within {_points(consensus.outer)}" if consensus.outer else ""
    result = f"{judgement.value:,.2f} hours"
    if judgement.question.about == "probability":
        result = f"score {consensus.score:.4f}, probability {significant_text(judgement.value, 4)}"
    yield Paragraph(f"Together {_points(consensus.number)}{outer}: {result}")


def _points(number: FuzzyNumber) -> str:
    return f"({', '.join(significant_text(point, 4) for point in number.points)})"


def _law(law: Law) -> str:
    match law:
        case Weibull(shape, scale):
            return f"Weibull, shape {shape:.4f}, scale {scale:,.7g} h"
        case Rate(per_hour):
            return f"constant rate, {per_hour:.4g} an hour"
        case _:
            return f"fixed probability, {significant_text(law.probability(0), 4)}"
