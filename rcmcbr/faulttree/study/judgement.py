"""From the experts' answers to each event's law, with the working kept."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import correlation, linear_regression

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Law, Probability, Rate, Weibull
from rcmcbr.faulttree.study.opinions import About, Question
from rcmcbr.fuzzy.aggregation import Consensus, Method, aggregate
from rcmcbr.fuzzy.experts import Expert
from rcmcbr.fuzzy.onisawa import onisawa_probability
from rcmcbr.fuzzy.scales import Scale

# A fitted shape below this is a level line, and its scale would overflow.
_LEVEL_SHAPE = 0.02


@dataclass(frozen=True)
class Judgement:
    question: Question
    consensus: Consensus
    unit: str

    @property
    def value(self) -> float:
        """A probability, or hours for an MTTF or a repair time."""
        return self._converted(self.consensus.score)

    def cut(self, alpha: float) -> tuple[float, float]:
        low, high = self.consensus.cut(alpha)
        return self._converted(low), self._converted(high)

    def _converted(self, score: float) -> float:
        return onisawa_probability(score) if self.unit == "possibility" else score


@dataclass(frozen=True)
class JudgedEvent:
    """`judgements` run from the earliest time. `r_squared` belongs to a Weibull fit."""

    judgements: tuple[Judgement, ...]
    law: Law
    r_squared: float | None = None

    @property
    def times(self) -> list[float]:
        return [j.question.hours for j in self.judgements if j.question.hours is not None]


@dataclass(frozen=True)
class Panel:
    """A study's opinions. `events` and `repairs` are by event; `methods` by what is judged."""

    experts: Mapping[str, Expert]
    methods: Mapping[About, Method]
    scales: Mapping[str, Scale]
    events: Mapping[str, JudgedEvent]
    repairs: Mapping[str, Judgement]

    @property
    def judgements(self) -> list[Judgement]:
        lives = (judgement for event in self.events.values() for judgement in event.judgements)
        return [*lives, *self.repairs.values()]

    @property
    def scores(self) -> dict[str, float]:
        return {name: expert.score for name, expert in self.experts.items()}


def judge(question: Question, scores: Mapping[str, float], method: Method) -> Judgement:
    if not question.answers:
        raise RcmcbrError(f"{question.place}: no expert gave an opinion. Give at least one.")
    terms = {
        expert: method.scale.term(text, question.answer_place(expert))
        for expert, text in question.answers.items()
    }
    judgement = Judgement(question, aggregate(terms, scores, method), method.scale.unit)
    if question.about != "probability" and judgement.value <= 1e-9:
        raise RcmcbrError(
            f"{question.place}: these opinions come to 0 hours by {method.defuzzifier}. "
            "Choose another defuzzifier."
        )
    return judgement


def judged_event(judgements: Iterable[Judgement]) -> JudgedEvent:
    """One time gives a constant rate, several a Weibull life, and none a fixed probability."""
    ordered = tuple(sorted(judgements, key=lambda judgement: judgement.question.hours or 0))
    for earlier, later in pairwise(ordered):
        first_hours, then_hours = earlier.question.hours, later.question.hours
        if first_hours is None or math.isclose(first_hours, then_hours or 0):
            raise RcmcbrError(
                f"{later.question.place}: {later.question.event} is already judged at "
                f"{earlier.question.place}. Keep one, or give each its own hours."
            )
    first = ordered[0]
    if first.question.about == "mttf":
        return JudgedEvent(ordered, Rate(1 / first.value))
    if first.question.hours is None or {j.value for j in ordered} in ({0.0}, {1.0}):
        return JudgedEvent(ordered, Probability(first.value))
    if len(ordered) == 1:
        return JudgedEvent(ordered, Rate(cumulative_hazard(first.value) / first.question.hours))
    return _weibull_fit(ordered)


def cumulative_hazard(probability: float) -> float:
    return -math.log1p(-probability) if probability < 1 else math.inf


def _weibull_fit(ordered: Sequence[Judgement]) -> JudgedEvent:
    """The straight line through ln(-ln(1 - P)) against ln t."""
    for judgement in ordered:
        if not 0 < judgement.value < 1:
            raise RcmcbrError(
                f"{judgement.question.place}: these opinions come to a probability of "
                f"{judgement.value:g}, which no Weibull life passes through. Choose another "
                "defuzzifier, or leave this time out."
            )
    x = [math.log(judgement.question.hours or 1) for judgement in ordered]
    y = [math.log(cumulative_hazard(judgement.value)) for judgement in ordered]
    shape, intercept = linear_regression(x, y)
    if shape <= -_LEVEL_SHAPE:
        question = ordered[-1].question
        raise RcmcbrError(
            f"{question.place}: the opinions of {question.event} fall as the hours rise, but the "
            "chance of having failed by a time cannot fall. Correct the opinions or their hours."
        )
    if shape < _LEVEL_SHAPE or abs(intercept / shape) > 700:
        return JudgedEvent(tuple(ordered), Probability(max(j.value for j in ordered)))
    law = Weibull(shape, math.exp(-intercept / shape))
    return JudgedEvent(tuple(ordered), law, correlation(x, y) ** 2)
