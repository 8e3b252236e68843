"""An occurrence term from an observed rate or a tree's probability."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.evidence.tree_figures import basis, chance_of
from rcmcbr.risk.terms import TOP_RATING, TermScale
from rcmcbr.tables.toml_fields import FRACTION, NOT_NEGATIVE, Fields, read_fields
from rcmcbr.wording import amount, counted, figure, percent, span

_SHIPPED = Path(__file__).parent.parent / "data" / "occurrence.toml"


@dataclass(frozen=True)
class OccurrenceTable:
    """`levels` are (rating, least failures a year, least probability), from the highest down."""

    levels: tuple[tuple[int, float, float], ...]

    def by_rate(self, per_year: float) -> int:
        return next(rating for rating, least, _ in self.levels if per_year >= least)

    def by_probability(self, probability: float) -> int:
        return next(rating for rating, _, least in self.levels if probability >= least)


def load_occurrence_table(workspace: Workspace) -> OccurrenceTable:
    file = read_fields(workspace.override(_SHIPPED.name) or _SHIPPED, ["levels"])
    levels = sorted(map(_level, file.rows("levels")), reverse=True)
    columns = map(list, zip(*levels, strict=True))
    if levels[-1][1:] != (0, 0) or any(c != sorted(set(c), reverse=True) for c in columns):
        raise file.refuse("both limits must rise with the rating, from 0 for the lowest.", "levels")
    return OccurrenceTable(tuple(levels))


def _level(row: Fields) -> tuple[int, float, float]:
    row.allow(("rating", "per_year", "probability"))
    if (rating := row.count("rating")) > TOP_RATING:
        raise row.wrong("rating", f"a whole number from 1 to {TOP_RATING}")
    return rating, row.number("per_year", NOT_NEGATIVE), row.number("probability", FRACTION)


def from_observed(seen: Observed, table: OccurrenceTable, scale: TermScale) -> Suggestion | None:
    if not seen.count or not seen.years:
        return None
    low, high = seen.rate_bounds
    text = (
        f"{counted(seen.count, 'failure')} in {amount(seen.years, 'machine-years')}, "
        f"{figure(seen.per_year)} a year"
    )
    reach = _reach(scale, table.by_rate(low), table.by_rate(high))
    sureness = f"90% bounds {span((low, high))} a year{reach}."
    figures = {"failures": seen.count, "years": seen.years, "per_year": seen.per_year}
    figures |= {"per_year_lower": low, "per_year_upper": high}
    return _occurrence(scale, table.by_rate(seen.per_year), text, seen.source, sureness, figures)


def from_tree(link: StudyLink, table: OccurrenceTable, scale: TermScale) -> Suggestion:
    chance = chance_of(link)

    def rating(probability: float) -> int:
        rate = chance.per_year(probability)
        return table.by_probability(probability) if rate is None else table.by_rate(rate)

    text, rate = f"a chance of {percent(chance.probability)}", chance.per_year()
    if chance.hours is None or rate is None:
        text += ", over no stated period"
    elif chance.recurs:
        text = f"its causes recur, and bring it about {figure(rate)} times a year if it never stops"
    else:
        text += f" within {amount(chance.hours, 'hours')}"
        text += f", {figure(rate)} a year if it never stops" if chance.probability < 1 else ""
    sureness = basis(link.study)
    figures = {"probability": chance.probability, "hours": chance.hours, "per_year": rate}
    if chance.bounds:
        low, high = chance.bounds
        reach = _reach(scale, rating(low), rating(high))
        sureness += f" The words allow {percent(low)} to {percent(high)}{reach}."
        figures |= {"probability_lower": low, "probability_upper": high}
    known = {**figures, **link.figures()}
    return _occurrence(scale, rating(chance.probability), text, link.label, sureness, known)


def _reach(scale: TermScale, lowest: int, highest: int) -> str:
    low, high = scale.nearest(lowest).name, scale.nearest(highest).name
    return f": {low} throughout" if low == high else f": {low} to {high}"


def _occurrence(
    scale: TermScale,
    rating: int,
    text: str,
    source: str,
    sureness: str,
    figures: Mapping[str, object],
) -> Suggestion:
    term = scale.nearest(rating)
    cells = {"occurrence": scale.spelling(rating)}
    text = f"Occurrence {term.name}: {text}."
    return Suggestion("risk", "occurrence", text, source, sureness, cells, figures=figures)
