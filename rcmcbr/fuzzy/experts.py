"""How much each expert's word counts."""

from dataclasses import dataclass
from pathlib import Path

from rcmcbr.fuzzy.definitions import definitions
from rcmcbr.tables.toml_fields import NOT_NEGATIVE, POSITIVE, Fields

RATINGS_FILE = "expert-ratings.toml"


@dataclass(frozen=True)
class Expert:
    """`profile` holds each criterion, what the expert has of it, and the points for that."""

    name: str
    score: float
    profile: tuple[tuple[str, str, float], ...] = ()


def load_rating_tables(
    override: Path | None = None, own: Fields | None = None
) -> dict[str, Fields]:
    return definitions(RATINGS_FILE, "ratings", override, own)


def read_experts(experts: Fields, rating: Fields) -> dict[str, Expert]:
    """Each is a score, or a profile to be scored by the rating table."""
    found = {}
    for name, value in experts.values.items():
        if isinstance(value, dict):
            found[name] = _profiled(name, experts.table(name), rating)
        else:
            found[name] = Expert(name, experts.number(name, POSITIVE))
    return found


def _profiled(name: str, profile: Fields, rating: Fields) -> Expert:
    """Every criterion is needed: one left out would quietly lower the expert's weight."""
    profile.allow(rating.values)
    parts = []
    for criterion, categories in rating.tables():
        if "from" in categories:
            amount = profile.number(criterion, NOT_NEGATIVE)
            parts.append((criterion, f"{amount:g}", _band_points(amount, categories)))
        else:
            category = profile.choice(criterion, categories.values)
            parts.append((criterion, category, categories.number(category, POSITIVE)))
    if not parts:
        raise rating.refuse("the rating table is empty. Give it a criterion.")
    return Expert(name, sum(points for _, _, points in parts), tuple(parts))


def _band_points(amount: float, bands: Fields) -> float:
    bands.allow(("from", "points"))
    starts, points = bands.numbers("from", NOT_NEGATIVE), bands.numbers("points", POSITIVE)
    if len(starts) != len(points) or starts[:1] != (0,) or list(starts) != sorted(set(starts)):
        raise bands.refuse("from must start at 0 and rise, with one of points for each.")
    return points[sum(start <= amount for start in starts) - 1]
