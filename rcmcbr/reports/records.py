"""Results as strict JSON and as flat CSV."""

import json
import math
from collections.abc import Iterable, Mapping

from rcmcbr.tables.writer import csv_text

Record = Mapping[str, object]


def strict(value: object) -> object:
    """Plain Python values, with None for NaN and infinity."""
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return strict(value.tolist()) if hasattr(value, "tolist") else str(value)


def json_text(payload: object, *, escaped: bool = False) -> str:
    """`escaped` text is all ASCII, and so reads the same in any encoding."""
    try:
        return json.dumps(payload, allow_nan=False, ensure_ascii=escaped, default=strict)
    except (ValueError, TypeError):  # Only a NaN or an odd key is worth a pass in Python.
        return json.dumps(strict(payload), allow_nan=False, ensure_ascii=escaped)


def records_csv(records: Iterable[Record], columns: Iterable[str] = ()) -> str:
    """One line for each record. `columns` come first, and give an empty result its header."""
    listed = list(records)
    header = list(dict.fromkeys([*columns, *(key for record in listed for key in record)]))
    rows = ([_cell(strict(record.get(key))) for key in header] for record in listed)
    return csv_text([header, *rows]) if header else ""


def _cell(value: object) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json_text(value)
