"""What the Python verbs return."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rcmcbr.cases.workspace import PathLike, user_path
from rcmcbr.reports.document import Document
from rcmcbr.reports.records import Record

if TYPE_CHECKING:
    import pandas as pd


class Result(Mapping[str, Any]):
    """The keys of a command's JSON, as items and as attributes. Its tables are DataFrames."""

    def __init__(self, payload: Record, tables: Iterable[str] = ()) -> None:
        self._payload = payload
        self._tables = frozenset(tables)

    def __getitem__(self, key: str) -> Any:
        value = self._payload[key]
        is_table = isinstance(value, list | tuple) and (
            key in self._tables or (len(value) > 0 and isinstance(value[0], Mapping))
        )
        return frame(value) if is_table else value  # type: ignore[arg-type]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._payload:
            raise AttributeError(name)
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._payload)

    def __len__(self) -> int:
        return len(self._payload)

    def __eq__(self, other: object) -> bool:
        return self._payload == (other._payload if isinstance(other, Result) else other)

    def __repr__(self) -> str:
        shown = (
            f"{key}=<{len(value)} items>" if isinstance(value, list) else f"{key}={value!r}"
            for key, value in self._payload.items()
        )
        return f"Result({', '.join(shown)})"


def frame(records: Iterable[Record], columns: Iterable[str] = ()) -> "pd.DataFrame":
    """`columns` name the columns of an empty table."""
    import pandas as pd

    listed = list(records)
    return pd.DataFrame(listed) if listed else pd.DataFrame(columns=list(columns))


def warn(messages: Iterable[str]) -> None:
    """What a command would print on standard error, as warnings at the caller's line."""
    for message in messages:
        warnings.warn(message, stacklevel=3)


def write_report(output: PathLike, document: Document) -> None:
    """The page that a command's -o writes."""
    from rcmcbr.reports.html import write_html

    write_html(user_path(output), document)
