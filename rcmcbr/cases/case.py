"""A case, and the columns of a case base."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import overload

from rcmcbr.tables.text import fold
from rcmcbr.tables.values import could_be_thousands, parse_number

LOCATION = ("section", "installation", "equipment")
FAILURE_TEXTS = ("functional_failure", "failure_mode", "failure_cause", "failure_effect")
RATINGS = ("severity", "occurrence", "detection")
CORE = (
    *("id", *LOCATION, "function", *FAILURE_TEXTS, "controls", *RATINGS, "rating_scale"),
    *("rpn", "fuzzy_rpn", "policy", "task", "interval", "interval_unit", "responsible"),
)
PROVENANCE = (
    *("from_case", "revises", "retained_by", "retained_at", "edited_by", "edited_at"),
    *("weight_occurrence", "weight_severity", "weight_detection"),
    *("occurrence_term", "severity_term", "detection_term", "diagram", "answers", "questions"),
    *("evidence", "status", "source", "source_file", "source_sheet", "source_row", "import_id"),
)
COLUMNS = (*CORE, *PROVENANCE)
NUMERIC = frozenset(
    {*RATINGS, "rating_scale", "rpn", "fuzzy_rpn", "interval", "from_case", "revises", "source_row"}
)

ACTIVE, RETIRED, SUPERSEDED = "active", "retired", "superseded"


def status_in_force(status: str) -> bool:
    """A blank or foreign status counts as in force, so that no case vanishes by accident."""
    return fold(status) not in (RETIRED, SUPERSEDED)


def is_ambiguous(column: str, text: str) -> bool:
    """Whether it is a "1,500" in a column where that could be thousands as well as a decimal."""
    return column in ("interval", "rpn") and not text.isdigit() and could_be_thousands(text)


def cell_number(column: str, text: str) -> float | None:
    return None if is_ambiguous(column, text) else parse_number(text)


@dataclass(frozen=True, slots=True)
class Case:
    """One row. `cells` holds every column but the id, as the text that was typed."""

    id: int
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return str(self.id) if column == "id" else self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        return cell_number(column, self[column])

    @property
    def in_force(self) -> bool:
        return status_in_force(self["status"])

    @property
    def location(self) -> str:
        return " / ".join(self[column] for column in LOCATION if self[column])

    @property
    def failure(self) -> str:
        """The first failure text that is filled in."""
        return next((self[column] for column in FAILURE_TEXTS if self[column]), "")

    @property
    def failure_and_mode(self) -> str:
        """As a list shows the case."""
        texts = (self["functional_failure"], self["failure_mode"])
        return " — ".join(filter(None, texts)) or self.failure

    @property
    def interval_text(self) -> str:
        """The interval with its unit, as a planner would type it."""
        amount, unit = self["interval"], self["interval_unit"]
        if amount == "1" and len(unit) > len("hrs"):
            unit = unit.removesuffix("s")
        return f"{amount} {unit}".strip() if amount else ""

    def as_dict(self) -> dict[str, object]:
        """Keyed by column, for JSON. A blank number is None; an unreadable one stays text."""
        names = dict.fromkeys((*COLUMNS, *self.cells))
        return {name: self.id if name == "id" else self._value(name) for name in names}

    def _value(self, column: str) -> object:
        if column not in NUMERIC:
            return self[column]
        number = self.number(column)
        if number is None:
            return self[column].strip() or None
        return int(number) if number.is_integer() else number


@dataclass(frozen=True)
class Cases(Sequence[Case]):
    """A case base as it was read. Rows stay plain lists, so that a million of them fit."""

    columns: tuple[str, ...]
    ids: Sequence[int]
    rows: Sequence[Sequence[str]]
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    @overload
    def __getitem__(self, index: int) -> Case: ...
    @overload
    def __getitem__(self, index: slice) -> list[Case]: ...
    def __getitem__(self, index: int | slice) -> Case | list[Case]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        cells = dict(zip(self.columns, self.rows[index], strict=True))
        cells.pop("id", None)
        return Case(self.ids[index], cells)

    def __iter__(self) -> Iterator[Case]:
        return (self[position] for position in range(len(self)))

    def column(self, name: str) -> list[str]:
        """One column's text for every case; blanks if the case base lacks it."""
        if name == "id":
            return [str(case_id) for case_id in self.ids]
        if name not in self.columns:
            return [""] * len(self)
        position = self.columns.index(name)
        return [row[position] for row in self.rows]

    def find(self, case_id: int) -> Case | None:
        try:
            return self[self.ids.index(case_id)]
        except ValueError:
            return None
