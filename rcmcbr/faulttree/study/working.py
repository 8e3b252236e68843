"""Each step from words to a law, and where the experts disagree, as flat records."""

from dataclasses import asdict

from rcmcbr.faulttree.laws import Probability, Rate, Weibull
from rcmcbr.faulttree.study.judgement import JudgedEvent, Judgement, Panel

_LAW_NAMES = {Probability: "probability", Rate: "rate", Weibull: "weibull"}


def disagreements(panel: Panel) -> list[Judgement]:
    """Those that are not unanimous, the widest first."""
    split = [j for j in panel.judgements if j.consensus.disagreement > 1e-12]
    return sorted(split, key=lambda judgement: -round(judgement.consensus.disagreement, 12))


def disagreement_records(panel: Panel) -> list[dict[str, object]]:
    return [
        {
            **_subject(judgement),
            "disagreement": judgement.consensus.disagreement,
            "opinions": {voice.expert: voice.term.name for voice in judgement.consensus.voices},
        }
        for judgement in disagreements(panel)
    ]


def step_records(panel: Panel) -> dict[str, list[dict[str, object]]]:
    """One table for each step: experts, their opinions, the consensus, and the law."""
    total = sum(panel.scores.values())
    return {
        "experts": [
            {"expert": name, "score": score, "weight": score / total}
            for name, score in panel.scores.items()
        ],
        "opinions": [
            {
                **_subject(judgement),
                "expert": voice.expert,
                "term": voice.term.name,
                "points": list(voice.number.points),
                "weight": voice.weight,
                "agreement": voice.agreement,
                "relative_agreement": voice.relative_agreement,
                "share": voice.share,
            }
            for judgement in panel.judgements
            for voice in judgement.consensus.voices
        ],
        "consensus": [_consensus(judgement) for judgement in panel.judgements],
        "laws": [_law(name, event, panel) for name, event in panel.events.items()],
    }


def _subject(judgement: Judgement) -> dict[str, object]:
    question = judgement.question
    return {"event": question.event, "about": question.about, "hours": question.hours}


def _consensus(judgement: Judgement) -> dict[str, object]:
    consensus = judgement.consensus
    return {
        **_subject(judgement),
        "shape": consensus.number.shape,
        "points": list(consensus.number.points),
        "non_membership": list(consensus.outer.points) if consensus.outer else None,
        "score": consensus.score,
        "value": judgement.value,
    }


def _law(name: str, event: JudgedEvent, panel: Panel) -> dict[str, object]:
    return {
        "event": name,
        "law": _LAW_NAMES[type(event.law)],
        **dict.fromkeys(("value", "per_hour", "shape", "scale")),
        **asdict(event.law),
        "r_squared": event.r_squared,
    }
