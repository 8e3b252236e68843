"""The shipped headers.toml, for those that need its words but not the importer."""

from functools import cache
from pathlib import Path

from rcmcbr.cases.case import RATINGS
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_file import read_toml

SHIPPED_HEADERS = Path(__file__).parent / "data" / "headers.toml"


def listed(names: str | list[str]) -> list[str]:
    parts = names.split(",") if isinstance(names, str) else names
    return [" ".join(part.split()) for part in parts if part.strip()]


@cache
def rating_names() -> dict[str, str]:
    """The one-word headers that mean a rating whatever stands under them, with the rating."""
    shipped = read_toml(SHIPPED_HEADERS)
    loose = listed(shipped["words"]["loose_ratings"])
    return {
        name_key(name): factor
        for factor in RATINGS
        for name in listed(shipped["headers"][factor])
        if " " not in name and name not in loose
    }
