"""Named definitions that ship as data, and that a workspace or a study may add to or replace."""

from pathlib import Path

from rcmcbr.tables.toml_fields import Fields
from rcmcbr.tables.toml_file import read_toml


def definitions(
    file_name: str, key: str, override: Path | None, own: Fields | None
) -> dict[str, Fields]:
    found: dict[str, Fields] = {}
    for path in filter(None, (Path(__file__).parent / "data" / file_name, override)):
        file = Fields(read_toml(path), str(path))
        file.allow(("format", key))
        if file.values.get("format", 1) != 1:
            raise file.wrong("format", "1, the only format that this release reads")
        found.update(file.table(key).tables())
    if own is not None:
        found.update(own.tables())
    return found
