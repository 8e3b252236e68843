"""One piece of evidence, what accepting it does, and whether a revision follows it."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from rcmcbr.cases.intervals import parse_interval
from rcmcbr.cycle.revision import Revision, Rules
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.terms import FACTORS
from rcmcbr.tables.text import fold

Step = Literal["description", "risk", "diagram", "interval"]
# Rounding an interval down to a handy length still follows the advice; lengthening it does not.
_FOLLOWED_INTERVALS = (0.75, 1.02)


@dataclass(frozen=True)
class Suggestion:
    """Accepting it sets `cells`, or gives `answer` to the wear-out question. Some only inform.

    `detail` is the full analysis behind it, from which a view can draw its chart.
    """

    step: Step
    kind: str
    text: str
    source: str
    sureness: str
    cells: Mapping[str, str] = field(default_factory=dict)
    answer: bool | None = None
    figures: Mapping[str, object] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    detail: object = field(default=None, compare=False, repr=False)

    @property
    def acceptable(self) -> bool:
        return bool(self.cells) or self.answer is not None

    def as_dict(self) -> dict[str, Any]:
        return {
            "step": self.step,
            "kind": self.kind,
            "text": self.text,
            "source": self.source,
            "sureness": self.sureness,
            "values": dict(self.cells),
            "wears_out": self.answer,
            "figures": {name: _finite(value) for name, value in self.figures.items()},
            "warnings": list(self.warnings),
        }

    def followed_by(self, revision: Revision, rules: Rules) -> bool | None:
        """None if there was nothing to follow, or the question never came up."""
        if self.answer is not None:
            said = wear_out_answer(revision, rules)
            return None if said is None else said == self.answer
        agreeing = [_agrees(c, text, revision[c], rules) for c, text in self.cells.items()]
        return all(agreeing) if agreeing else None


def wear_out_answer(revision: Revision, rules: Rules) -> bool | None:
    """Whether the planner said that it wears out. A diagram may ask that more than once."""
    answers = [
        said for question, said in revision.walk(rules).steps if question.topic == "wear-out"
    ]
    return any(answers) if answers else None


def _agrees(column: str, suggested: str, given: str, rules: Rules) -> bool:
    with suppress(RcmcbrError):
        if column in FACTORS:
            return rules.terms[column].term(given) == rules.terms[column].term(suggested)
        if column == "interval":
            ours, theirs = parse_interval(suggested), parse_interval(given)
            if ours.hours and theirs.hours:
                ratio = theirs.hours / ours.hours
            else:
                ratio = theirs.amount / ours.amount if theirs.unit == ours.unit else 0
            return _FOLLOWED_INTERVALS[0] <= ratio <= _FOLLOWED_INTERVALS[1]
    return fold(given) == fold(suggested)


def _finite(value: object) -> object:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
