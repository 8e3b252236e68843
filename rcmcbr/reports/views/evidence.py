"""Suggestions, and the cases to review."""

from collections.abc import Sequence

from rcmcbr.cycle.evidence.advisor import STEPS
from rcmcbr.cycle.evidence.review import Concern
from rcmcbr.cycle.evidence.suggesting import Suggested
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.reliability.intervals.advice import Advice
from rcmcbr.reliability.life.analysis import LifeAnalysis
from rcmcbr.reports.document import Block, Cell, Chart, Document, Facts, Grid, Paragraph
from rcmcbr.reports.views.interval import advice_chart
from rcmcbr.reports.views.life import probability_plot

_TITLES = ("Likely causes", "Risk", "Does it wear out?", "Interval")
_CONCERNS_SHOWN = 100


def suggestion_chart(suggestion: Suggestion) -> Chart | None:
    detail = suggestion.detail
    if isinstance(detail, LifeAnalysis):
        return probability_plot(detail)
    if isinstance(detail, Advice):
        return advice_chart(detail)
    if detail is None:
        return None
    from rcmcbr.reliability.remaining.result import RemainingLife
    from rcmcbr.reports.views.rul import forecast_chart

    return forecast_chart(detail) if isinstance(detail, RemainingLife) else None


def suggestion_document(suggestion: Suggestion) -> Document:
    """One suggestion in full, with its chart."""
    chart = suggestion_chart(suggestion)
    blocks: list[Block] = [Paragraph(suggestion.text, "verdict"), Facts(_grounds(suggestion))]
    return Document("", [*blocks, chart] if chart else blocks)


def suggested_document(suggested: Suggested) -> Document:
    offers = suggested.offers
    links = {"History": offers.history, "Study": offers.study}
    blocks: list[Block] = [
        Facts([(name, link.label if link else "no match") for name, link in links.items()])
    ]
    for step, title in zip(STEPS, _TITLES, strict=True):
        found = [suggestion for suggestion in offers.suggestions if suggestion.step == step]
        if step == "description" and found:
            causes = [(f"{number}.", cause.text) for number, cause in enumerate(found, 1)]
            sources = ", ".join(dict.fromkeys(cause.source for cause in found))
            blocks.append(
                Facts([*causes, ("From", sources), ("How sure", found[0].sureness)], title)
            )
            continue
        for number, suggestion in enumerate(found):
            pairs = [("Suggests" if suggestion.acceptable else "Notes", suggestion.text)]
            blocks.append(Facts([*pairs, *_grounds(suggestion)], "" if number else title))
    if not offers.suggestions:
        blocks.append(Paragraph("There is no evidence on this failure.", "verdict"))
    if suggested.policy is None:
        blocks.append(Paragraph("For an interval, give --policy or --answers.", "note"))
    if offers.needs:
        flags = [
            (f"--{need.name.replace('_', '-')}", need.label + " (optional)" * need.optional)
            for need in offers.needs
        ]
        blocks.append(Facts(flags, "The interval's calculation takes"))
    return Document("", blocks)


def _grounds(suggestion: Suggestion) -> list[tuple[str, Cell]]:
    warnings = [("Warning", warning) for warning in suggestion.warnings]
    return [("From", suggestion.source), ("How sure", suggestion.sureness), *warnings]


def review_document(concerns: Sequence[Concern]) -> Document:
    if not concerns:
        return Document("", [Paragraph("No case needs another look.", "verdict")])
    count = len({concern.id for concern in concerns})
    rows = [(c.id, f"{c.location}\n{c.failure}", c.message) for c in concerns[:_CONCERNS_SHOWN]]
    blocks: list[Block] = [
        Paragraph(
            f"{count:,} {'case needs' if count == 1 else 'cases need'} another look.", "verdict"
        ),
        Grid(("Id", "Case", "Why"), rows),
    ]
    if len(concerns) > len(rows):
        blocks.append(Paragraph(f"The first {len(rows)}. For all, give --format csv.", "note"))
    return Document("", blocks)
