"""Likely causes, from a fault tree or from similar cases."""

from collections.abc import Collection, Sequence

from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.evidence.tree_figures import basis, reference_hours
from rcmcbr.errors import unknown_choice
from rcmcbr.faulttree.exact.diagnosis import diagnose
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.retrieval.search import Match
from rcmcbr.tables.text import fold
from rcmcbr.wording import counted, percent

CAUSES_SHOWN = 8


def tree_causes(link: StudyLink, sound: Collection[str]) -> list[Suggestion]:
    """The chance of each cause, given the failure and the causes that were found sound."""
    model, hours = link.study.model, reference_hours(link.study)
    keys = {
        name: f"{link.study.name}:{name}" for name in model.events if name in link.tree.relevant
    }
    working = {name: False for name, key in keys.items() if key in sound}
    chances = event_probabilities(model, hours)
    posteriors = diagnose(link.tree, chances, {link.node: True, **working}).posteriors
    likeliest = sorted(keys.keys() - working, key=lambda name: (-posteriors[name], name))
    return [
        _cause(
            keys[name],
            {"failure_cause": model.events[name].description or name},
            posteriors[name],
            name in working,
            link.label,
            f"The chance that it has failed, given this failure. {basis(link.study)}",
            {**link.figures(), "hours": hours},
        )
        for name in (*likeliest[:CAUSES_SHOWN], *working)
    ]


def require_known(link: StudyLink, sound: Collection[str]) -> None:
    """A mistyped key would leave the chances as they were, as if the check had told nothing."""
    keys = [f"{link.study.name}:{name}" for name in link.study.model.events]
    for key in sound:
        if key not in keys:
            raise unknown_choice("cause", key, keys, "--sound")


def case_causes(matches: Sequence[Match], sound: Collection[str]) -> list[Suggestion]:
    """Each cause's share of the similar cases, weighted by how similar they are."""
    by_cause: dict[str, list[Match]] = {}
    for match in matches:
        if match.case["failure_cause"].strip():
            by_cause.setdefault(fold(match.case["failure_cause"]), []).append(match)
    weights = {
        key: 0.0 if key in sound else sum(match.similarity * match.count for match in group)
        for key, group in by_cause.items()
    }
    total = sum(weights.values()) or 1.0
    likeliest = sorted((key for key in weights if key not in sound), key=lambda key: -weights[key])
    suggestions = []
    for key in (*likeliest[:CAUSES_SHOWN], *(key for key in weights if key in sound)):
        case, ids = by_cause[key][0].case, [match.case.id for match in by_cause[key]]
        cells = {name: case[name] for name in ("failure_mode", "failure_cause") if case[name]}
        source = f"case{'s' * (len(ids) > 1)} {', '.join(map(str, ids[:5]))}"
        sureness = f"Its share of {counted(len(matches), 'similar case')}; not a probability."
        share = weights[key] / total
        suggestions.append(
            _cause(key, cells, share, key in sound, source, sureness, {"cases": ids})
        )
    return suggestions


def _cause(
    key: str,
    cells: dict[str, str],
    share: float,
    sound: bool,
    source: str,
    sureness: str,
    figures: dict[str, object],
) -> Suggestion:
    text = f"{': '.join(cells.values())} ({'checked and sound' if sound else percent(share)})"
    figures = {"cause": key, "share": share, "sound": sound, **figures}
    values = {} if sound else cells
    return Suggestion("description", "cause", text, source, sureness, values, figures=figures)
