"""Checked values out of a TOML table, with messages that name the file and key."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_file import read_toml
from rcmcbr.tables.values import is_number


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    wanted: str

    def __contains__(self, number: float) -> bool:
        return self.low <= number <= self.high


# The ceiling keeps infinity out, and products and sums of a few values finite.
_LARGEST = 1e100
FRACTION = Range(0, 1, "a number from 0 to 1")
POSITIVE = Range(1 / _LARGEST, _LARGEST, "a number above 0")
NOT_NEGATIVE = Range(0, _LARGEST, "a number, 0 or more")


@dataclass(frozen=True)
class Fields:
    """One table. `source` is its file or row, and `path` the keys that lead to it."""

    values: Mapping[str, Any]
    source: str
    path: str = ""

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def place(self, key: str = "") -> str:
        path = ".".join(filter(None, (self.path, key)))
        return f"{self.source}, {path}" if path else self.source

    def refuse(self, problem: str, key: str = "") -> RcmcbrError:
        return RcmcbrError(f"{self.place(key)}: {problem}", title="Cannot read the file")

    def allow(self, keys: Iterable[str]) -> None:
        """Refuse any other key: a misspelt one would silently leave a default in force."""
        allowed = list(keys)
        for key in self.values:
            if key not in allowed:
                raise unknown_choice("key", key, allowed, self.place())

    def text(self, key: str, default: str | None = None) -> str:
        value = self.values.get(key, default)
        if not isinstance(value, str):
            raise self.wrong(key, "text in quotes")
        return value.strip()

    def choice(self, key: str, choices: Iterable[str], default: str | None = None) -> str:
        valid = {name_key(choice): choice for choice in choices}
        given = self.text(key, default)
        if name_key(given) not in valid:
            raise unknown_choice(key, given, valid.values(), self.place(key))
        return valid[name_key(given)]

    def number(self, key: str, within: Range, default: float | None = None) -> float:
        value = self.values.get(key, default)
        if not is_number(value) or value not in within:
            raise self.wrong(key, within.wanted)
        return float(value)

    def optional_number(self, key: str, within: Range) -> float | None:
        return self.number(key, within) if key in self else None

    def count(self, key: str) -> int:
        value = self.values.get(key)
        if not is_number(value) or not 1 <= value < math.inf or value != int(value):
            raise self.wrong(key, "a whole number, 1 or more")
        return int(value)

    def numbers(self, key: str, within: Range) -> tuple[float, ...]:
        value = self.values.get(key)
        if not isinstance(value, list) or not all(is_number(v) and v in within for v in value):
            raise self.wrong(key, f"a list in square brackets, each item {within.wanted}")
        return tuple(map(float, value))

    def texts(self, key: str) -> tuple[str, ...]:
        value = self.values.get(key)
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise self.wrong(key, 'a list of names in quotes, such as ["A", "B"]')
        return tuple(item.strip() for item in value)

    def table(self, key: str) -> "Fields":
        """The table under this key; an empty one if there is none."""
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            raise self.wrong(key, "a table of key = value pairs")
        return Fields(value, self.source, f"{self.path}.{key}" if self.path else key)

    def tables(self) -> Iterator[tuple[str, "Fields"]]:
        return ((key, self.table(key)) for key in self.values)

    def rows(self, key: str) -> list["Fields"]:
        """A list of tables. A single table counts as a list of one."""
        value = self.values.get(key)
        if isinstance(value, dict):
            return [self.table(key)]
        if not isinstance(value, list) or not value:
            raise self.wrong(key, "a table in braces, or a list of them")
        numbered = {f"{key} (entry {number})": row for number, row in enumerate(value, 1)}
        return [row for _, row in Fields(numbered, self.source, self.path).tables()]

    def wrong(self, key: str, wanted: str) -> RcmcbrError:
        if key not in self:
            return self.refuse(f"{key} is missing. Give {wanted}.")
        value = self.values[key]
        shown = f'the text "{value[:60]}"' if isinstance(value, str) else str(value)[:60].lower()
        return self.refuse(f"{shown} does not fit here. Give {wanted}.", key)


def read_fields(path: Path, keys: Iterable[str]) -> Fields:
    """A data file of format 1, which need not say so. Any key but these is refused."""
    file = Fields(read_toml(path), str(path))
    if file.values.get("format", 1) != 1:
        raise file.wrong("format", "1, the only format that this release reads")
    file.allow(("format", *keys))
    return file
