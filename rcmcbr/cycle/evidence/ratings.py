"""Several people's ratings as one, and where the result would rank in the plant."""

import re

from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.revision import Revision
from rcmcbr.risk.rough import combine_ratings
from rcmcbr.risk.rpn import Risk
from rcmcbr.risk.standing import PlantOrder
from rcmcbr.risk.terms import FACTORS, TermScale

_WIDE_SPREAD = 4


def combined(typed: str, scale: TermScale) -> Suggestion:
    numbers = [
        scale.rating(word.strip()).number for word in re.split("[,;/]", typed) if word.strip()
    ]
    group = combine_ratings(numbers)
    text = (
        f"{scale.name.capitalize()} {scale.nearest(group.rating).name} ({group.rating}): together "
        f"the ratings give {group.lower:.1f} to {group.upper:.1f}."
    )
    sureness = "They agree." if not group.spread else f"They differ by up to {group.spread:g}."
    if group.spread >= _WIDE_SPREAD:
        sureness += " Talk it over: one of them may know something."
    return Suggestion(
        "risk",
        "raters",
        text,
        f"ratings of {', '.join(map(str, numbers))}, as a rough number",
        sureness,
        {scale.name: scale.spelling(group.rating)},
        figures=group.as_dict(),
    )


def standing(plant: PlantOrder, risk: Risk, revision: Revision) -> Suggestion | None:
    ratings = dict(zip(FACTORS, (rating.number for rating in risk.ratings), strict=True))
    place = plant.standing(**ratings, replacing=revision.revises)
    if place.of == 1:
        return None
    figures = {"rank": place.rank, "of": place.of, "tied_with": place.tied_with}
    sureness = "Only as sure as the ratings."
    return Suggestion("risk", "rank", f"{place}.", "the rated cases", sureness, figures=figures)
