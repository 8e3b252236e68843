"""Fitting however many levels of place a file has to section, installation and equipment."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import LOCATION
from rcmcbr.cases.importing.contents import Contents
from rcmcbr.cases.importing.vocabulary import PLACES
from rcmcbr.tables.table import header_key

_WIDE = ("site", "area")
_MIDDLE = ("system", "subsystem")


@dataclass(frozen=True)
class Place:
    index: int
    label: str
    level: str
    score: float
    contents: Contents

    @property
    def merit(self) -> tuple[bool, bool, float, float]:
        """A name is better than a tag, for it is what a planner will type."""
        contents = self.contents
        return contents.fill > 0, contents.is_wordy, round(contents.fill, 1), self.score


def worksheet_places(places: Sequence[Place], free: Sequence[str]) -> dict[int, str]:
    """A worksheet runs from the whole to the part, left to right."""
    usable = [p for p in places if p.level != "lower_level" and p.contents.fill]
    named = {p.level for p in usable if p.contents.is_wordy}
    usable = [p for p in usable if p.contents.is_wordy or p.level not in named]
    # "Item" over 1, 2, 3 numbers the rows.
    usable = [p for p in usable if not p.contents.is_numeric]
    usable.sort(key=lambda place: (place.level not in _WIDE, place.index))
    if len(usable) > len(free):
        ours = [place for place in usable if header_key(place.label) in free]
        smaller = [place for place in usable if place.contents.is_wordy or place in ours]
        if len(ours) == len(free):
            usable = ours
        elif len(smaller) >= len(free):
            usable = smaller
    return _seat(usable[-len(free) :] if free else [], free)


def order_places(places: Sequence[Place], free: Sequence[str]) -> dict[int, str]:
    """An export has its columns in any order, but a larger place has fewer distinct values."""
    fullest = max((place.contents.fill for place in places), default=0)
    usable = [place for place in places if place.contents.fill >= max(0.85 * fullest, 1e-9)]
    levels = {place.level for place in usable}
    best = [max((p for p in usable if p.level == level), key=_telling) for level in sorted(levels)]
    wide = sorted((p for p in best if p.level in _WIDE), key=lambda p: p.contents.distinct)[-1:]
    narrow = [place for place in best if place.level not in _WIDE]
    narrow.sort(key=lambda place: PLACES.index(place.level))
    # In a fleet the machine stands above its functional locations; in a plant, below them.
    if len(narrow) > 1 and narrow[0].contents.distinct > 2 * narrow[1].contents.distinct:
        narrow[:2] = narrow[1::-1]
    chosen = [*wide, *narrow[-(len(LOCATION) - len(wide)) :]]
    return _seat(chosen[-len(free) :] if free else [], free)


def asset_column(places: Sequence[Place]) -> int | None:
    """The column that tells one machine from another: its tag rather than its name."""
    machines = [place for place in places if place.level == "machine" and place.contents.fill]
    if not machines:
        return None
    return max(machines, key=lambda p: (not p.contents.is_wordy, p.contents.fill, p.score)).index


def _telling(place: Place) -> tuple[object, ...]:
    return (place.contents.distinct > 1, *place.merit)


def _seat(places: Sequence[Place], free: Sequence[str]) -> dict[int, str]:
    """Each takes the field that its name suggests, moving up to make room for smaller ones."""
    seats: dict[int, str] = {}
    ceiling = len(free) - 1
    for order, place in reversed(list(enumerate(places))):
        wish = "section" if place.level in _WIDE else "equipment"
        is_middle = place.level in _MIDDLE and (
            order < len(places) - 1 or (order > 0 and place.level == "system")
        )
        if header_key(place.label) == "installation" or is_middle:
            wish = "installation"
        seat = max(order, min(ceiling, free.index(wish) if wish in free else ceiling))
        seats[place.index] = free[seat]
        ceiling = seat - 1
    return seats
