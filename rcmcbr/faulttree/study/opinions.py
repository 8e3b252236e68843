"""Who said what about which event, as a study file and its table of opinions have it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, cast

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.entries import in_words
from rcmcbr.faulttree.study.sheets import NOTE_COLUMNS
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import NOT_NEGATIVE, POSITIVE, Fields

if TYPE_CHECKING:
    from rcmcbr.tables.table import Table

About = Literal["probability", "mttf", "repair_hours"]
ABOUT: tuple[About, ...] = ("probability", "mttf", "repair_hours")
RESERVED_NAMES = ("event", "id", "hours", "about", "description", "equipment", *NOTE_COLUMNS)


@dataclass(frozen=True)
class Question:
    """One thing that the experts were asked, and each one's answer as written.

    `index` is its row in the table of opinions, or else its entry in the event's list.
    """

    event: str
    about: About
    hours: float | None
    answers: Mapping[str, str]
    place: str
    in_sheet: bool
    index: int

    def answer_place(self, expert: str) -> str:
        return f'{self.place}, column "{expert}"' if self.in_sheet else f"{self.place}.{expert}"


def event_questions(
    name: str, event: Fields, experts: Collection[str], period: float | None
) -> Iterator[Question]:
    """With no `experts`, any name is one."""
    for about in ABOUT[1:]:
        if in_words(event, about):
            row = event.table(about)
            yield Question(name, about, None, _answers(row, experts), row.place(), False, 0)
    for index, row in enumerate(event.rows("opinions") if "opinions" in event else ()):
        hours = row.optional_number("hours", POSITIVE) or period
        answers = _answers(row, experts, "hours")
        yield Question(name, "probability", hours, answers, row.place(), False, index)


def _answers(row: Fields, experts: Collection[str], *other_keys: str) -> dict[str, str]:
    answers = {}
    for key, value in row.values.items():
        if key not in other_keys:
            text = row.text(key) if isinstance(value, str) else f"{row.number(key, NOT_NEGATIVE):g}"
            expert = _expert(key, experts, row.place())
            if expert in answers:
                raise row.refuse(f"{expert} answers twice. Keep one answer.")
            answers[expert] = text
    return {expert: text for expert, text in answers.items() if text}


def _expert(name: str, experts: Collection[str], place: str) -> str:
    if name in experts:
        return name
    if experts:
        for expert in experts:
            if name_key(expert) == name_key(name):
                return expert
        raise unknown_choice("expert", name, experts, place)
    if not name_key(name) or name_key(name) in RESERVED_NAMES:
        raise RcmcbrError(f'{place}: "{name}" cannot be the name of an expert. Rename it.')
    return name


def expert_columns(table: "Table", experts: Collection[str]) -> dict[str, str]:
    """The header of each expert's column."""
    columns: dict[str, str] = {}
    for column in table.columns:
        if name_key(column) not in RESERVED_NAMES and any(map(str.strip, table.texts(column))):
            expert = _expert(column.strip(), experts, table.source)
            if columns.setdefault(expert, column) != column:
                raise RcmcbrError(f"{table.source}: {expert} has two columns. Keep one.")
    return columns


def sheet_questions(
    table: "Table", experts: Collection[str], period: float | None
) -> Iterator[tuple[Question, dict[str, str]]]:
    """Each row, with the description and equipment that it gives its event."""
    events = table.texts(table.require("event", "id"))
    answers = {e: table.texts(column) for e, column in expert_columns(table, experts).items()}
    texts = {
        key: table.texts(column)
        for key in ("about", "description", "equipment")
        if (column := table.find(key))
    }
    times = table.numbers(column) if (column := table.find("hours")) else [None] * len(events)
    for index, event in enumerate(events):
        given = {e: cells[index].strip() for e, cells in answers.items() if cells[index].strip()}
        about_event = {key: cells[index].strip() for key, cells in texts.items()}
        about_event = {key: text for key, text in about_event.items() if text}
        if not event.strip():
            if given:
                raise RcmcbrError(f"{table.place(index)}: the row names no event. Fill it in.")
            continue
        row = Fields({**about_event, "hours": times[index]}, table.place(index))
        about = cast(About, row.choice("about", ABOUT, "probability"))
        hours = None if times[index] is None else row.number("hours", POSITIVE)
        if about == "probability":
            hours = hours or period
        elif hours is not None:
            raise row.refuse(f"an opinion of {about} has no hours. Empty that cell.")
        about_event.pop("about", None)
        yield Question(event.strip(), about, hours, given, row.source, True, index), about_event
