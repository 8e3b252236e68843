"""Tables that are already in columns: DataFrames, and JSON lists of records."""

import json
from typing import TYPE_CHECKING

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.sheet import Sheet, cell_text, check_extent

if TYPE_CHECKING:
    import pandas as pd

FRAME_NAME = "the table"


def read_frame(frame: "pd.DataFrame") -> Sheet:
    """A named index counts as a column."""
    import pandas as pd

    if isinstance(frame, pd.Series):
        frame = frame.to_frame()
    if not isinstance(frame, pd.DataFrame):
        raise RcmcbrError(f"Give a file name or a DataFrame, not a {type(frame).__name__}.")
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if levels:
        frame = frame.reset_index(levels)
    columns = []
    for name, series in frame.items():
        # By way of text, a float32 0.1 stays 0.1.
        exact = series.astype(str).astype(float) if series.dtype == "float32" else series
        pairs = zip(exact.tolist(), series.isna().tolist(), strict=True)
        cells = ["" if missing else cell_text(value) for value, missing in pairs]
        header = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        columns.append([header, *cells])
    return Sheet(FRAME_NAME, "", [list(row) for row in zip(*columns, strict=True)])


def read_json(text: str, file: str) -> Sheet:
    limits.check_bytes(file, len(text), limits.SHARED_TEXT_BYTES)
    try:
        records = json.loads(text)
    except (ValueError, RecursionError) as error:
        message = f"{file} is not valid JSON: {error}. It may be cut short: write it again."
        raise RcmcbrError(message, title="Unreadable file") from error
    if not isinstance(records, list) or not all(isinstance(item, dict) for item in records):
        raise RcmcbrError(f"{file} is JSON but not a table. Give a list of objects, one to a row.")
    header = list(dict.fromkeys(key for record in records for key in record))
    check_extent(file, 1, len(header))
    rows = [[_json_cell(record.get(key)) for key in header] for record in records]
    return Sheet(file, "", [header, *rows])


def _json_cell(value: object) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return cell_text(value)
