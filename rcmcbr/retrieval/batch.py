"""A table of queries. A bad row gets its error, and the rest are answered."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcmcbr.cases.case import LOCATION
from rcmcbr.progress import Progress
from rcmcbr.retrieval.query import FIELDS, BadQuery, Matches, Query

if TYPE_CHECKING:
    from rcmcbr.tables.reader import TableSource
    from rcmcbr.tables.table import Table

_FAILURE_HEADERS = ("failure", "functional_failure", "failure_mode", "query", "text", "description")
_LONG_BATCH = 1000


@dataclass(frozen=True)
class QueryRow:
    id: str
    query: Query
    place: str


@dataclass(frozen=True)
class Answer:
    """`id` is None for a query asked by itself."""

    id: str | None
    matches: Matches
    error: str | None = None

    def as_dict(self) -> dict[str, object]:
        if self.id is None:
            return self.matches.as_dict()
        query = {"id": self.id, **self.matches.query.as_dict()}
        return self.matches.as_dict() | {"query": query, "error": self.error}

    def records(self) -> Iterator[dict[str, object]]:
        """A flat row for each match. A query of a batch that has none still gets a row."""
        asked = {} if self.id is None else {"query_id": self.id, "error": self.error}
        taken = record_columns(batch=True)
        for rank, match in enumerate(self.matches, 1):
            case = match.case.as_dict()
            found = {"rank": rank, "id": case.pop("id"), "similarity": match.similarity}
            found |= {"poor": match.poor, "count": match.count, "words": ", ".join(match.words)}
            found |= {f"{name}_score": match.fields.get(name) for name in FIELDS}
            yield asked | found | {f"case_{n}" if n in taken else n: v for n, v in case.items()}
        if asked and not self.matches:
            yield dict(asked)


def record_columns(*, batch: bool) -> tuple[str, ...]:
    """The columns that come before the case's own."""
    scores = (f"{name}_score" for name in FIELDS)
    found = ("rank", "id", "similarity", "poor", "count", "words", *scores)
    return ("query_id", "error", *found) if batch else found


def read_queries(
    source: "TableSource",
    sheet: str | None = None,
    defaults: Query | None = None,
    also: Sequence[str] = (),
) -> tuple["Table", list[QueryRow]]:
    """A row with no id is named by its number. `also` are headers that the caller will read."""
    from rcmcbr.tables.reader import read_table

    table = read_table(source, sheet=sheet, expect=("id", *FIELDS, *also))
    places = [table.find(name) for name in LOCATION]
    failure = table.require(*_FAILURE_HEADERS)
    blank = [""] * len(table.rows)
    ids, *texts = (
        table.texts(c) if c else blank.copy() for c in (table.find("id"), failure, *places)
    )
    for cells, default in zip(texts, (defaults or Query()).as_dict().values(), strict=True):
        cells[:] = [cell or default for cell in cells]
    return table, [
        QueryRow(ids[at] or str(table.row_numbers[at]), Query(*cells), table.place(at))
        for at, cells in enumerate(zip(*texts, strict=True))
    ]


def answer_all(
    rows: list[QueryRow], search: Callable[[Query], Matches], progress: Progress | None = None
) -> list[Answer]:
    answers = []
    for done, row in enumerate(rows, 1):
        try:
            answers.append(Answer(row.id, search(row.query)))
        except BadQuery as error:
            answers.append(Answer(row.id, Matches(row.query, (), 0), f"{row.place}: {error}"))
        if progress and len(rows) > _LONG_BATCH and (done % 100 == 0 or done == len(rows)):
            progress(done / len(rows))
    return answers
