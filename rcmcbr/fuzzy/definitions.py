"""Named definitions that ship as data, and that a workspace or a study may add to or replace."""

from pathlib import Path

from rcmcbr.tables.toml_fields import Fields, read_fields


def definitions(
    file_name: str, key: str, override: Path | None, own: Fields | None
) -> dict[str, Fields]:
    found: dict[str, Fields] = {}
    for path in filter(None, (Path(__file__).parent / "data" / file_name, override)):
        found.update(read_fields(path, [key]).table(key).tables())
    if own is not None:
        found.update(own.tables())
    return found
