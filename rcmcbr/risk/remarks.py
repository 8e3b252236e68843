"""What a reader must be told about a ranking: notes explain it, warnings call it into doubt."""

from collections.abc import Iterator

import numpy as np

from rcmcbr.risk import experts
from rcmcbr.risk.methods.priority_numbers import multiplies_as_rated
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ratings import USUAL_RANGE, FailureId, Ratings, span_text
from rcmcbr.risk.scoring import Scoring
from rcmcbr.wording import counted, some

_MOST_EXPERTS_NAMED = 10


def below_ideal(scoring: Scoring) -> list[FailureId]:
    if not scoring.method.uses_ideals:
        return []
    ratings = scoring.ratings
    scores = ratings.scores if scoring.method.rough else ratings.means[:, np.newaxis]
    return list(ratings.ids[(scores < ratings.ideals[:, 0]).any(axis=(1, 2))])


def notes_on(scoring: Scoring, whole: Ratings) -> Iterator[str]:
    method, ratings = scoring.method, scoring.ratings
    ranges = list(dict.fromkeys(criterion.range for criterion in ratings.criteria))
    listed = some(map(span_text, ranges), 20)
    if (method.needs_ten and ranges != [USUAL_RANGE]) or (
        method.name == "rpn" and not multiplies_as_rated(ratings)
    ):
        yield f"For {method.title}, ratings ({listed}) were brought to the scale 1-10, end to end."
    elif len(ranges) > 1:
        yield f"The criteria have different ranges ({listed}); each was brought to one scale, 0-1."
    if len(ratings.experts) > 1 and not method.rough:
        yield "This method takes the experts' mean ratings. The rough methods keep their spread."
    if method.rough:
        yield "A rough method's score is relative to the other failures in the ranking."
    if method.fmea_only and (unused := [n for n in whole.names if n not in ratings.names]):
        yield f"This method has no place for {some(unused, 20)}."
    if _keeps_own_weights(scoring):
        yield "A case retained with its own weights keeps them. Give weights to treat all alike."
    if len(unworked := ratings.ids[~ratings.complete]):
        yield f"Ranked by the recorded {method.title}, for want of ratings: {some(unworked, 20)}."


def warnings_on(scoring: Scoring, whole: Ratings, options: RankOptions) -> Iterator[str]:
    method, ratings = scoring.method, scoring.ratings
    if len(unrated := whole.ids[~scoring.rated]):
        yield (
            f"{counted(len(unrated), 'unrated failure')} left out, which does not mean harmless: "
            f"{some(unrated, 20)}. A rank needs {', '.join(ratings.names)}."
        )
    gaps = list(experts.skipped(ratings).items())
    for expert, ids in gaps[:_MOST_EXPERTS_NAMED]:
        yield f"{expert} skipped all or part of {some(ids, 20)}. The others' ratings stand there."
    if others := gaps[_MOST_EXPERTS_NAMED:]:
        yield f"These experts skipped failures too: {some((name for name, _ in others), 20)}."
    if below := below_ideal(scoring):
        yield (
            f"{counted(len(below), 'failure')} rated below an ideal band: {some(below, 100)}. "
            "RIM counts that as a risk, so a harmless failure can rank first. "
            "Without ideals it cannot."
        )
    if not method.uses_ideals and options.ideals:
        yield f"The method {method.name} takes no ideals. They apply to rim and rough-rim."
    if not method.fmea_only and (unused := [n for n in whole.names if n not in ratings.names]):
        yield f"Left out for having no weight: {some(unused, 20)}."
    if method.name == "action-priority" and (ratings.on_ten % 1 != 0).any():
        yield "Action Priority is defined only for whole ratings on 1-10, so these were rounded."
    yield from _stale_records(scoring)


def _keeps_own_weights(scoring: Scoring) -> bool:
    is_default = scoring.method.name == "fuzzy-rpn" and scoring.weights.origin == "default"
    return is_default and scoring.ratings.own_weights is not None


def _stale_records(scoring: Scoring) -> Iterator[str]:
    """A recorded fuzzy RPN is expected to differ once the ranking has weights of its own."""
    recorded = scoring.ratings.recorded.get(scoring.method.name)
    if recorded is None or scoring.weights.origin != "default":
        return
    if len(stale := scoring.ratings.ids[np.abs(recorded - scoring.scores) >= 1]):
        yield (
            f"The recorded {scoring.method.title} is not what the ratings give for "
            f"{some(stale, 20)}. The ratings were used."
        )
