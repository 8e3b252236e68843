"""What a planner does with evidence: accept it, rule a cause out, or keep it with the case."""

from dataclasses import replace

from rcmcbr.cycle.evidence.advisor import Offers
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.revision import Revision, Rules

_CAUSES_KEPT = 3


def accept(revision: Revision, suggestion: Suggestion, question: str = "") -> Revision:
    """`question` names the wear-out question that is being asked, which a verdict answers."""
    if suggestion.answer is not None and question:
        revision = revision.with_answer(question, suggestion.answer)
    return revision.with_cells(suggestion.cells)


def toggle_sound(revision: Revision, cause: Suggestion) -> Revision:
    """Mark a cause as checked and sound, or take the mark away."""
    keys = set(revision.inputs.get("sound", "").splitlines()) ^ {str(cause.figures["cause"])}
    return revision.with_inputs({"sound": "\n".join(sorted(keys))})


def with_evidence(revision: Revision, offers: Offers, rules: Rules) -> Revision:
    """Ready to retain: each suggestion, its figures, and whether the revision follows it."""
    records, causes = [], 0
    for suggestion in offers.suggestions:
        followed = suggestion.followed_by(revision, rules)
        causes += suggestion.kind == "cause"
        unlikely = suggestion.kind == "cause" and causes > _CAUSES_KEPT and followed is False
        if not unlikely:
            records.append(suggestion.as_dict() | {"followed": followed})
    return replace(revision, evidence=tuple(records))
