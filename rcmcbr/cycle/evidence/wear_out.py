"""Whether it wears out, and whether the planner's answer agrees."""

from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.suggestion import Suggestion, wear_out_answer
from rcmcbr.cycle.evidence.tree_figures import basis
from rcmcbr.cycle.revision import Revision, Rules
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.wording import amount, counted, figure, span

_ANSWERS = {"wear-out": True, "random": False, "early-failures": False}


def from_observed(seen: Observed) -> Suggestion | None:
    analysis = seen.analysis
    if analysis is None:
        return None
    low, high = analysis.shape_bounds
    figures = {
        "verdict": "trend" if analysis.trending else analysis.verdict,
        "shape": analysis.life.shape,
        "shape_lower": low,
        "shape_upper": high,
        "scale": analysis.life.scale,
        "unit": analysis.data.unit,
        "failures": analysis.data.failures,
    }
    gaps = counted(analysis.data.failures, "gap")
    return Suggestion(
        "diagram",
        "wear-out",
        analysis.sentence,
        seen.source,
        f"From {gaps} between failures: shape {span((low, high))}, where above 1 is wear-out.",
        answer=None if analysis.trending else _ANSWERS.get(analysis.verdict),
        figures=figures,
        warnings=seen.cautions,
        detail=analysis,
    )


def from_study(link: StudyLink) -> Suggestion | None:
    """A constant rate in a study is more often a convenience than a finding, so it says nothing."""
    life = link.event.law if link.event else None
    if not isinstance(life, Weibull):
        return None
    wears = life.shape > 1
    text = (
        f"By the study it {'wears' if wears else 'does not wear'} out: shape {figure(life.shape)}, "
        f"and 63% fail within {amount(life.scale, 'hours')}."
    )
    figures = link.figures() | {"verdict": "wear-out" if wears else "no-wear-out"}
    figures |= {"shape": life.shape, "scale": life.scale, "unit": "hours"}
    sureness = f"{basis(link.study)} It has no confidence bounds."
    return Suggestion("diagram", "wear-out", text, link.label, sureness, {}, wears, figures)


def contradiction(verdict: Suggestion, revision: Revision, rules: Rules) -> str | None:
    said = wear_out_answer(revision, rules)
    if said is None or verdict.answer in (None, said):
        return None
    if said:
        return (
            f"The answer says that it wears out, but the evidence ({verdict.source}) does not. "
            "Replacing it by age would cost money and prevent nothing."
        )
    return (
        f"The evidence ({verdict.source}) says that it wears out, but the answers reject overhaul "
        "and replacement. Check that neither would work."
    )
